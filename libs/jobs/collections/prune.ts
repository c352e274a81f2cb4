// Clears away what no version of a collection needs any more. Any number of processes may do so at once.
import { lastStep } from '../layout.ts';
import { COLLECTION, COLLECTION_INDEX, type Head, headAt, latestHead, parseJoining } from '../membership/layout.ts';
import { releaseJob } from '../membership/life.ts';
import { mark } from '../records.ts';
import { Results } from '../result/results.ts';
import { collect, type Store } from '../store/store.ts';
import { jobAt, State } from './state.ts';

/** How long a version outlasts the next, for those who are still reading it. */
export const STATE_GRACE_MS = 15 * 60_000;

/** Newest first. A removal ends all versions before it at once. */
async function liveHeads(store: Store, id: string, latest: Head, now: number): Promise<Head[]> {
  const heads = [latest];
  for (let next = latest; now - Date.parse(next.updatedAt) <= STATE_GRACE_MS; ) {
    const head = next.version > 1 && (await headAt(store, id, next.version - 1));
    if (!head || (head.removals ?? 0) < (latest.removals ?? 0)) break;
    heads.push(head);
    next = head;
  }
  return heads;
}

/** After a removal: the files and the jobs' results that only the removed medium needed. */
async function purge(store: Store, id: string): Promise<void> {
  // In this order, a job that joins meanwhile is either still joining or in the latest version.
  const jobs = new Set((await collect(store.list(COLLECTION.held(id)))).map(lastStep));
  for await (const key of store.list(COLLECTION_INDEX.joiningOf(id))) jobs.delete(parseJoining(key).job);
  const head = (await latestHead(store, id)) as Head;
  const isOfEarlierRemoval = (name: string): boolean => Number(name.split('.')[1] ?? 0) < (head.removals ?? 0);
  const composed = new Set(
    (await collect(store.list(COLLECTION.composed(id)))).map(lastStep).filter(isOfEarlierRemoval),
  );
  for await (const locations of (await new State(store, new Results(store), id, head).locations()).all()) {
    for (const { at } of locations) if (!jobs.delete(jobAt(at) ?? '')) composed.delete(lastStep(at));
  }
  for (const name of composed) await store.remove(COLLECTION.composedFile(id, name));
  for (const job of jobs) await releaseJob(store, id, job);
  await mark(store, COLLECTION.purged(id, head.removals ?? 0));
}

/** Removes the versions that were overtaken long enough ago, and those that lost a race. */
export async function prune(store: Store, id: string, now: number): Promise<void> {
  const latest = await latestHead(store, id);
  if (!latest) return store.remove(COLLECTION_INDEX.merged + id);
  const heads = await liveHeads(store, id, latest, now);
  const needed = new Set<string>();
  for (const head of heads) {
    const state = new State(store, new Results(store), id, head);
    // An earlier version may have been cleared away by a process whose clock is ahead.
    const record = await state
      .record()
      .catch((error) => (head !== latest && error.code === 'version-gone' ? null : Promise.reject(error)));
    for (const [key] of Object.values(record?.pieces ?? {}).flat()) needed.add(COLLECTION.all(id) + key);
  }
  let isMerging = false;
  for (const prefix of [COLLECTION.states(id), COLLECTION.pieces(id)]) {
    for (const key of await collect(store.list(prefix))) {
      const [state = ''] = key.slice(prefix.length).split('/');
      if (needed.has(key) || heads.some((head) => head.state === state)) continue;
      if (Number.parseInt(state, 10) > latest.version) isMerging = true;
      else await store.remove(key);
    }
  }
  if (latest.removals && !(await store.stat(COLLECTION.purged(id, latest.removals)))) await purge(store, id);
  if (heads.length === 1 && !isMerging) await store.remove(COLLECTION_INDEX.merged + id);
}
