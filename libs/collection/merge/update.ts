// Adds results to a collection. Only the numbers that they hold are merged anew; the rest of the indexes is copied.

import { createHash } from 'node:crypto';
import { startSummaries } from '../../convert/assemble.ts';
import { linesOf, tapped } from '../../model/bytes/chunks.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { INDEX_PATH, type ResultFile } from '../../model/result/format.ts';
import { DEFAULT_OPTIONS } from '../../model/result/options.ts';
import { parseJson } from '../../model/result/parse.ts';
import { sealed } from '../../model/result/seal.ts';
import { Cursor, lowest } from '../../model/sort/cursor.ts';
import { withSpill } from '../../model/sort/spill.ts';
import type { Summary } from '../../writers/writer.ts';
import { derive } from '../derive/derive.ts';
import {
  type CollectedFile,
  type CollectedRecord,
  type CollectionManifest,
  HISTORY_PATH,
  type HistoryRecord,
  type Reading,
} from '../format.ts';
import { Admission, checkOptions } from './admission.ts';
import type { Arrival } from './arrival.ts';
import { allFilesOf, readingIn } from './entries.ts';
import { misreadings } from './gaps.ts';
import { IndexWriter } from './index-writer.ts';
import type { Keeper } from './keeper.ts';
import { keyOf } from './names.ts';
import { Totals } from './totals.ts';

interface Updating {
  /** `YYYY-MM-DD`, for the authority files' names. */
  date: string;
  signal?: AbortSignal;
  onIndexed?(milliseconds: number): void;
}

interface Line<Record> {
  text: string;
  record: Record;
}

/** The lines of one number in the two indexes. */
interface Lines {
  current: Line<CollectedRecord>[];
  past: Line<HistoryRecord>[];
}

const asLine = <Record>(record: Record): Line<Record> => ({ text: JSON.stringify(record), record });
const recordsIn = ({ current, past }: Lines): (CollectedRecord | HistoryRecord)[] =>
  [...current, ...past].map(({ record }) => record);

async function* parsed<Record extends Reading | CollectedRecord>(
  batches: AsyncIterable<string[]>,
): AsyncGenerator<(Line<Record> & { key: string })[]> {
  for await (const lines of batches) {
    yield lines.map((text) => {
      const record = parseJson(text) as Record | null;
      if (typeof record?.number !== 'string') throw changed('index');
      return { key: keyOf(record), text, record };
    });
  }
}

/** An index that was changed or cut short would pass its faults on under a new checksum, and lose track of files. */
async function* checked({ collection }: CollectionManifest, path: string, keeper: Keeper): AsyncGenerator<Uint8Array> {
  const hash = createHash('sha256');
  yield* tapped(keeper.readIndex(path), (chunk) => hash.update(chunk));
  if (hash.digest('hex') !== collection.indexes.find((file) => file.path === path)?.sha256) throw changed(path);
}

const changed = (name: string): UnreelError =>
  new UnreelError('invalid-result', `The collection's ${name} was changed. Restore it, or collect the media anew.`);

async function mergeAnew(before: Lines, readings: Reading[], misread: Reading[], keeper: Keeper): Promise<Lines> {
  const read = (file: CollectedFile): Promise<Buffer> => keeper.read(file.at ?? file.path);
  const { current, history: past } = await derive({ readings, misread, corrections: [] }, { read, keep: keeper.keep });
  await keeper.place(recordsIn(before).flatMap(allFilesOf), [...current, ...past].flatMap(allFilesOf));
  return { current: current.map(asLine), past: past.map(asLine) };
}

/** The two indexes and the authority files, in their next state. */
class Indexes {
  readonly totals = new Totals();
  readonly #keeper: Keeper;
  readonly #index: IndexWriter;
  readonly #history: IndexWriter;
  readonly #summaries: Summary[] = startSummaries(DEFAULT_OPTIONS);
  #batch: CollectedRecord[] = [];

