// Keeps two runs on one collection apart. Each puts down its own file and then looks for others, so that no run ever
// has to take over another's, which is where locks with one file can let two in.
import { mkdirSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UnreelError } from '../../model/diagnostics/error.ts';

const HEARTBEAT_MS = 5000;
/** For a run on another machine, or one whose process id has been given out again. */
const STALE_MS = 120_000;
const HOST = hostname().replace(/[^\w.-]/g, '_');

let locks = 0;

export interface Lock {
  /** Throws if this run stood still for so long that another has gone ahead. */
  check(): void;
  release(): void;
}

function isAlive(path: string, name: string): boolean {
  const [, pid, host] = /^lock-(\d+)-\d+-(.*)$/.exec(name) ?? [];
  const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - modified > STALE_MS) return false;
  try {
    return host !== HOST || process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function tryLock(folder: string, own: string): boolean {
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, own), '');
  } catch (error) {
    // A run that ends takes the empty folder away.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return false;
    throw error;
  }
  const others = readdirSync(folder).filter((name) => name.startsWith('lock-') && name !== own);
  const isFree = !others.some((name) => isAlive(join(folder, name), name));
  for (const name of isFree ? others : [own]) rmSync(join(folder, name), { force: true });
  return isFree;
}

/** Waits for as long as another run holds it, and calls `onWait` once if so. */
export async function lock(folder: string, signal?: AbortSignal, onWait?: () => void): Promise<Lock> {
  const name = `lock-${process.pid}-${locks++}-${HOST}`;
  for (let tries = 0; !tryLock(folder, name); tries++) {
    if (tries === 2) onWait?.();
    await sleep(50 + Math.random() * 200, undefined, { signal });
  }
  const path = join(folder, name);
  const touch = (): boolean => {
    try {
      utimesSync(path, new Date(), new Date());
      return true;
    } catch {
      return false;
    }
  };
  const heartbeat = setInterval(touch, HEARTBEAT_MS).unref();
  return {
    check() {
      if (!touch()) throw new UnreelError('unavailable', 'Another run has taken over the collection. Run this again.');
    },
    release() {
      clearInterval(heartbeat);
      rmSync(path, { force: true });
    },
  };
}
