// Files made of ranges of objects, and of each other.
import type { StoredFile } from '../jobs.ts';
import { collect, type Store } from '../store/store.ts';

/** Fetching several small files at once hides an object store's latency. */
const PIECES_AHEAD = 16;
/** A larger piece is streamed when its turn comes. */
const SMALL_BYTES = 2 ** 20;

/** `size` bytes of an object. Reading fails if they are not all there, since their length has been promised. */
export function rangeOf(store: Store, key: string, offset: number, size: number): StoredFile {
  async function* read(start = 0, end?: number): AsyncGenerator<Uint8Array> {
    const stop = Math.min(end ?? size, size);
    if (start >= stop) return;
    let at = start;
    // Whoever names no end may want only the first lines, so little is fetched at first.
    const pause = end === undefined ? Math.min(stop, start + SMALL_BYTES / 2) : stop;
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

export function inMemory(bytes: Uint8Array): StoredFile {
  async function* read(start?: number, end?: number): AsyncGenerator<Uint8Array> {
    yield bytes.subarray(start, end);
  }
  return { size: bytes.length, read };
}

/** A file that costs nothing unless it is read. */
export function onDemand(size: number, open: () => Promise<StoredFile>): StoredFile {
  async function* read(start?: number, end?: number): AsyncGenerator<Uint8Array> {
    yield* (await open()).read(start, end);
  }
  return { size, read };
}

export function joined(pieces: StoredFile[]): StoredFile {
  const size = pieces.reduce((sum, piece) => sum + piece.size, 0);
  async function* read(start = 0, end = size): AsyncGenerator<Uint8Array> {
    const ahead: Promise<AsyncIterable<Uint8Array> | Uint8Array[]>[] = [];
    let offset = 0;
    for (const piece of pieces) {
      const [from, to] = [Math.max(0, start - offset), Math.min(piece.size, end - offset)];
      offset += piece.size;
      if (from >= to) continue;
      const chunks = piece.read(from, to);
      const fetched = to - from > SMALL_BYTES ? Promise.resolve(chunks) : collect(chunks);
      // Its failure is thrown in its turn, if that comes.
      fetched.catch(() => {});
      if (ahead.push(fetched) > PIECES_AHEAD) yield* (await ahead.shift()) ?? [];
    }
    for (const fetched of ahead) yield* await fetched;
  }
  return { size, read };
}
