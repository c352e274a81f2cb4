// Files made of ranges of objects.
import type { StoredFile } from '../jobs.ts';
import type { Store } from '../store/store.ts';

const FIRST_BYTES = 2 ** 19;

/** `size` bytes of an object, from `offset`. Reading throws if the object is too short. */
export function rangeOf(store: Store, key: string, offset: number, size: number): StoredFile {
  async function* read(start = 0, end?: number): AsyncGenerator<Uint8Array> {
    const stop = Math.min(end ?? size, size);
    if (start >= stop) return;
    let at = start;
    // A caller that gives no end may want only the first lines, so the first request is small.
    const pause = end === undefined ? Math.min(stop, start + FIRST_BYTES) : stop;
    for (const until of new Set([pause, stop])) {
      for await (const chunk of store.read(key, offset + at, offset + until)) {
        at += chunk.length;
        yield chunk;
      }
    }
    if (at < stop) throw new Error(`${key} is shorter than when it was stored`);
  }
  return { size, read };
}

/** A file that is opened only when it is read. */
export function onDemand(size: number, open: () => Promise<StoredFile>): StoredFile {
  async function* read(start?: number, end?: number): AsyncGenerator<Uint8Array> {
    yield* (await open()).read(start, end);
  }
  return { size, read };
}
