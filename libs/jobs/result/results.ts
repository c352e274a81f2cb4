import { LRUCache } from 'lru-cache';
import { type Placed, placed, type Summed } from '../../codecs/zip/layout.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { StoredFile } from '../jobs.ts';
import { JOB } from '../layout.ts';
import { type JobRecord, readRecord } from '../records.ts';
import { isKey, notStored, type Store } from '../store/store.ts';
import { archiveOf } from './archive.ts';
import { type Batch, type Contents, contentsKey, folderMark, type Listing, listingKey, packKey } from './contents.ts';
import { rangeOf } from './ranges.ts';
import { addContents } from './upgrade.ts';

const CACHED_CONTENTS_BYTES = 64 * 2 ** 20;
const CACHED_FILES = 100_000;

const weightOf = ({ batches }: Contents): number =>
  batches.reduce((sum, { folders = '' }) => sum + 200 + folders.length, 200);

/**
 * Reads the results of jobs, packed or not. The caller checks the owner, and that the job has a result. A result never
 * changes, so its listings are cached.
 */
export class Results {
  readonly #store: Store;
  readonly #contents = new LRUCache<string, Contents>({
    maxSize: CACHED_CONTENTS_BYTES,
    sizeCalculation: weightOf,
    ignoreFetchAbort: true,
    fetchMethod: async (id) => (await readRecord<Contents>(this.#store, contentsKey(id))) ?? undefined,
  });
  readonly #listings = new LRUCache<string, Map<string, Placed>>({
    maxSize: CACHED_FILES,
    sizeCalculation: (files) => files.size + 1,
    ignoreFetchAbort: true,
    fetchMethod: async (key) => {
      const listing = await readRecord<Listing>(this.#store, key);
      return listing ? new Map(placed(listing.files).map((file) => [file.path, file])) : undefined;
    },
  });
  readonly #upgrading = new Map<string, Promise<Contents>>();

  constructor(store: Store) {
    this.#store = store;
  }

  async file(id: string, path: string): Promise<StoredFile> {
    const contents = await this.#contents.fetch(id);
    const file = await (contents?.packed ? this.#packedFile(id, contents, path) : this.#looseFile(id, path));
    if (!file) throw new UnreelError('not-found', 'The result has no such file.');
    return file;
  }

  async archive({ id, createdAt }: JobRecord): Promise<StoredFile> {
    const [store, modified] = [this.#store, new Date(createdAt)];
    const contents = await this.#contentsOf(id);
    const runs = contents.batches.map((batch) => ({
      ...batch,
      files: async () =>
        [...(await this.#listing(id, batch)).values()].map((file) => ({
          ...file,
          content: rangeOf(store, JOB.result(id) + file.path, 0, file.size),
        })),
      packed: contents.packed ? rangeOf(store, packKey(id, batch.step), 0, batch.bytes) : undefined,
    }));
    return archiveOf(runs, modified);
  }

  /** The size and CRC of every file, a step at a time: the plan's first, and then in the order of the index. */
  async *sums(id: string): AsyncGenerator<Map<string, Summed>> {
    const contents = await this.#contentsOf(id);
    if (contents.batches[0]?.step !== 'plan') yield new Map();
    for (const batch of contents.batches) yield this.#listing(id, batch);
  }

  /** Adds the table of contents if the result has none. A single file can be served without it. */
  async #contentsOf(id: string): Promise<Contents> {
    const cached = await this.#contents.fetch(id);
    if (cached) return cached;
    const reading = this.#upgrading.get(id) ?? addContents(this.#store, id).finally(() => this.#upgrading.delete(id));
    this.#upgrading.set(id, reading);
    return reading;
  }

  async #looseFile(id: string, path: string): Promise<StoredFile | null> {
    const key = JOB.result(id) + path;
    const found = isKey(key) && (await this.#store.stat(key));
    return found ? rangeOf(this.#store, key, 0, found.size) : null;
  }

  async #packedFile(id: string, { batches }: Contents, path: string): Promise<StoredFile | null> {
    const mark = folderMark(path);
    // Search from the last step, which wrote the files that are read most: the manifest and the index.
    for (const batch of batches.toReversed()) {
      const file = batch.folders?.includes(mark) && (await this.#listing(id, batch)).get(path);
      if (file) return rangeOf(this.#store, packKey(id, batch.step), file.data, file.size);
    }
    return null;
  }

  async #listing(id: string, { step }: Batch): Promise<Map<string, Placed>> {
    const files = await this.#listings.fetch(listingKey(id, step));
    if (!files) throw notStored();
    return files;
  }
}
