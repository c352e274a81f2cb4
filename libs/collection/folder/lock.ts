// Keeps two runs on one collection apart.
//
// A run that is suspended for a few seconds looks dead, and loses the lock. It must then change nothing, wherever it
// wakes. So every change to the collection is a rename out of, or into, the run's own work folder, and whoever takes
// the lock first renames that folder to a name of its own.
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { COPIES_FOLDER, WORK_FOLDER } from '../format.ts';

/** How long a run that was killed holds up the next. */
const STALE_MS = 5000;
const RENEW_MS = 1000;
const RETRY_MS = 100;
const RUN_PREFIX = 'run-';

/** Results that wait to be merged. They outlive a run that is interrupted. */
export const STAGED = `${WORK_FOLDER}/staged`;
/** The paths that the run was given. It outlives a run that is interrupted, too. */
export const PENDING = `${WORK_FOLDER}/pending`;
/** The files of the next version. */
export const NEXT = `${WORK_FOLDER}/next`;
/** Made once and never again, so that a run whose work folder was taken cannot write here. */
export const COMMIT = `${WORK_FOLDER}/commit`;
export const JOURNAL = `${COMMIT}/journal`;

export interface Workplace {
  root: string;
  /** The place on the disk of a path in the collection. Work in progress lies in the run's own folder. */
  pathOf(path: string): string;
  /** Aborts when the caller's does, or when the lock is lost. */
  signal: AbortSignal;
}

export interface LockControls {
  signal?: AbortSignal;
  /** Called if another run is at work on the collection, which this one waits for. */
  onWait?(): void;
}

const lostLock = (cause?: unknown): UnreelError =>
  new UnreelError('unavailable', 'Another run has taken over the collection. Run this again.', { cause });

async function acquire(
  folder: string,
  { signal, onWait }: LockControls,
  onLost: () => void,
): Promise<() => Promise<void>> {
  const { lock } = await import('proper-lockfile');
  const options = { lockfilePath: join(folder, 'lock'), realpath: false, stale: STALE_MS, update: RENEW_MS };
  // Only a lock that outlasts its time has a living holder.
  let tellAt = Date.now() + STALE_MS + 2 * RENEW_MS;
  for (;;) {
    try {
      mkdirSync(folder, { recursive: true });
      return await lock(folder, { ...options, onCompromised: onLost });
    } catch (error) {
      // A run that ends takes the empty folder away.
      if (!['ELOCKED', 'ENOENT'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    }
    if (Date.now() > tellAt) {
      tellAt = Number.POSITIVE_INFINITY;
      onWait?.();
    }
    await sleep(RETRY_MS, undefined, { signal });
  }
}

/** Takes over what an earlier run left, or starts a work folder. */
function takeOver(folder: string, own: string, pathOf: Workplace['pathOf']): void {
  const others = (): string[] =>
    readdirSync(folder).flatMap((name) =>
      name.startsWith(RUN_PREFIX) && join(folder, name) !== own ? join(folder, name) : [],
    );
  const canCommit = (run: string): boolean => existsSync(join(run, COMMIT.slice(WORK_FOLDER.length)));
  const earlier = others().find(canCommit);
  if (earlier) renameSync(earlier, own);
  else mkdirSync(pathOf(COMMIT), { recursive: true });
  if (others().some(canCommit)) throw lostLock();
  for (const run of others()) rmSync(run, { recursive: true, force: true });

  // Release 1.1.0 had no folder for each run. Its journal is finished like any other.
  for (const [name, path] of [
    ['next', NEXT],
    ['staged', STAGED],
    ['journal', JOURNAL],
  ] as const) {
    if (existsSync(join(folder, name))) renameSync(join(folder, name), pathOf(path));
  }
  for (const name of readdirSync(folder).filter((each) => /^(lock-|piped$)/.test(each))) {
    rmSync(join(folder, name), { recursive: true, force: true });
  }
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // Something is in it, or another run has come.
  }
}

/** Waits for as long as another run holds the lock. */
export async function withLock<Result>(
  out: string,
  controls: LockControls,
  work: (place: Workplace) => Promise<Result>,
): Promise<Result> {
  const root = resolve(out);
  const folder = join(root, WORK_FOLDER);
  const own = join(folder, RUN_PREFIX + randomUUID().slice(0, 8));
  const pathOf = (path: string): string =>
    path.startsWith(`${WORK_FOLDER}/`) && !path.startsWith(`${COPIES_FOLDER}/`)
      ? own + path.slice(WORK_FOLDER.length)
      : `${root}/${path}`;
  const lost = new AbortController();
  const release = await acquire(folder, controls, () => lost.abort(lostLock()));
  let wasTakenOver = false;
  try {
    takeOver(folder, own, pathOf);
    const signal = AbortSignal.any([lost.signal, ...(controls.signal ? [controls.signal] : [])]);
    return await work({ root, pathOf, signal }).catch((error) => {
      wasTakenOver = !existsSync(pathOf(COMMIT));
      throw wasTakenOver ? lostLock(error) : error;
    });
  } finally {
    removeIfEmpty(pathOf(STAGED));
    const isUnfinished = !wasTakenOver && [STAGED, PENDING, JOURNAL].some((path) => existsSync(pathOf(path)));
    if (!isUnfinished) await rm(own, { recursive: true, force: true });
    else if (!existsSync(pathOf(JOURNAL))) await rm(pathOf(NEXT), { recursive: true, force: true });
    // The lock is another run's by now, which the library sees when it next renews it.
    if (wasTakenOver) await sleep(RENEW_MS + RETRY_MS);
    await release().catch(() => {});
    for (const each of [join(root, COPIES_FOLDER), folder]) removeIfEmpty(each);
  }
}
