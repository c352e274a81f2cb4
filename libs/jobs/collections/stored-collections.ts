import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { rowOfMedium } from '../../collection/report/media.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { INDEX_PATH, MANIFEST_PATH } from '../../model/result/format.ts';
import type { Collection, CollectionDetails, Collections, LeftOut } from '../collections.ts';
import type { JobsContext } from '../context.ts';
import type { Page, PageRequest } from '../jobs.ts';
import { JOB, lastStep } from '../layout.ts';
import {
  COLLECTION,
  COLLECTION_INDEX,
  type CollectionRecord,
  findCollection,
  type Head,
  latestHead,
  NAME_PATTERN,
  parseJoining,
} from '../membership/layout.ts';
import { eraseCollection, forgetCollection } from '../membership/life.ts';
import type { ResultReader } from '../reader.ts';
import { readRecord } from '../records.ts';
import { badCursor, documentPage } from '../result/documents.ts';
import type { Results } from '../result/results.ts';
import { collect, firstKeys, type Store } from '../store/store.ts';
import { lookEveryMs } from '../views.ts';
import { State } from './state.ts';

/** Whoever has seen a job end expects it in its collection, so a reader waits for it, up to this long after the end. */
const JOINING_MS = 20_000;
/** Where a merge takes longer than this, nobody waits. */
const QUICK_MERGE_MS = 5000;
/** A deletion that takes longer goes on after the answer. */
const DELETE_MS = 5000;
const CACHED_STATES = 16;
const READS_AT_ONCE = 8;

export class StoredCollections implements Collections {
  readonly #store: Store;
  readonly #log: JobsContext['log'];
  readonly #jobResults: Results;
  readonly #states = new LRUCache<string, State>({ max: CACHED_STATES });

