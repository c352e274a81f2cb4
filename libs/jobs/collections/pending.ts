// The jobs of a collection that are not in it.
import pLimit from 'p-limit';
import type { LeftOut } from '../collections.ts';
import { INDEX, JOB, lastStep, reversed } from '../layout.ts';
import { COLLECTION, type LeftOutRecord } from '../membership/layout.ts';
import { type Outcome, readRecord } from '../records.ts';
import { collect, type Store } from '../store/store.ts';
import { idsIn } from '../views.ts';

const READS_AT_ONCE = 8;

/** The ids of those that are queued or running. */
export async function convertingJobs(store: Store, id: string): Promise<string[]> {
  const open = new Set(await idsIn(store, INDEX.open));
  if (open.size === 0) return [];
  const waiting = new Set(await idsIn(store, INDEX.waiting));
  const own = (await idsIn(store, COLLECTION.jobs(id))).map(reversed).filter((job) => open.has(job));
  // A job stays in that index until it has been tidied up.
  const hasEnded = await pLimit(READS_AT_ONCE).map(
    own,
    async (job) => !waiting.has(job) && store.stat(JOB.outcome(job)),
  );
  return own.filter((_, at) => !hasEnded[at]);
}

/** Deleting such a job is one way to say that it does not belong. Its expiry says nothing. */
export async function leftOutJobs(store: Store, id: string): Promise<LeftOut[]> {
  const keys = await collect(store.list(COLLECTION.leftOut(id)));
  const found = await pLimit(READS_AT_ONCE).map(keys, async (key) => {
    const record = await readRecord<LeftOutRecord>(store, key);
    if (!record) return [];
    const { hasExpired, ...leftOut } = record;
    const job = lastStep(key);
    if (hasExpired) return leftOut;
    // A job without an outcome is being retried, and a cancellation may have lost its race with the last step.
    const outcome = (await store.stat(JOB.request(job))) && (await readRecord<Outcome>(store, JOB.outcome(job)));
    return outcome && (leftOut.error.code !== 'cancelled' || outcome.state === 'cancelled') ? leftOut : [];
  });
  return found.flat();
}
