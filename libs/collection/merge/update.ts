// Adds results to a collection. Only the numbers that they hold are merged anew; the rest of the indexes is copied.
import { startSummaries } from '../../convert/assemble.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { INDEX_PATH, type ResultFile } from '../../model/result/format.ts';
import { DEFAULT_OPTIONS, dashed, type Options } from '../../model/result/options.ts';
import { sealed } from '../../model/result/seal.ts';
import { Sorter } from '../../writers/st37/register/sorter.ts';
import { withSpill } from '../../writers/st37/register/spill.ts';
import type { Summary } from '../../writers/writer.ts';
import {
  type CollectedFile,
  type CollectedRecord,
  type CollectionManifest,
  HISTORY_PATH,
  type HistoryRecord,
  type Medium,
  type Reading,
} from '../format.ts';
import { type Arrival, Intake } from './arrival.ts';
import { layOut, readingIn } from './layout.ts';
import { type Append, Cursor, IndexWriter, linesOf } from './lines.ts';
import { keyOf, publicationsOf } from './publications.ts';
import { Totals } from './totals.ts';

/** What holds a collection. Nothing that it is told takes effect until its owner stores the new manifest. */
export interface Keeper {
  /** One of the indexes as they stand. */
  readIndex(path: string): AsyncIterable<Uint8Array>;
  /** Adds to the next state of an index or an authority file. */
  append: Append;
  /** A document's file, by its `at`, or by its path if it has none. */
  read(at: string): Promise<Buffer>;
  /** Stores a composed file, and gives its `at`. */
  keep(data: Uint8Array): Promise<string>;
  /**
   * The files of one number, or of one medium, as they were listed and as they will be. A keeper that moves each to
   * its `path` takes off its `at`. One that leaves the bytes where they are need do nothing.
   */
  place(before: CollectedFile[], after: CollectedFile[]): Promise<void>;
}

export interface Updating {
  /** `YYYY-MM-DD`, for the authority files' names. */
  date: string;
  signal?: AbortSignal;
  /** Is told the time that each number took which had to be merged, as against copied. */
  onMerged?(milliseconds: number): void;
}

interface Line<Record> {
  key: string;
  text: string;
  record: Record;
}

/** Files of different forms could not be compared or joined. */
const FIXED_OPTIONS = ['biblio', 'tiffTags'] as const;

export function checkOptions(collection: Partial<Options>, given: Partial<Options>, name: string): void {
  for (const option of FIXED_OPTIONS) {
    if (!given[option] || !collection[option] || given[option] === collection[option]) continue;
    const [own, other] = [collection, given].map((options) => `--${dashed(option)} ${options[option]}`);
    throw new UnreelError('invalid-option', `The collection is made with ${own}, and ${name} with ${other}.`);
  }
}

/** A medium is taken if it is new, or now comes with more volumes of its set. */
export function isWanted(medium: Medium, held: Medium | undefined): boolean {
  if (!held) return true;
  const [now, before] = [medium.set ?? [], held.set ?? []];
  return now.length > before.length && before.every((sha256) => now.includes(sha256));
}

const filesOf = (records: Pick<Reading, 'files' | 'rejected' | 'partial'>[]): CollectedFile[] =>
  records.flatMap(({ files, rejected = [], partial = [] }) => [...files, ...rejected, ...partial]);
const keptOf = (medium?: Medium): CollectedFile[] => (medium ? [...medium.rejected, ...medium.extras] : []);

async function* parsed<Record extends Reading | CollectedRecord>(
  batches: AsyncIterable<string[]>,
): AsyncGenerator<Line<Record>[]> {
  for await (const lines of batches) {
    yield lines.map((text) => {
      const record = JSON.parse(text) as Record;
      return { key: keyOf(record), text, record };
    });
  }
}

async function* sortedReadings(sorter: Sorter): AsyncGenerator<{ key: string; text: string }[]> {
  for await (const lines of sorter.sorted()) {
    yield lines.map((line) => ({ key: line.slice(0, line.indexOf('\t')), text: line.slice(line.indexOf('\t') + 1) }));
  }
}

/** Puts the arrivals' readings in `sorter`. Gives all media, and those whose earlier readings are withdrawn. */
async function takeIn(held: Medium[], arrivals: Arrival[], keeper: Keeper, sorter: Sorter, signal?: AbortSignal) {
  const media = new Map(held.map((medium) => [medium.sha256, medium]));
  const intakes = arrivals.map((arrival) => new Intake(arrival));
  for (const { arrival, media: own } of intakes) {
    for (const medium of own) {
      if (arrival.replaces || isWanted(medium, media.get(medium.sha256))) media.set(medium.sha256, medium);
    }
  }
  for (const intake of intakes) {
    const taken = intake.media.filter((medium) => media.get(medium.sha256) === medium);
    if (taken.length === 0) continue;
    for await (const readings of intake.readings(new Set(taken))) {
      signal?.throwIfAborted();
      await sorter.add(readings.map((reading) => [keyOf(reading), JSON.stringify(reading)].join('\t')));
    }
    for (const medium of taken)
      await keeper.place(keptOf(held.find(({ sha256 }) => sha256 === medium.sha256)), keptOf(medium));
  }
  const withdrawn = held.filter((medium) => media.get(medium.sha256) !== medium).map(({ sha256 }) => sha256);
  return { media: [...media.values()], withdrawn: new Set(withdrawn) };
}

