// bzip2 is a run of blocks that each have a mark and a checksum, so a damaged one costs only itself.
import bzip2 from 'seek-bzip';
import type { Window } from '../../model/bytes/window.ts';
import type { Verdict } from '../unpack.ts';

const HEADER = /^BZh[1-9]/;
const LARGEST_HEADER = Buffer.from('BZh9');
/** The signatures of a block and of the end are 48 bits long, and may start at any bit. */
const MARK = { block: 0x314159_265359, end: 0x177245_385090 };
const MARK_BITS = 48;
const CRC_BITS = 32;
/** No block of 900,000 bytes packs to more than this. */
const MAX_BLOCK_BYTES = 1 << 20;
const CHUNK_BYTES = 256 << 10;

function bitsAt(bytes: Buffer, from: number, count: number): number {
  let value = 0;
  for (let bit = from; bit < from + count; bit++) value = 2 * value + (((bytes[bit >> 3] ?? 0) >> (7 - (bit & 7))) & 1);
  return value;
}

function findMark(bytes: Buffer, from: number): number {
  for (let bit = from, value = 0; bit < 8 * bytes.length; bit++) {
    value = (2 * value + bitsAt(bytes, bit, 1)) % 2 ** MARK_BITS;
    if (bit - from >= MARK_BITS - 1 && (value === MARK.block || value === MARK.end)) return bit + 1 - MARK_BITS;
  }
  return -1;
}

/** The block at `bit`, and how many of `bytes` it reaches into. Null if it is damaged. */
function decoded(bytes: Buffer, bit: number): { chunks: Buffer[]; length: number } | null {
  const chunks: Buffer[] = [];
  let chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let [filled, length] = [0, 0];
  const input = {
    read: (into: Buffer) => LARGEST_HEADER.copy(into),
    seek(position: number): void {
      length = position;
    },
    readByte: () => bytes.readUInt8(length++),
  };
  const writeByte = (byte: number): void => {
    chunk[filled++] = byte;
    if (filled < CHUNK_BYTES) return;
    chunks.push(chunk);
    [chunk, filled] = [Buffer.allocUnsafe(CHUNK_BYTES), 0];
  };
  try {
    bzip2.decodeBlock(input, bit, { writeByte });
  } catch {
    return null;
  }
  return { chunks: [...chunks, chunk.subarray(0, filled)], length };
}

/** Unpacks one bzip2 stream, from its first block to its end signature. */
async function* stream(window: Window): AsyncGenerator<Buffer | Verdict> {
  /** The combined checksum of the blocks, or null once a block is lost. */
  let sum: number | null = 0;
  for (let bit = 0; ; ) {
    const bytes = await window.head(MAX_BLOCK_BYTES);
    const mark = bitsAt(bytes, bit, MARK_BITS);
    const crc = bitsAt(bytes, bit + MARK_BITS, CRC_BITS);
    if (mark === MARK.end) {
      window.take(Math.ceil((bit + MARK_BITS + CRC_BITS) / 8));
      const isSound = sum === null || sum === crc;
      return yield isSound ? { is: 'sound' } : { is: 'wrong', detail: 'The bzip2 file does not match its checksum.' };
    }
    const block = mark === MARK.block ? decoded(bytes, bit) : null;
    if (block) {
      yield* block.chunks;
      if (sum !== null) sum = (((sum << 1) | (sum >>> 31)) ^ crc) >>> 0;
      // The block ends somewhere in its last byte, where the next mark begins.
      window.take(block.length - 1);
      bit = Math.max(0, findMark(await window.head(8), 1));
      continue;
    }
    sum = null;
    const next = findMark(bytes, bit + 1);
    const isLast = next < 0 && bytes.length < MAX_BLOCK_BYTES;
    const packed = window.take(next >= 0 ? next >> 3 : bytes.length - (isLast ? 0 : 8));
    yield {
      is: 'cut',
      detail: isLast ? 'The bzip2 file is cut off.' : 'A block of the bzip2 file is damaged.',
      packed,
    };
    if (isLast) return;
    bit = Math.max(0, next) & 7;
  }
}

export async function* bunzip(window: Window): AsyncGenerator<Buffer | Verdict> {
  while (HEADER.test((await window.head(LARGEST_HEADER.length)).toString('latin1'))) {
    window.take(LARGEST_HEADER.length);
    yield* stream(window);
  }
}
