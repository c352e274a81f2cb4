import { crc32, createInflateRaw } from 'node:zlib';
import { bytesOf } from '../../model/bytes/span.ts';
import type { Window } from '../../model/bytes/window.ts';
import type { Verdict } from '../unpack.ts';

/** Deflate expands at most a thousandfold, so this bounds what one step can put in memory. */
const STEP_BYTES = 32 << 10;

const MAGIC = Buffer.of(0x1f, 0x8b, 8);
const TRAILER_BYTES = 8;
const MAX_NAME = 4096;
/** Damage changes the unpacked size by less than this. */
const SIZE_TOLERANCE = 256 << 10;

/**
 * Inflates raw deflate data, and gives a verdict only on failure. `onTaken` is given the packed bytes as they are used.
 * This is not a piped stream, which would drop its buffered output at an error and not say where it stopped.
 */
export async function* inflate(window: Window, onTaken?: (bytes: Buffer) => void): AsyncGenerator<Buffer | Verdict> {
  const inflater = createInflateRaw({ chunkSize: 64 << 10 });
  const output: Buffer[] = [];
  let failure: NodeJS.ErrnoException | undefined;
  let ended = false;
  let wake = (): void => {};
  const end = (error?: Error): void => {
    failure = error;
    ended = true;
    wake();
  };
  inflater
    .on('data', (data: Buffer) => output.push(data))
    .on('end', end)
    .on('error', end);

  try {
    for (let more = true; !ended; ) {
      const input: Buffer | null = more && (await window.fill(1)) ? window.next.data.subarray(0, STEP_BYTES) : null;
      const before = inflater.bytesWritten;
      await new Promise<void>((resolve) => {
        wake = resolve;
        if (ended) resolve();
        else if (input) inflater.write(input, (error) => error || resolve());
        else inflater.end();
      });
      const taken = window.take(failure ? 0 : inflater.bytesWritten - before);
      onTaken?.(bytesOf(taken));
      more = inflater.bytesWritten - before === input?.length;
      yield* output.splice(0);
    }
    if (failure) {
      yield { is: failure.code === 'Z_BUF_ERROR' ? 'cut' : 'wrong', detail: `Unpacking stopped: ${failure.message}.` };
    }
  } finally {
    inflater.destroy();
  }
}

/** RFC 1952: ten bytes, then an extra field, a name, a comment and a checksum, each if its flag is set. */
async function skipHeader(window: Window): Promise<void> {
  const flags = (await window.head(10))[3] ?? 0;
  window.take(10);
  if (flags & 4 && (await window.fill(2))) {
    const length = 2 + window.peek(0, 2).readUInt16LE();
    await window.fill(length);
    window.take(length);
  }
  for (const flag of [8, 16]) if (flags & flag) window.take((await window.head(MAX_NAME)).indexOf(0) + 1);
  if (flags & 2) window.take((await window.head(2)).length);
}

/** Written here because zlib's gzip reader withholds its last output when the checksum fails or other bytes follow. */
export async function* gunzip(window: Window): AsyncGenerator<Buffer | Verdict> {
  while ((await window.head(MAGIC.length)).equals(MAGIC)) {
    await skipHeader(window);
    let crc = 0;
    let size = 0;
    let last = Buffer.alloc(4, 0xff);
    const noteLast = (bytes: Buffer): void => {
      last = Buffer.concat([last, bytes.subarray(-4)]).subarray(-4);
    };
    for await (const next of inflate(window, noteLast)) {
      if ('is' in next) {
        // If the last four bytes state about the right size, the file is not cut off: damage made the unpacking run
        // past its end.
        const overran = Math.abs(last.readUInt32LE() - (size % 2 ** 32)) < SIZE_TOLERANCE;
        return yield overran ? { is: 'wrong', detail: 'The gzip file does not unpack to its stated size.' } : next;
      }
      crc = crc32(next, crc);
      size += next.length;
      yield next;
    }
    const trailer = await window.head(TRAILER_BYTES);
    window.take(trailer.length);
    if (trailer.length < 4) yield { is: 'cut', detail: 'The gzip file ends before its checksum.' };
    else if (trailer.readUInt32LE() === crc) yield { is: 'sound' };
    else yield { is: 'wrong', detail: 'The gzip file does not match its checksum.' };
  }
}
