// An export is made while it downloads, and a download can say neither how far it is nor why it broke off. So the
// latest export of each format writes both to the store, where any API process can read them.
import { setTimeout as sleep } from 'node:timers/promises';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { JobsContext } from '../context.ts';
import { COLLECTION, headAt } from '../membership/layout.ts';
import { encodeRecord, readRecord } from '../records.ts';
import type { ExportStatus, ExportWriter } from '../review.ts';
import { collect, type Store } from '../store/store.ts';
import { filesOfState } from './listed-files.ts';
import type { State } from './state.ts';

const PROGRESS_EVERY_MS = 1000;
/** An export that has written no progress for this long has died with its process. */
const SILENCE_MS = 60_000;

export async function exportsOf(store: Store, id: string): Promise<ExportStatus[]> {
  const keys = await collect(store.list(COLLECTION.exports(id)));
  const records = await Promise.all(keys.map((key) => readRecord<ExportStatus>(store, key)));
  return records
    .filter((status) => status !== null)
    .map((status) =>
      status.state === 'running' && Date.now() - Date.parse(status.updatedAt) > SILENCE_MS
        ? { ...status, state: 'failed', error: 'The export was interrupted.' }
        : status,
    );
}

export async function* recordedExport(
  { journal: { store }, log }: JobsContext,
  id: string,
  state: State,
  format: string,
  write: ExportWriter,
): AsyncGenerator<Uint8Array> {
  const { version } = state.head;
  let share = 0;
  // A store that is full must still be exported.
  const ignore = (err: unknown): void => log.warn({ collection: id, err }, 'Cannot record the progress of an export');
  const record = (outcome: Pick<ExportStatus, 'state' | 'error'>): Promise<void> => {
    const status: ExportStatus = { format, version, share, ...outcome, updatedAt: new Date().toISOString() };
    return store.write(`${COLLECTION.exports(id)}${format}.json`, encodeRecord(status)).catch(ignore);
  };

  const ended = new AbortController();
  const recording = (async () => {
    do await record({ state: 'running', error: null });
    while (await sleep(PROGRESS_EVERY_MS, true, { signal: ended.signal }).catch(() => false));
  })();
  let outcome: Pick<ExportStatus, 'state' | 'error'> = { state: 'cancelled', error: null };
  try {
    yield* write(filesOfState(state), (done, total) => {
      share = total > 0 ? done / total : 0;
    });
    [share, outcome] = [1, { state: 'succeeded', error: null }];
  } catch (error) {
    const cause = error instanceof UnreelError ? error.message : 'The service’s log has the cause.';
    outcome = { state: 'failed', error: cause };
    throw error;
  } finally {
    ended.abort();
    await recording;
    await record(outcome);
    await headAt(store, id, version)
      .then((head) => (head ? undefined : store.removeAll(COLLECTION.review(id))))
      .catch(ignore);
  }
}
