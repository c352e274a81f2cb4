import { WaitingChildrenError, WaitingError } from 'bullmq';
import type { JobsContext } from '../../libs/jobs/context.ts';
import { JOB } from '../../libs/jobs/layout.ts';
import { currentPlan, discardPlan, newPlan, type Plan } from '../../libs/jobs/plan.ts';
import type { PlannedPart, Task } from '../../libs/jobs/queue.ts';
import { type Ending, type JobRecord, totalBytes } from '../../libs/jobs/records.ts';
import { hasCode, storeFull } from '../../libs/jobs/store/store.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import type { Metrics } from '../common/metrics.ts';
import type { Settings } from '../common/settings.ts';
import { type Attempt, JobStopped, type Steps, stepName, WorkerStopping } from './steps.ts';
import { ThreadDied } from './threads.ts';

/** A huge input gets larger parts rather than more of them. */
const MAX_PARTS = 1000;

/** The transient errors, and how often a task is retried for each. Any other error fails the job at once. */
const RETRIES: Record<string, number> = { unavailable: 20, 'storage-full': 4 };

export const INTERNAL = {
  code: 'internal',
  message: "Unreel had an internal error. The worker's log has the details.",
};

export async function runAgain(task: Task): Promise<never> {
  await task.moveToWait(task.token);
  throw new WaitingError();
}

/** What a worker does with a task from the queue. */
export class Tasks {
  readonly #context: JobsContext;
  readonly #steps: Steps;
  readonly #metrics: Metrics;
  readonly #settings: Settings;

  constructor(context: JobsContext, steps: Steps, metrics: Metrics, settings: Settings) {
    this.#context = context;
    this.#steps = steps;
    this.#metrics = metrics;
    this.#settings = settings;
  }

  async run(task: Task): Promise<void> {
    const { journal, queue } = this.#context;
    const { jobId, part } = task.data;
    const job = await journal.unfinished(jobId);
    if (job) await this.#work(task, job).catch((error) => this.#recover(task, job, error));
    // The job may have ended while this part was still writing, so each part cleans up after itself.
    if (part && job) await journal.tidy(jobId, false);
    if (part) return;
    if (await queue.awaitParts(task)) throw new WaitingChildrenError();
    // A job that was retried meanwhile could not be queued, because this task still existed.
    if ((await journal.tidy(jobId, true)) === 'unfinished') await runAgain(task);
  }

  async #work(task: Task, job: JobRecord): Promise<void> {
    const { journal } = this.#context;
    const { part } = task.data;
    const plan = (await currentPlan(journal.store, job.id)) ?? (part ? null : await this.#planAfresh(task, job));
    if (!plan) return;
    const { startedAt } = await journal.start(job);
    const attempt = { job, allowedMs: this.#settings.jobTimeoutSeconds * 1000, failures: task.attemptsMade };
    try {
      await (part
        ? this.#convertPart(task, attempt, part, startedAt)
        : this.#planAndAssemble(task, attempt, plan.partBytes));
    } catch (error) {
      // A step fails when its files are removed with a discarded plan. That must not fail a retry of the job.
      const isDiscarded =
        error instanceof UnreelError && (await currentPlan(journal.store, job.id).catch(() => plan)) === null;
      if (!isDiscarded) throw error;
    }
  }

  /** Tasks of an earlier run may still be queued, or writing, or removing files, so they must all end first. */
  async #planAfresh(task: Task, job: JobRecord): Promise<Plan | null> {
    const { journal, queue } = this.#context;
    if (await queue.awaitParts(task)) throw new WaitingChildrenError();
    const partBytes = Math.max(this.#settings.partBytes, Math.ceil(totalBytes(job) / MAX_PARTS));
    return newPlan(journal.store, job.id, partBytes);
  }

  /**
   * The parent task: plans, and suspends itself until the parts are done. When it runs again, it assembles the result.
   */
  async #planAndAssemble(task: Task, attempt: Attempt, partBytes: number): Promise<void> {
    const { journal, queue, log } = this.#context;
    const { job } = attempt;
    // Parts of a large input are queued during planning, so that other workers can start. Any that is missed is queued
    // below.
    const early: Promise<void>[] = [];
    const queueEarly = (part: PlannedPart): void => {
      if (totalBytes(job) > partBytes) early.push(queue.addParts(job, [part]).catch(() => {}));
    };
    const planning = this.#steps.run(attempt, { kind: 'plan', partBytes }, queueEarly);
    const { parts } = await planning.finally(() => Promise.all(early));
    if (parts.length === 1 && early.length === 0) await this.#steps.run(attempt, { kind: 'part', part: 0 });
    for (;;) {
      const done = new Set(await journal.ids(JOB.done(job.id)));
      const left = parts.filter(({ index }) => !done.has(stepName({ kind: 'part', part: index })));
      if (left.length === 0) break;
      if (!(await journal.unfinished(job.id)) || !(await currentPlan(journal.store, job.id))) return;
      await queue.addParts(job, left);
      log.info({ jobId: job.id, parts: parts.length, left: left.length }, 'Waiting for parts');
      if (await queue.awaitParts(task)) throw new WaitingChildrenError();
    }
    await this.#end(job, { ...(await this.#steps.run(attempt, { kind: 'assemble' })), error: null });
  }

  async #convertPart(task: Task, attempt: Attempt, { index, through }: PlannedPart, startedAt: string): Promise<void> {
    const { journal, log } = this.#context;
    const jobId = attempt.job.id;
    const { counts } = await this.#steps.run(attempt, { kind: 'part', part: index });
    log.info({ jobId, part: index, attempt: task.attemptsStarted, documents: counts.documents }, 'Part converted');
    await journal.advance({ job: attempt.job, startedAt, done: through });
  }

