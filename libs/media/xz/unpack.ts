// xz is a run of blocks, each with a checksum. They are told apart here and decoded by a library, which on its own
// would refuse SHA-256, stop after the first stream, and not say which block was damaged.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { crc32 } from 'node:zlib';
import { asBuffer, bytesOf } from '../../model/bytes/span.ts';
import type { Window } from '../../model/bytes/window.ts';
import type { Verdict } from '../unpack.ts';
import { Crc64 } from './crc64.ts';

const MAGIC = Buffer.from('\xfd7zXZ\0', 'latin1');
const HEADER_BYTES = 12;
const FOOTER_BYTES = 12;
const FIRST_SEARCH_BYTES = 1024;
const MAX_INDEX_BYTES = 16 << 20;
/** The header of a stream whose blocks have no checksums. */
const UNCHECKED = Buffer.concat([MAGIC, Buffer.from('0000ff12d941', 'hex')]);

const LZMA2_FILTER = 0x21;
/** The library's largest dictionary, and how a block header states that size. */
const MAX_DICTIONARY = { bytes: 64 << 20, code: 28 };

interface Sum {
  update(bytes: Buffer): unknown;
  digest(): Buffer;
}

function crc32Sum(): Sum {
  const sum = Buffer.alloc(4);
  return { update: (bytes) => sum.writeUInt32LE(crc32(bytes, sum.readUInt32LE())), digest: () => sum };
}

/** The kinds of checksum, by their numbers in the stream's header. */
const SUMS: Record<number, () => Sum> = { 1: crc32Sum, 4: () => new Crc64(), 10: () => createHash('sha256') };
const sumBytes = (kind: number): number => (kind === 0 ? 0 : 4 << Math.floor((kind - 1) / 3));

type Library = typeof import('xz-decompress');

/**
 * Loads a separate copy of the library. One copy decodes one stream at a time, so an xz file within another would
 * deadlock.
 */
function freshLibrary(): Library {
  const require = createRequire(import.meta.url);
  delete require.cache[require.resolve('xz-decompress')];
  return require('xz-decompress');
}

/** The packed and unpacked size of the LZMA2 chunk that `head` starts. Its first byte is 0 after the last. */
function chunkSizes(head: Buffer): [packed: number, unpacked: number] {
  const control = head.readUInt8();
  const size = head.readUInt16BE(1) + 1;
  if (control < 0x80) return [3 + size, size];
  return [(control >= 0xc0 ? 6 : 5) + head.readUInt16BE(3) + 1, ((control & 0x1f) << 16) + size];
}

/**
 * The library refuses a block that states a larger dictionary than it allows. The stated size only bounds how far back
 * the data may refer, so the header is rewritten, and decoding fails only if the data does refer further.
 */
function limitDictionary(header: Buffer): { header: Buffer; isLimited: boolean } {
  const body = Buffer.from(header.subarray(0, -4));
  // The last filter is LZMA2: its id, the length 1, and the size. Zeros fill up the header.
  const at = body.findLastIndex((byte) => byte !== 0);
  const isLarge = body[at - 2] === LZMA2_FILTER && (body[at] as number) > MAX_DICTIONARY.code;
  if (!isLarge || !isSound(header)) return { header, isLimited: false };
  body[at] = MAX_DICTIONARY.code;
  const sum = crc32Sum();
  sum.update(body);
  return { header: Buffer.concat([body, sum.digest()]), isLimited: true };
}

const isSound = (header: Buffer): boolean => crc32(header.subarray(0, -4)) === header.readUInt32LE(header.length - 4);

function unsupported(why: string): Verdict {
  return { is: 'unsupported', detail: `The xz file ${why}, which Unreel does not support.` };
}

