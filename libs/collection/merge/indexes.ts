// Reads the two indexes of one version of a collection.
import { hash } from 'node:crypto';
import { linesOf, sha256Of } from '../../model/bytes/chunks.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { INDEX_PATH, MANIFEST_PATH, type ResultFile } from '../../model/result/format.ts';
import { checksumOf } from '../../model/result/seal.ts';
import type { NumberEntries } from '../entries.ts';
import {
  COLLECTION_VERSION,
  type CollectedRecord,
  type CollectionManifest,
  HISTORY_PATH,
  type HistoryRecord,
  RANGES_PATH,
} from '../format.ts';
import { keyOf } from '../names.ts';
import { isMissing, readIfThere, type StorageReader } from '../storage.ts';
import { type KeySpan, overlapsAny, type RangeTable } from './ranges.ts';

interface EntryTypes {
  [INDEX_PATH]: CollectedRecord;
  [HISTORY_PATH]: HistoryRecord;
}

/** Nothing else holds what these two files say, so a merge would pass their faults on under a new checksum. */
const cannotRepair = (path: string): UnreelError =>
  new UnreelError(
    'invalid-result',
    `The collection's ${path} was changed or is missing. Restore it from a backup, or collect the media anew.`,
  );

export async function isAsListed(storage: StorageReader, { path, sha256 }: ResultFile): Promise<boolean> {
  try {
    return (await sha256Of(storage.read(path))) === sha256;
  } catch (error) {
    if (isMissing(error)) return false;
    throw error;
  }
}

async function rangeTableOf(storage: StorageReader, { collection }: CollectionManifest): Promise<Buffer | undefined> {
  const listed = collection.indexes.find(({ path }) => path === RANGES_PATH);
  const data = collection.version === COLLECTION_VERSION ? await readIfThere(storage, RANGES_PATH) : undefined;
  return data && hash('sha256', data) === listed?.sha256 ? data : undefined;
}

export class Indexes {
  readonly #storage: StorageReader;
  /** Undefined where everything has to be derived again: after an upgrade, or when a derived file is damaged. */
  table: RangeTable | undefined;
  /** The bytes of `ranges.json`. */
  tableData: Buffer | undefined;
  /** The derived files that are changed or missing. */
  readonly damaged: string[] = [];

  private constructor(storage: StorageReader) {
    this.#storage = storage;
  }

  /** For looking things up. */
  static async open(storage: StorageReader, manifest: CollectionManifest | undefined): Promise<Indexes> {
    const indexes = new Indexes(storage);
    if (!manifest) indexes.table = { history: '', ranges: [], authority: [], spans: [], sightings: [] };
    else {
      indexes.tableData = await rangeTableOf(storage, manifest);
      const table: RangeTable | undefined = indexes.tableData && JSON.parse(String(indexes.tableData));
      const history = manifest.collection.indexes.find(({ path }) => path === HISTORY_PATH);
      if (table?.history === history?.sha256) indexes.table = table;
    }
    return indexes;
  }

  /** For building on them: every index is compared with its checksum first. */
  static async checked(storage: StorageReader, manifest: CollectionManifest | undefined): Promise<Indexes> {
    if (manifest?.checksum && manifest.checksum !== checksumOf(manifest)) throw cannotRepair(MANIFEST_PATH);
    const indexes = await Indexes.open(storage, manifest);
    for (const file of manifest?.collection.indexes ?? []) {
      if (await isAsListed(storage, file)) continue;
      if (file.path === HISTORY_PATH) throw cannotRepair(HISTORY_PATH);
      indexes.damaged.push(file.path);
      indexes.table = undefined;
    }
    return indexes;
  }

  /** The entries of the ranges that may hold keys of the spans, or all entries. None of a damaged index. */
  async *entries<Path extends keyof EntryTypes>(path: Path, spans?: KeySpan[]): AsyncGenerator<EntryTypes[Path][]> {
    if (this.damaged.includes(path) || spans?.length === 0) return;
    for (const [start, end] of this.#stretches(path, spans)) {
      for await (const lines of linesOf(this.#storage.read(path, start, end))) {
        yield lines.map((line) => JSON.parse(line));
      }
    }
  }

  /** Neighbouring ranges are read as one. */
  #stretches(path: keyof EntryTypes, spans?: KeySpan[]): [start?: number, end?: number][] {
    if (!this.table) return [[]];
    const { ranges } = this.table;
    const stretches: [number, number][] = [];
    let start = 0;
    for (const [index, range] of ranges.entries()) {
      const end = start + (path === INDEX_PATH ? range.indexBytes : range.historyBytes);
      const last = stretches.at(-1);
      if (end > start && (!spans || overlapsAny(ranges, index, spans))) {
        if (last?.[1] === start) last[1] = end;
        else stretches.push([start, end]);
      }
      start = end;
    }
    return stretches;
  }

  /** Where these media have readings. Undefined if that is not known. */
  spansOf(media: ReadonlySet<string>): KeySpan[] | undefined {
    return this.table?.spans.flatMap(([medium, ...span]) => (media.has(medium) ? [span] : []));
  }

  async ofKey(key: string): Promise<NumberEntries> {
    const found: NumberEntries = { current: [], history: [] };
    const hasKey = (entry: CollectedRecord | HistoryRecord): boolean => keyOf(entry) === key;
    for await (const batch of this.entries(INDEX_PATH, [[key, key]])) found.current.push(...batch.filter(hasKey));
    for await (const batch of this.entries(HISTORY_PATH, [[key, key]])) found.history.push(...batch.filter(hasKey));
    return found;
  }
}
