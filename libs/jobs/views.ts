// Reads jobs for clients. An outcome and a progress object each contain the whole job, so one read is usually enough.

import pLimit from 'p-limit';
import { hasEnded, type Job, type JobListRequest, type ResultPage } from './jobs.ts';
import { INDEX, JOB, lastStep } from './layout.ts';
import { COLLECTION, findCollection } from './membership/layout.ts';
import {
  type JobRecord,
  NOTHING_DONE,
  type Outcome,
  readRecord,
  type Start,
  type Status,
  totalBytes,
} from './records.ts';
import { optionsOf, readOutcome } from './result/upgrade.ts';
import { collect, firstKeys, type Store } from './store/store.ts';

/** A listing that filters by state stops after reading this many jobs, and returns a short result page. */
const MAX_SCANNED = 1000;

export interface Found {
  status: Status;
  outcome: Outcome | null;
}

export const unstarted = (job: JobRecord): Found => ({
  status: { job, startedAt: null, done: NOTHING_DONE },
  outcome: null,
});

export function viewOf({ status: { job, startedAt, done }, outcome }: Found): Job {
  const total = totalBytes(job);
  const { percent, bytes, documents } = outcome?.counts ? { percent: 100, bytes: total, ...outcome.counts } : done;
  return {
    id: job.id,
    state: outcome?.state ?? (startedAt ? 'running' : 'queued'),
    inputs: job.inputs.map(({ name, bytes }) => ({ name, bytes })),
    options: optionsOf(job),
    packed: job.packed ?? false,
    collection: job.collection?.name ?? null,
    progress: { percent, bytes, totalBytes: total, documents },
    counts: outcome?.counts ?? null,
    error: outcome?.error ?? null,
    createdAt: job.createdAt,
    startedAt,
    endedAt: outcome?.endedAt ?? null,
  };
}

/**
 * The key of the object that has the job's latest state; it changes whenever the job does. A job's keys sort as
 * request, outcome, progress (the greatest first), so a listing of two keys finds it. Null if the job has no request.
 */
export async function latestKey(store: Store, id: string): Promise<string | null> {
  const [first, second] = await firstKeys(store, JOB.all(id), 2);
  return first === JOB.request(id) ? (second ?? first) : null;
}

/** How often to poll a job. A poll costs one request, and a second if the job has changed. */
export const lookEveryMs = (store: Store): number => (store.remote ? 1500 : 250);

/** Reads the job from the object at `key`, or from several if that one is gone or does not describe the job. */
export async function readJob(store: Store, id: string, key: string | null): Promise<Found | null> {
  if (key === JOB.request(id)) {
    const job = await readRecord<JobRecord>(store, key);
    return job && unstarted(job);
  }
  if (key === JOB.outcome(id)) {
    const outcome = await readOutcome(store, id);
    if (outcome) return { status: outcome.status, outcome };
  } else if (key?.startsWith(JOB.progress(id))) {
    const progress = await readRecord<{ status?: Status }>(store, key);
    if (progress?.status) return { status: progress.status, outcome: null };
  }
  return readAllRecords(store, id);
}

export const findJob = async (store: Store, id: string): Promise<Found | null> =>
  readJob(store, id, await latestKey(store, id));

async function readAllRecords(store: Store, id: string): Promise<Found | null> {
  const job = await readRecord<JobRecord>(store, JOB.request(id));
  if (!job) return null;
  // Progress is read before the outcome, because it is removed after the outcome is written.
  const [latest] = await firstKeys(store, JOB.progress(id), 1);
  const progress = latest ? await readRecord<{ status?: Status }>(store, latest) : null;
  const [outcome, start] = await Promise.all([readOutcome(store, id), readRecord<Start>(store, JOB.start(id))]);
  const started = { job, startedAt: start?.startedAt ?? null, done: NOTHING_DONE };
  return { status: outcome?.status ?? progress?.status ?? started, outcome };
}

export const idsIn = async (store: Store, index: string): Promise<string[]> =>
  (await collect(store.list(index))).map(lastStep);

async function listedKeys(store: Store, owner: string, request: JobListRequest, count: number): Promise<string[]> {
  const { cursor, collection } = request;
  if (collection === undefined)
    return firstKeys(store, INDEX.owned(owner), count, cursor && INDEX.ownedEntry(owner, cursor));
  const found = await findCollection(store, owner, collection);
  return found ? firstKeys(store, COLLECTION.jobs(found.id), count, cursor && COLLECTION.job(found.id, cursor)) : [];
}

/** The indexes show which object to read for a waiting or ended job, so each of those costs one request. */
export async function listJobs(store: Store, owner: string, request: JobListRequest): Promise<ResultPage<Job>> {
  const { limit, states } = request;
  const most = states ? Math.max(limit, MAX_SCANNED) : limit;
  const keys = await listedKeys(store, owner, request, most + 1);
  const ids = keys.slice(0, most).map(INDEX.ownedId);
  const idSet = async (index: string): Promise<Set<string>> => new Set(await idsIn(store, index));
  const [open, waiting] = await Promise.all([idSet(INDEX.open), idSet(INDEX.waiting)]);

  const wantsEnded = states?.some(hasEnded) ?? true;
  const read = async (id: string): Promise<Found | null> => {
    if (waiting.has(id)) return readJob(store, id, JOB.request(id));
    if (open.has(id)) return findJob(store, id);
    return wantsEnded ? readJob(store, id, JOB.outcome(id)) : null;
  };
  const items: Job[] = [];
  let scanned = 0;
  while (scanned < ids.length && items.length < limit) {
    const batch = ids.slice(scanned, scanned + limit - items.length);
    const jobs = (await pLimit(16).map(batch, read)).flatMap((found) => (found ? viewOf(found) : []));
    items.push(...jobs.filter((job) => states?.includes(job.state) ?? true));
    scanned += batch.length;
  }
  return { items, next: scanned < keys.length ? (ids[scanned - 1] ?? null) : null };
}
