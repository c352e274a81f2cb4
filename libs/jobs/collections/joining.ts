// Takes the jobs that have ended into their collection. Any number of processes may do so at once, and die anywhere.

import { mentionsUnclaimedImages } from '../../collection/given/images.ts';
import { hasNoteForm } from '../../collection/given/other-files.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { LeftOut } from '../collections.ts';
import type { JobsContext } from '../context.ts';
import { INDEX, JOB } from '../layout.ts';
import { COLLECTION, COLLECTION_INDEX, parseJoining } from '../membership/layout.ts';
import { clearIfDeleted, leaveOut } from '../membership/life.ts';
import { type Deletion, hasResult, type JobRecord, readRecord } from '../records.ts';
import { firstKeys, hasCode } from '../store/store.ts';
import { commitNext } from './heads.ts';
import type { Merge, Merged } from './merge.ts';

/** A merge reads the indexes, so it takes all jobs that are waiting, up to this many. */
const JOBS_AT_ONCE = 1000;

interface Waiting {
  key: string;
  /** Its `collection` is this one, even if it was added later. */
  job: JobRecord;
  /** Why it has no result. */
  error?: LeftOut['error'];
}

/** Notes do no harm, and images may belong to the texts of another job. The merge looks at them more closely. */
const mayJoinWithoutResult = ({ inputs }: JobRecord, { code, message }: LeftOut['error']): boolean =>
  code === 'unrecognised-input' &&
  (mentionsUnclaimedImages(message) || inputs.every(({ name, bytes }) => hasNoteForm(name, bytes)));

const isTransient = (error: unknown): boolean => hasCode(error, 'unavailable') || hasCode(error, 'storage-full');

export class Joining {
  readonly #context: JobsContext;
  readonly #id: string;
  readonly #merge: (order: Merge) => Promise<Merged>;

  /** `id` is the collection's. */
  constructor(context: JobsContext, id: string, merge: (order: Merge) => Promise<Merged>) {
    [this.#context, this.#id, this.#merge] = [context, id, merge];
  }

  /** One round. False if no job was ready. Throws only transient errors. */
  async run(): Promise<boolean> {
    const { store } = this.#context.journal;
    const waiting: Waiting[] = [];
    for (const key of await firstKeys(store, COLLECTION_INDEX.joiningOf(this.#id), JOBS_AT_ONCE)) {
      const ready = await this.#ready(key);
      if (ready) waiting.push(ready);
    }
    const [first] = waiting;
    if (!first || (await clearIfDeleted(store, first.job))) return false;
    try {
      await this.#join(waiting);
    } catch (error) {
      if (isTransient(error)) throw error;
      // One job that cannot be merged must not keep the others out.
      for (const each of waiting) await this.#join([each]).catch((cause) => this.#refuse(each, cause));
    }
    return !(await clearIfDeleted(store, first.job));
  }

  /** Null unless the job has something to add. */
  async #ready(key: string): Promise<Waiting | null> {
    const { journal } = this.#context;
    const { store } = journal;
    const { job: id } = parseJoining(key);
    const outcome = await journal.outcome(id);
    if (!outcome && (await store.stat(JOB.request(id)))) return null;
    let job = outcome?.status.job;
    if (job && job.collection?.id !== this.#id) {
      const added = await readRecord<{ name: string }>(store, key);
      job = added ? { ...job, collection: { id: this.#id, name: added.name } } : undefined;
    }
    // A job that was deleted as it ended may have an outcome and no files.
    const deletion = await readRecord<Deletion>(store, INDEX.deleted + id);
    if (job && hasResult(outcome) && (!deletion || deletion.endedAt === outcome?.endedAt)) return { key, job };
    const error = outcome?.error;
    if (job && error && !deletion && mayJoinWithoutResult(job, error)) return { key, job, error };
    if (job && error) await leaveOut(store, this.#id, job, error);
    await store.remove(key);
    if (job) await clearIfDeleted(store, job);
    return null;
  }

  async #join(waiting: Waiting[]): Promise<void> {
    const { journal, log } = this.#context;
    const { store } = journal;
    const collection = this.#id;
    const jobs = [...new Set(waiting.map(({ job }) => job.id))];
    const withoutResult = waiting.flatMap(({ job, error }) => (error ? job.id : []));
    const { result } = await commitNext(store, collection, (head) =>
      this.#merge({ collection, head, jobs, withoutResult }),
    );
    log.info({ collection, jobs, version: result?.version, ms: result?.mergeMs }, 'Jobs collected');
    for (const { key, job } of waiting) {
      await store.remove(COLLECTION.leftOut(collection) + job.id);
      await store.remove(key);
    }
  }

  async #refuse({ key, job, error }: Waiting, err: unknown): Promise<void> {
    if (isTransient(err)) throw err;
    const { journal, log } = this.#context;
    if (!error) log.error({ jobId: job.id, collection: this.#id, err }, 'Cannot add a job to its collection');
    const reason = err instanceof UnreelError ? err.message : "The worker's log has the details.";
    await leaveOut(
      journal.store,
      this.#id,
      job,
      error ?? { code: 'not-merged', message: `Its result could not be added. ${reason}` },
    );
    await journal.store.remove(key);
  }
}
