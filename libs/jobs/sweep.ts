import { prune } from './collections/prune.ts';
import type { JobsContext } from './context.ts';
import { INDEX, JOB, UPLOAD } from './layout.ts';
import { COLLECTION_INDEX, parseJoining } from './membership/layout.ts';
import { announceExpiry, finishDropping } from './membership/life.ts';
import { type Claim, dropsParts, readRecord } from './records.ts';
import { lastSegment } from './segments.ts';
import { collect, firstKeys, hasCode } from './store/store.ts';

/** A non-resumable upload that has not grown for this long was cut off by a crash. */
const CUT_OFF_MS = 6 * 3_600_000;

/**
 * Finishes whatever a crash left half done, and removes what has expired. Any number of processes may sweep at once.
 * Without `retentionMs`, results and resumable uploads never expire.
 */
export async function sweep(context: JobsContext, retentionMs: number | undefined, now = Date.now()): Promise<void> {
  const { journal, queue, log } = context;
  // One unreadable job must not hold up the others, but an outage ends the sweep.
  const each = async (ids: Iterable<string>, field: string, visit: (id: string) => Promise<unknown>): Promise<void> => {
    for (const id of ids) {
      await visit(id).catch((err) => {
        if (hasCode(err, 'unavailable')) throw err;
        log.error({ [field]: id, err }, 'Cannot sweep');
      });
    }
  };
  await each(await journal.ids(INDEX.deleted), 'jobId', async (id) =>
    journal.finishDeleting(id, !(await queue.has(id))),
  );
  const open = new Set([...(await journal.ids(INDEX.open)), ...(await journal.ids(INDEX.waiting))]);
  await each(open, 'jobId', (id) => requeue(context, id));
  await each(await journal.ids(INDEX.loose), 'upload', (upload) => expireUpload(context, upload, retentionMs, now));
  const { store } = journal;
  await each(await journal.ids(COLLECTION_INDEX.dropped), 'collection', (id) => finishDropping(store, id));
  const joining = (await collect(store.list(COLLECTION_INDEX.joining))).map((key) => parseJoining(key).collection);
  await each(new Set(joining), 'collection', (id) => queue.addCollection(id));
  await each(await journal.ids(COLLECTION_INDEX.ocr), 'collection', (id) => queue.addOcr(id));
  await each(await journal.ids(COLLECTION_INDEX.merged), 'collection', (id) => prune(store, id, now));
  if (retentionMs === undefined) return;
  const firstKept = INDEX.endedEntry(new Date(Math.max(0, Math.floor(now - retentionMs))), '');
  for await (const key of journal.store.list(INDEX.ended)) {
    if (key >= firstKept) break;
    await each([INDEX.endedId(key)], 'jobId', (id) => expireJob(context, id, key));
  }
}

async function requeue(context: JobsContext, id: string): Promise<void> {
  const { journal, queue, log } = context;
  if (await queue.has(id)) return;
  const [job, outcome] = await Promise.all([journal.request(id), journal.outcome(id)]);
  if (job && !outcome) {
    await journal.publish(job);
    await queue.addJob(job);
    log.info({ jobId: id }, 'Job queued again from the store');
  } else if (job && outcome && dropsParts(outcome)) {
    // Only the job's own task removes its parts. If the sweep did, it could remove those of a retry as well.
    await queue.addJob(job);
  } else if ((await journal.tidy(id, true)) === 'missing') await giveUpOn(context, id);
}

/** Handles an indexed job whose request is missing. Nobody asked to delete it, so its other files are kept. */
async function giveUpOn({ journal: { store }, log }: JobsContext, id: string): Promise<void> {
  const [left] = await firstKeys(store, JOB.all(id), 1);
  if (left) return log.warn({ jobId: id }, `${JOB.request(id)} is missing. Restore it, or remove ${JOB.all(id)}`);
  await Promise.all([INDEX.waiting, INDEX.open].map((index) => store.remove(index + id)));
}

async function expireJob({ journal, log }: JobsContext, id: string, entry: string): Promise<void> {
  const [job, outcome] = await Promise.all([journal.request(id), journal.outcome(id)]);
  // The entry may be from before a retry.
  if (job && outcome && entry === INDEX.endedEntry(new Date(outcome.endedAt), id)) {
    await announceExpiry(journal.store, job, outcome);
    await journal.erase(await journal.forget(job), true);
    log.info({ jobId: id }, 'Job expired');
  }
  await journal.store.remove(entry);
}

async function expireUpload(
  { journal }: JobsContext,
  upload: string,
  retentionMs: number | undefined,
  now: number,
): Promise<void> {
  const { store } = journal;
  const lifeMs = (await store.stat(UPLOAD.record(upload))) ? retentionMs : CUT_OFF_MS;
  if (lifeMs === undefined) return;
  const latest = (await lastSegment(store, upload)) ?? (await store.stat(INDEX.loose + upload));
  if (!latest || now - latest.modified.getTime() < lifeMs) return;

  const claim = await readRecord<Claim>(store, UPLOAD.claim(upload));
  const job = claim && (await journal.request(claim.jobId));
  // A process has made a job of the upload but has not published it, and may have died.
  if (job) return journal.publish(job);
  await store.removeAll(UPLOAD.all(upload));
  await store.remove(INDEX.loose + upload);
}
