// Which versions of a collection have been downloaded. `curl -C -` asks for the rest of a file without saying which
// version it has the start of. That is safe to answer only if no other version of the file was ever sent.
import { LRUCache } from 'lru-cache';
import { digest } from '../layout.ts';
import { COLLECTION } from '../membership/layout.ts';
import { mark } from '../records.ts';
import { firstKeys, type Store } from '../store/store.ts';

const REMEMBERED_MARKERS = 1000;

/** Files under one top-level folder share their markers, so that a million pages do not need a million of them. */
const prefixOf = (collection: string, path: string): string =>
  `${COLLECTION.downloads(collection)}${digest(path.split('/')[0])}/`;

export class Downloads {
  readonly #store: Store;
  readonly #marked = new LRUCache<string, true>({ max: REMEMBERED_MARKERS });

  constructor(store: Store) {
    this.#store = store;
  }

  /** `state` names a version's files. */
  async note(collection: string, state: string, path: string): Promise<void> {
    const key = prefixOf(collection, path) + state;
    if (this.#marked.has(key)) return;
    await mark(this.#store, key);
    this.#marked.set(key, true);
  }

  async wasOtherVersionSent(collection: string, state: string, path: string): Promise<boolean> {
    const prefix = prefixOf(collection, path);
    return (await firstKeys(this.#store, prefix, 2)).some((key) => key !== prefix + state);
  }
}
