// Writes the next version of a collection. Only the numbers that have changed are derived again, and only the ranges
// that hold them are parsed.
import { setImmediate } from 'node:timers/promises';
import { groupBy } from '../../model/group.ts';
import { INDEX_PATH, type ResultFile, recordsOf } from '../../model/result/format.ts';
import { withSpill } from '../../model/sort/spill.ts';
import type { Correction } from '../derive/correction.ts';
import type { NumberEntries } from '../entries.ts';
import { allFilesOf, isSound, keptFilesOf, readingIn } from '../entries.ts';
import {
  type CollectedFile,
  type CollectedRecord,
  type CollectionManifest,
  type Decision,
  HISTORY_PATH,
  type HistoryRecord,
  RANGES_PATH,
  type Reading,
} from '../format.ts';
import { misreadOffsets } from '../given/gaps.ts';
import { keyOf, keyOfDecision } from '../names.ts';
import { Acceptances, inForce } from '../verdict/acceptance.ts';
import { AuthorityWriter } from './authority-files.ts';
import { type Draft, identityOfFile } from './draft.ts';
import { byNumber, type Group, Incoming } from './incoming.ts';
import { IndexWriter, PieceReader } from './index-files.ts';
import type { Indexes } from './indexes.ts';
import { manifestOf } from './manifest.ts';
import { deriveNumber } from './number.ts';
import { RangeWriter, type StoredRange } from './range-writer.ts';
import { endsRange, type KeySpan, overlapsAny, rangeTableText } from './ranges.ts';
import { sumOf } from './totals.ts';
import { giveWords } from './words.ts';

/** Timers, such as the one that renews a lock, get their turn after so many numbers. */
const NUMBERS_BETWEEN_PAUSES = 64;

class Merge {
  readonly #draft: Draft;
  readonly #indexes: Indexes;
  readonly #incoming: Incoming;
  readonly #writer: RangeWriter;
  readonly #signal: AbortSignal | undefined;
  readonly #acceptances: Acceptances;
  readonly #acceptedMedia: Set<string>;
  readonly #misread: Map<string, number[]>;
  /** By key. */
  readonly #corrections: Map<string | undefined, Decision[]>;
  #numbers = 0;

  constructor(draft: Draft, indexes: Indexes, incoming: Incoming, writer: RangeWriter, signal?: AbortSignal) {
    [this.#draft, this.#indexes, this.#incoming, this.#writer, this.#signal] = [
      draft,
      indexes,
      incoming,
      writer,
      signal,
    ];
    const media = [...draft.media.values()];
    this.#acceptances = new Acceptances(draft.decisions);
    this.#acceptedMedia = new Set(media.filter((each) => this.#acceptances.ofFile(each)).map(({ sha256 }) => sha256));
    this.#misread = misreadOffsets(media, byNumber(incoming.sightings));
    this.#corrections = groupBy(inForce(draft.decisions, 'correct'), keyOfDecision);
  }