  constructor(keeper: Keeper) {
    this.#keeper = keeper;
    this.#index = new IndexWriter(INDEX_PATH, keeper.append);
    this.#history = new IndexWriter(HISTORY_PATH, keeper.append);
  }

  async add({ current, past }: Lines): Promise<void> {
    for (const { text, record } of current) {
      this.#index.add(text);
      this.totals.addPublication(record);
      this.#batch.push(record);
    }
    for (const { text, record } of past) {
      this.#history.add(text);
      this.totals.addReading(record);
    }
    if (this.#history.isFull) await this.#flush();
  }

  async #flush(): Promise<void> {
    for (const summary of this.#summaries) await summary.add([this.#batch]);
    this.#batch = [];
    await Promise.all([this.#index.write(), this.#history.write()]);
  }

  async finish({ date, signal }: Updating): Promise<ResultFile[]> {
    await this.#flush();
    const files = [await this.#index.finish(), await this.#history.finish()];
    const write = async (path: string, data: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> => {
      const writer = new IndexWriter(path, this.#keeper.append);
      for await (const chunk of data instanceof Uint8Array ? [data] : data) {
        signal?.throwIfAborted();
        await writer.write(chunk);
      }
      files.push(await writer.finish());
    };
    for (const summary of this.#summaries) await summary.write({ write }, date);
    return files;
  }

  async close(): Promise<void> {
    await Promise.all(this.#summaries.map((summary) => summary.close()));
  }
}

/** Gives the manifest of the collection that has the arrivals too. `held` is that of the one that there is, if any. */
export async function update(
  held: CollectionManifest | undefined,
  arrivals: Arrival[],
  keeper: Keeper,
  updating: Updating,
): Promise<CollectionManifest> {
  const options = (held?.inputs.length ? held : arrivals[0]?.manifest)?.options ?? DEFAULT_OPTIONS;
  for (const { manifest } of arrivals) checkOptions(options, manifest.options, 'the result');
  const standing = (path: string): AsyncIterable<string[]> => linesOf(held ? checked(held, path, keeper) : []);
  const indexes = new Indexes(keeper);

  return withSpill(async (spill) => {
    const admission = new Admission(held?.inputs ?? [], arrivals, spill);
    const { media, withdrawn } = admission;
    await admission.read(keeper, updating.signal);
    const incoming = await new Cursor(admission.readings()).start();

    let started = performance.now();
    const sightings = await admission.sightings(() => standing(HISTORY_PATH));
    const isMisread = misreadings(media, sightings);
    const isOutdated = ({ record }: Line<HistoryRecord>): boolean =>
      withdrawn.has(record.medium) || isMisread(record) !== (record.outcome === 'misread');
    const publications = await new Cursor(parsed<CollectedRecord>(standing(INDEX_PATH))).start();
    const history = await new Cursor(parsed<HistoryRecord>(standing(HISTORY_PATH))).start();
    for (let key = lowest(history, incoming); key !== undefined; key = lowest(history, incoming)) {
      updating.signal?.throwIfAborted();
      let lines: Lines = { current: await publications.take(key), past: await history.take(key) };
      if (incoming.key === key || lines.past.some(isOutdated)) {
        const paused = performance.now();
        const kept = lines.past.flatMap(({ record }) => (withdrawn.has(record.medium) ? [] : readingIn(record)));
        const all = [...kept, ...(await incoming.take(key)).map(({ text }) => JSON.parse(text) as Reading)];
        lines = await mergeAnew(
          lines,
          all.filter((reading) => !isMisread(reading)),
          all.filter(isMisread),
          keeper,
        );
        started += performance.now() - paused;
      }
      await indexes.add(lines);
    }
    if (publications.key !== undefined) throw changed(INDEX_PATH);
    const files = await indexes.finish(updating);
    // Frees what the authority files were sorted in, which is as large as they are.
    await indexes.close();
    updating.onIndexed?.(performance.now() - started);
    return sealed(indexes.totals.manifest(media, options, files, sightings));
  }).finally(() => indexes.close());
}
