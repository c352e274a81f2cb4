// How a collection starts, is told of its jobs' ends, and is cleared away.
import { randomUUID } from 'node:crypto';
import { checkOptions } from '../../collection/merge/admission.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { JobRequest } from '../jobs.ts';
import { JOB, lastStep } from '../layout.ts';
import { encodeRecord, type JobRecord, mark, type Outcome, readRecord, writeOnce } from '../records.ts';
import { collect, hasCode, type Store } from '../store/store.ts';
import {
  COLLECTION,
  COLLECTION_INDEX,
  type CollectionRecord,
  collectionOf,
  findCollection,
  type Head,
  latestHead,
  NAME_PATTERN,
  NAME_RULE,
} from './layout.ts';

/** How long a state outlasts the next, for those who are still reading or paging through it. */
export const STATE_GRACE_MS = 15 * 60_000;

/** Throws unless such a job can join the collection that it names. */
export async function checkJoinable(store: Store, owner: string, { collection, options }: JobRequest): Promise<void> {
  if (collection === undefined) return;
  if (!NAME_PATTERN.test(collection)) throw new UnreelError('invalid-option', `${NAME_RULE}.`);
  checkOptions((await findCollection(store, owner, collection))?.options ?? {}, options, 'this job');
}

/** The collection that a job names, which is started if need be. */
export async function collectionFor(
  store: Store,
  owner: string,
  request: JobRequest,
): Promise<JobRecord['collection']> {
  const { collection: name, options } = request;
  if (name === undefined) return undefined;
  await checkJoinable(store, owner, request);
  const standing = await writeOnce<CollectionRecord>(store, COLLECTION.record(owner, name), {
    id: randomUUID(),
    name,
    owner,
    options: { biblio: options.biblio, tiffTags: options.tiffTags },
    createdAt: new Date().toISOString(),
  });
  checkOptions(standing.options, options, 'this job');
  return { id: standing.id, name };
}

/** Comes before the outcome is written, so that no crash can leave a job ended and its collection untold. */
export async function announceEnd(store: Store, job: JobRecord, { state, endedAt }: Outcome): Promise<void> {
  if (!job.collection || state === 'cancelled') return;
  const { id } = job.collection;
  await Promise.all([
    mark(store, COLLECTION.held(id) + job.id),
    mark(store, COLLECTION_INDEX.joiningEntry(id, job.id, endedAt)),
  ]);
}

/** Makes a collection unknown. Its files stay until `eraseCollection`, which the sweep calls if nobody else does. */
export async function forgetCollection(store: Store, record: CollectionRecord): Promise<void> {
  // Deleting is how a full store is emptied, so it must not depend on a write.
  await store.write(COLLECTION_INDEX.dropped + record.id, encodeRecord(record)).catch((error) => {
    if (!hasCode(error, 'storage-full')) throw error;
  });
  await unname(store, record);
}

async function unname(store: Store, { id, owner, name }: CollectionRecord): Promise<void> {
  // By now the name may be another's.
  if ((await findCollection(store, owner, name))?.id === id) await store.remove(COLLECTION.record(owner, name));
}

export async function eraseCollection(store: Store, id: string): Promise<void> {
  for (const job of (await collect(store.list(COLLECTION.held(id)))).map(lastStep)) {
    if (!(await store.stat(JOB.request(job)))) await store.removeAll(JOB.all(job));
  }
  await store.removeAll(COLLECTION.all(id));
  await store.removeAll(COLLECTION_INDEX.joiningOf(id));
  await store.remove(COLLECTION_INDEX.merged + id);
  await store.remove(COLLECTION_INDEX.dropped + id);
}

export async function finishDropping(store: Store, id: string): Promise<void> {
  const record = await readRecord<CollectionRecord>(store, COLLECTION_INDEX.dropped + id);
  if (!record) return;
  await unname(store, record);
  await eraseCollection(store, id);
}

/** True, and what a merge or a job wrote after the deletion is removed, if the job's collection is gone. */
export async function clearIfDeleted(store: Store, job: JobRecord): Promise<boolean> {
  if (!job.collection || (await collectionOf(store, job))) return false;
  await eraseCollection(store, job.collection.id);
  return true;
}

/** Removes the states that were overtaken long enough ago, and those that never stood. */
export async function pruneStates(store: Store, id: string, now: number): Promise<void> {
  const latest = await latestHead(store, id);
  const prefix = COLLECTION.states(id);
  const states = new Set(
    (await collect(store.list(prefix))).map((key) => key.slice(prefix.length).split('/')[0] ?? ''),
  );
  const headAt = (version: number): Promise<Head | null> => readRecord(store, COLLECTION.head(id, version));
  let left = 0;
  for (const state of states) {
    if (state === latest?.state) continue;
    const version = Number.parseInt(state, 10);
    const [own, next] = await Promise.all([headAt(version), headAt(version + 1)]);
    const isOld = next !== null && now - Date.parse(next.updatedAt) > STATE_GRACE_MS;
    if (own && (own.state !== state || isOld)) await store.removeAll(COLLECTION.state(id, state));
    else left++;
  }
  if (left === 0) await store.remove(COLLECTION_INDEX.merged + id);
}
