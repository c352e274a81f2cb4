import { spawn } from 'node:child_process';
import { open } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { hasCode } from './store.ts';

/** Waits until a file or folder is on the disk. */
export async function flush(path: string): Promise<void> {
  const onWindows = process.platform === 'win32';
  const handle = await open(path, onWindows ? 'r+' : 'r').catch((error) => {
    // Windows cannot flush a folder.
    if (!onWindows || !(hasCode(error, 'EISDIR') || hasCode(error, 'EPERM'))) throw error;
  });
  try {
    await handle?.sync();
  } finally {
    await handle?.close();
  }
}

const SYNC_ON_EACH_LINE = 'trap "" INT TERM; while read -r _; do sync -f "$0"; echo $?; done';

/**
 * Gives a function that flushes the whole file system under `folder`, or resolves to false if it cannot. For thousands
 * of small files that is many times cheaper than flushing each. Node has no syncfs(2), and forking a large process is
 * dear too, so one shell is kept for it, which ends when this process does.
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
