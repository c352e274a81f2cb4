import { crc32, inflateRawSync } from 'node:zlib';
import type { Window } from '../../model/bytes/window.ts';
import { inflate } from '../gzip/inflate.ts';
import type { Unpacker, Verdict } from '../unpack.ts';

const SMALL_BYTES = 64 << 10;
const MAX_SMALL_UNPACKED = 1 << 20;

export async function* stored(window: Window): AsyncGenerator<Buffer> {
  for await (const { data } of window.rest()) yield data;
}

/** A small file is inflated in one call, which is faster than setting up a stream. */
async function* deflated(window: Window): AsyncGenerator<Buffer | Verdict> {
  let whole: Buffer | undefined;
  try {
    if (window.length < SMALL_BYTES)
      whole = inflateRawSync(window.peek(0, window.length), { maxOutputLength: MAX_SMALL_UNPACKED });
  } catch {
    // The stream says what is wrong, and gives what comes before that.
  }
  if (!whole) return yield* inflate(window);
  window.take(window.length);
  yield whole;
}

const lazy = (load: () => Promise<Unpacker>): Unpacker =>
  async function* (window) {
    yield* (await load())(window);
  };

/** The compression methods, by their numbers in APPNOTE 4.4.5. */
export const METHODS: Record<number, Unpacker> = {
  0: stored,
  8: deflated,
  9: lazy(async () => (await import('./deflate64.ts')).inflate64),
  12: lazy(async () => (await import('../bzip2/unpack.ts')).bunzip),
  95: lazy(async () => (await import('../xz/unpack.ts')).unxz),
};

/**
 * Checks what `method` unpacks against the ZIP's CRC, which outranks the method's own. `stated` is null if the CRC was
 * lost.
 */
export function checked(method: Unpacker, stated: number | null, isCut: boolean): Unpacker {
  return async function* (window) {
    let crc = 0;
    let stopped: Verdict | undefined;
    await window.fill(SMALL_BYTES);
    for await (const next of method(window)) {
      if (!('is' in next)) {
        // Node's crc32 restarts the sum when it is given some empty buffers.
        if (next.length > 0) crc = crc32(next, crc);
        yield next;
      } else if (next.is === 'cut' && next.packed) yield next;
      else if (next.is !== 'sound') stopped ??= next;
    }
    if (crc === stated) yield { is: 'sound' };
    else if (stopped?.is === 'unsupported') yield stopped;
    else if (isCut) yield stopped ?? { is: 'cut', detail: 'The ZIP is cut off within this file.' };
    else if (stated !== null) yield { is: 'wrong', detail: 'The file does not match its checksum in the ZIP.' };
    else if (stopped) yield stopped;
  };
}
