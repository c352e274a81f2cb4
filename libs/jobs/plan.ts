// Whether the unfinished work of a job can be continued. It can if this release planned it and none of it has been
// removed to free space. Otherwise the job is planned again from its input, so the form of a part may change freely
// between releases.
import { VERSION } from '../model/version.ts';
import { JOB } from './layout.ts';
import { readRecord, writeOnce } from './records.ts';
import type { Store } from './store/store.ts';
import { latestKey } from './views.ts';

/** Stored before a job's first step runs. */
export interface Plan {
  release: string;
  /** Fixed here so that a worker with other settings, repeating the planning step, cuts the same parts. */
  partBytes: number;
}

/** Null if the job has no work that this process can continue. */
export async function currentPlan(store: Store, id: string): Promise<Plan | null> {
  const plan = await readRecord<Plan>(store, JOB.plan(id));
  return plan?.release === VERSION ? plan : null;
}

/** Tasks that belong to the discarded plan stop without failing the job. */
export const discardPlan = (store: Store, id: string): Promise<void> => store.remove(JOB.plan(id));

/**
 * Removes whatever an earlier run left, and starts afresh. No task of that run may still be writing. Resolves to null
 * if the job has ended or been deleted.
 */
export async function newPlan(store: Store, id: string, partBytes: number): Promise<Plan | null> {
  const latest = await latestKey(store, id);
  if (latest === null || latest === JOB.outcome(id)) return null;
  if (latest !== JOB.request(id)) {
    await discardPlan(store, id);
    for (const prefix of [JOB.work, JOB.result, JOB.sums, JOB.progress]) await store.removeAll(prefix(id));
    await store.remove(JOB.start(id));
  }
  return writeOnce(store, JOB.plan(id), { release: VERSION, partBytes });
}
