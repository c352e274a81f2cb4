// The keys of everything in the store. Later releases must open it, so add keys but never move one.
import { createHash, randomUUID } from 'node:crypto';

/** Turns values that clients choose into text that is safe in a key. */
export const digest = (...values: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(values)).digest('hex').slice(0, 40);

export const hexTime = (ms: number): string => ms.toString(16).padStart(12, '0');

/** A version 7 UUID (RFC 9562), which sorts by time. */
export function newJobId(now: Date): string {
  const time = hexTime(now.getTime());
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
}

export const isJobId = (id: string): boolean => /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(id);

/**
 * Complements each hex digit. Stores list keys in ascending order only, so this makes the greatest value come first.
 * Applying it twice gives the original.
 */
export const reversed = (hex: string): string =>
  hex.replace(/[0-9a-f]/g, (digit) => (15 - Number.parseInt(digit, 16)).toString(16));

/** Groups time-ordered names in a folder for each three days, so that listing a few does not read them all. */
export const sharded = (name: string): string => `${name.slice(0, 5)}/${name}`;

export const lastStep = (key: string): string => key.slice(key.lastIndexOf('/') + 1);

export const JOB = {
  all: (id: string): string => `jobs/${id}/`,
  request: (id: string): string => `jobs/${id}/job.json`,
  start: (id: string): string => `jobs/${id}/start.json`,
  outcome: (id: string): string => `jobs/${id}/outcome.json`,
  result: (id: string): string => `jobs/${id}/result/`,
  progress: (id: string): string => `jobs/${id}/progress/`,
  progressAt: (id: string, percent: number): string =>
    JOB.progress(id) + reversed(percent.toString(16).padStart(2, '0')),
  /** Sorts after every percent. */
  progressAtStart: (id: string): string => `${JOB.progress(id)}start`,
  /**
   * The sizes and CRCs of the result's files. `latestKey` needs this, and any new key of a job, to sort after progress.
   */
  sums: (id: string): string => `jobs/${id}/sums/`,
  /** A marker for each end of the job whose webhook message has been put in the outbox. */
  announced: (id: string): string => `jobs/${id}/told/`,
  // The keys under work/ are needed only until the job has a result.
  work: (id: string): string => `jobs/${id}/work/`,
  scratch: (id: string): string => `jobs/${id}/work/scratch/`,
  begun: (id: string): string => `jobs/${id}/work/begun/`,
  clock: (id: string): string => `jobs/${id}/work/clock.json`,
  plan: (id: string): string => `jobs/${id}/work/plan.json`,
  done: (id: string): string => `jobs/${id}/work/done/`,
};

export const UPLOAD = {
  all: (id: string): string => `uploads/${id}/`,
  record: (id: string): string => `uploads/${id}/upload.json`,
  claim: (id: string): string => `uploads/${id}/claim.json`,
  segments: (id: string): string => `uploads/${id}/bytes/`,
  segment: (id: string, offset: number): string =>
    UPLOAD.segments(id) + reversed(offset.toString(16).padStart(14, '0')),
  offsetOf: (key: string): number => Number.parseInt(reversed(lastStep(key)), 16),
};

export const OUTBOX = 'outbox/';

export const idempotencyClaim = (owner: string, key: string): string => `idempotency/${digest(owner, key)}.json`;

/** Empty objects whose keys let listing and sweeping read only what they need. */
export const INDEX = {
  /** Jobs that still have work or cleanup to do. */
  open: 'index/open/',
  waiting: 'index/waiting/',
  /** Jobs that are being deleted. Unlike the other entries, each holds JSON: a `Deletion`. */
  deleted: 'index/deleted/',
  /** Uploads that are not part of a job. */
  loose: 'index/loose/',
  /** An owner's jobs, newest first. */
  owned: (owner: string): string => `index/owned/${digest(owner)}/`,
  ownedEntry: (owner: string, id: string): string => INDEX.owned(owner) + sharded(reversed(id)),
  ownedId: (key: string): string => reversed(lastStep(key)),
  /** Jobs in the order they ended. */
  ended: 'index/ended/',
  endedEntry: (at: Date, id: string): string => INDEX.ended + sharded(`${hexTime(at.getTime())}_${id}`),
  endedId: (key: string): string => key.slice(key.indexOf('_') + 1),
};
