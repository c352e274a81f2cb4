// A check of a collection's stored files. It runs in the process that was asked, and writes its progress to the store.
import type { Problem } from '../../collection/verify/listings.ts';
import { verify } from '../../collection/verify/verify.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { JobsContext } from '../context.ts';
import { COLLECTION } from '../membership/layout.ts';
import { encodeRecord, readRecord } from '../records.ts';
import type { FileCheck } from '../review.ts';
import type { Store } from '../store/store.ts';
import { cleanUpIfDeleted, hasFallenSilent, startHeartbeat } from './heartbeat.ts';
import { filesOfState } from './listed-files.ts';
import { type State, versionGone } from './state.ts';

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
  const error = attempt.error ?? (hasFallenSilent(updatedAt) ? 'The check was interrupted. Start it again.' : null);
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

  const cannotRecord = (err: unknown): void =>
    log.warn({ collection: id, err }, 'Cannot record a check of the stored files');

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
    const stopHeartbeat = startHeartbeat(() => record().catch(cannotRecord));
    try {
      await store.write(COLLECTION.fileCheck(id), encodeRecord(await check().finally(stopHeartbeat)));
      await store.remove(COLLECTION.fileCheckAttempt(id));
    } catch (err) {
      log.warn({ collection: id, err }, 'A check of the stored files failed');
      await record(err instanceof UnreelError ? err.message : 'The check failed. The service’s log has the cause.');
    }
    await cleanUpIfDeleted(store, id, version);
  }

  await record();
  run().catch(cannotRecord);
}
