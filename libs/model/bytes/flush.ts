import { execFile, spawn } from 'node:child_process';
import { open, opendir } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';

/** Waits until a file or folder is on the disk. */
export async function flush(path: string): Promise<void> {
  const onWindows = process.platform === 'win32';
  const handle = await open(path, onWindows ? 'r+' : 'r').catch((error) => {
    // Windows cannot flush a folder.
    if (!onWindows || !['EISDIR', 'EPERM'].includes(error.code)) throw error;
  });
  try {
    await handle?.sync();
  } finally {
    await handle?.close();
  }
}

/** Past this many files, flushing their whole file system once is quicker than flushing each. */
export const FEW_FILES = 32;

async function* pathsIn(folder: string): AsyncGenerator<string> {
  for await (const entry of await opendir(folder)) {
    if (entry.isDirectory()) yield* pathsIn(join(folder, entry.name));
    else yield join(folder, entry.name);
  }
  yield folder;
}

/** Waits until a folder is on the disk with all that is in it. */
export async function flushAll(folder: string): Promise<void> {
  const few: string[] = [];
  for await (const path of pathsIn(folder)) if (few.push(path) > FEW_FILES) break;
  const isMany = few.length > FEW_FILES && process.platform === 'linux';
  if (isMany && (await promisify(execFile)('sync', ['-f', resolve(folder)]).catch(() => false))) return;
  for await (const path of pathsIn(folder)) await flush(path);
}

const SYNC_ON_EACH_LINE = 'trap "" INT TERM; while read -r _; do sync -f "$0"; echo $?; done';

/**
 * Gives a function that flushes the whole file system under `folder`, or resolves to false if it cannot. For thousands
 * of small files that is many times faster than flushing each. Node has no syncfs(2), and forking a large process is
 * slow, so one shell is kept running for it until this process ends.
 */
export function fileSystemFlusher(folder: string): () => Promise<boolean> {
  if (process.platform !== 'linux') return async () => false;
  const shell = spawn('sh', ['-c', SYNC_ON_EACH_LINE, folder], { stdio: ['pipe', 'pipe', 'ignore'] });
  const statuses = createInterface(shell.stdout)[Symbol.asyncIterator]();
  // A shell that fails closes its output, which answers every caller.
  for (const part of [shell, shell.stdin as Socket, shell.stdout as Socket]) part.unref();
  shell.on('error', () => {}).stdin.on('error', () => {});
  return async () => {
    shell.stdin.write('\n');
    return (await statuses.next()).value === '0';
  };
}
