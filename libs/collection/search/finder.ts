import { crc32 } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { type DocumentRecord, INDEX_PATH, type Manifest } from '../../model/result/format.ts';
import type { Page, PageRequest, StoredFile } from '../../model/result/reading.ts';
import { type Block, BlockBuilder, matchesIn, sizeOfBlock } from './block.ts';
import { type Outline, outlineOf, type Run, recordsIn } from './outline.ts';
import { pacer } from './pace.ts';
import type { Query } from './query.ts';

const BLOCK_CACHE_BYTES = 128 * 2 ** 20;
const OUTLINE_CACHE_BYTES = 64 * 2 ** 20;
const BUILDS_AT_ONCE = 2;
const READS_AT_ONCE = 8;

type Range = [start: number, end: number];

interface Source {
  get(owner: string, id: string): Promise<{ endedAt: string | null }>;
  file(owner: string, id: string, path: string): Promise<StoredFile>;
  manifest(owner: string, id: string): Promise<Manifest>;
}

const rangeOf = ({ offsets }: Run, first: number, end = first + 1): Range => [offsets[first] ?? 0, offsets[end] ?? 0];

const sizeOfOutline = ({ runs, map, diagnostics }: Outline): number =>
  runs.reduce(
    (sum, run) => sum + run.offsets.byteLength + run.ids.byteLength,
    JSON.stringify([map, diagnostics]).length,
  );

/**
 * Finds documents in jobs' results. Indexes are made on first use and kept in memory only. A block that has been
 * pushed out is made again from its lines, so a result too large for the cache is slower to search but takes no more.
 */
export class Finder {
  readonly #jobs: Source;
  readonly #blocks: LRUCache<Run, Block>;
  readonly #outlines = new LRUCache<string, Outline>({
    maxSize: OUTLINE_CACHE_BYTES,
    sizeCalculation: (outline) => Math.min(sizeOfOutline(outline), OUTLINE_CACHE_BYTES),
  });
  readonly #building = new Map<string, Promise<Outline>>();
  readonly #inTurn = pLimit(BUILDS_AT_ONCE);

  constructor(jobs: Source, cacheBytes = BLOCK_CACHE_BYTES) {
    this.#jobs = jobs;
    this.#blocks = new LRUCache({ maxSize: cacheBytes, sizeCalculation: sizeOfBlock });
  }

  async outline(owner: string, id: string): Promise<Outline> {
    return (await this.#open(owner, id)).outline;
  }

  async document(owner: string, id: string, documentId: string): Promise<DocumentRecord> {
    const { index, outline } = await this.#open(owner, id);
    const crc = crc32(documentId);
    for (const run of outline.runs) {
      for (let line = run.ids.indexOf(crc); line >= 0; line = run.ids.indexOf(crc, line + 1)) {
        const [record] = await read(index, rangeOf(run, line));
        if (record?.id === documentId) return record;
      }
    }
    throw new UnreelError('not-found', 'The job has no such document.');
  }

  /** In input order. The cursor is an offset in documents.ndjson, as it is without a search. */
  async search(
    owner: string,
    id: string,
    query: Query,
    { limit, cursor }: PageRequest,
    signal?: AbortSignal,
  ): Promise<Page<DocumentRecord> & { total: number }> {
    const { index, outline } = await this.#open(owner, id);
    const from = Number(cursor ?? 0);
    if (cursor !== undefined && !outline.runs.some(({ offsets }) => offsets.includes(from))) {
      throw new UnreelError('invalid-request', 'The cursor is not one that an earlier page gave.');
    }
    const pause = pacer();
    const found: Range[] = [];
    let total = 0;
    for (const run of outline.runs) {
      signal?.throwIfAborted();
      const hits = await matchesIn(await this.#block(index, run), query, pause);
      for (let line = hits.indexOf(1); line >= 0; line = hits.indexOf(1, line + 1)) {
        total++;
        if (found.length <= limit && (run.offsets[line] ?? 0) >= from) found.push(rangeOf(run, line));
      }
    }
    const pages = await pLimit(READS_AT_ONCE).map(joined(found.slice(0, limit)), (range) => read(index, range));
    return { items: pages.flat(), next: found[limit]?.[0].toString() ?? null, total };
  }

  /** Asks `Jobs` every time, so that nothing cached is shown to another owner or outlives its job. */
  async #open(owner: string, id: string): Promise<{ index: StoredFile; outline: Outline }> {
    const [index, job] = await Promise.all([this.#jobs.file(owner, id, INDEX_PATH), this.#jobs.get(owner, id)]);
    // The id of a deleted job can come again, with its idempotency key.
    const key = `${id} ${job.endedAt}`;
    const known = this.#outlines.get(key) ?? this.#building.get(key);
    if (known) return { index, outline: await known };
    const building = this.#inTurn(async () => {
      const manifest = await this.#jobs.manifest(owner, id);
      const outline = await outlineOf(index, manifest, (run, block) => this.#blocks.set(run, block));
      this.#outlines.set(key, outline);
      return outline;
    }).finally(() => this.#building.delete(key));
    this.#building.set(key, building);
    return { index, outline: await building };
  }

  async #block(index: StoredFile, run: Run): Promise<Block> {
    const cached = this.#blocks.get(run);
    if (cached) return cached;
    const builder = new BlockBuilder();
    for await (const [record] of recordsIn(index.read(...rangeOf(run, 0, run.ids.length)))) builder.add(record);
    const block = builder.finish();
    this.#blocks.set(run, block);
    return block;
  }
}

async function read(index: StoredFile, range: Range): Promise<DocumentRecord[]> {
  const records: DocumentRecord[] = [];
  for await (const [record] of recordsIn(index.read(...range))) records.push(record);
  return records;
}

/** Lines that follow one another are read in one request. */
function joined(ranges: Range[]): Range[] {
  const all: Range[] = [];
  for (const [start, end] of ranges) {
    const last = all.at(-1);
    if (last?.[1] === start) last[1] = end;
    else all.push([start, end]);
  }
  return all;
}