  async run(): Promise<void> {
    const { storage } = this.#draft;
    const ranges = this.#indexes.table?.ranges ?? [];
    const changed = this.#changedSpans();
    const [index, history] = [new PieceReader(storage, INDEX_PATH), new PieceReader(storage, HISTORY_PATH)];
    try {
      for (const [position, range] of ranges.entries()) {
        this.#signal?.throwIfAborted();
        const stored = {
          position,
          range,
          index: await index.take(range.indexBytes),
          history: await history.take(range.historyBytes),
        };
        const next = this.#incoming.key;
        // The last range has no end of its own yet, so it takes any later number.
        const getsMore = next !== undefined && (next <= range.last || !endsRange(range.last));
        if (getsMore || this.#writer.isWithinRange || overlapsAny(ranges, position, changed))
          await this.#rewrite(stored);
        else await this.#writer.copy(stored);
      }
    } finally {
      await Promise.all([index.close(), history.close()]);
    }
    await this.#addIncomingBefore(undefined);
  }

  /** Where stored entries may have to be derived again, although no reading has come for them. */
  #changedSpans(): KeySpan[] {
    const { baseMedia, changedKeys, changedMedia } = this.#draft;
    const misreadBefore = misreadOffsets(baseMedia, byNumber(this.#indexes.table?.sightings ?? []));
    const media = baseMedia.filter(
      ({ sha256, set = [sha256] }) =>
        !this.#incoming.retained.has(sha256) ||
        set.some((each) => changedMedia.has(each)) ||
        String(misreadBefore.get(sha256)) !== String(this.#misread.get(sha256)),
    );
    const ofMedia = this.#indexes.spansOf(new Set(media.map(({ sha256 }) => sha256))) ?? [];
    return [...ofMedia, ...[...changedKeys].map((key): KeySpan => [key, key])];
  }

  async #rewrite(stored: StoredRange): Promise<void> {
    this.#writer.origin = stored;
    const parse = <Entry>({ data }: StoredRange['index']): Entry[] =>
      recordsOf(Buffer.from(data.buffer, data.byteOffset, data.length).toString()) as Entry[];
    const current = groupBy(parse<CollectedRecord>(stored.index), keyOf);
    for (const [key, history] of groupBy(parse<HistoryRecord>(stored.history), keyOf)) {
      await this.#addIncomingBefore(key);
      const { fresh } = await this.#incoming.take(key);
      const group = { current: current.get(key) ?? [], history, fresh };
      await this.#writer.add(key, this.#hasChanged(key, group) ? await this.#derive(key, group) : group);
    }
  }

  async #addIncomingBefore(end: string | undefined): Promise<void> {
    const incoming = this.#incoming;
    for (let key = incoming.key; key !== undefined && (end === undefined || key < end); key = incoming.key) {
      await this.#writer.add(key, await this.#derive(key, await incoming.take(key)));
    }
  }

  #isMisread = (reading: Reading): boolean =>
    !isSound(reading) && (this.#misread.get(reading.medium)?.includes(reading.source.offset) ?? false);

  #hasChanged(key: string, { history, fresh }: Group): boolean {
    const { changedKeys, changedMedia } = this.#draft;
    const isOutdated = (entry: HistoryRecord): boolean =>
      !this.#incoming.retained.has(entry.medium) ||
      this.#isMisread(entry) !== (entry.outcome === 'misread') ||
      ((!isSound(entry) || entry.lost !== undefined) && changedMedia.size > 0);
    return fresh.length > 0 || changedKeys.has(key) || history.some(isOutdated);
  }

  async #derive(key: string, { current, history, fresh }: Group): Promise<NumberEntries> {
    this.#signal?.throwIfAborted();
    if (++this.#numbers % NUMBERS_BETWEEN_PAUSES === 0) await setImmediate();
    const { storage, suspectKeys, newCorrections, newWords } = this.#draft;
    const retained = history.filter(({ medium }) => this.#incoming.retained.has(medium));
    const corrections = (this.#corrections.get(key) ?? []).map(({ id, corrects, file, time }) => ({
      target: corrects,
      file: { ...file, at: newCorrections.get(id) },
      time,
    })) as Correction[];
    const isSuspect = suspectKeys.has(key) || retained.some(({ lost }) => lost);
    const stored = retained.map(readingIn);
    const offered = {
      newWords: newWords.get(key) ?? [],
      leaving: history.filter((entry) => !retained.includes(entry)),
      corrected: corrections.map(({ file }) => file),
    };
    await giveWords([...stored, ...fresh], offered, storage);
    const input = { stored, fresh, corrections, isMisread: this.#isMisread, isSuspect };
    const derived = await deriveNumber(input, storage);
    this.#acceptances.mark(derived, this.#acceptedMedia);
    await storage.place(
      [...current, ...history].flatMap(allFilesOf),
      [...derived.current, ...derived.history].flatMap(allFilesOf),
    );
    return derived;
  }
}

/** The files that belong to no publication. */
async function placeOtherFiles({ storage, base, baseMedia, media, otherFiles, decisions }: Draft): Promise<void> {
  const before = groupBy([...baseMedia, ...(base?.collection.otherFiles ?? [])], identityOfFile);
  const after = groupBy([...media.values(), ...otherFiles.values()], identityOfFile);
  for (const identity of new Set([...before.keys(), ...after.keys()])) {
    const [was, is] = [before.get(identity) ?? [], after.get(identity) ?? []];
    if (was[0] !== is[0]) await storage.place(was.flatMap(keptFilesOf), is.flatMap(keptFilesOf));
  }
  const filesOf = (all: Decision[] = []): CollectedFile[] => all.flatMap(({ file }) => file ?? []);
  await storage.place(filesOf(base?.collection.decisions), filesOf(decisions));
}

/** Gives the manifest to commit. `date` is `YYYY-MM-DD`, for the names of the authority files. */
export function merge(draft: Draft, date: string, signal?: AbortSignal): Promise<CollectionManifest> {
  return withSpill(async (spill) => {
    const { storage } = draft;
    const indexes = await draft.indexes();
    const incoming = await Incoming.gather(draft, spill, signal);
    const writer = new RangeWriter(storage, spill);
    await new Merge(draft, indexes, incoming, writer, signal).run();
    await placeOtherFiles(draft);
    const [index, history] = await writer.finish();
    const authority = new AuthorityWriter(storage, indexes.table, writer.ranges);
    await authority.write(date, signal);

    const ranges = writer.ranges.map(({ range }) => range);
    const { spans, sightings } = incoming;
    const table = new IndexWriter(storage, RANGES_PATH);
    await table.write(
      Buffer.from(rangeTableText({ history: history.sha256, ranges, authority: authority.stored, spans, sightings })),
      indexes.tableData && { path: RANGES_PATH, start: 0, data: indexes.tableData },
    );
    const files: ResultFile[] = [index, history, ...authority.files, await table.finish()];
    return manifestOf(draft, sumOf(ranges.map(({ totals }) => totals)), byNumber(sightings), {
      indexes: files,
      authority: authority.lists,
    });
  });
}
