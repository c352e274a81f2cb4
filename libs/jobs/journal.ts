import { EventEmitter } from 'node:events';
import type { Job } from './jobs.ts';
import { INDEX, JOB, UPLOAD } from './layout.ts';
import { COLLECTION, collectionOf } from './membership/layout.ts';
import { announceEnd, isHeld } from './membership/life.ts';
import { discardPlan } from './plan.ts';
import {
  type Claim,
  type Deletion,
  dropsParts,
  type Ending,
  encodeRecord,
  hasResult,
  type JobRecord,
  mark,
  NOTHING_DONE,
  type Outcome,
  readRecord,
  type Start,
  type Status,
  writeOnce,
} from './records.ts';
import { readOutcome } from './result/upgrade.ts';
import { hasCode, type Store } from './store/store.ts';
import { findJob, idsIn, unstarted, viewOf } from './views.ts';

export const CANCELLED: Ending = { state: 'cancelled', counts: null, error: null };

const unlessFull = (error: unknown): false | Promise<never> =>
  hasCode(error, 'storage-full') ? false : Promise.reject(error);

/**
 * The life of a job, as the store records it. A job has a request, then a start, then an outcome, each written once:
 * when a cancellation races the last step, the first to write wins, and no process needs a lock. Only a retry takes
 * the start and the outcome away again.
 */
export class Journal {
  readonly store: Store;
  /** Emits a job's id when this process changes it. */
  readonly changes = new EventEmitter().setMaxListeners(0);
  /** Called for each end of a job at least once, whatever crashes. */
  onEnd?: (job: JobRecord, outcome: Outcome) => Promise<void>;

  constructor(store: Store) {
    this.store = store;
  }

  request(id: string): Promise<JobRecord | null> {
    return readRecord(this.store, JOB.request(id));
  }

  outcome(id: string): Promise<Outcome | null> {
    return readOutcome(this.store, id);
  }

  /** Null once the job has ended or been deleted. */
  async unfinished(id: string): Promise<JobRecord | null> {
    const [job, outcome] = await Promise.all([this.request(id), this.outcome(id)]);
    return outcome ? null : job;
  }

  async view(job: JobRecord): Promise<Job> {
    return viewOf((await findJob(this.store, job.id)) ?? unstarted(job));
  }

  ids(index: string): Promise<string[]> {
    return idsIn(this.store, index);
  }

