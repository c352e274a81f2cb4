import { type BackendFactory, type Job, type JobsOptions, Queue, type RedisQueueBackend, Worker } from 'bullmq';
import type { Logger } from 'pino';
import { UnreelError } from '../model/diagnostics/error.ts';
import { promptly } from './promptly.ts';
import { type Done, type JobRecord, totalBytes } from './records.ts';
import { hasCode } from './store/store.ts';

const NAME = 'unreel';
const BULK = 200;

/** The name of a collection's task, whose `jobId` is the collection's id. */
export const COLLECTING = 'collection';

/** A job has one task of its own, which plans and assembles, and beneath it one task for each part. */
export type Task = Job<{ jobId: string; part?: PlannedPart; strikes?: Record<string, number> }>;

export interface PlannedPart {
  index: number;
  /** The job's progress once this part and those before it are converted. */
  through: Done;
}

/** What BullMQ runs on: Redis or PGlite. */
export interface Backend {
  /** Typed as Redis's, BullMQ's default. Only what all backends have is used. */
  factory: BackendFactory<RedisQueueBackend>;
  /** For calls that must fail rather than wait. */
  connection: object;
  workerConnection: object;
  /** Throws unless tasks can be added: `invalid-setting` if this server will never do. */
  check(): Promise<void>;
  /** What keeps the connection down, if anything does. */
  fault(): Error | undefined;
  /** True for one of all the processes that ask within `ms`. The holder may ask again to keep it for longer. */
  lease(name: string, ms: number): Promise<boolean>;
  close(): Promise<void>;
}

// The queue forgets a finished task, and never gives one up: only a worker decides that a job has failed.
const TASK_OPTIONS: JobsOptions = {
  removeOnComplete: true,
  removeOnFail: true,
  attempts: 1_000_000,
  backoff: { type: 'custom' },
  stackTraceLimit: 1,
};

// Lower goes first. What is nearest its end comes before the rest, so that jobs end in the order they began.
const ASSEMBLY_PRIORITY = 1;
/** A job overtakes one that is many times larger, and parts overtake jobs of like size. */
const priorityOf = (job: JobRecord): number => 2 * Math.ceil(Math.log2(2 + totalBytes(job) / 2 ** 23) / 3);

/** The work still to do. It holds nothing that the store does not, so it may be lost at any time. */
export class WorkQueue {
  readonly #backend: Backend;
  readonly #queue: Queue;

  constructor(backend: Backend, log: Logger) {
    this.#backend = backend;
    const options = { connection: backend.connection, streams: { events: { maxLen: 100 } } };
    this.#queue = new Queue(NAME, options, backend.factory);
    // Not the error itself, which holds the failed command, and so perhaps a password.
    this.#queue.on('error', ({ message }) => log.debug({ reason: message }, 'Queue error'));
  }

  /** Does nothing if the job is in the queue already. */
  async addJob(job: JobRecord): Promise<void> {
    const options = { ...TASK_OPTIONS, jobId: job.id, priority: priorityOf(job) + 1 };
    await this.#ask(this.#queue.add('job', { jobId: job.id }, options));
  }

  /** Does nothing if the collection is in the queue already, so as a rule one worker merges it at a time. */
  async addCollection(id: string): Promise<void> {
    await this.#ask(
      this.#queue.add(COLLECTING, { jobId: id }, { ...TASK_OPTIONS, jobId: id, priority: ASSEMBLY_PRIORITY }),
    );
  }

  async addParts(job: JobRecord, parts: PlannedPart[]): Promise<void> {
    const parent = { id: job.id, queue: this.#queue.qualifiedName };
    const options = { ...TASK_OPTIONS, parent, priority: priorityOf(job), removeDependencyOnFailure: true };
    const tasks = parts.map((part) => ({
      name: 'part',
      data: { jobId: job.id, part },
      opts: { ...options, jobId: `${job.id}_${part.index}` },
    }));
    for (let at = 0; at < tasks.length; at += BULK) await this.#ask(this.#queue.addBulk(tasks.slice(at, at + BULK)));
  }

  /** Sets a job's own task aside until its parts are done. False if they are done already. */
  async awaitParts(task: Task): Promise<boolean> {
    // BullMQ puts a task that wakes behind all others of its priority.
    await this.#ask(task.changePriority({ priority: ASSEMBLY_PRIORITY }));
    return task.moveToWaitingChildren(task.token ?? '');
  }

  check(): Promise<void> {
    return this.#ask(this.#backend.check());
  }

  lease(name: string, ms: number): Promise<boolean> {
    return this.#ask(this.#backend.lease(name, ms));
  }

  async has(jobId: string): Promise<boolean> {
    return (await this.#ask(this.#queue.getJobState(jobId))) !== 'unknown';
  }

  async depth(): Promise<{ waiting: number; active: number; delayed: number }> {
    const counts = await this.#ask(this.#queue.getJobCounts('waiting', 'prioritized', 'active', 'delayed'));
    const { waiting = 0, prioritized = 0, active = 0, delayed = 0 } = counts;
    return { waiting: waiting + prioritized, active, delayed };
  }

  /** The task of a worker that has been silent for `lockMs` goes to another. */
  consume(run: (task: Task) => Promise<void>, concurrency: number, lockMs: number): Worker {
    const options = {
      connection: this.#backend.workerConnection,
      concurrency,
      lockDuration: lockMs,
      stalledInterval: Math.ceil(lockMs / 3),
      maxStalledCount: 1_000_000,
      runRetryDelay: 1000,
      settings: { backoffStrategy: (failures: number) => Math.min(250 * 2 ** failures, 10_000) },
    };
    return new Worker(NAME, run, options, this.#backend.factory);
  }

  async close(): Promise<void> {
    await this.#ask(this.#queue.close()).catch(() => {});
    await this.#backend.close();
  }

  #ask<T>(call: Promise<T>): Promise<T> {
    return promptly('The queue', call).catch((error) => {
      if (hasCode(error, 'invalid-setting')) throw error;
      const cause = this.#backend.fault() ?? error;
      throw new UnreelError('unavailable', 'The queue cannot be used just now. Try again shortly.', { cause });
    });
  }
}
