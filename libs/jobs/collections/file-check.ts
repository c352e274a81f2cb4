// A check of a collection's stored files. It runs in the process that was asked, and writes its progress to the store.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Problem } from '../../collection/verify/listings.ts';
import { verify } from '../../collection/verify/verify.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { JobsContext } from '../context.ts';
import { COLLECTION, headAt } from '../membership/layout.ts';
import { encodeRecord, readRecord } from '../records.ts';
import type { FileCheck } from '../review.ts';
import type { Store } from '../store/store.ts';
import { filesOfState } from './listed-files.ts';
import { type State, versionGone } from './state.ts';

const PROGRESS_EVERY_MS = 1000;
/** A check that has written no progress for this long has died with its process. */
const SILENCE_MS = 60_000;
const PROBLEMS_LISTED = 1000;

interface Attempt {
  files: number;
  total: number;
  updatedAt: string;
  error?: string;
}

export const lastFileCheck = (store: Store, id: string): Promise<FileCheck['last']> =>
  readRecord(store, COLLECTION.fileCheck(id));

export async function fileCheckOf(store: Store, id: string): Promise<FileCheck> {
  // In this order, a check that ends meanwhile is either still running or the last.
  const attempt = await readRecord<Attempt>(store, COLLECTION.fileCheckAttempt(id));
  const last = await lastFileCheck(store, id);
  if (!attempt) return { running: null, error: null, last };
  const { files, total, updatedAt } = attempt;
  const isSilent = Date.now() - Date.parse(updatedAt) > SILENCE_MS;
  const error = attempt.error ?? (isSilent ? 'The check was interrupted. Start it again.' : null);
  return { running: error ? null : { files, total }, error, last };
}

export async function startFileCheck(
  { journal: { store }, log }: JobsContext,
  id: string,
  state: State,
): Promise<void> {
  if ((await fileCheckOf(store, id)).running) return;
  const { version } = state.head;
  const progress = { files: 0, total: 0 };
  const record = (error?: string): Promise<void> =>
    store.write(
      COLLECTION.fileCheckAttempt(id),
      encodeRecord({ ...progress, updatedAt: new Date().toISOString(), error } satisfies Attempt),
    );

  async function check(): Promise<FileCheck['last'] & object> {
    const problems: Problem[] = [];
    const verification = await verify(filesOfState(state), {
      onProgress: (files, total) => Object.assign(progress, { files, total }),
      onProblems: (batch) => void problems.push(...batch.slice(0, PROBLEMS_LISTED - problems.length)),
    });
    // The files of a version that was cleared away during the check only seem to be lost.
    if (!verification.intact && !(await store.stat(COLLECTION.stateRecord(id, state.head.state)))) throw versionGone();
    return { ...verification, version, endedAt: new Date().toISOString(), problems };
  }

  async function run(): Promise<void> {
    const checking = check();
    const ended = checking.then(
      () => true,
      () => true,
    );
    try {
      while (!(await Promise.race([ended, sleep(PROGRESS_EVERY_MS, false, { ref: false })]))) await record();
      await store.write(COLLECTION.fileCheck(id), encodeRecord(await checking));
      await store.remove(COLLECTION.fileCheckAttempt(id));
    } catch (err) {
      log.warn({ collection: id, err }, 'A check of the stored files failed');
      await record(err instanceof UnreelError ? err.message : 'The check failed. The service’s log has the cause.');
    }
    const isDeleted = !(await headAt(store, id, version));
    if (isDeleted) await store.removeAll(COLLECTION.review(id));
  }

  await record();
  run().catch((err) => log.warn({ collection: id, err }, 'Cannot record a check of the stored files'));
}
