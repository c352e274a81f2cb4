import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { S3_CREDENTIALS } from './s3.ts';
import { freePort, until } from './service.ts';

export const SEAWEEDFS_NEEDS = ['weed'];

/** /healthz answers at once, but for this long a new bucket takes no writes. */
const WARM_UP_MS = 15_000;
const SERVERS = ['s3', 'master', 'volume', 'filer'];

/** The S3 server that docker-compose.yml uses, as a process on loopback with its data in `folder`. */
export async function startSeaweedFs(folder: string, moreArgs: string[] = []) {
  const port = await freePort(2 * SERVERS.length);
  const args = [
    ...['server', `-dir=${folder}`, '-s3', '-master.telemetry=false', '-ip=127.0.0.1'],
    ...SERVERS.flatMap((name, n) => [`-${name}.port=${port + 2 * n}`, `-${name}.port.grpc=${port + 2 * n + 1}`]),
    '-s3.port.iceberg=0',
    // Each bucket takes seven volumes, and the default limit is eight.
    '-volume.max=1000',
    ...moreArgs,
  ];
  const child = spawn('weed', args, {
    cwd: folder,
    env: { PATH: process.env.PATH, ...S3_CREDENTIALS },
    stdio: 'ignore',
  });
  const exited = once(child, 'exit');
  const stop = async () => {
    child.kill('SIGKILL');
    await exited;
    // It keeps sockets in /tmp, whatever TMPDIR says.
    for (const [n, name] of SERVERS.entries()) {
      rmSync(`/tmp/seaweedfs-${name}-${port + 2 * n}.sock`, { force: true });
      rmSync(`/tmp/seaweedfs-${name}-grpc-${port + 2 * n + 1}.sock`, { force: true });
    }
  };
  await until(async () => (await fetch(`http://127.0.0.1:${port}/healthz`)).ok).catch(async (error) => {
    await stop();
    throw error;
  });
  await sleep(WARM_UP_MS);
  return { port, stop };
}
