// Finds a framing that is not known by undoing it: with the right bytes left out, each record ends where the next begins.
import { DESCRIPTOR_BYTES, descriptorsOf } from '../../media/descriptors.ts';
import { MAX_HEADER_BYTES, MIN_BLOCK_BYTES, MIN_HEADERS } from '../../media/framings/limits.ts';
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';
import { isDigit, MAX_LEAD, prefixAt } from './find-prefix.ts';

/** Blocks of `size` bytes from `start` on, with `width` other bytes between them. */
interface Blocks {
  start: number;
  size: number;
  width: number;
}

/** In ASCII or EBCDIC, with the few signs that lie among the latter's. */
const isCapital = (byte = 0): boolean => (byte >= 0x41 && byte <= 0x5a) || (byte >= 0xc1 && byte <= 0xe9);
const OPENING = [isDigit, isDigit, isDigit, isDigit, isDigit, isCapital, isCapital];
/** Zeros, blanks, line ends and the DOS end mark, in ASCII and EBCDIC. */
const PADDING = new Set(Buffer.from('\0 \n\r\x1a\x85\x40\x15\x25\x3f', 'latin1'));

export const isPadding = (bytes: Buffer): boolean => bytes.every((byte) => PADDING.has(byte));

const placeIn = ({ start, size, width }: Blocks, at: number): number => start + at + width * Math.floor(at / size);

/** The room for descriptors before what looks like a record's length and office, or -1. It is tried very often. */
function leadAt(bytes: Buffer, blocks: Blocks, at: number): number {
  for (let lead = 0; lead <= MAX_LEAD; lead += DESCRIPTOR_BYTES) {
    let fits = 0;
    while (OPENING[fits]?.(bytes[placeIn(blocks, at + lead + fits)])) fits++;
    if (fits === OPENING.length) return lead;
  }
  return -1;
}

/** The length, with its descriptors, of the record that begins `at` bytes into the blocks' data, or 0. */
function recordAt(bytes: Buffer, blocks: Blocks, at: number): number {
  const lead = leadAt(bytes, blocks, at);
  if (lead < 0) return 0;
  const head = Buffer.allocUnsafe(lead + PREFIX_BYTES);
  for (let index = 0; index < head.length; index++) head[index] = bytes[placeIn(blocks, at + index)] ?? 0;
  const length = prefixAt(head, lead)?.length;
  return length && descriptorsOf(head.subarray(0, lead), length, null).bytes === lead ? lead + length : 0;
}

/** Whether records follow each other from `at` on, and enough of them run past their stated ends with more than padding. */
function explains(bytes: Buffer, blocks: Blocks, at: number): boolean {
  let length = recordAt(bytes, blocks, at);
  for (let signs = 0; length > 0; ) {
    if (signs === MIN_HEADERS) return true;
    if (!isPadding(bytes.subarray(placeIn(blocks, at) + length, placeIn(blocks, at + length)))) signs++;
    at += length;
    length = recordAt(bytes, blocks, at);
  }
  return false;
}

/** Whether records were cut into blocks of one size, of at most `longest` bytes, with a header or a trailer each. */
export function lieInBlocks(bytes: Buffer, longest: number): boolean {
  for (let start = 0; start <= MAX_HEADER_BYTES; start++) {
    const unbroken = { start, size: bytes.length, width: 0 };
    if (leadAt(bytes, unbroken, 0) < 0) continue;
    let [last, end] = [0, 0];
    for (let length = 1; length > 0 && last <= longest; end += length) {
      length = recordAt(bytes, unbroken, end);
      if (length > 0) last = end;
    }
    // The first block ends after the start of the last record that is in its place, and before the next prefix ends.
    const most = Math.min(longest, end + MAX_LEAD + PREFIX_BYTES);
    for (let size = Math.max(MIN_BLOCK_BYTES, last); size <= most; size++) {
      for (let width = start || 1; width <= (start || MAX_HEADER_BYTES); width++) {
        const blocks = { start, size, width };
        if ((end === 0 || recordAt(bytes, blocks, end) > 0) && explains(bytes, blocks, last)) return true;
      }
    }
  }
  return false;
}
