import { crc32 } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { type DocumentRecord, INDEX_PATH, type Manifest } from '../../model/result/format.ts';
import type { ResultPage, ResultPageRequest, StoredFile } from '../../model/result/reading.ts';
import { isCollection } from '../format.ts';
import { isSection } from './columns.ts';
import { Indexes, type Limits, type Result } from './index/indexes.ts';
import { Lines } from './lines.ts';
import { type Outline, outlineOf } from './outline.ts';
import type { Passage } from './passages.ts';
import { type Query, wantedTermsOf } from './term.ts';

const OUTLINE_CACHE_BYTES = 64 * 2 ** 20;
const OUTLINES_AT_ONCE = 2;

/** Jobs or collections. `endedAt` changes whenever the result does. */
interface Source {
  get(owner: string, id: string): Promise<{ endedAt: string | null }>;
  file(owner: string, id: string, path: string): Promise<StoredFile>;
  manifest(owner: string, id: string): Promise<Manifest>;
}

/** A document that a search has found. */
export type Hit = DocumentRecord & { passages?: Passage[] };

type CachedOutline = Pick<Result, 'version' | 'isCollection' | 'removals'> & { outline: Outline };

function sizeOf({ outline: { offsets, ids, map, diagnostics } }: CachedOutline): number {
  return offsets.byteLength + ids.byteLength + JSON.stringify([map, diagnostics]).length;
}

const removalsIn = (manifest: Manifest): number =>
  (isCollection(manifest) && manifest.collection.decisions?.filter(({ action }) => action === 'remove').length) || 0;

/** Two owners may give their collections one name. An id may end in `@version`, and all versions share an index. */
const nameOf = (owner: string, id: string): string => JSON.stringify([owner, id.replace(/@.*/, '')]);

/** Finds documents in results. Its indexes are built from the result on first use. */
export class Finder {
  readonly #source: Source;
  readonly #indexes: Indexes;
  readonly #outlines = new LRUCache<string, CachedOutline>({
    maxSize: OUTLINE_CACHE_BYTES,
    sizeCalculation: (cached) => Math.min(sizeOf(cached), OUTLINE_CACHE_BYTES),
  });
  readonly #reading = new Map<string, Promise<CachedOutline>>();
  readonly #inTurn = pLimit(OUTLINES_AT_ONCE);

  constructor(source: Source, limits?: Partial<Limits>) {
    this.#source = source;
    this.#indexes = new Indexes(limits);
  }

  async outline(owner: string, id: string): Promise<Outline> {
    return (await this.#open(owner, id)).lines.outline;
  }

  async document(owner: string, id: string, documentId: string): Promise<DocumentRecord> {
    const { lines } = await this.#open(owner, id);
    const [{ ids }, crc] = [lines.outline, crc32(documentId)];
    for (let line = ids.indexOf(crc); line >= 0; line = ids.indexOf(crc, line + 1)) {
      const [record] = await lines.records([line]);
      if (record?.id === documentId) return record;
    }
    throw new UnreelError('not-found', 'There is no such document.');
  }

  /** In the order of documents.ndjson. The cursor is an offset in it, as it is without a search. */
  async search(
    owner: string,
    id: string,
    query: Query,
    { limit, cursor }: ResultPageRequest,
    signal?: AbortSignal,
  ): Promise<ResultPage<Hit> & { total: number }> {
    const result = await this.#open(owner, id);
    const { lines, file } = result;
    const from = lines.outline.offsets.indexOf(Number(cursor ?? 0));
    if (from < 0) throw new UnreelError('invalid-request', 'The cursor is not one that an earlier result page gave.');
    const { total, found } = await this.#indexes.search(result, { query, from, most: limit + 1 }, signal);
    const entries = await lines.records(found.slice(0, limit));
    const isOfText = wantedTermsOf(query).some(({ column }) => isSection(column));
    const passages = isOfText ? await this.#indexes.passages(entries, file, query, signal) : [];
    const next = found[limit];
    return {
      items: entries.map((entry, at) => (passages[at]?.length ? { ...entry, passages: passages[at] } : entry)),
      next: next === undefined ? null : String(lines.startOf(next)),
      total,
    };
  }

  /** Removes what is kept of a result that was deleted. */
  async forget(owner: string, id: string): Promise<void> {
    this.#outlines.delete(nameOf(owner, id));
    await this.#indexes.forget(nameOf(owner, id));
  }

  /** Asks the source every time, so that nothing cached is shown to another owner or outlives its job. */
  async #open(owner: string, id: string): Promise<Result> {
    const source = this.#source;
    const [index, { endedAt }] = await Promise.all([source.file(owner, id, INDEX_PATH), source.get(owner, id)]);
    const name = nameOf(owner, id);
    // The id of a deleted job can come again, and a collection can change between those two answers.
    const version = `${owner} ${id} ${endedAt} ${index.size}`;
    let cached = this.#outlines.get(name);
    if (cached?.version !== version)
      cached = await (this.#reading.get(version) ?? this.#read(owner, id, index, version));
    const { outline, ...facts } = cached;
    return { ...facts, name, lines: new Lines(index, outline), file: (path) => source.file(owner, id, path) };
  }

  #read(owner: string, id: string, index: StoredFile, version: string): Promise<CachedOutline> {
    const reading = this.#inTurn(async () => {
      const manifest = await this.#source.manifest(owner, id);
      const cached = {
        version,
        outline: await outlineOf(index, manifest),
        isCollection: isCollection(manifest),
        removals: removalsIn(manifest),
      };
      this.#outlines.set(nameOf(owner, id), cached);
      return cached;
    }).finally(() => this.#reading.delete(version));
    this.#reading.set(version, reading);
    return reading;
  }
}
