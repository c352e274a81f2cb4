import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Logger } from 'pino';
import { lock } from 'proper-lockfile';
import type { JobsContext } from '../../libs/jobs/context.ts';
import { Journal } from '../../libs/jobs/journal.ts';
import { pgliteBackend } from '../../libs/jobs/pglite.ts';
import { type Backend, WorkQueue } from '../../libs/jobs/queue.ts';
import { openStore, type StoreAddress } from '../../libs/jobs/store/open.ts';
import { hasCode } from '../../libs/jobs/store/store.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import type { Settings } from '../common/settings.ts';

/** The lock of a killed process expires after this long, which is the longest that a restart waits. */
const LOCK_STALE_MS = 2500;

export const storeAddress = ({ s3Bucket, s3Endpoint, dataDir }: Settings): StoreAddress =>
  s3Bucket ? { bucket: s3Bucket, endpoint: s3Endpoint } : { folder: join(dataDir, 'store') };

/** Neither Redis nor S3 has to be up yet: until they are, the service is merely not ready. */
export async function openBackends(settings: Settings, log: Logger): Promise<JobsContext> {
  try {
    const journal = new Journal(await openStore(storeAddress(settings)));
    const backend = settings.redisUrl
      ? (await import('../../libs/jobs/redis.ts')).redisBackend(settings.redisUrl)
      : await embeddedBackend(settings.dataDir, log);
    return { journal, queue: new WorkQueue(backend, log), log };
  } catch (cause) {
    const { syscall, message } = cause as NodeJS.ErrnoException;
    if (!syscall) throw cause;
    throw new UnreelError('invalid-setting', `UNREEL_DATA_DIR cannot be used: ${message}.`, { cause });
  }
}

async function embeddedBackend(dataDir: string, log: Logger): Promise<Backend> {
  const folder = join(dataDir, 'queue');
  await mkdir(folder, { recursive: true });
  const release = await lock(folder, {
    stale: LOCK_STALE_MS,
    update: 1000,
    retries: { retries: (2 * LOCK_STALE_MS) / 100, factor: 1, minTimeout: 100 },
    // Two queues over one store would repeat each other's work but not corrupt it, so the service keeps running.
    onCompromised: (err) => log.warn({ err }, 'Lost the lock on the data folder'),
  }).catch((cause) => {
    if (!hasCode(cause, 'ELOCKED')) throw cause;
    const advice = 'Stop it, set another UNREEL_DATA_DIR, or share a queue with UNREEL_REDIS_URL.';
    throw new UnreelError('data-folder-in-use', `The data folder ${dataDir} is in use by another process. ${advice}`);
  });
  const backend = await pgliteBackend(folder);
  return { ...backend, close: () => backend.close().finally(() => release().catch(() => {})) };
}