  /** Handles a task's error by failing the job, or by throwing so that the task runs again. */
  async #recover(task: Task, job: JobRecord, err: unknown): Promise<void> {
    const { journal, log } = this.#context;
    const where = { jobId: job.id, part: task.data.part?.index, err };
    if (err instanceof WaitingChildrenError) throw err;
    if (err instanceof JobStopped) return;
    if (err instanceof WorkerStopping || err instanceof ThreadDied) {
      if (err instanceof ThreadDied) log.error(where, 'Conversion thread died');
      await runAgain(task);
    }
    const { code, message } = err instanceof UnreelError ? err : INTERNAL;
    if (await this.#mayTryAgain(task, code)) {
      log.warn(where, 'Task will be tried again');
      throw err;
    }
    if (!(await journal.unfinished(job.id))) return;
    if (code === INTERNAL.code) log.error(where, 'Unexpected error');
    try {
      await this.#end(job, { state: 'failed', counts: null, error: { code, message } });
    } catch (error) {
      if (!hasCode(error, 'storage-full')) throw error;
      await this.#failForRoom(job);
    }
  }

  /**
   * Gives up the job's unfinished work to make room for its outcome. If that is not enough, this throws, and the job
   * starts again once the store has room. Its input, which may be a tape's only copy, is never given up.
   */
  async #failForRoom(job: JobRecord): Promise<void> {
    const { store } = this.#context.journal;
    const { code, message } = storeFull(undefined);
    await discardPlan(store, job.id);
    await store.removeAll(JOB.scratch(job.id));
    await this.#end(job, { state: 'failed', counts: null, error: { code, message } }).catch((err) => {
      this.#context.log.warn({ jobId: job.id, err }, 'Cannot record the failure, so the job waits for room');
      throw err;
    });
  }

  /**
   * Failures count towards the limit only while the store and the queue otherwise work, so a task survives any outage.
   */
  async #mayTryAgain(task: Task, code: string): Promise<boolean> {
    const { journal, queue } = this.#context;
    if (!(code in RETRIES)) return false;
    const checks = await Promise.allSettled([journal.store.check(), queue.check()]);
    if (checks.some(({ status }) => status === 'rejected')) return true;
    const count = (task.data.errorCounts?.[code] ?? 0) + 1;
    if (count > (RETRIES[code] ?? 0)) return false;
    await task.updateData({ ...task.data, errorCounts: { ...task.data.errorCounts, [code]: count } });
    return true;
  }

  async #end(job: JobRecord, ending: Ending): Promise<void> {
    const { journal, queue, log } = this.#context;
    const ended = await journal.end(job.id, ending);
    // If this fails, the next sweep does it.
    if (job.collection) await queue.addCollection(job.collection.id).catch(() => {});
    if (!ended) return;
    log.info({ jobId: job.id, ...ending }, 'Job ended');
    this.#metrics.jobEnded(job, ending);
  }
}
