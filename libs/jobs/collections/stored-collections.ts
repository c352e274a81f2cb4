import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import type { DecisionOutcome, DecisionRequest } from '../../collection/decisions.ts';
import type { Decision, HistoryRecord } from '../../collection/format.ts';
import { Indexes } from '../../collection/merge/indexes.ts';
import { findHistory } from '../../collection/merge/lookup.ts';
import { mediumRows, otherFileRows } from '../../collection/verdict/rows.ts';
import { verdictOn, withJobs } from '../../collection/verdict/verdict.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { INDEX_PATH } from '../../model/result/format.ts';
import type { Options } from '../../model/result/options.ts';
import type { Collection, CollectionDetails, Collections } from '../collections.ts';
import type { JobsContext } from '../context.ts';
import type { ResultPage, ResultPageRequest } from '../jobs.ts';
import { isJobId, lastStep } from '../layout.ts';
import {
  COLLECTION,
  COLLECTION_INDEX,
  type CollectionRecord,
  findCollection,
  type Head,
  headAt,
  latestHead,
  NAME_PATTERN,
  parseJoining,
} from '../membership/layout.ts';
import { announceAddition, collectionFor, eraseCollection, forgetCollection } from '../membership/life.ts';
import type { ResultReader } from '../reader.ts';
import { encodeRecord, hasResult, mark, readRecord } from '../records.ts';
import { badCursor, documentPage } from '../result/documents.ts';
import type { Results } from '../result/results.ts';
import type { Review } from '../review.ts';
import { collect, firstKeys, type Store } from '../store/store.ts';
import { lookEveryMs } from '../views.ts';
import { Downloads } from './downloads.ts';
import { commitNext, type Summary, summaryOf } from './heads.ts';
import { merge } from './merge.ts';
import { OcrRequests } from './ocr/requests.ts';
import { convertingJobs, leftOutJobs } from './pending.ts';
import { prune } from './prune.ts';
import { Reviews } from './reviews.ts';
import { State, versionGone } from './state.ts';

/** Whoever has seen a job end expects it in its collection, so a reader waits for it, up to this long after the end. */
const JOINING_MS = 20_000;
/** Where a merge takes longer than this, nobody waits. */
const QUICK_MERGE_MS = 5000;
/** A deletion or an upgrade that takes longer goes on after the answer. */
const PATIENCE_MS = 5000;
const CACHED_STATES = 16;
const READS_AT_ONCE = 8;

const EMPTY: Summary = {
  counts: { documents: 0, images: 0, damaged: 0, warnings: 0 },
  mediaCount: 0,
  readAgain: 0,
  verdict: verdictOn({ tally: { counts: {} }, media: [], otherFiles: [], missingWeeks: [], decisions: [] }),
  decidedJobs: [],
};

const noSuchCollection = (): UnreelError => new UnreelError('not-found', 'There is no such collection.');
const awhile = (work: Promise<unknown>): Promise<unknown> =>
  Promise.race([work, sleep(PATIENCE_MS, null, { ref: false })]);

export class StoredCollections implements Collections {
  readonly #context: JobsContext;
  readonly #store: Store;
  readonly #jobResults: Results;
  readonly #downloads: Downloads;
  readonly #reviews: Reviews;
  /** By the collection's id and the name of the state. */
  readonly #states = new LRUCache<string, State>({ max: CACHED_STATES });
  /** By the collection's id. Each is tried once by a process, and the next merge does it in any case. */
  readonly #upgrades = new Map<string, Promise<unknown>>();
  /** Decisions and upgrades are merges in this process, and take turns. */
  readonly #inTurn = pLimit(1);

  readonly ocr: OcrRequests;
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

