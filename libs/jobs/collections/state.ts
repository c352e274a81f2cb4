// One state of a collection, read as a result. Only its indexes and composed files are its own: every other file is
// one of a job's result.
import { buffer, json } from 'node:stream/consumers';
import { type ZipEntry, zip } from '../../codecs/zip/write.ts';
import type { CollectionManifest } from '../../collection/format.ts';
import { Spool } from '../../model/bytes/spool.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { MANIFEST_PATH } from '../../model/result/format.ts';
import type { StoredFile } from '../jobs.ts';
import { COLLECTION, type Head } from '../membership/layout.ts';
import { rangeOf } from '../result/ranges.ts';
import type { Results } from '../result/results.ts';
import { isKey, type Store } from '../store/store.ts';
import { type Place, Places, placesIn } from './places.ts';

/** Fetching several files at once hides an object store's latency. */
const FILES_AHEAD = 8;
/** A larger file is streamed when its turn comes. */
const WHOLE_BYTES = 2 ** 20;
const COMPRESSED_ALREADY = /\.(tif|pdf)$/;
const OWN_FILES = /^(manifest\.json|(documents|history)\.ndjson|authority\/.+)$/;

export const atJob = (job: string, path: string): string => `jobs/${job}/${path}`;
export const atComposed = (sha256: string): string => `composed/${sha256}`;
/** As opposed to a path in the collection. */
export const isAt = (name: string): boolean => /^(jobs|composed)\//.test(name);

export async function* bytesAt(store: Store, results: Results, id: string, at: string): AsyncGenerator<Uint8Array> {
  yield* (await fileAt(store, results, id, at)).read();
}

async function fileAt(store: Store, results: Results, id: string, at: string): Promise<StoredFile> {
  const [kind, name = '', ...path] = at.split('/');
  return kind === 'jobs' ? results.file(name, path.join('/')) : objectAt(store, COLLECTION.composed(id, name));
}

const noSuchFile = (): UnreelError => new UnreelError('not-found', 'The collection has no such file.');

async function objectAt(store: Store, key: string): Promise<StoredFile> {
  const found = isKey(key) && (await store.stat(key));
  if (!found) throw noSuchFile();
  return rangeOf(store, key, 0, found.size);
}

export class State {
  readonly head: Head;
  readonly places: Places;
  readonly #store: Store;
  readonly #results: Results;
  readonly #id: string;

  /** `id` is the collection's. */
  constructor(store: Store, results: Results, id: string, head: Head) {
    [this.#store, this.#results, this.#id, this.head] = [store, results, id, head];
    this.places = new Places(store, COLLECTION.state(id, head.state));
  }

  async file(path: string): Promise<StoredFile> {
    if (OWN_FILES.test(path)) return objectAt(this.#store, COLLECTION.state(this.#id, this.head.state) + path);
    return fileAt(this.#store, this.#results, this.#id, (await this.place(path)).at);
  }

  async place(path: string): Promise<Place> {
    const place = await this.places.find(path);
    if (!place) throw noSuchFile();
    return place;
  }

  async manifest(): Promise<CollectionManifest> {
    return (await json((await this.file(MANIFEST_PATH)).read())) as CollectionManifest;
  }

  archive(): AsyncIterable<Uint8Array> {
    return zip(this.#entries(), new Date(this.head.updatedAt));
  }

  /** A long download may outlast this state, so what is its own comes first, or is copied aside. */
  async *#entries(): AsyncGenerator<ZipEntry> {
    const aside = await Spool.create();
    try {
      for await (const chunk of this.places.read()) await aside.append(chunk);
      const { indexes } = (await this.manifest()).collection;
      for (const path of [MANIFEST_PATH, ...indexes.map((file) => file.path)]) {
        yield await entryOf(path, await this.file(path));
      }
      const ahead: Promise<ZipEntry>[] = [];
      for await (const { path, at } of placesIn(aside.read(0, aside.size))) {
        const entry = fileAt(this.#store, this.#results, this.#id, at).then((file) => entryOf(path, file));
        // Its failure is thrown in its turn, if that comes.
        entry.catch(() => {});
        if (ahead.push(entry) > FILES_AHEAD) yield* ahead.splice(0, 1);
      }
      yield* ahead;
    } finally {
      await aside.close();
    }
  }
}

async function entryOf(path: string, file: StoredFile): Promise<ZipEntry> {
  const chunks = file.read(0, file.size);
  const content = file.size <= WHOLE_BYTES ? await buffer(chunks) : chunks;
  return { path, content, compress: !COMPRESSED_ALREADY.test(path) };
}
