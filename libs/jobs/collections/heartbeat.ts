// Work that runs in an API process writes its progress to the store, so that any other process can show it.
import { setTimeout as sleep } from 'node:timers/promises';
import { COLLECTION, headAt } from '../membership/layout.ts';
import type { Store } from '../store/store.ts';

const EVERY_MS = 1000;
const SILENCE_MS = 60_000;

/** Whether work that last wrote its progress at that time has died with its process. */
export const hasFallenSilent = (updatedAt: string): boolean => Date.now() - Date.parse(updatedAt) > SILENCE_MS;

/** Calls `record`, which must not fail, every second. The function that it returns stops that, and waits for the last. */
export function startHeartbeat(record: () => Promise<void>): () => Promise<void> {
  const stopping = new AbortController();
  const beating = (async () => {
    while (await sleep(EVERY_MS, true, { signal: stopping.signal, ref: false }).catch(() => false)) await record();
  })();
  return () => {
    stopping.abort();
    return beating;
  };
}

/** Call this when the work ends. If the collection was deleted meanwhile, it removes what the work wrote after that. */
export async function cleanUpIfDeleted(store: Store, id: string, version: number): Promise<void> {
  if (!(await headAt(store, id, version))) await store.removeAll(COLLECTION.review(id));
}
