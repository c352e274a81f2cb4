import { EventEmitter } from 'node:events';
import type { Job } from './jobs.ts';
import { INDEX, JOB, lastStep, UPLOAD } from './layout.ts';
import {
  type Done,
  encodeRecord,
  hasResult,
  type JobRecord,
  mark,
  type Outcome,
  readRecord,
  totalBytes,
  writeOnce,
} from './records.ts';
import { collect, hasCode, type Store } from './store/store.ts';

interface Start {
  startedAt: string;
  /** Fixed here so that planning again, in a process with other settings, cuts the same parts. */
  partBytes: number;
}

/**
 * The life of a job, as the store records it. A job has a request, then a start, then an outcome, each written once:
 * when a cancellation races the last step, the first to write wins, and no process needs a lock.
 */
export class Journal {
  readonly store: Store;
  /** Emits a job's id when this process changes it. */
  readonly changes = new EventEmitter().setMaxListeners(0);

  constructor(store: Store) {
    this.store = store;
  }

  request(id: string): Promise<JobRecord | null> {
    return readRecord(this.store, JOB.request(id));
  }

  outcome(id: string): Promise<Outcome | null> {
    return readRecord(this.store, JOB.outcome(id));
  }

  /** Null once the job has ended or been deleted. */
  async unfinished(id: string): Promise<JobRecord | null> {
    const [job, outcome] = await Promise.all([this.request(id), this.outcome(id)]);
    return outcome ? null : job;
  }

  async view(job: JobRecord): Promise<Job> {
    // Progress is read before the outcome, because it is cleared away after that is written.
    const done = await this.#progress(job.id);
    const [outcome, start] = await Promise.all([this.outcome(job.id), this.#start(job.id)]);
    const total = totalBytes(job);
    const { percent, bytes, documents } = outcome?.counts ? { percent: 100, bytes: total, ...outcome.counts } : done;
    return {
      id: job.id,
      state: outcome?.state ?? (start ? 'running' : 'queued'),
      inputs: job.inputs.map(({ name, bytes }) => ({ name, bytes })),
      options: job.options,
      progress: { percent, bytes, totalBytes: total, documents },
      counts: outcome?.counts ?? null,
      error: outcome?.error ?? null,
      createdAt: job.createdAt,
      startedAt: start?.startedAt ?? null,
      endedAt: outcome?.endedAt ?? null,
    };
  }

  async ids(index: string): Promise<string[]> {
    return (await collect(this.store.list(index))).map(lastStep);
  }

  /** Enters a job in the indexes, from which point it will be run whatever happens. Safe to repeat. */
  async publish(job: JobRecord): Promise<void> {
    const { store } = this;
    const [start] = await Promise.all([this.#start(job.id), mark(store, INDEX.open + job.id)]);
    await Promise.all([
      start ?? mark(store, INDEX.waiting + job.id),
      mark(store, INDEX.ownedEntry(job.owner, job.id)),
      ...job.inputs.map((input) => store.remove(INDEX.loose + input.upload)),
    ]);
  }

  /** Resolves to the job's first start. */
  async start(id: string, partBytes: number): Promise<Start> {
    let start = await this.#start(id);
    if (!start) {
      start = await writeOnce(this.store, JOB.start(id), { startedAt: new Date().toISOString(), partBytes });
      await this.store.remove(INDEX.waiting + id);
      this.changes.emit(id);
    }
    return start;
  }

  /** Each percent has a key of its own, so that a slow worker cannot move the figure back. */
  async advance(id: string, done: Done): Promise<void> {
    await this.store.create(JOB.progressAt(id, done.percent), encodeRecord(done));
    this.changes.emit(id);
  }

  /** Resolves to false if the job had ended already. */
  async end(id: string, ending: Omit<Outcome, 'endedAt'>): Promise<boolean> {
    const outcome = { ...ending, endedAt: new Date().toISOString() };
    const standing = await writeOnce(this.store, JOB.outcome(id), outcome);
    this.changes.emit(id);
    await this.store.remove(INDEX.waiting + id);
    return standing.endedAt === outcome.endedAt && standing.state === outcome.state;
  }

  /** The last resort in a full store. Otherwise an input, which may be a tape's only copy, stays as long as its job. */
  async dropInputs(job: JobRecord): Promise<void> {
    for (const input of job.inputs) await this.store.removeAll(UPLOAD.segments(input.upload));
  }

  /** Clears away what an ended or deleted job no longer needs. Safe to repeat; leaves an unfinished job alone. */
  async tidy(id: string): Promise<void> {
    const { store } = this;
    const [job, outcome] = await Promise.all([this.request(id), this.outcome(id)]);
    if (!job) await store.removeAll(JOB.all(id));
    else if (!outcome) return;
    else {
      await store.removeAll(JOB.work(id));
      await store.removeAll(hasResult(outcome) ? JOB.progress(id) : JOB.result(id));
      await mark(store, INDEX.endedEntry(new Date(outcome.endedAt), id));
    }
    await store.remove(INDEX.waiting + id);
    await store.remove(INDEX.open + id);
  }

  /** Makes a job unknown. Its files stay until `tidy`, which the sweep calls if nobody else does. */
  async forget(job: JobRecord): Promise<void> {
    const { store } = this;
    // Deleting is how a full store is emptied, so it must not depend on a write.
    await mark(store, INDEX.open + job.id).catch((error) => {
      if (!hasCode(error, 'storage-full')) throw error;
    });
    const outcome = await this.outcome(job.id);
    await Promise.all([
      ...job.inputs.map((input) => store.removeAll(UPLOAD.all(input.upload))),
      job.idempotencyClaim && store.remove(job.idempotencyClaim),
    ]);
    await store.remove(JOB.request(job.id));
    this.changes.emit(job.id);
    await store.remove(INDEX.ownedEntry(job.owner, job.id));
    if (outcome) await store.remove(INDEX.endedEntry(new Date(outcome.endedAt), job.id));
  }

  #start(id: string): Promise<Start | null> {
    return readRecord(this.store, JOB.start(id));
  }

  async #progress(id: string): Promise<Done> {
    const [latest] = await collect(this.store.list(JOB.progress(id)), 1);
    const done = latest ? await readRecord<Done>(this.store, latest) : null;
    return done ?? { percent: 0, bytes: 0, documents: 0 };
  }
}
