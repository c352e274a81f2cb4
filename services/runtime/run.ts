import { setTimeout as sleep } from 'node:timers/promises';
import { type Logger, pino } from 'pino';
import { hasCode } from '../../libs/jobs/store/store.ts';
import { StoredJobs } from '../../libs/jobs/stored-jobs.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { createMetrics } from '../common/metrics.ts';
import { readSettings, type Settings } from '../common/settings.ts';
import { serveHealth } from '../worker/health.ts';
import { startWorker } from '../worker/start.ts';
import { openBackends, storeAddress } from './backends.ts';
import { startSweeper } from './sweeper.ts';
import { startWebhook } from './webhook.ts';

export type Role = 'serve' | 'api' | 'worker';

interface Running {
  close(): Promise<void>;
}

/** Runs the service until SIGTERM or SIGINT, drains it, and ends the process. */
export async function runService(role: Role, env: NodeJS.ProcessEnv): Promise<never> {
  // A worker serves no job's data, so it needs no keys wherever it listens.
  const settings = readSettings(role === 'worker' ? { ...env, UNREEL_ALLOW_OPEN: 'true' } : env);
  if (role !== 'serve' && !settings.redisUrl) {
    const advice = 'To run everything in one process, use "unreel serve".';
    throw new UnreelError('invalid-setting', `"unreel ${role}" needs UNREEL_REDIS_URL, to share its queue. ${advice}`);
  }
  const log = pino({
    level: settings.logLevel,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  });
  process.removeAllListeners('warning').on('warning', (err) => log.warn({ err }, 'Node warning'));

  const service = await start(role, settings, log);
  // The listeners are not removed, because npm forwards a signal that the terminal has already sent to this process.
  const signal = await new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  log.info({ signal }, 'Draining');
  const drained = await Promise.race([service.close().then(() => true), sleep(settings.drainSeconds * 1000, false)]);
  log.info({ drained }, 'Stopped');
  // Work that missed the deadline is safe in the store, and must not keep the process alive.
  process.exit(0);
}

async function start(role: Role, settings: Settings, log: Logger): Promise<Running> {
  const context = await openBackends(settings, log);
  const jobs = new StoredJobs(context, settings);
  const metrics = createMetrics(context);
  const { registry } = metrics;
  const components: Running[] = [];
  const close = async (): Promise<void> => {
    await Promise.allSettled(components.map((component) => component.close()));
    await context.queue.close();
  };

  const { webhookUrl: url, webhookSecret: secret, recoverySeconds } = settings;
  if (url && secret) components.push(startWebhook(context, { url, secret }, recoverySeconds * 1000));

  let ports: object;
  try {
    // Creates the bucket before the first request comes. Only a permanent fault, such as a wrong setting, stops the
    // start.
    await jobs.checkReady().catch(({ cause }) => {
      if (hasCode(cause, 'invalid-setting')) throw cause;
    });
    if (role === 'worker') {
      const { host, workerPort: port } = settings;
      const health = await serveHealth({ host, port, registry, checkReady: () => jobs.checkReady() });
      components.push(health);
      ports = { httpPort: health.port };
    } else {
      const { startApi } = await import('../api/start.ts');
      const api = await startApi({ jobs, settings, log, registry });
      components.push(api);
      ports = { httpPort: api.httpPort, grpcPort: api.grpcPort };
    }
  } catch (cause) {
    await close();
    const { syscall, message } = cause as NodeJS.ErrnoException;
    throw syscall ? new UnreelError('invalid-setting', `Cannot start: ${message}.`, { cause }) : cause;
  }
  if (role !== 'api') components.push(startWorker({ context, store: storeAddress(settings), settings, metrics }));
  components.push(startSweeper(context, settings));

  const backends = { queue: settings.redisUrl ? 'redis' : 'embedded', store: settings.s3Bucket ? 's3' : 'folder' };
  if (role !== 'worker' && settings.allowOpen && settings.apiKeys.length === 0 && !settings.allowedHosts) {
    log.warn('Any Host is answered, so a web page can reach every job. Set UNREEL_ALLOWED_HOSTS or UNREEL_API_KEYS');
  }
  log.info({ role, host: settings.host, ...ports, ...backends }, 'Unreel is running');
  return { close };
}
