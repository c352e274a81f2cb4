import type { Journal } from '../../libs/jobs/journal.ts';
import { JOB } from '../../libs/jobs/layout.ts';
import type { PlannedPart } from '../../libs/jobs/queue.ts';
import { encodeRecord, type JobRecord, readRecord } from '../../libs/jobs/records.ts';
import { latestKey, lookEveryMs } from '../../libs/jobs/views.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import type { Metrics } from '../common/metrics.ts';
import { addToClock, readClock } from './clock.ts';
import type { Staged, Step, StepResults, Threads } from './threads.ts';

const MAX_CRASHES = 4;

/** The job was cancelled or deleted, or another task has failed it. */
export class JobStopped extends Error {}
/** This worker is shutting down, and another must run the step. */
export class WorkerStopping extends Error {}

/** One attempt at one of a job's tasks. */
export interface Attempt {
  job: JobRecord;
  /** How long the job may run in all. */
  allowedMs: number;
  /** How many earlier attempts at this task ended with an error. A crash is not counted. */
  failures: number;
}

/**
 * The latest attempt at a step. It crashed if it is still marked `running` and the queue has counted no failure since.
 */
interface Begun {
  running: boolean;
  crashes: number;
  failures: number;
}

/** A step's result, with the times at which it took and left a thread. */
type Timed<S extends Step> = Staged<S> & { from: number; until: number };

export const stepName = (step: Step): string => (step.kind === 'part' ? `part-${step.part}` : step.kind);

/** Runs each step of a job once, and stores which steps were begun and which are done. */
export class Steps {
  readonly #journal: Journal;
  readonly #threads: Threads;
  readonly #metrics: Metrics;
  readonly #stopping: AbortSignal;

  constructor(journal: Journal, threads: Threads, metrics: Metrics, stopping: AbortSignal) {
    this.#journal = journal;
    this.#threads = threads;
    this.#metrics = metrics;
    this.#stopping = stopping;
  }

  async run<S extends Step>(
    attempt: Attempt,
    step: S,
    onPart?: (part: PlannedPart) => void,
  ): Promise<StepResults[S['kind']]> {
    const { store } = this.#journal;
    const doneKey = JOB.done(attempt.job.id) + stepName(step);
    const begunKey = JOB.begun(attempt.job.id) + stepName(step);
    const [done, begun, { ranMs }] = await Promise.all([
      readRecord<StepResults[S['kind']]>(store, doneKey),
      readRecord<Begun>(store, begunKey),
      readClock(store, attempt.job.id),
    ]);
    if (done) return done;

    // A step that began and never ended either crashed its worker or ran beside one that did. It is now run alone, so
    // that an input which crashes its worker does not fail other jobs too.
    const { failures } = attempt;
    const hasCrashed = begun?.running && failures <= begun.failures;
    const crashes = (begun?.crashes ?? 0) + (hasCrashed ? 1 : 0);
    const markRunning = (running: boolean): Promise<void> =>
      store.write(begunKey, encodeRecord({ running, crashes, failures }));
    if (crashes >= MAX_CRASHES) {
      const advice = 'The input may need more memory than a worker has.';
      throw new UnreelError('worker-crashed', `A worker died ${crashes} times while converting this input. ${advice}`);
    }
    const runTracked = async (onThread: () => Promise<Timed<S>>): Promise<StepResults[S['kind']]> => {
      await markRunning(true);
      try {
        const { result, keys, from, until } = await onThread();
        await Promise.all([store.commit(keys), addToClock(store, attempt.job.id, from, until)]);
        await store.write(doneKey, encodeRecord(result));
        return result;
      } catch (error) {
        if (error instanceof WorkerStopping) await markRunning(false);
        throw error;
      }
    };
    const convert = (): Promise<Timed<S>> => this.#watched(attempt.job, step, attempt.allowedMs - ranMs, onPart);
    if (crashes > 0) return this.#threads.reserve('all', () => runTracked(convert));
    // The thread is free for the next step while this one waits for the store.
    return runTracked(() => this.#threads.reserve('one', convert));
  }

  async #watched<S extends Step>(
    job: JobRecord,
    step: S,
    leftMs: number,
    onPart?: (part: PlannedPart) => void,
  ): Promise<Timed<S>> {
    const { store } = this.#journal;
    const from = Date.now();
    const stop = new AbortController();
    const stopForShutdown = (): void => stop.abort(new WorkerStopping());
    const timeOut = (): void =>
      stop.abort(new UnreelError('job-timeout', 'The job ran past the time limit, UNREEL_JOB_TIMEOUT_SECONDS.'));
    const stopIfJobEnded = async (): Promise<void> => {
      // If the store is down, the step finds that out for itself.
      const latest = await latestKey(store, job.id).catch(() => JOB.request(job.id));
      if (latest === null || latest === JOB.outcome(job.id)) stop.abort(new JobStopped());
    };
    const deadline = setTimeout(timeOut, Math.max(0, leftMs));
    const watching = setInterval(stopIfJobEnded, 2 * lookEveryMs(store));
    this.#stopping.addEventListener('abort', stopForShutdown);
    try {
      if (this.#stopping.aborted) stopForShutdown();
      if (leftMs <= 0) timeOut();
      const timed = this.#metrics.stepSeconds.startTimer({ step: step.kind });
      const staged = await this.#threads.run(job, step, stop.signal, onPart);
      timed();
      return { ...staged, from, until: Date.now() };
    } finally {
      clearTimeout(deadline);
      clearInterval(watching);
      this.#stopping.removeEventListener('abort', stopForShutdown);
    }
  }
}
