// How a collection starts, is told of its jobs' ends, and is cleared away.
import { randomUUID } from 'node:crypto';
import { checkOptions } from '../../collection/merge/draft.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { LeftOut } from '../collections.ts';
import type { JobRequest } from '../jobs.ts';
import { JOB, lastStep } from '../layout.ts';
import { encodeRecord, type JobRecord, mark, type Outcome, readRecord, writeOnce } from '../records.ts';
import { collect, firstKeys, hasCode, type Store } from '../store/store.ts';
import {
  COLLECTION,
  COLLECTION_INDEX,
  type CollectionRecord,
  collectionOf,
  findCollection,
  type LeftOutRecord,
  NAME_PATTERN,
  NAME_RULE,
} from './layout.ts';

function unlessFull(error: unknown): void {
  if (!hasCode(error, 'storage-full')) throw error;
}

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
  const existing = await writeOnce<CollectionRecord>(store, COLLECTION.record(owner, name), {
    id: randomUUID(),
    name,
    owner,
    options: { biblio: options.biblio, tiffTags: options.tiffTags },
    createdAt: new Date().toISOString(),
  });
  checkOptions(existing.options, options, 'this job');
  return { id: existing.id, name };
}

export function leaveOut(store: Store, id: string, job: JobRecord, error: LeftOut['error']): Promise<void> {
  const record: LeftOut = { job: job.id, inputs: job.inputs.map(({ name }) => name), error };
  return store.write(COLLECTION.leftOut(id) + job.id, encodeRecord(record));
}

/** Comes before the outcome is written, so that no crash can leave a job ended and its collection untold. */
export async function announceEnd(store: Store, job: JobRecord, { state, endedAt }: Outcome): Promise<void> {
  if (!job.collection) return;
  const { id } = job.collection;
  if (state !== 'cancelled') {
    await mark(store, COLLECTION_INDEX.joiningEntry(id, job.id, endedAt));
    await mark(store, COLLECTION.held(id) + job.id);
  } else if (await collectionOf(store, job)) {
    // Cancelling is one way to empty a full store, so it must not depend on this write.
    await leaveOut(store, id, job, { code: 'cancelled', message: 'Its job was cancelled.' }).catch(unlessFull);
  }
}

/** Comes before a job expires. What it failed to give its collection stays open there. */
export async function announceExpiry(store: Store, job: JobRecord, outcome: Outcome): Promise<void> {
  const key = job.collection && COLLECTION.leftOut(job.collection.id) + job.id;
  const record = key && (await readRecord<LeftOutRecord>(store, key));
  if (!key || !record || (record.error.code === 'cancelled' && outcome.state !== 'cancelled')) return;
  await store.write(key, encodeRecord({ ...record, hasExpired: true })).catch(unlessFull);
}

/** Has a job that has ended join a collection which it did not name. */
export async function announceAddition(
  store: Store,
  { id, name }: Pick<CollectionRecord, 'id' | 'name'>,
  job: string,
): Promise<void> {
  await store.write(COLLECTION_INDEX.joiningEntry(id, job, new Date().toISOString()), encodeRecord({ name }));
  await mark(store, COLLECTION.held(id) + job);
  await mark(store, COLLECTION_INDEX.holdersOf(job) + id);
  await mark(store, COLLECTION.job(id, job));
}

/** Whether any collection may point into a job's result. `own` is the one that the job named. */
export async function isHeld(store: Store, job: string, own: string | undefined): Promise<boolean> {
  if (own && (await store.stat(COLLECTION.held(own) + job))) return true;
  return (await firstKeys(store, COLLECTION_INDEX.holdersOf(job), 1)).length > 0;
}

/** The collection no longer needs the result of a job. If the job has been deleted, that goes now. */
export async function releaseJob(store: Store, id: string, job: string): Promise<void> {
  const own = (await readRecord<Outcome>(store, JOB.outcome(job)))?.status?.job.collection?.id;
  const removeIfUnneeded = async (): Promise<void> => {
    const isNeeded = (await store.stat(JOB.request(job))) || (await isHeld(store, job, own === id ? undefined : own));
    if (!isNeeded) await store.removeAll(JOB.all(job));
  };
  await store.remove(COLLECTION_INDEX.holdersOf(job) + id);
  // First so that a crash leaves the mark, and again for a job that was deleted in between.
  await removeIfUnneeded();
  await store.remove(COLLECTION.held(id) + job);
  await removeIfUnneeded();
}

/** Makes a collection unknown. Its files stay until `eraseCollection`, which the sweep calls if nobody else does. */
export async function forgetCollection(store: Store, record: CollectionRecord): Promise<void> {
  // Deleting is how a full store is emptied, so it must not depend on a write.
  await store.write(COLLECTION_INDEX.dropped + record.id, encodeRecord(record)).catch(unlessFull);
  await unname(store, record);
}

async function unname(store: Store, { id, owner, name }: CollectionRecord): Promise<void> {
  // By now the name may be another's.
  if ((await findCollection(store, owner, name))?.id === id) await store.remove(COLLECTION.record(owner, name));
}

export async function eraseCollection(store: Store, id: string): Promise<void> {
  for (const key of await collect(store.list(COLLECTION.held(id)))) await releaseJob(store, id, lastStep(key));
  await store.removeAll(COLLECTION.all(id));
  await store.removeAll(COLLECTION_INDEX.joiningOf(id));
  await store.remove(COLLECTION_INDEX.merged + id);
  await store.remove(COLLECTION_INDEX.ocr + id);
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
