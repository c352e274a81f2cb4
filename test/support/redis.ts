import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, until } from './service.ts';

/** A real Redis on loopback, keeping its append-only file in `folder`. */
export async function startRedis(folder: string, options = ['--appendonly', 'yes', '--save', '']) {
  const port = await freePort();
  let child: ChildProcess;
  let exited: Promise<unknown>;
  const start = async () => {
    child = spawn('redis-server', [...options, '--bind', '127.0.0.1', '--port', String(port), '--dir', folder]);
    exited = once(child, 'exit');
    let output = '';
    child.stdout?.on('data', (text) => {
      output += text;
    });
    await until(() => output.includes('Ready to accept connections'));
  };
  await start();
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    /** Starts it again, on the same port. */
    start,
    async kill() {
      child.kill('SIGKILL');
      await exited;
    },
    cli: (...args: string[]) => execFileSync('redis-cli', ['-p', String(port), ...args], { encoding: 'utf8' }).trim(),
    /** Deletes its data. Call this while it is down. */
    wipe: () => rmSync(join(folder, 'appendonlydir'), { recursive: true }),
    /** Keeps its connections open, and answers nothing. */
    freeze: () => child.kill('SIGSTOP'),
    thaw: () => child.kill('SIGCONT'),
  };
}
