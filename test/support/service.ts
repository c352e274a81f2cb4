import { spawn } from 'node:child_process';
import { randomInt, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, renameSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll } from 'vitest';
import { ROOT } from './needs.ts';

export type Env = Record<string, string | undefined>;

export interface Service {
  /** The address of the REST API, or of a worker's health and metrics, without a final slash. */
  url: string;
  httpPort: number;
  grpcPort: number;
  pid: number;
  /** The JSON log so far. */
  logs: Record<string, any>[];
  /** Everything it has printed. */
  output(): string;
  /** The exit status, or null after a signal that it did not handle. */
  exited: Promise<number | null>;
  /** SIGTERM, and waits for it to drain. */
  stop(): Promise<number | null>;
  /** kill -9. */
  kill(): Promise<number | null>;
}

export const MAIN = join(ROOT, 'dist/services/cli/main.js');

const IMAGE = 'queue/empty.tar.gz';
const SAVED = join(ROOT, 'node_modules/.cache/unreel');

/** Creating the embedded queue's empty database takes seconds, so the first one is saved and copied to later folders. */
export function shareQueueImage(dataDir: string) {
  const [from, to] = existsSync(join(SAVED, IMAGE)) ? [SAVED, dataDir] : [dataDir, SAVED];
  if (!existsSync(dataDir) || !existsSync(join(from, IMAGE)) || existsSync(join(to, IMAGE))) return;
  const draft = `${join(to, IMAGE)}.${randomUUID()}`;
  cpSync(join(from, IMAGE), draft);
  renameSync(draft, join(to, IMAGE));
}

/** Polls until `check` gives something truthy without throwing. */
export async function until<T>(check: () => T | Promise<T>, timeout = 90_000): Promise<NonNullable<T>> {
  let cause: unknown;
  for (const end = Date.now() + timeout; Date.now() < end; await sleep(25)) {
    try {
      const value = await check();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
  }
  throw new Error(`Still waiting for ${check}`, { cause });
}

/**
 * The first of `count` free ports in a row, for a server that cannot pick its own. They are below the range that the
 * system assigns, so no other program is given one while that server restarts.
 */
export async function freePort(count = 1): Promise<number> {
  const first = randomInt(10_000, 30_000);
  const servers = Array.from({ length: count }, (_, n) => createServer().listen(first + n, '127.0.0.1'));
  const tried = await Promise.allSettled(servers.map((server) => once(server, 'listening')));
  await Promise.all(servers.map((server) => new Promise((closed) => server.close(closed))));
  return tried.every(({ status }) => status === 'fulfilled') ? first : freePort(count);
}

/**
 * Starts `unreel serve|api|worker` from dist, on free ports, and waits until it listens. It inherits no setting, so
 * `env` must give UNREEL_DATA_DIR or a bucket. Rejects with the output if the process ends first.
 */
export async function startService(role: string, env: Env, main = MAIN): Promise<Service> {
  const ports = { UNREEL_HTTP_PORT: '0', UNREEL_GRPC_PORT: '0', UNREEL_WORKER_PORT: '0' };
  const embedded = role === 'serve' && !env.UNREEL_REDIS_URL && env.UNREEL_DATA_DIR;
  if (embedded) shareQueueImage(embedded);
  const child = spawn(process.execPath, [main, role], {
    env: { PATH: process.env.PATH, AWS_EC2_METADATA_DISABLED: 'true', ...ports, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'close').then(([status]) => status);
  const logs: Service['logs'] = [];
  let output = '';
  const running = await new Promise<Record<string, any>>((resolve, reject) => {
    child.stderr.on('data', (text) => {
      output += text;
    });
    createInterface(child.stdout).on('line', (line) => {
      output += `${line}\n`;
      if (!line.startsWith('{') || !line.endsWith('}')) return;
      const entry = JSON.parse(line);
      logs.push(entry);
      if (entry.msg === 'Unreel is running') resolve(entry);
    });
    exited.then((status) => reject(new Error(`unreel ${role} ended with status ${status}:\n${output}`)));
  });
  if (embedded) shareQueueImage(embedded);
  const end = (signal: NodeJS.Signals) => {
    child.kill(signal);
    return exited;
  };
  return {
    url: `${env.UNREEL_TLS_CERT ? 'https' : 'http'}://127.0.0.1:${running.httpPort}`,
    httpPort: running.httpPort,
    grpcPort: running.grpcPort,
    pid: child.pid as number,
    logs,
    output: () => output,
    exited,
    stop: () => end('SIGTERM'),
    kill: () => end('SIGKILL'),
  };
}

/** Call once at the top of a test file, after `scratchFolders`. The services that it starts are killed at the end. */
export function services(when = afterAll): typeof startService {
  const started: Promise<Service>[] = [];
  when(() => Promise.allSettled(started.splice(0).map(async (service) => (await service).kill())));
  return (...args) => {
    const service = startService(...args);
    started.push(service);
    return service;
  };
}
