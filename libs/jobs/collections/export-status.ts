// An export is made while it downloads, and a download can say neither how far it is nor why it broke off. So the
// latest export of each format writes both to the store, where any API process can read them.
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { JobsContext } from '../context.ts';
import { COLLECTION } from '../membership/layout.ts';
import { encodeRecord, readRecord } from '../records.ts';
import type { ExportStatus, ExportWriter } from '../review.ts';
import { collect, type Store } from '../store/store.ts';
import { cleanUpIfDeleted, hasFallenSilent, startHeartbeat } from './heartbeat.ts';
import { filesOfState } from './listed-files.ts';
import type { State } from './state.ts';

export async function exportsOf(store: Store, id: string): Promise<ExportStatus[]> {
  const keys = await collect(store.list(COLLECTION.exports(id)));
  const records = await Promise.all(keys.map((key) => readRecord<ExportStatus>(store, key)));
  return records
    .filter((status) => status !== null)
    .map((status) =>
      status.state === 'running' && hasFallenSilent(status.updatedAt)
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
  // Failing to record the progress must not stop the export, for example when the store is full.
  const ignore = (err: unknown): void => log.warn({ collection: id, err }, 'Cannot record the progress of an export');
  const record = (outcome: Pick<ExportStatus, 'state' | 'error'>): Promise<void> => {
    const status: ExportStatus = { format, version, share, ...outcome, updatedAt: new Date().toISOString() };
    return store.write(`${COLLECTION.exports(id)}${format}.json`, encodeRecord(status)).catch(ignore);
  };

  const stopHeartbeat = startHeartbeat(() => record({ state: 'running', error: null }));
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
    await stopHeartbeat();
    await record(outcome);
    await cleanUpIfDeleted(store, id, version).catch(ignore);
  }
}
