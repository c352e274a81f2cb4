// The uploads of this browser tab. They belong to no screen, so they go on wherever the user goes.
import type { Job } from '../../../libs/jobs/jobs.ts';
import { JOB_SUBMITTED } from '../api.ts';
import { namesOf } from '../wording.ts';
import { transfer } from './transfer.ts';

/** Fired on `window` whenever `drops` or one of them changes. */
export const UPLOADS_CHANGED = 'unreel-uploads-changed';
/** The names of the unfinished drops, which outlast a reload although their files do not. */
const STORED = 'unreel-uploads';

/** The files that were dropped together. They become one job. */
export interface Drop {
  name: string;
  collection?: string;
  /** `reloaded`: the browser tab was reloaded before the upload had finished. */
  state: 'waiting' | 'sending' | 'interrupted' | 'failed' | 'reloaded';
  sent: number;
  bytes: number;
  error?: string;
  retry?(): void;
  stop?: AbortController;
}

type StoredDrop = Pick<Drop, 'name' | 'collection'>;

const stored: StoredDrop[] = JSON.parse(sessionStorage.getItem(STORED) ?? '[]');
export const drops = new Set<Drop>(stored.map((drop) => ({ ...drop, state: 'reloaded', sent: 0, bytes: 0 })));

/** Drops are sent one after another, so that the first is converted while the others are still on their way. */
let lastInLine: Promise<void> = Promise.resolve();

function announce(): void {
  const names = [...drops].map(({ name, collection }): StoredDrop => ({ name, collection }));
  if (names.length > 0) sessionStorage.setItem(STORED, JSON.stringify(names));
  else sessionStorage.removeItem(STORED);
  dispatchEvent(new Event(UPLOADS_CHANGED));
}

export function discard(drop: Drop): void {
  drop.stop?.abort();
  drops.delete(drop);
  announce();
}

export function startUpload(files: File[], options: URLSearchParams, onJob?: (job: Job) => void): void {
  const stop = new AbortController();
  const name = namesOf(files);
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  const drop: Drop = {
    name,
    collection: options.get('collection') ?? undefined,
    state: 'waiting',
    sent: 0,
    bytes,
    stop,
  };
  const update = (change: Partial<Drop>): void => {
    Object.assign(drop, change);
    announce();
  };

  async function send(): Promise<void> {
    update({ state: 'sending' });
    try {
      const job = await transfer(files, options, stop.signal, {
        onProgress: (sent) => update({ state: 'sending', sent }),
        onInterrupted: () => update({ state: 'interrupted' }),
      });
      drops.delete(drop);
      announce();
      dispatchEvent(new Event(JOB_SUBMITTED));
      onJob?.(job);
    } catch (error) {
      update({ state: 'failed', error: (error as Error).message });
    }
  }

  drop.retry = () => {
    update({ state: 'waiting' });
    lastInLine = lastInLine.then(send);
  };
  for (const earlier of drops) if (earlier.state === 'reloaded' && earlier.name === name) drops.delete(earlier);
  drops.add(drop);
  drop.retry();
}