async function writeSummaries(summaries: Summary[], keeper: Keeper, date: string): Promise<ResultFile[]> {
  const files: ResultFile[] = [];
  const write = async (path: string, data: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> => {
    const writer = new IndexWriter(path, keeper.append);
    for await (const chunk of data instanceof Uint8Array ? [data] : data) await writer.write(chunk);
    files.push(await writer.finish());
  };
  for (const summary of summaries) await summary.write({ write }, date);
  return files;
}

/** Gives the manifest of the collection that has the arrivals too. `held` is that of the one that there is, if any. */
export function update(
  held: CollectionManifest | undefined,
  arrivals: Arrival[],
  keeper: Keeper,
  { date, signal, onMerged }: Updating,
): Promise<CollectionManifest> {
  const options = (held?.inputs.length ? held : arrivals[0]?.manifest)?.options ?? DEFAULT_OPTIONS;
  for (const { manifest } of arrivals) checkOptions(options, manifest.options, 'the result');
  const read = (file: CollectedFile): Promise<Buffer> => keeper.read(file.at ?? file.path);

  return withSpill(async (spill) => {
    const sorter = new Sorter(spill);
    const { media, withdrawn } = await takeIn(held?.inputs ?? [], arrivals, keeper, sorter, signal);
    const landmarks = new Set(
      media.flatMap(({ gaps }) => gaps.flatMap((gap) => gap.landmarks.map(({ number }) => number))),
    );
    const standing = (path: string): AsyncIterable<string[]> => linesOf(held ? keeper.readIndex(path) : []);
    const [publications, readings, incoming] = await Promise.all([
      new Cursor(parsed<CollectedRecord>(standing(INDEX_PATH))).start(),
      new Cursor(parsed<HistoryRecord>(standing(HISTORY_PATH))).start(),
      new Cursor(sortedReadings(sorter)).start(),
    ]);
    const [index, history] = [new IndexWriter(INDEX_PATH, keeper.append), new IndexWriter(HISTORY_PATH, keeper.append)];
    const totals = new Totals();
    const summaries = startSummaries(options);
    let batch: CollectedRecord[] = [];
    const flush = async (): Promise<void> => {
      signal?.throwIfAborted();
      for (const summary of summaries) await summary.add([batch]);
      batch = [];
      await Promise.all([index.write(), history.write()]);
    };

    const mergeAnew = async (current: CollectedRecord[], past: HistoryRecord[], added: Reading[]) => {
      const all = [...past.filter(({ medium }) => !withdrawn.has(medium)).map(readingIn), ...added];
      const laid = [];
      for (const publication of all.length > 0 ? await publicationsOf(all, read) : []) {
        laid.push(await layOut(publication, keeper.keep));
      }
      const lines = { current: laid.map((each) => each.current), past: laid.flatMap((each) => each.history) };
      await keeper.place(filesOf([...current, ...past]), filesOf([...lines.current, ...lines.past]));
      return { current: lines.current.map(asLine), past: lines.past.map(asLine) };
    };

    try {
      for (let key = lowest(readings, incoming); key !== undefined; key = lowest(readings, incoming)) {
        let lines: { current: Omit<Line<CollectedRecord>, 'key'>[]; past: Omit<Line<HistoryRecord>, 'key'>[] } = {
          current: await publications.take(key),
          past: await readings.take(key),
        };
        if (incoming.key === key || lines.past.some(({ record }) => withdrawn.has(record.medium))) {
          const started = performance.now();
          const added = (await incoming.take(key)).map(({ text }) => JSON.parse(text) as Reading);
          lines = await mergeAnew(recordsIn(lines.current), recordsIn(lines.past), added);
          onMerged?.(performance.now() - started);
        }
        for (const { text, record } of lines.current) {
          index.add(text);
          totals.addPublication(record);
          batch.push(record);
        }
        for (const { text, record } of lines.past) {
          history.add(text);
          totals.addReading(record);
          if (landmarks.has(record.number)) totals.sightings.push(record);
        }
        if (history.isFull) await flush();
      }
      await flush();
      const indexes = [
        await index.finish(),
        await history.finish(),
        ...(await writeSummaries(summaries, keeper, date)),
      ];
      return sealed(totals.manifest(media, options, indexes));
    } finally {
      await Promise.all(summaries.map((summary) => summary.close()));
    }
  });
}

const asLine = <Record>(record: Record): { text: string; record: Record } => ({ text: JSON.stringify(record), record });
const recordsIn = <Record>(lines: { record: Record }[]): Record[] => lines.map(({ record }) => record);

function lowest({ key: a }: { key?: string }, { key: b }: { key?: string }): string | undefined {
  return a === undefined || (b !== undefined && b < a) ? b : a;
}
