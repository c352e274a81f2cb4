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
import { HandedBack, type Steps, stepName, type Turn, Unwanted } from './steps.ts';
import { ThreadDied } from './threads.ts';

/** A huge input gets larger parts rather than more of them. */
const MAX_PARTS = 1000;

/** The faults that may pass, and how often a task is tried again. Anything else fails its job at once. */
const RETRIES: Record<string, number> = { unavailable: 20, 'storage-full': 4 };

const INTERNAL = {
  code: 'internal',
  message: "Unreel met a fault of its own. The worker's log has the details.",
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
    // Any task may be the last to have written something for a job that has ended meanwhile.
    if (part && job) await journal.tidy(jobId, false);
    if (part) return;
    if (await queue.awaitParts(task)) throw new WaitingChildrenError();
    // A retry cannot queue a job whose task is still here.
    if ((await journal.tidy(jobId, true)) === 'unfinished') await runAgain(task);
  }

  async #work(task: Task, job: JobRecord): Promise<void> {
    const { journal } = this.#context;
    const { part } = task.data;
    const plan = (await currentPlan(journal.store, job.id)) ?? (part ? null : await this.#planAfresh(task, job));
    if (!plan) return;
    const { startedAt } = await journal.start(job);
    const turn = { job, allowedMs: this.#settings.jobTimeoutSeconds * 1000, failures: task.attemptsMade };
    try {
      await (part ? this.#convertPart(task, turn, part, startedAt) : this.#lead(task, turn, plan.partBytes));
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

  /** A job's own task: plans, waits for the parts, and when it is run again finds them done and assembles. */
  async #lead(task: Task, turn: Turn, partBytes: number): Promise<void> {
    const { journal, queue, log } = this.#context;
    const { job } = turn;
    // Other workers start on a large input while it is still being planned. A part that is missed here is added below.
    const early: Promise<void>[] = [];
    const queueEarly = (part: PlannedPart): void => {
      if (totalBytes(job) > partBytes) early.push(queue.addParts(job, [part]).catch(() => {}));
    };
    const planning = this.#steps.run(turn, { kind: 'plan', partBytes }, queueEarly);
    const { parts } = await planning.finally(() => Promise.all(early));
    if (parts.length === 1 && early.length === 0) await this.#steps.run(turn, { kind: 'part', part: 0 });
    for (;;) {
      const done = new Set(await journal.ids(JOB.done(job.id)));
      const left = parts.filter(({ index }) => !done.has(stepName({ kind: 'part', part: index })));
      if (left.length === 0) break;
      if (!(await journal.unfinished(job.id)) || !(await currentPlan(journal.store, job.id))) return;
      await queue.addParts(job, left);
      log.info({ jobId: job.id, parts: parts.length, left: left.length }, 'Waiting for parts');
      if (await queue.awaitParts(task)) throw new WaitingChildrenError();
    }
    await this.#end(job, { ...(await this.#steps.run(turn, { kind: 'assemble' })), error: null });
  }

  async #convertPart(task: Task, turn: Turn, { index, through }: PlannedPart, startedAt: string): Promise<void> {
    const { journal, log } = this.#context;
    const jobId = turn.job.id;
    const { counts } = await this.#steps.run(turn, { kind: 'part', part: index });
    log.info({ jobId, part: index, attempt: task.attemptsStarted, documents: counts.documents }, 'Part converted');
    await journal.advance({ job: turn.job, startedAt, done: through });
  }

  /** Throws if the task is to be run again. */
  async #recover(task: Task, job: JobRecord, err: unknown): Promise<void> {
    const { journal, log } = this.#context;
    const where = { jobId: job.id, part: task.data.part?.index, err };
    if (err instanceof WaitingChildrenError) throw err;
    if (err instanceof Unwanted) return;
    if (err instanceof HandedBack || err instanceof ThreadDied) {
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

  /** Only failures on a store and a queue that otherwise work are counted, so a task outlasts any outage. */
  async #mayTryAgain(task: Task, code: string): Promise<boolean> {
    const { journal, queue } = this.#context;
    if (!(code in RETRIES)) return false;
    const checks = await Promise.allSettled([journal.store.check(), queue.check()]);
    if (checks.some(({ status }) => status === 'rejected')) return true;
    const strikes = (task.data.strikes?.[code] ?? 0) + 1;
    if (strikes > (RETRIES[code] ?? 0)) return false;
    await task.updateData({ ...task.data, strikes: { ...task.data.strikes, [code]: strikes } });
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
