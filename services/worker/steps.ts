import type { Journal } from '../../libs/jobs/journal.ts';
import { JOB } from '../../libs/jobs/layout.ts';
import type { PlannedPart } from '../../libs/jobs/queue.ts';
import { encodeRecord, type JobRecord, readRecord } from '../../libs/jobs/records.ts';
import { latestKey, lookEveryMs } from '../../libs/jobs/views.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import type { Metrics } from '../common/metrics.ts';
import { addToClock, readClock } from './clock.ts';
import type { Results, Staged, Step, Threads } from './threads.ts';

const MAX_CRASHES = 4;

/** The job was cancelled, deleted or failed elsewhere. */
export class Unwanted extends Error {}
/** The process is stopping, and another must do the step. */
export class HandedBack extends Error {}

/** One turn at a job. */
export interface Turn {
  job: JobRecord;
  /** How long the job may run in all. */
  allowedMs: number;
  /** How many earlier turns at this task ended in an error, rather than in silence. */
  failures: number;
}

/** A step's last turn. It crashed if it is still `running` and the queue has counted no failure since. */
interface Begun {
  running: boolean;
  crashes: number;
  failures: number;
}

/** With the times between which it had a thread. */
type Timed<S extends Step> = Staged<S> & { from: number; until: number };

export const stepName = (step: Step): string => (step.kind === 'part' ? `part-${step.part}` : step.kind);

/** Runs each step of a job once, noting in the store what was begun and what is done. */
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

  async run<S extends Step>(turn: Turn, step: S, onPart?: (part: PlannedPart) => void): Promise<Results[S['kind']]> {
    const { store } = this.#journal;
    const doneKey = JOB.done(turn.job.id) + stepName(step);
    const begunKey = JOB.begun(turn.job.id) + stepName(step);
    const [done, begun, { ranMs }] = await Promise.all([
      readRecord<Results[S['kind']]>(store, doneKey),
      readRecord<Begun>(store, begunKey),
      readClock(store, turn.job.id),
    ]);
    if (done) return done;

    // A step that was begun and never ended took its worker down, or was beside one that did. Running it alone
    // tells which, so an input that crashes its worker takes no other job with it.
    const { failures } = turn;
    const crashes = begun ? begun.crashes + (begun.running && failures <= begun.failures ? 1 : 0) : 0;
    const note = (running: boolean): Promise<void> =>
      store.write(begunKey, encodeRecord({ running, crashes, failures }));
    if (crashes >= MAX_CRASHES) {
      const advice = 'The input may need more memory than a worker has.';
      throw new UnreelError('worker-crashed', `A worker died ${crashes} times while converting this input. ${advice}`);
    }
    const attempt = async (onThread: () => Promise<Timed<S>>): Promise<Results[S['kind']]> => {
      await note(true);
      try {
        const { result, keys, from, until } = await onThread();
        await Promise.all([store.commit(keys), addToClock(store, turn.job.id, from, until)]);
        await store.write(doneKey, encodeRecord(result));
        return result;
      } catch (error) {
        if (error instanceof HandedBack) await note(false);
        throw error;
      }
    };
    const convert = (): Promise<Timed<S>> => this.#watched(turn.job, step, turn.allowedMs - ranMs, onPart);
    if (crashes > 0) return this.#threads.reserve('all', () => attempt(convert));
    // The thread is free for the next step while this one waits for the store.
    return attempt(() => this.#threads.reserve('one', convert));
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
    const handBack = (): void => stop.abort(new HandedBack());
    const timeOut = (): void =>
      stop.abort(new UnreelError('job-timeout', 'The job ran past the time limit, UNREEL_JOB_TIMEOUT_SECONDS.'));
    const checkWanted = async (): Promise<void> => {
      // If the store is down, the step finds that out for itself.
      const latest = await latestKey(store, job.id).catch(() => JOB.request(job.id));
      if (latest === null || latest === JOB.outcome(job.id)) stop.abort(new Unwanted());
    };
    const deadline = setTimeout(timeOut, Math.max(0, leftMs));
    const watching = setInterval(checkWanted, 2 * lookEveryMs(store));
    this.#stopping.addEventListener('abort', handBack);
    try {
      if (this.#stopping.aborted) handBack();
      if (leftMs <= 0) timeOut();
      const timed = this.#metrics.stepSeconds.startTimer({ step: step.kind });
      const staged = await this.#threads.run(job, step, stop.signal, onPart);
      timed();
      return { ...staged, from, until: Date.now() };
    } finally {
      clearTimeout(deadline);
      clearInterval(watching);
      this.#stopping.removeEventListener('abort', handBack);
    }
  }
}
