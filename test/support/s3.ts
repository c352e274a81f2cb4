import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { shared } from './needs.ts';
import { freePort } from './service.ts';

export const S3_NEEDS = ['shared', 'radosgw', 'ceph-mon', 'ceph-osd'];

export const S3_CREDENTIALS = { AWS_ACCESS_KEY_ID: 'unreel', AWS_SECRET_ACCESS_KEY: 'unreel-secret' };

/** Settings for a new bucket. With credentials and an endpoint given, the SDK talks to nothing else. */
export const s3Env = (port: number) => ({
  UNREEL_S3_ENDPOINT: `http://127.0.0.1:${port}`,
  UNREEL_S3_BUCKET: `test-${randomUUID()}`,
  ...S3_CREDENTIALS,
  AWS_EC2_METADATA_DISABLED: 'true',
});

/** A real S3 server on loopback. The slow tests all get the same one (see shared-s3.ts), which `stop` leaves running. */
export async function startS3() {
  if (!process.env.TEST_S3_STARTER) return startCeph();
  const response = await fetch(process.env.TEST_S3_STARTER);
  if (!response.ok) throw new Error(await response.text());
  return { port: Number(await response.text()), stop: async () => {} };
}

/** Ceph's S3 gateway, with its data in memory. It takes about 15 s to start. */
export async function startCeph() {
  const port = await freePort(2);
  const folder = mkdtempSync(join(tmpdir(), 'unreel-s3-'));
  const child = spawn(shared('s3-server'), [String(port)], {
    env: { ...process.env, TMPDIR: folder },
    stdio: ['ignore', 'pipe', 'inherit'],
    detached: true,
  });
  const exited = once(child, 'exit');
  await Promise.race([once(child.stdout, 'data'), exited.then(() => Promise.reject(new Error('s3-server ended')))]);
  return {
    port,
    async stop() {
      // The script and its daemons are a process group of their own. After SIGTERM they would take minutes to stop.
      process.kill(-(child.pid as number), 'SIGKILL');
      await exited;
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

/** A TCP proxy to a server on loopback. A test can cut its connections, or leave them open but silent. */
export async function startLine(target: number) {
  const sockets = new Set<Socket>();
  let state: 'up' | 'cut' | 'silent' = 'up';
  const keep = (socket: Socket) => {
    sockets.add(socket);
    return socket.on('error', () => {}).on('close', () => sockets.delete(socket));
  };
  const server = createServer({ noDelay: true }, (client) => {
    keep(client);
    if (state === 'cut') client.destroy();
    if (state !== 'up') return;
    const upstream = keep(connect({ host: '127.0.0.1', port: target, noDelay: true }));
    client.on('close', () => upstream.destroy());
    client.pipe(upstream.on('error', () => client.destroy())).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const set = (next: typeof state) => {
    state = next;
    for (const socket of sockets) socket.destroy();
  };
  return {
    port: (server.address() as AddressInfo).port,
    set,
    close() {
      set('cut');
      server.close();
    },
  };
}
