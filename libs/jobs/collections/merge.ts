// Prepares the next state of a collection in the store. Nobody sees it until its head is written.
import { hash, randomUUID } from 'node:crypto';
import { buffer, json } from 'node:stream/consumers';
import type { CollectedFile, CollectionManifest } from '../../collection/format.ts';
import { asksMore } from '../../collection/merge/admission.ts';
import { type Arrival, Intake } from '../../collection/merge/arrival.ts';
import type { Keeper } from '../../collection/merge/keeper.ts';
import { update } from '../../collection/merge/update.ts';
import type { Sink } from '../../model/bytes/ports.ts';
import { Spool } from '../../model/bytes/spool.ts';
import { INDEX_PATH, MANIFEST_PATH, type Manifest } from '../../model/result/format.ts';
import { parseIndex } from '../../model/result/parse.ts';
import { manifestText } from '../../model/result/seal.ts';
import { Sorter } from '../../writers/st37/register/sorter.ts';
import { withSpill } from '../../writers/st37/register/spill.ts';
import { COLLECTION, type Head } from '../membership/layout.ts';
import { Results } from '../result/results.ts';
import { notStored, type Store } from '../store/store.ts';
import { placeLine, removalLine, writePlaces } from './places.ts';
import { atComposed, atJob, bytesAt, isAt, State } from './state.ts';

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

  read = async (at: string): Promise<Buffer> =>
    buffer(bytesAt(this.#store, this.results, this.#id, await this.#resolve(at)));

  keep = async (data: Uint8Array): Promise<string> => {
    const sha256 = hash('sha256', data);
    await this.#stage(COLLECTION.composed(this.#id, sha256), data);
    return atComposed(sha256);
  };

  async place(before: CollectedFile[], after: CollectedFile[]): Promise<void> {
    const sources = new Map(after.map(({ path, at = path }) => [path, at]));
    for (const file of after) file.at = undefined;
    const lines = [...new Set(before.map(({ path }) => path))].filter((path) => !sources.has(path)).map(removalLine);
    for (const [path, at] of sources) if (at !== path) lines.push(placeLine({ path, at: await this.#resolve(at) }));
    await this.#changes.add(lines);
  }

  async finish(state: string, manifest: CollectionManifest): Promise<void> {
    const sink: Sink = { write: (path, data) => this.#stage(COLLECTION.state(this.#id, state) + path, data) };
    for (const [path, spool] of this.#appended) await sink.write(path, spool.read(0, spool.size));
    await writePlaces(this.before?.places ?? null, this.#changes.sorted(), sink);
    await sink.write(MANIFEST_PATH, Buffer.from(manifestText(manifest)));
  }

  async close(): Promise<void> {
    for (const spool of this.#appended.values()) await spool.close();
  }

  async #resolve(at: string): Promise<string> {
    if (isAt(at)) return at;
    if (!this.before) throw notStored();
    return (await this.before.place(at)).at;
  }

  #stage: Sink['write'] = (key, data) => {
    this.keys.push(key);
    return this.#store.stage(key, data);
  };
}

/** Adding a job twice changes nothing, since a medium that is in already is passed over. */
async function arrivalsOf(results: Results, jobs: string[], held?: CollectionManifest): Promise<Arrival[]> {
  const known = new Map(held?.inputs.map((medium) => [medium.sha256, medium]));
  const arrivals: Arrival[] = [];
  for (const job of jobs) {
    const manifest = (await json((await results.file(job, MANIFEST_PATH)).read())) as Manifest;
    const index = await results.file(job, INDEX_PATH);
    const arrival: Arrival = { manifest, records: () => parseIndex(index.read()), at: (path) => atJob(job, path) };
    const { media } = new Intake(arrival);
    const earlier = media.flatMap(({ sha256 }) => known.get(sha256) ?? []);
    // A volume is converted again only with its set.
    const hasSets = earlier.every(({ set = [] }) => set.every((each) => media.some(({ sha256 }) => sha256 === each)));
    arrival.replaces = hasSets && earlier.some((medium) => asksMore(manifest.options, medium));
    for (const medium of media) if (arrival.replaces || !known.has(medium.sha256)) known.set(medium.sha256, medium);
    arrivals.push(arrival);
  }
  return arrivals;
}

export function merge(store: Store, order: Merge): Promise<Merged> {
  const started = new Date();
  return withSpill(async (spill) => {
    const keeper = new StoreKeeper(store, order, new Sorter(spill));
    try {
      const held = await keeper.before?.manifest();
      const arrivals = await arrivalsOf(keeper.results, order.jobs, held);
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
