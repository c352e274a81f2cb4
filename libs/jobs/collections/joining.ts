// Takes the jobs that have ended into their collection. Any number of processes may do so at once, and die anywhere.

import { UnreelError } from '../../model/diagnostics/error.ts';
import type { LeftOut } from '../collections.ts';
import type { JobsContext } from '../context.ts';
import { INDEX, JOB } from '../layout.ts';
import { COLLECTION, COLLECTION_INDEX, latestHead, parseJoining } from '../membership/layout.ts';
import { clearIfDeleted } from '../membership/life.ts';
import { type Deletion, encodeRecord, hasResult, type JobRecord, mark, readRecord } from '../records.ts';
import { firstKeys, hasCode } from '../store/store.ts';
import type { Merge, Merged } from './merge.ts';

/** A merge rewrites the indexes, so it takes all jobs that are waiting, up to this many. */
const JOBS_AT_ONCE = 1000;

interface Waiting {
  key: string;
  job: JobRecord;
}

export class Joining {
  readonly #context: JobsContext;
  readonly #id: string;
  readonly #merge: (order: Merge) => Promise<Merged>;

  /** `id` is the collection's. */
  constructor(context: JobsContext, id: string, merge: (order: Merge) => Promise<Merged>) {
    [this.#context, this.#id, this.#merge] = [context, id, merge];
  }

  /** One round. False if no job was ready. Throws only what may pass. */
  async run(): Promise<boolean> {
    const { store } = this.#context.journal;
    const waiting: Waiting[] = [];
    for (const key of await firstKeys(store, COLLECTION_INDEX.joiningOf(this.#id), JOBS_AT_ONCE)) {
      const job = await this.#ready(key);
      if (job) waiting.push({ key, job });
    }
    const [first] = waiting;
    if (!first || (await clearIfDeleted(store, first.job))) return false;
    try {
      await this.#join(waiting);
    } catch (error) {
      if (mayPass(error)) throw error;
      // One job that cannot be merged must not keep the others out.
      for (const each of waiting) await this.#join([each]).catch((cause) => this.#refuse(each, cause));
    }
    return !(await clearIfDeleted(store, first.job));
  }

  /** The job, if it has a result to add. */
  async #ready(key: string): Promise<JobRecord | null> {
    const { journal } = this.#context;
    const { store } = journal;
    const { job: id } = parseJoining(key);
    const outcome = await journal.outcome(id);
    if (!outcome && (await store.stat(JOB.request(id)))) return null;
    const job = outcome?.status?.job;
    // A job that was deleted as it ended may have an outcome and no files.
    const deletion = await readRecord<Deletion>(store, INDEX.deleted + id);
    if (job && hasResult(outcome) && (!deletion || deletion.endedAt === outcome.endedAt)) return job;
    if (job && outcome.error) await this.#leaveOut(job, outcome.error);
    await store.remove(key);
    if (job) await clearIfDeleted(store, job);
    return null;
  }

  async #join(waiting: Waiting[]): Promise<void> {
    const { journal, log } = this.#context;
    const { store } = journal;
    const collection = this.#id;
    const jobs = [...new Set(waiting.map(({ job }) => job.id))];
    for (let stands = false; !stands; ) {
      const { result, keys } = await this.#merge({ collection, head: await latestHead(store, collection), jobs });
      await store.commit(keys);
      stands = await store.create(COLLECTION.head(collection, result.version), encodeRecord(result));
      if (stands) log.info({ collection, jobs, version: result.version, ms: result.mergeMs }, 'Jobs collected');
    }
    await mark(store, COLLECTION_INDEX.merged + collection);
    for (const { key, job } of waiting) {
      await store.remove(COLLECTION.leftOut(collection) + job.id);
      await store.remove(key);
    }
  }

  async #refuse({ key, job }: Waiting, err: unknown): Promise<void> {
    if (mayPass(err)) throw err;
    const { journal, log } = this.#context;
    log.error({ jobId: job.id, collection: this.#id, err }, 'Cannot add a job to its collection');
    const reason = err instanceof UnreelError ? err.message : "The worker's log has the details.";
    await this.#leaveOut(job, { code: 'not-merged', message: `Its result could not be added. ${reason}` });
    await journal.store.remove(key);
  }

  #leaveOut({ id, inputs }: JobRecord, error: LeftOut['error']): Promise<void> {
    const record: LeftOut = { job: id, inputs: inputs.map(({ name }) => name), error };
    return this.#context.journal.store.write(COLLECTION.leftOut(this.#id) + id, encodeRecord(record));
  }
}

const mayPass = (error: unknown): boolean => hasCode(error, 'unavailable') || hasCode(error, 'storage-full');
