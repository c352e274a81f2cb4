import { exec, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parse } from 'yaml';
import { ROOT } from './needs.ts';
import { S3_CREDENTIALS } from './s3.ts';
import { type Env, freePort, until } from './service.ts';

export const SEAWEEDFS_NEEDS = ['weed', 'wget'];

const SERVERS = ['s3', 'master', 'volume', 'filer'];

/** The S3 server of docker-compose.yml, on loopback: runs that file's entry point and command until its health check passes. */
export async function startSeaweedFs(folder: string, env: Env = S3_CREDENTIALS) {
  const { entrypoint, command, healthcheck } = parse(readFileSync(join(ROOT, 'docker-compose.yml'), 'utf8')).services
    .seaweedfs;
  const port = await freePort(2 * SERVERS.length);
  const args = [
    ...command.map((word: string) => word.replace('/data', folder)),
    '-ip=127.0.0.1',
    ...SERVERS.flatMap((name, n) => [`-${name}.port=${port + 2 * n}`, `-${name}.port.grpc=${port + 2 * n + 1}`]),
    '-s3.port.iceberg=0',
    // A bucket takes seven volumes and the program allows eight. In the image, the entry point lifts that limit.
    '-volume.max=1000',
  ];
  const { PATH } = process.env;
  const [shell, ...script] = entrypoint.map((word: string) =>
    word.replaceAll('/data', folder).replace('/entrypoint.sh', 'weed').replaceAll('$$', '$'),
  );
  const child = spawn(shell, [...script, ...args], { cwd: folder, env: { PATH, ...env }, stdio: 'ignore' });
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
  const check = healthcheck.test[1].replace(':8333/', `:${port}/`);
  await until(() => promisify(exec)(check, { env: { PATH } })).catch(async (error) => {
    await stop();
    throw error;
  });
  return { port, stop };
}
