import { type BackendFactory, type Job, type JobsOptions, Queue, type RedisQueueBackend, Worker } from 'bullmq';
import type { Logger } from 'pino';
import type { Stretch } from '../collection/ocr/unread.ts';
import { UnreelError } from '../model/diagnostics/error.ts';
import { type Done, type JobRecord, totalBytes } from './records.ts';
import { hasCode } from './store/store.ts';
import { withOutageTimeout } from './timeout.ts';

const NAME = 'unreel';
const TASKS_PER_CALL = 200;

/** The name of a collection's task, whose `jobId` is the collection's id. */
export const COLLECTING = 'collection';
/** The name of the task of a collection's OCR and of its child tasks, whose `jobId` is the collection's id too. */
export const READING_BY_OCR = 'ocr';

/** Each job has a parent task, which plans and assembles, and a child task for each part. */
export type Task = Job<{ jobId: string; part?: PlannedPart; ocrPart?: OcrPart; errorCounts?: Record<string, number> }>;

export interface PlannedPart {
  index: number;
  /** The job's progress once this part and those before it are converted. */
  through: Done;
}

/** Some numbers of a collection, whose pages one thread reads by OCR. */
export interface OcrPart extends Required<Stretch> {
  id: string;
  pages: number;
}

/** What BullMQ runs on: Redis or PGlite. */
export interface Backend {
  /** Typed as the Redis backend, which is BullMQ's default. Only features that both backends have are used. */
  factory: BackendFactory<RedisQueueBackend>;
  /** For calls that must fail rather than wait. */
  connection: object;
  workerConnection: object;
  /** Throws unless tasks can be added. The code is `invalid-setting` if this server can never be used. */
  check(): Promise<void>;
  /** The error that keeps the connection down, if there is one. */
  fault(): Error | undefined;
  /** Resolves to true for only one of the processes that ask within `ms`. That process renews it by asking again. */
  lease(name: string, ms: number): Promise<boolean>;
  close(): Promise<void>;
}

// The queue drops finished tasks, and retries failed ones without limit: only a worker decides that a job has failed.
const TASK_OPTIONS: JobsOptions = {
  removeOnComplete: true,
  removeOnFail: true,
  attempts: 1_000_000,
  backoff: { type: 'custom' },
  stackTraceLimit: 1,
};

// A lower number runs first. Assembly goes before all else, so that jobs end in the order in which they began.
const ASSEMBLY_PRIORITY = 1;
/** The OCR of a collection may take days, so every job goes before it. */
const OCR_PRIORITY = 1000;
const SMALL_JOB_BYTES = 8 * 2 ** 20;
/** A job overtakes those that are about this many times larger. */
const SIZE_CLASS_RATIO = 8;

/** The priority of a job's parts. Its parent task gets the next number, so parts go before new jobs of similar size. */
function priorityOf(job: JobRecord): number {
  const sizeClass = Math.ceil(Math.log2(2 + totalBytes(job) / SMALL_JOB_BYTES) / Math.log2(SIZE_CLASS_RATIO));
  return 2 * sizeClass;
}

const ocrTaskId = (collection: string): string => `${collection}_ocr`;

/** The work still to do. The sweep can rebuild it from the store, so losing it loses no job. */
export class WorkQueue {
  readonly #backend: Backend;
  readonly #queue: Queue;

  constructor(backend: Backend, log: Logger) {
    this.#backend = backend;
    const options = { connection: backend.connection, streams: { events: { maxLen: 100 } } };
    this.#queue = new Queue(NAME, options, backend.factory);
    // Log only the message: the error includes the failed command, which may contain a password.
    this.#queue.on('error', ({ message }) => log.debug({ reason: message }, 'Queue error'));
  }

  /** Does nothing if the job is in the queue already. */
  async addJob(job: JobRecord): Promise<void> {
    const options = { ...TASK_OPTIONS, jobId: job.id, priority: priorityOf(job) + 1 };
    await this.#withTimeout(this.#queue.add('job', { jobId: job.id }, options));
  }

  /** Does nothing if the collection is queued already, so normally only one worker merges it at a time. */
  async addCollection(id: string): Promise<void> {
    await this.#withTimeout(
      this.#queue.add(COLLECTING, { jobId: id }, { ...TASK_OPTIONS, jobId: id, priority: ASSEMBLY_PRIORITY }),
    );
  }

  /** Does nothing if the collection's OCR is queued already. */
  async addOcr(collection: string): Promise<void> {
    const options = { ...TASK_OPTIONS, jobId: ocrTaskId(collection), priority: ASSEMBLY_PRIORITY };
    await this.#withTimeout(this.#queue.add(READING_BY_OCR, { jobId: collection }, options));
  }

  async addOcrParts(collection: string, parts: OcrPart[]): Promise<void> {
    const parent = { id: ocrTaskId(collection), queue: this.#queue.qualifiedName };
    const options = { ...TASK_OPTIONS, parent, priority: OCR_PRIORITY, removeDependencyOnFailure: true };
    const tasks = parts.map((ocrPart) => ({
      name: READING_BY_OCR,
      data: { jobId: collection, ocrPart },
      opts: { ...options, jobId: `${parent.id}_${ocrPart.id}` },
    }));
    await this.#withTimeout(this.#queue.addBulk(tasks));
  }

  async addParts(job: JobRecord, parts: PlannedPart[]): Promise<void> {
    const parent = { id: job.id, queue: this.#queue.qualifiedName };
    const options = { ...TASK_OPTIONS, parent, priority: priorityOf(job), removeDependencyOnFailure: true };
    const tasks = parts.map((part) => ({
      name: 'part',
      data: { jobId: job.id, part },
      opts: { ...options, jobId: `${job.id}_${part.index}` },
    }));
    for (let at = 0; at < tasks.length; at += TASKS_PER_CALL)
      await this.#withTimeout(this.#queue.addBulk(tasks.slice(at, at + TASKS_PER_CALL)));
  }

  /** Suspends a job's parent task until its child tasks have ended. Resolves to false if none is left. */
  async awaitParts(task: Task): Promise<boolean> {
    // BullMQ would put the resumed task behind all others of the same priority.
    await this.#withTimeout(task.changePriority({ priority: ASSEMBLY_PRIORITY }));
    return task.moveToWaitingChildren(task.token ?? '');
  }

  check(): Promise<void> {
    return this.#withTimeout(this.#backend.check());
  }

  lease(name: string, ms: number): Promise<boolean> {
    return this.#withTimeout(this.#backend.lease(name, ms));
  }

  async has(jobId: string): Promise<boolean> {
    return (await this.#withTimeout(this.#queue.getJobState(jobId))) !== 'unknown';
  }

  async depth(): Promise<{ waiting: number; active: number; delayed: number }> {
    const counts = await this.#withTimeout(this.#queue.getJobCounts('waiting', 'prioritized', 'active', 'delayed'));
    const { waiting = 0, prioritized = 0, active = 0, delayed = 0 } = counts;
    return { waiting: waiting + prioritized, active, delayed };
  }

  /** Starts taking tasks. A task goes to another worker if this one does not renew its lock for `lockMs`. */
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
    await this.#withTimeout(this.#queue.close()).catch(() => {});
    await this.#backend.close();
  }

  #withTimeout<T>(call: Promise<T>): Promise<T> {
    return withOutageTimeout('The queue', call).catch((error) => {
      if (hasCode(error, 'invalid-setting')) throw error;
      const cause = this.#backend.fault() ?? error;
      throw new UnreelError('unavailable', 'The queue cannot be used just now. Try again shortly.', { cause });
    });
  }
}
