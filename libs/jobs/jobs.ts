import type { Counts } from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';
import type { ResultPage, ResultPageRequest, StoredFile } from '../model/result/reading.ts';
import type { Collections } from './collections.ts';
import type { ResultReader } from './reader.ts';

export type { ResultPage, ResultPageRequest, StoredFile };

export const JOB_STATES = ['queued', 'running', 'succeeded', 'partial', 'failed', 'cancelled'] as const;
export type JobState = (typeof JOB_STATES)[number];

export const hasEnded = (state: JobState): boolean => state !== 'queued' && state !== 'running';

/** A job as clients see it. Times are ISO 8601. */
export interface Job {
  id: string;
  state: JobState;
  inputs: { name: string; bytes: number }[];
  options: Options;
  packed: boolean;
  /** The name of the collection that it joins when it ends. */
  collection: string | null;
  progress: { percent: number; bytes: number; totalBytes: number; documents: number };
  /** Null until there is a result. */
  counts: Counts | null;
  error: { code: string; message: string } | null;
  createdAt: string;
  startedAt: string | null;
  endedAt: string | null;
}

export interface JobRequest {
  options: Options;
  /** Store the result as a few ZIP files. Clients read it in the same way. */
  packed?: boolean;
  /** The name of a collection, which is created if the owner has none of that name. */
  collection?: string;
  /** Repeating a request with the same key and owner returns the first job. */
  idempotencyKey?: string;
}

export interface JobListRequest extends ResultPageRequest {
  /** Only jobs in one of these states. A result page may then be short or empty, and still have a `next`. */
  states?: JobState[];
  /** Only the jobs of this collection. */
  collection?: string;
}

export interface IncomingFile {
  name: string;
  /** Must throw if the sender disconnects, because a body that ends normally is taken to be complete. */
  body: AsyncIterable<Uint8Array>;
}

export type IncomingFiles = AsyncIterable<IncomingFile> | Iterable<IncomingFile>;

/** An upload that can be resumed, through any API process. */
export interface Upload {
  id: string;
  /** Null while the sender has not declared it. */
  size: number | null;
  offset: number;
  metadata: Record<string, string | null>;
  createdAt: string;
  /**
   * When its last byte was stored, or else when it was created. Null once it belongs to a job and no longer expires.
   */
  idleSince: string | null;
}

/** The codes of the `UnreelError`s that `Jobs` throws. */
export type JobsErrorCode =
  | 'not-found'
  | 'invalid-request'
  | 'invalid-option'
  | 'empty-input'
  | 'upload-too-large'
  | 'upload-conflict'
  | 'idempotency-conflict'
  | 'too-many-jobs'
  | 'no-result'
  | 'not-retryable'
  | 'storage-full'
  | 'unavailable';

/**
 * Every operation on jobs; REST and gRPC only translate to it. `owner` is the name of the caller's API key, and another
 * owner's job is `not-found`.
 */
export interface Jobs extends ResultReader {
  /** Resolves once the job would survive a crash. */
  submit(owner: string, files: IncomingFiles, request: JobRequest): Promise<Job>;
  get(owner: string, id: string): Promise<Job>;
  /** Newest first. */
  list(owner: string, page: JobListRequest): Promise<ResultPage<Job>>;
  /** The job now, then after each change, until it ends. */
  watch(owner: string, id: string, signal: AbortSignal): AsyncIterable<Job>;
  /** Leaves a job that has ended as it is. */
  cancel(owner: string, id: string): Promise<Job>;
  /** Runs a failed or cancelled job again, keeping its finished parts. Throws `not-retryable` for any other job. */
  retry(owner: string, id: string): Promise<Job>;
  /** If the job is in a collection, the files that the collection uses are kept. */
  delete(owner: string, id: string): Promise<void>;
  /** An input as it was uploaded. `index` counts from 0. */
  input(owner: string, id: string, index: number): Promise<StoredFile & { name: string }>;

  collections: Collections;
  uploads: Uploads;
  /** Throws `unavailable` within seconds unless the queue and the store accept writes. */
  checkReady(): Promise<void>;
  /** Throws `unavailable` unless the store can be read. Serving jobs and results needs nothing else. */
  checkReadable(): Promise<void>;
}

export interface Uploads {
  create(owner: string, upload: Pick<Upload, 'id' | 'size' | 'metadata'>): Promise<Upload>;
  get(owner: string, id: string): Promise<Upload>;
  declareSize(owner: string, id: string, size: number): Promise<void>;
  /** Keeps what arrived even if `body` throws. Resolves to the new offset. */
  append(owner: string, id: string, offset: number, body: AsyncIterable<Uint8Array>): Promise<number>;
  delete(owner: string, id: string): Promise<void>;
  /** Makes one job of finished uploads, such as the volumes of a set. Repeating the call returns the same job. */
  submit(owner: string, ids: string[], request: JobRequest): Promise<Job>;
}