  readonly results: ResultReader = {
    get: async (owner, id) => {
      const { updatedAt, state } = (await this.#pinned(owner, id)).head;
      return { endedAt: `${updatedAt} ${state}` };
    },
    manifest: async (owner, id) => (await this.#pinned(owner, id)).manifest(),
    documents: async (owner, id, page) => documentPage(await this.results.file(owner, id, INDEX_PATH), page),
    file: async (owner, id, path) => (await this.#pinned(owner, id)).file(path),
    archive: async (owner, id) => (await this.#pinned(owner, id)).archive(),
  };

  constructor({ journal, log }: JobsContext, jobResults: Results) {
    [this.#store, this.#log, this.#jobResults] = [journal.store, log, jobResults];
  }

  async list(owner: string, { limit, cursor }: PageRequest): Promise<Page<Collection>> {
    if (cursor !== undefined && !NAME_PATTERN.test(cursor)) throw badCursor();
    const store = this.#store;
    const keys = await firstKeys(store, COLLECTION.names(owner), limit + 1, cursor && COLLECTION.record(owner, cursor));
    const items = await pLimit(READS_AT_ONCE).map(keys.slice(0, limit), async (key) => {
      const record = await readRecord<CollectionRecord>(store, key);
      return record ? (await this.#view(record)).view : [];
    });
    const last = keys.length > limit ? keys[limit - 1] : undefined;
    return { items: items.flat(), next: last ? lastStep(last).replace(/\.json$/, '') : null };
  }

  async get(owner: string, name: string): Promise<CollectionDetails> {
    const record = await this.#find(owner, name);
    const { view, head } = await this.#view(record);
    const manifest = head && (await this.#stateAt(record.id, head).manifest());
    const media = manifest?.inputs.map(rowOfMedium) ?? [];
    media.sort((a, b) => Number(a.action === 'none') - Number(b.action === 'none'));
    return { ...view, media, otherFiles: [], missingWeeks: manifest?.collection.missingWeeks ?? [] };
  }

  async delete(owner: string, name: string): Promise<void> {
    const record = await this.#find(owner, name);
    const collection = record.id;
    await forgetCollection(this.#store, record);
    this.#log.info({ collection, name }, 'Collection deleted');
    const erasing = eraseCollection(this.#store, collection).catch((err) =>
      this.#log.warn({ collection, err }, 'The next sweep will remove the files of this collection'),
    );
    await Promise.race([erasing, sleep(DELETE_MS, null, { ref: false })]);
  }

  async open(owner: string, name: string, version?: number): Promise<{ id: string; version: number }> {
    const { id } = await this.#find(owner, name);
    if (version !== undefined) {
      const head = await readRecord<Head>(this.#store, COLLECTION.head(id, version));
      if (head && (await this.#store.stat(COLLECTION.state(id, head.state) + MANIFEST_PATH))) return pin(name, head);
      throw new UnreelError('invalid-request', 'The collection has changed since that page. Start from the first.');
    }
    const { head } = await this.#settled(id);
    if (!head) throw new UnreelError('no-result', 'No job has joined the collection yet.');
    return pin(name, head);
  }

  decisions = notYet;
  decide = notYet;
  history = notYet;
  addJob = notYet;

  async #find(owner: string, name: string): Promise<CollectionRecord> {
    const record = await findCollection(this.#store, owner, name);
    if (!record) throw new UnreelError('not-found', 'There is no such collection.');
    return record;
  }

  /** Asks for the name every time, so that nothing cached is shown to another owner or outlives its collection. */
  async #pinned(owner: string, pinned: string): Promise<State> {
    const [name = '', version] = pinned.split('@');
    const { id } = await this.#find(owner, name);
    const key = COLLECTION.head(id, Number(version));
    const head = this.#states.get(key)?.head ?? (await readRecord<Head>(this.#store, key));
    if (!head) throw new UnreelError('not-found', 'There is no such collection.');
    return this.#stateAt(id, head);
  }

  #stateAt(id: string, head: Head): State {
    const key = COLLECTION.head(id, head.version);
    const state = this.#states.get(key) ?? new State(this.#store, this.#jobResults, id, head);
    this.#states.set(key, state);
    return state;
  }

  /** The latest head, once the jobs that have only just ended are in. Each job is in it, or else among `joining`. */
  async #settled(id: string): Promise<{ head: Head | null; joining: string[] }> {
    const store = this.#store;
    const giveUpAt = Date.now() + JOINING_MS;
    let awaited: string[] | undefined;
    for (let delay = 25; ; delay = Math.min(2 * delay, lookEveryMs(store))) {
      const joining = await collect(store.list(COLLECTION_INDEX.joiningOf(id)));
      const head = await latestHead(store, id);
      const isFresh = (key: string): boolean => Date.now() < Math.min(giveUpAt, parseJoining(key).endedMs + JOINING_MS);
      awaited = (awaited ?? joining).filter((key) => joining.includes(key) && isFresh(key));
      if (awaited.length === 0 || (head?.mergeMs ?? 0) > QUICK_MERGE_MS) return { head, joining };
      await sleep(delay);
    }
  }

  async #view({ id, name, options, createdAt }: CollectionRecord): Promise<{ view: Collection; head: Head | null }> {
    const { head, joining } = await this.#settled(id);
    const leftOut = await this.#leftOut(id);
    const { version = 0, updatedAt = null, mediaCount = 0, readAgain = 0 } = head ?? {};
    const counts = head?.counts ?? { documents: 0, images: 0, damaged: 0, warnings: 0 };
    const complete = mediaCount > 0 && counts.damaged + readAgain + joining.length + leftOut.length === 0;
    const verdict = { ready: complete, open: [], reservations: [] };
    const totals = {
      counts,
      mediaCount,
      readAgain,
      joining: joining.length,
      converting: 0,
      leftOut,
      complete,
      verdict,
    };
    return { view: { name, options, createdAt, version, updatedAt, ...totals }, head };
  }

  /** Deleting such a job is how one says that it does not belong. */
  async #leftOut(id: string): Promise<LeftOut[]> {
    const store = this.#store;
    const records = await pLimit(READS_AT_ONCE).map(await collect(store.list(COLLECTION.leftOut(id))), async (key) =>
      (await store.stat(JOB.request(lastStep(key)))) ? readRecord<LeftOut>(store, key) : null,
    );
    return records.filter((record) => record !== null);
  }
}

const pin = (name: string, { version }: Head): { id: string; version: number } => ({
  id: `${name}@${version}`,
  version,
});

const notYet = (): Promise<never> => Promise.reject(new UnreelError('unavailable', 'This is not available yet.'));