  constructor(context: JobsContext, jobResults: Results) {
    [this.#context, this.#store, this.#jobResults] = [context, context.journal.store, jobResults];
    this.#downloads = new Downloads(this.#store);
    this.ocr = new OcrRequests(context, async (owner, name) => {
      // Jobs that have only just ended get in first.
      await this.open(owner, name);
      return this.#find(owner, name);
    });
    this.#reviews = new Reviews(context);
  }

  async list(owner: string, { limit, cursor }: ResultPageRequest): Promise<ResultPage<Collection>> {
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
    const { view, state } = await this.#view(await this.#find(owner, name));
    const manifest = await state?.manifest();
    if (!manifest) return { ...view, media: [], otherFiles: [], missingWeeks: [] };
    const { missingWeeks } = manifest.collection;
    return { ...view, media: mediumRows(manifest), otherFiles: otherFileRows(manifest), missingWeeks };
  }

  async create(owner: string, name: string, options: Options): Promise<Collection> {
    for await (const key of this.#store.list(COLLECTION.names(owner))) {
      const taken = lastStep(key).replace(/\.json$/, '');
      if (taken.toLowerCase() === name.toLowerCase())
        throw new UnreelError('invalid-request', `There is already a collection called ${taken}.`);
    }
    await collectionFor(this.#store, owner, { collection: name, options });
    return (await this.#view(await this.#find(owner, name))).view;
  }

  async review(owner: string, name: string): Promise<Review> {
    const { id } = await this.#find(owner, name);
    return this.#reviews.of(id, () => this.#latest(owner, name));
  }

  async delete(owner: string, name: string): Promise<void> {
    const { log } = this.#context;
    const record = await this.#find(owner, name);
    const collection = record.id;
    await forgetCollection(this.#store, record);
    log.info({ collection, name }, 'Collection deleted');
    await awhile(
      eraseCollection(this.#store, collection).catch((err) =>
        log.warn({ collection, err }, 'The next sweep will remove the files of this collection'),
      ),
    );
  }

  async open(owner: string, name: string, version?: number): Promise<{ id: string; version: number }> {
    const { id } = await this.#find(owner, name);
    const head = version === undefined ? (await this.#settled(id)).head : await headAt(this.#store, id, version);
    if (!head)
      throw version === undefined
        ? new UnreelError('no-result', 'No job has joined the collection yet.')
        : versionGone();
    // A cached state may have been cleared away since.
    if (version !== undefined) await new State(this.#store, this.#jobResults, id, head).record();
    this.#stateAt(id, head);
    return { id: `${name}@${head.version}@${head.state}`, version: head.version };
  }

  async noteDownload(owner: string, pinned: string, path: string): Promise<void> {
    const [name = '', , state = ''] = pinned.split('@');
    const { id } = await this.#find(owner, name);
    // Results are still served while the store refuses writes.
    await this.#downloads
      .note(id, state, path)
      .catch((err) => this.#context.log.warn({ collection: id, err }, 'Cannot note a download'));
  }

  async wasOtherVersionSent(owner: string, pinned: string, path: string): Promise<boolean> {
    const [name = '', , state = ''] = pinned.split('@');
    return this.#downloads.wasOtherVersionSent((await this.#find(owner, name)).id, state, path);
  }

  async decisions(owner: string, name: string): Promise<Decision[]> {
    return (await (await this.#latest(owner, name))?.manifest())?.collection.decisions ?? [];
  }

  async history(owner: string, name: string, publication: string): Promise<HistoryRecord[]> {
    const state = await this.#latest(owner, name);
    const found = state ? await findHistory(await Indexes.open(state, await state.manifest()), publication) : [];
    if (found.length === 0) throw new UnreelError('not-found', 'The collection has no such publication.');
    return found;
  }

  async decide(owner: string, name: string, request: DecisionRequest): Promise<DecisionOutcome> {
    const { log } = this.#context;
    const store = this.#store;
    const record = await this.#find(owner, name);
    const collection = record.id;
    const { leftOut } = (await this.#view(record)).view;
    const { result, decided } = await this.#inTurn(() =>
      commitNext(store, collection, (head) =>
        merge(store, { collection, head, jobs: [], decision: { request, leftOut } }),
      ),
    );
    const outcome = decided as Omit<DecisionOutcome, 'verdict'>;
    if ((await findCollection(store, owner, name))?.id !== collection) {
      await eraseCollection(store, collection);
      throw noSuchCollection();
    }
    if (result) log.info({ collection, decision: outcome.decision.id, action: request.action }, 'Decision entered');
    if (result && request.action === 'remove') {
      await prune(store, collection, Date.now()).catch((err) =>
        log.warn({ collection, err }, 'The next sweep will clear away what was removed'),
      );
    }
    return { ...outcome, verdict: (await this.#view(record)).view.verdict };
  }

  async addJob(owner: string, name: string, id: string): Promise<Collection> {
    const { journal, queue } = this.#context;
    const job = isJobId(id) ? await journal.request(id) : null;
    if (job?.owner !== owner) throw new UnreelError('not-found', 'There is no such job.');
    if (!hasResult(await journal.outcome(id)))
      throw new UnreelError('no-result', 'Only a job that has a result can be added.');
    const collection = (await collectionFor(this.#store, owner, {
      collection: name,
      options: job.options,
    })) as CollectionRecord;
    await announceAddition(this.#store, collection, id);
    // If this fails, the next sweep does it.
    await queue.addCollection(collection.id).catch(() => {});
    return (await this.#view(await this.#find(owner, name))).view;
  }

  async #find(owner: string, name: string): Promise<CollectionRecord> {
    const record = await findCollection(this.#store, owner, name);
    if (!record) throw noSuchCollection();
    return record;
  }

  async #latest(owner: string, name: string): Promise<State | null> {
    const { id } = await this.#find(owner, name);
    const { head } = await this.#settled(id);
    return head && this.#stateAt(id, head);
  }

  /** Asks for the name every time, so that nothing cached is shown to another owner or outlives its collection. */
  async #pinned(owner: string, pinned: string): Promise<State> {
    const [name = '', version, state] = pinned.split('@');
    const { id } = await this.#find(owner, name);
    const head = this.#states.get(`${id} ${state}`)?.head ?? (await headAt(this.#store, id, Number(version)));
    if (!head || head.state !== state) throw versionGone();
    return this.#stateAt(id, head);
  }

  #stateAt(id: string, head: Head): State {
    const key = `${id} ${head.state}`;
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
      if (awaited.length === 0 || (head?.mergeMs ?? 0) > QUICK_MERGE_MS) {
        return { head: head && !head.format ? await this.#upgraded(id, head) : head, joining };
      }
      await sleep(delay);
    }
  }

  /** A collection of release 1.1.0 is derived again when it is first opened. Until then it is read as it is. */
  async #upgraded(id: string, head: Head): Promise<Head> {
    const store = this.#store;
    const upgrade = async (): Promise<void> => {
      const { result, keys } = await merge(store, { collection: id, head, jobs: [] });
      await store.commit(keys);
      const { version, updatedAt, mergeMs } = head;
      await store.create(
        COLLECTION.upgradedHead(id, version),
        encodeRecord({ ...result, version, updatedAt, mergeMs }),
      );
      await mark(store, COLLECTION_INDEX.merged + id);
    };
    const logged = (err: unknown): void =>
      this.#context.log.warn({ collection: id, err }, 'Cannot upgrade a collection');
    if (!this.#upgrades.has(id)) this.#upgrades.set(id, awhile(this.#inTurn(upgrade).catch(logged)));
    await this.#upgrades.get(id);
    return (await headAt(store, id, head.version)) ?? head;
  }

  async #view({ id, name, options, createdAt }: CollectionRecord): Promise<{ view: Collection; state: State | null }> {
    // In this order, a job that ends meanwhile is counted somewhere.
    const converting = (await convertingJobs(this.#store, id)).length;
    const { head, joining } = await this.#settled(id);
    const state = head && this.#stateAt(id, head);
    const summary = !state ? EMPTY : head?.verdict ? (head as Summary) : summaryOf(await state.manifest());
    const leftOut = (await leftOutJobs(this.#store, id)).filter(({ job }) => !summary.decidedJobs.includes(job));
    const jobs = { converting, joining: joining.length, leftOut };
    const reviewed = state ? await this.#reviews.verdict(id, state, summary.verdict) : summary.verdict;
    const verdict = withJobs(reviewed, jobs);
    const { version = 0, updatedAt = null } = head ?? {};
    const { counts, mediaCount, readAgain } = summary;
    const totals = { counts, mediaCount, readAgain, ...jobs, complete: verdict.ready, verdict };
    return { view: { name, options, createdAt, version, updatedAt, ...totals }, state };
  }
}
