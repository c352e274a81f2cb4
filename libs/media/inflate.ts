import { crc32, createInflateRaw } from 'node:zlib';
import { type Origin, placeIn, type Span } from '../model/bytes/span.ts';
import { Window } from '../model/bytes/window.ts';
import type { Ledger } from '../model/ledger.ts';

/** Deflate expands at most a thousandfold, so this bounds what one step can put in memory. */
const STEP_BYTES = 32 << 10;

const GZIP_MAGIC = Buffer.of(0x1f, 0x8b, 8);
const GZIP_TRAILER_BYTES = 8;
const MAX_GZIP_NAME = 4096;

/** The unpacked bytes, and then what is wrong with them, if anything. */
type Unpacking = AsyncGenerator<Buffer, string | undefined>;

/** A piped stream would drop its buffered output at an error, and not say where it stopped. */
async function* deflateStream(window: Window): Unpacking {
  const inflater = createInflateRaw({ chunkSize: 64 << 10 });
  const output: Buffer[] = [];
  let failure: Error | undefined;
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
      if (!failure) window.take(inflater.bytesWritten - before);
      more = inflater.bytesWritten - before === input?.length;
      yield* output.splice(0);
    }
    return failure && `Unpacking stopped: ${failure.message}.`;
  } finally {
    inflater.destroy();
  }
}

/** RFC 1952: ten bytes, then an extra field, a name, a comment and a checksum, each if its flag is set. */
async function skipGzipHeader(window: Window): Promise<void> {
  const flags = (await window.head(10))[3] ?? 0;
  window.take(10);
  if (flags & 4 && (await window.fill(2))) {
    const length = 2 + window.peek(0, 2).readUInt16LE();
    await window.fill(length);
    window.take(length);
  }
  for (const flag of [8, 16]) if (flags & flag) window.take((await window.head(MAX_GZIP_NAME)).indexOf(0) + 1);
  if (flags & 2) window.take((await window.head(2)).length);
}

/** zlib's own gzip reader withholds its last output when the checksum fails or other bytes follow. */
async function* gzipMembers(window: Window): Unpacking {
  let fault: string | undefined;
  while ((await window.head(GZIP_MAGIC.length)).equals(GZIP_MAGIC)) {
    await skipGzipHeader(window);
    let crc = 0;
    const stopped = yield* tapped(deflateStream(window), (data) => {
      crc = crc32(data, crc);
      return data;
    });
    if (stopped) return stopped;
    const trailer = await window.head(GZIP_TRAILER_BYTES);
    window.take(trailer.length);
    if (trailer.length < GZIP_TRAILER_BYTES) return 'The gzip file lacks its last bytes, which hold the checksum.';
    if (trailer.readUInt32LE() !== crc) fault = 'The gzip file does not match its checksum.';
  }
  return fault;
}

/** Maps the bytes of an unpacking, and keeps its verdict. */
async function* tapped<T>(unpacking: Unpacking, map: (data: Buffer) => T): AsyncGenerator<T, string | undefined> {
  try {
    for (;;) {
      const { done, value } = await unpacking.next();
      if (done) return value;
      yield map(value);
    }
  } finally {
    await unpacking.return(undefined);
  }
}

/** Unpacks as far as it can. With a ledger, damage is reported and the packed bytes after it are kept. */
export async function* inflate(
  packed: AsyncIterable<Span>,
  format: 'gzip' | 'deflate',
  origin: Origin,
  ledger?: Ledger,
): AsyncGenerator<Span> {
  const window = new Window(packed);
  let offset = 0;
  try {
    const fault = yield* tapped(format === 'gzip' ? gzipMembers(window) : deflateStream(window), (data): Span => {
      ledger?.limitExpansion(origin, data.length);
      offset += data.length;
      return { data, origin, offset: offset - data.length };
    });
    if (!ledger) return;
    if (fault) ledger.report('archive-damaged', placeIn(origin, offset), fault);
    await keepRest(window, ledger);
  } finally {
    await window.close();
  }
}

async function keepRest(window: Window, ledger: Ledger): Promise<void> {
  const padding = !(await window.fill(STEP_BYTES)) && window.peek(0, window.length).every((byte) => byte === 0);
  if (!padding) await ledger.reject(ledger.read(window.rest()), 'stray-bytes', 'These bytes could not be unpacked.');
}
