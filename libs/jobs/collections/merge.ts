// Prepares the next state of a collection in the store. Nobody sees it until its head is written.
import { hash, randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import type { Summed } from '../../codecs/zip/layout.ts';
import type { CollectedFile, CollectionManifest } from '../../collection/format.ts';
import type { Keeper } from '../../collection/merge/keeper.ts';
import { update } from '../../collection/merge/update.ts';
import type { Sink } from '../../model/bytes/ports.ts';
import { Spool } from '../../model/bytes/spool.ts';
import { MANIFEST_PATH } from '../../model/result/format.ts';
import { manifestText } from '../../model/result/seal.ts';
import { Sorter } from '../../model/sort/sorter.ts';
import { withSpill } from '../../model/sort/spill.ts';
import { COLLECTION, type Head } from '../membership/layout.ts';
import { sum, summing } from '../result/output.ts';
import { Results } from '../result/results.ts';
import { notStored, type Store } from '../store/store.ts';
import { Arrivals } from './arrivals.ts';
import { placeIn, placeLine, whereabouts, writePlaces } from './places.ts';
import { atComposed, fileAt, isAt, State } from './state.ts';

export interface Merge {
  /** The collection's id. */
  collection: string;
  head: Head | null;
  jobs: string[];
}

/** The next head, and the keys that must be committed before it is written. */
export interface Merged {
  result: Head;
  keys: string[];
}

/** Leaves every file where it is, and notes which path it now has. */
class StoreKeeper implements Keeper {
  readonly keys: string[] = [];
  readonly results: Results;
  readonly before: State | null;
  readonly #store: Store;
  readonly #id: string;
  readonly #changes: Sorter;
  readonly #appended = new Map<string, Spool>();

  constructor(store: Store, { collection, head }: Merge, changes: Sorter) {
    [this.#store, this.#id, this.#changes] = [store, collection, changes];
    this.results = new Results(store);
    this.before = head && new State(store, this.results, collection, head);
  }

  async *readIndex(path: string): AsyncIterable<Uint8Array> {
    if (this.before) yield* (await this.before.file(path)).read();
  }

  append = async (path: string, data: Uint8Array): Promise<void> => {
    const spool = this.#appended.get(path) ?? (await Spool.create());
    this.#appended.set(path, spool);
    await spool.append(data);
  };

  read = async (at: string): Promise<Buffer> => {
    const place = placeIn(placeLine('', await this.#resolve(at)));
    return buffer((await fileAt(this.#store, this.results, this.#id, place.at)).read());
  };

  keep = async (data: Uint8Array): Promise<string> => {
    const [sha256, sums] = [hash('sha256', data), { path: '', size: 0, crc: 0 }];
    await this.#stage(COLLECTION.composed(this.#id, sha256), sum(sums, data));
    return whereabouts(atComposed(sha256), sums);
  };

  async place(before: CollectedFile[], after: CollectedFile[]): Promise<void> {
    const sources = new Map(after.map(({ path, at = path }) => [path, at]));
    for (const file of after) file.at = undefined;
    const gone = [...new Set(before.map(({ path }) => path))].filter((path) => !sources.has(path));
    const lines = gone.map((path) => placeLine(path));
    for (const [path, at] of sources) if (at !== path) lines.push(placeLine(path, await this.#resolve(at)));
    await this.#changes.add(lines);
  }

  async finish(state: string, manifest: CollectionManifest): Promise<void> {
    const sink: Sink = { write: (path, data) => this.#stage(COLLECTION.state(this.#id, state) + path, data) };
    const own: Summed[] = [];
    await this.append(MANIFEST_PATH, Buffer.from(manifestText(manifest)));
    for (const [path, spool] of this.#appended) {
      const sums = { path, size: 0, crc: 0 };
      await sink.write(path, summing(sums, spool.read(0, spool.size)));
      own.push(sums);
    }
    await writePlaces(this.before?.places ?? null, this.#changes.sorted(), own, sink);
  }

  async close(): Promise<void> {
    for (const spool of this.#appended.values()) await spool.close();
  }

  async #resolve(at: string): Promise<string> {
    if (isAt(at)) return at;
    if (!this.before) throw notStored();
    const place = await this.before.place(at);
    return whereabouts(place.at, place);
  }

  #stage: Sink['write'] = (key, data) => {
    this.keys.push(key);
    return this.#store.stage(key, data);
  };
}

export function merge(store: Store, order: Merge): Promise<Merged> {
  const started = new Date();
  return withSpill(async (spill) => {
    const keeper = new StoreKeeper(store, order, new Sorter(spill));
    try {
      const held = await keeper.before?.manifest();
      const arrivals = await new Arrivals(store, order.collection, keeper, held).of(order.jobs);
      const manifest = await update(held, arrivals, keeper, { date: started.toISOString().slice(0, 10) });
      const version = (order.head?.version ?? 0) + 1;
      const state = `${version}_${randomUUID()}`;
      await keeper.finish(state, manifest);
      const result: Head = {
        version,
        state,
        updatedAt: new Date().toISOString(),
        mergeMs: Date.now() - started.getTime(),
        counts: manifest.counts,
        mediaCount: manifest.inputs.length,
        readAgain: manifest.inputs.filter(({ action }) => action !== 'none').length,
      };
      return { result, keys: keeper.keys };
    } finally {
      await keeper.close();
    }
  });
}