/** Decodes up to the end of the block's data. The library is given each chunk only when its output is wanted. */
async function* blockData(window: Window, library: Library): AsyncGenerator<Buffer, Verdict | undefined> {
  const cut = { is: 'cut', detail: 'The xz file is cut off.' } as const;
  const headerBytes = 4 * ((await window.head(1)).readUInt8() + 1);
  if (!(await window.fill(headerBytes))) return cut;
  const { header, isLimited } = limitDictionary(bytesOf(window.take(headerBytes)));
  const hasOtherFilters = (header.readUInt8(1) & 3) > 0 && isSound(header);
  if (hasOtherFilters) return unsupported('uses a filter besides LZMA2');
  let decodedBytes = 0;
  const failure = (): Verdict =>
    isLimited && decodedBytes >= MAX_DICTIONARY.bytes
      ? unsupported(`needs a dictionary of more than ${MAX_DICTIONARY.bytes >> 20} MiB`)
      : { is: 'wrong', detail: 'A block of the xz file cannot be unpacked.' };
  const given: Buffer[] = [Buffer.concat([UNCHECKED, header])];
  // The library asks for input even while it has output left, and is then given an empty chunk. It fails if it has
  // neither.
  const pull = (input: ReadableStreamDefaultController): void => input.enqueue(given.shift() ?? Buffer.alloc(0));
  const output = new library.XzReadableStream(new ReadableStream({ pull }, { highWaterMark: 0 })).getReader();
  try {
    while ((await window.head(1))[0] !== 0) {
      if (!(await window.fill(5))) return cut;
      const [packed, unpacked] = chunkSizes(window.peek(0, 5));
      const isWhole = await window.fill(packed);
      given.push(bytesOf(window.take(packed)));
      decodedBytes += unpacked;
      for (let left = unpacked; left > 0; ) {
        const { value } = await output.read().catch(() => ({ value: undefined }));
        if (!value) return isWhole ? failure() : cut;
        left -= value.length;
        if (value.length > 0) yield asBuffer(value);
      }
    }
    window.take(1);
    return undefined;
  } finally {
    await output.cancel().catch(() => {});
  }
}

/** Unpacks one block and checks its checksum. Returns false if the stream cannot continue. */
async function* block(window: Window, kind: number, library: Library): AsyncGenerator<Buffer | Verdict, boolean> {
  const start = window.taken;
  const sum = SUMS[kind]?.();
  const data = blockData(window, library);
  try {
    for (let next = await data.next(); next.value; next = await data.next()) {
      if (!next.done) sum?.update(next.value);
      yield next.value;
      if (next.done) return false;
    }
  } finally {
    await data.return(undefined);
  }
  const padding = (start - window.taken) & 3;
  const isWhole = await window.fill(padding + sumBytes(kind));
  const stated = bytesOf(window.take(padding + sumBytes(kind))).subarray(padding);
  if (!isWhole) yield { is: 'cut', detail: 'The xz file ends before its checksum.' };
  else if (sum?.digest().equals(stated)) yield { is: 'sound' };
  else if (sum) yield { is: 'wrong', detail: 'A block of the xz file does not match its checksum.' };
  return isWhole;
}

/** Moves past the index and the footer, which only repeat the blocks' sizes. */
async function skipIndex(window: Window): Promise<boolean> {
  for (let size = FIRST_SEARCH_BYTES; size <= MAX_INDEX_BYTES; size *= 4) {
    const bytes = await window.head(size);
    for (let at = bytes.indexOf('YZ', FOOTER_BYTES - 2); at >= 0; at = bytes.indexOf('YZ', at + 1)) {
      const isFooter = bytes.readUInt32LE(at - 10) === crc32(bytes.subarray(at - 6, at));
      // It states the index's length, which shows that no block was taken for part of that.
      if (isFooter && 4 * (bytes.readUInt32LE(at - 6) + 1) === at - 10) return window.take(at + 2).length > 0;
    }
  }
  return false;
}

export async function* unxz(window: Window): AsyncGenerator<Buffer | Verdict> {
  const library = freshLibrary();
  while ((await window.head(MAGIC.length)).equals(MAGIC)) {
    const kind = ((await window.head(HEADER_BYTES))[7] ?? 0) & 0xf;
    window.take(HEADER_BYTES);
    while ((await window.head(1))[0]) if (!(yield* block(window, kind, library))) return;
    if (!(await skipIndex(window))) return yield { is: 'cut', detail: 'The xz file is damaged or cut off here.' };
    while ((await window.head(4)).equals(Buffer.alloc(4))) window.take(4);
  }
}