  /** Adds a job to the indexes. From then on the sweep makes sure that it runs. Safe to repeat. */
  async publish(job: JobRecord): Promise<void> {
    const { store } = this;
    const [start] = await Promise.all([this.#start(job.id), mark(store, INDEX.open + job.id)]);
    await Promise.all([
      start ?? mark(store, INDEX.waiting + job.id),
      mark(store, INDEX.ownedEntry(job.owner, job.id)),
      job.collection && mark(store, COLLECTION.job(job.collection.id, job.id)),
      ...job.inputs.map((input) => store.remove(INDEX.loose + input.upload)),
    ]);
  }

  /** Marks a job as running. If it is already, resolves to its first start. */
  async start(job: JobRecord): Promise<Start> {
    const { store } = this;
    const { id } = job;
    const existing = await this.#start(id);
    if (existing) return existing;
    await store.remove(INDEX.waiting + id);
    const start = await writeOnce(store, JOB.start(id), { startedAt: new Date().toISOString() });
    await this.#progress(JOB.progressAtStart(id), { job, startedAt: start.startedAt, done: NOTHING_DONE });
    this.changes.emit(id);
    return start;
  }

  /** Each percent has a key of its own, so that a slow worker cannot move the figure back. */
  async advance(status: Status): Promise<void> {
    await this.#progress(JOB.progressAt(status.job.id, status.done.percent), status);
    // On a remote store watchers only poll, because each wake-up costs a request.
    if (!this.store.remote) this.changes.emit(status.job.id);
  }

  /** Resolves to false if the job had ended already, or is deleted. */
  async end(id: string, ending: Ending): Promise<boolean> {
    const [found] = await Promise.all([findJob(this.store, id), this.store.remove(INDEX.waiting + id)]);
    if (!found || found.outcome) return false;
    const outcome: Outcome = { ...ending, endedAt: new Date().toISOString(), status: found.status };
    await announceEnd(this.store, found.status.job, outcome);
    const ended = await this.store.create(JOB.outcome(id), encodeRecord(outcome));
    // `tidy` calls this too, but the job may be deleted or retried before it does.
    if (ended) await this.onEnd?.(found.status.job, outcome).catch(() => {});
    this.changes.emit(id);
    return ended;
  }

  /** Puts a failed or cancelled job back in the waiting state. Its finished steps are kept. */
  async reopen(job: JobRecord, outcome: Outcome): Promise<void> {
    const { store } = this;
    const { id } = job;
    await mark(store, INDEX.open + id);
    // Its files are gone, or a worker is removing them at this moment.
    if (dropsParts(outcome)) await discardPlan(store, id);
    await Promise.all([
      store.remove(JOB.start(id)),
      store.remove(JOB.clock(id)),
      store.removeAll(JOB.begun(id)),
      store.removeAll(JOB.progress(id)),
    ]);
    await store.remove(JOB.outcome(id));
    await Promise.all([this.publish(job), store.remove(INDEX.endedEntry(new Date(outcome.endedAt), id))]);
    this.changes.emit(id);
  }

  /**
   * Removes what an ended or deleted job no longer needs, and resolves to the job's state. Safe to repeat. `idle` means
   * that the job has no task left that could still write.
   */
  async tidy(id: string, idle: boolean): Promise<'unfinished' | 'ended' | 'deleted' | 'missing'> {
    const { store } = this;
    const [job, outcome] = await Promise.all([this.request(id), this.outcome(id)]);
    if (!job) return (await this.finishDeleting(id, idle)) ? 'deleted' : 'missing';
    if (!outcome) return 'unfinished';
    if (hasResult(outcome) || dropsParts(outcome)) {
      await store.removeAll(JOB.work(id));
      await store.removeAll(hasResult(outcome) ? JOB.progress(id) : JOB.result(id));
    }
    await this.onEnd?.(job, outcome);
    await mark(store, INDEX.endedEntry(new Date(outcome.endedAt), id));
    await store.remove(INDEX.waiting + id);
    await store.remove(INDEX.open + id);
    if (hasResult(outcome) || (await this.outcome(id))) return 'ended';
    // It was retried meanwhile.
    await this.publish(job);
    return 'unfinished';
  }

  /** Hides a job from clients. Its files stay until `erase`, which the sweep calls if the caller dies. */
  async forget(job: JobRecord): Promise<Deletion> {
    // Cancelling first settles whether the job gives its collection a result, even if it is ending at this moment.
    if (job.collection) await this.end(job.id, CANCELLED).catch(unlessFull);
    const deletion = { job, endedAt: (await this.outcome(job.id))?.endedAt ?? null };
    const noted = (): Promise<boolean> =>
      this.store.write(INDEX.deleted + job.id, encodeRecord(deletion)).then(() => true, unlessFull);
    // Deleting is how a full store is emptied, so it must not depend on a write.
    if (!(await noted())) {
      for (const input of job.inputs) await this.store.removeAll(UPLOAD.segments(input.upload));
      await noted();
    }
    await this.#unlist(job);
    return deletion;
  }

  async erase({ job, endedAt }: Deletion, idle: boolean): Promise<void> {
    const { store } = this;
    const { id } = job;
    const outcome = await this.outcome(id);
    const isCollected =
      hasResult(outcome) &&
      outcome?.endedAt === endedAt &&
      (await isHeld(store, id, (await collectionOf(store, job))?.id));
    // A collection refers to the result's files, and removes them when it no longer needs them.
    for (const prefix of isCollected ? [JOB.work(id), JOB.progress(id)] : [JOB.all(id)]) await store.removeAll(prefix);
    const entries = [INDEX.waiting + id, INDEX.open + id];
    if (endedAt) entries.push(INDEX.endedEntry(new Date(endedAt), id));
    await Promise.all(entries.map((key) => store.remove(key)));
    if (idle) await store.remove(INDEX.deleted + id);
  }

  /** False if nobody has asked for the job to be deleted. */
  async finishDeleting(id: string, idle: boolean): Promise<boolean> {
    const deletion = await readRecord<Deletion>(this.store, INDEX.deleted + id);
    if (!deletion) return false;
    await this.#unlist(deletion.job);
    await this.erase(deletion, idle);
    return true;
  }

  async #unlist({ id, owner, inputs, idempotencyClaim, collection }: JobRecord): Promise<void> {
    const { store } = this;
    await store.remove(INDEX.ownedEntry(owner, id));
    if (collection) await store.remove(COLLECTION.job(collection.id, id));
    await store.remove(JOB.request(id));
    this.changes.emit(id);
    await Promise.all(inputs.map((input) => store.removeAll(UPLOAD.all(input.upload))));
    // Another job may have claimed the key by now.
    const claim = idempotencyClaim && (await readRecord<Claim>(store, idempotencyClaim));
    if (claim && claim.jobId === id) await store.remove(idempotencyClaim);
  }

  #start(id: string): Promise<Start | null> {
    return readRecord(this.store, JOB.start(id));
  }

  async #progress(key: string, status: Status): Promise<void> {
    await this.store.create(key, encodeRecord({ status }));
  }
}
