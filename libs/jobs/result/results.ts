import { LRUCache } from 'lru-cache';
import { directoryOf, headerOf, type Placed, placed } from '../../codecs/zip/layout.ts';
import { ending } from '../../codecs/zip/records.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { Archive, StoredFile } from '../jobs.ts';
import { JOB } from '../layout.ts';
import { type JobRecord, readRecord } from '../records.ts';
import { isKey, notStored, type Store } from '../store/store.ts';
import { type Batch, type Contents, contentsKey, folderMark, type Listing, listingKey, packKey } from './contents.ts';
import { inMemory, joined, onDemand, rangeOf } from './ranges.ts';
import { unlistedArchive } from './unlisted.ts';

const CACHED_CONTENTS_BYTES = 64 * 2 ** 20;
const CACHED_FILES = 100_000;

const weightOf = ({ batches }: Contents): number =>
  batches.reduce((sum, { folders = '' }) => sum + 200 + folders.length, 200);

/**
 * Reads the results of jobs, packed or not. The caller checks that the job has one, and whose it is. A result never
 * changes, so what is known of it is cached.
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

  constructor(store: Store) {
    this.#store = store;
  }

  /** The one way to a file of a job's result. */
  async file(id: string, path: string): Promise<StoredFile> {
    const contents = await this.#contents.fetch(id);
    const file = await (contents?.packed ? this.#packedFile(id, contents, path) : this.#looseFile(id, path));
    if (!file) throw new UnreelError('not-found', 'The result has no such file.');
    return file;
  }

  /** Every batch's files, then every batch's share of the directory. Only what a range touches is read. */
  async archive({ id, createdAt }: JobRecord): Promise<Archive> {
    const modified = new Date(createdAt);
    const contents = await this.#contents.fetch(id);
    if (!contents) return { size: null, read: () => unlistedArchive(this.#store, id, modified) };

    const entries: StoredFile[] = [];
    const directory: StoredFile[] = [];
    let [count, offset] = [0, 0];
    for (const batch of contents.batches) {
      const start = offset;
      const files = async (): Promise<Placed[]> => [...(await this.#listing(id, batch)).values()];
      entries.push(
        contents.packed
          ? rangeOf(this.#store, packKey(id, batch.step), 0, batch.bytes)
          : onDemand(batch.bytes, async () => this.#looseEntries(id, await files(), modified)),
      );
      directory.push(onDemand(batch.directoryBytes, async () => inMemory(directoryOf(await files(), modified, start))));
      count += batch.count;
      offset += batch.bytes;
    }
    const end = offset + joined(directory).size;
    return joined([...entries, ...directory, inMemory(ending(count, offset, end))]);
  }

  #looseEntries(id: string, files: Placed[], modified: Date): StoredFile {
    return joined(
      files.flatMap((file) => [
        inMemory(headerOf(file, modified)),
        rangeOf(this.#store, JOB.result(id) + file.path, 0, file.size),
      ]),
    );
  }

  async #looseFile(id: string, path: string): Promise<StoredFile | null> {
    const key = JOB.result(id) + path;
    const found = isKey(key) && (await this.#store.stat(key));
    return found ? rangeOf(this.#store, key, 0, found.size) : null;
  }

  async #packedFile(id: string, { batches }: Contents, path: string): Promise<StoredFile | null> {
    const mark = folderMark(path);
    // From the end, where the manifest and the index are.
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
