// One state of a collection, read as a result. Only its indexes and composed files are its own: every other file is
// one of a job's result.

import { json, text } from 'node:stream/consumers';
import type { CollectionManifest } from '../../collection/format.ts';
import type { Spool } from '../../model/bytes/spool.ts';
import { fromCopy } from '../../model/bytes/spool.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { MANIFEST_PATH } from '../../model/result/format.ts';
import type { StoredFile } from '../jobs.ts';
import { COLLECTION, type Head } from '../membership/layout.ts';
import { archiveOf, extentOf, type Run } from '../result/archive.ts';
import { onDemand, rangeOf } from '../result/ranges.ts';
import type { Results } from '../result/results.ts';
import { isKey, type Store } from '../store/store.ts';
import { type Place, Places, placesIn } from './places.ts';

const OWN_FILES = /^(manifest\.json|(documents|history)\.ndjson|authority\/.+)$/;

export const atJob = (job: string, path: string): string => `jobs/${job}/${path}`;
export const atComposed = (sha256: string): string => `composed/${sha256}`;
/** As opposed to a path in the collection. */
export const isAt = (name: string): boolean => /^(jobs|composed)\//.test(name);

export async function fileAt(store: Store, results: Results, id: string, at: string): Promise<StoredFile> {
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

  async archive(): Promise<StoredFile> {
    const { own, blocks } = await this.places.blocks();
    const first: Run = {
      ...extentOf(own, 0),
      files: async () => own.map((file) => ({ ...file, content: onDemand(file.size, () => this.file(file.path)) })),
    };
    const laidOut = (lines?: Spool): StoredFile => {
      const runs = blocks.map(
        ([, start, end, extent]): Run => ({
          ...extent,
          files: async () =>
            placesIn(lines ? await text(lines.read(start, end)) : '').map((file) => ({
              ...file,
              content: onDemand(file.size, () => fileAt(this.#store, this.#results, this.#id, file.at)),
            })),
        }),
      );
      return archiveOf([first, ...runs], new Date(this.head.updatedAt));
    };
    // A long download may outlast this state, so what is its own comes first, or is copied aside.
    const read: StoredFile['read'] = (start, end) =>
      fromCopy(this.places.read(), (copy) => laidOut(copy).read(start, end));
    return { size: laidOut().size, read };
  }
}
