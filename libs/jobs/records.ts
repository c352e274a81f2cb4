import { UnreelError } from '../model/diagnostics/error.ts';
import type { Counts } from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';
import type { Job, JobState } from './jobs.ts';
import { nullIfMissing, readWhole, type Store } from './store/store.ts';

const RECORD_VERSION = 1;

export interface JobInput {
  name: string;
  bytes: number;
  upload: string;
}

export interface JobRecord {
  id: string;
  owner: string;
  inputs: JobInput[];
  options: Options;
  packed?: true;
  collection?: { id: string; name: string };
  createdAt: string;
  /** The store key of the claim on its idempotency key. */
  idempotencyClaim: string | null;
  /** Equal for two requests that ask for the same thing. */
  fingerprint: string;
}

export interface Start {
  startedAt: string;
}

/** The state of a job, apart from its outcome. */
export interface Status {
  job: JobRecord;
  startedAt: string | null;
  done: Done;
}

/** Stored when a job's deletion begins. The sweep removes no file of a job without it. */
export interface Deletion {
  job: JobRecord;
  endedAt: string | null;
}

export interface Outcome {
  state: Exclude<JobState, 'queued' | 'running'>;
  counts: Counts | null;
  error: Job['error'];
  endedAt: string;
  status: Status;
}

export type Ending = Pick<Outcome, 'state' | 'counts' | 'error'>;

/** How far a job has come. */
export type Done = Pick<Job['progress'], 'percent' | 'bytes' | 'documents'>;

export const NOTHING_DONE: Done = { percent: 0, bytes: 0, documents: 0 };

/** Ties an upload or an idempotency key to one job. */
export interface Claim {
  jobId: string;
}

export const hasResult = (outcome: Outcome | null): boolean =>
  outcome?.state === 'succeeded' || outcome?.state === 'partial';

/** A job without a result keeps its finished parts for a retry, unless it failed for lack of space. */
export const dropsParts = (outcome: Outcome): boolean => outcome.error?.code === 'storage-full';

export const totalBytes = (job: JobRecord): number => job.inputs.reduce((sum, input) => sum + input.bytes, 0);

export const encodeRecord = (record: object): Uint8Array =>
  Buffer.from(`${JSON.stringify({ formatVersion: RECORD_VERSION, ...record })}\n`);

export async function readRecord<T extends object>(store: Store, key: string): Promise<T | null> {
  const bytes = await readWhole(store, key).catch(nullIfMissing);
  if (!bytes) return null;
  const { formatVersion, ...record } = JSON.parse(bytes.toString());
  if (formatVersion > RECORD_VERSION) {
    throw new UnreelError('unavailable', 'This was stored by a later version of Unreel. Upgrade to read it.');
  }
  return record;
}

/** Stores `record` unless the key exists, and resolves to whichever is stored. */
export async function writeOnce<T extends object>(store: Store, key: string, record: T): Promise<T> {
  if (await store.create(key, encodeRecord(record))) return record;
  return (await readRecord<T>(store, key)) ?? writeOnce(store, key, record);
}

export const mark = (store: Store, key: string): Promise<void> => store.write(key, new Uint8Array());
