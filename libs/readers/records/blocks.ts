// Finds a framing that is not known by undoing it: with the right bytes left out, each record ends where the next begins.
import { DESCRIPTOR_BYTES, descriptorsOf } from '../../media/descriptors.ts';
import { MAX_DISTANCE, MAX_HEADER_BYTES, MIN_BLOCK_BYTES, MIN_HEADERS } from '../../media/framings/limits.ts';
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';
import { isDigit, MAX_LEAD, prefixAt } from './find-prefix.ts';
import { gapBefore, isPadding } from './gaps.ts';

/** Blocks of `size` bytes from `start` on, with `width` other bytes between them. */
interface Blocks {
  start: number;
  size: number;
  width: number;
}

/** A record's length and office. They are short enough to survive where the end of a block cuts every prefix. */
export interface Opening {
  at: number;
  length: number;
}

const NO_BLOCKS: Blocks = { start: 0, size: MAX_DISTANCE, width: 0 };
const LEADS = [0, DESCRIPTOR_BYTES, MAX_LEAD];
const LENGTH_DIGITS = 5;

/** In the character set of `digit`. A few signs lie among EBCDIC's capitals. */
const isCapital = (digit: number, byte = 0): boolean =>
  digit < 0x80 ? byte >= 0x41 && byte <= 0x5a : byte >= 0xc1 && byte <= 0xe9;

/** Where in the file the byte is that lies `at` bytes into the blocks' data. */
const placeIn = ({ start, size, width }: Blocks, at: number): number => start + at + width * Math.floor(at / size);

/** The length that an opening states, or 0 if there is none. */
function lengthAt(bytes: Buffer, blocks: Blocks, at: number): number {
  let [length, digit] = [0, 0];
  for (const end = at + LENGTH_DIGITS; at < end; at++) {
    digit = bytes[placeIn(blocks, at)] ?? 0;
    if (!isDigit(digit)) return 0;
    length = 10 * length + (digit & 0x0f);
  }
  const hasOffice = isCapital(digit, bytes[placeIn(blocks, at)]) && isCapital(digit, bytes[placeIn(blocks, at + 1)]);
  return hasOffice && length >= PREFIX_BYTES ? length : 0;
}

export function findOpening(bytes: Buffer, from: number): Opening | null {
  for (let at = from; at < bytes.length; at++) {
    const length = lengthAt(bytes, NO_BLOCKS, at);
    if (length > 0) return { at, length };
  }
  return null;
}

/** Whether a sound prefix follows `lead` bytes of descriptors. */
function isRecord(bytes: Buffer, blocks: Blocks, at: number, lead: number): boolean {
  const head = Buffer.alloc(lead + PREFIX_BYTES);
  for (let index = 0; index < head.length; index++) head[index] = bytes[placeIn(blocks, at + index)] ?? 0;
  const found = prefixAt(head, lead);
  return found !== null && descriptorsOf(head.subarray(0, lead), found.length, null).bytes === lead;
}

/** Whether records follow each other from `at` on, and enough of them have stray bytes past their stated ends. */
function explains(bytes: Buffer, blocks: Blocks, at: number): boolean {
  const records = [{ at, lead: 0 }];
  for (let signs = 0; signs < MIN_HEADERS; ) {
    const length = lengthAt(bytes, blocks, at);
    const end = at + length;
    const lead = LEADS.find((lead) => lengthAt(bytes, blocks, end + lead) > 0);
    if (lead === undefined) return false;
    const next = { at: placeIn(blocks, end + lead), length: lengthAt(bytes, blocks, end + lead) };
    if (!isPadding(gapBefore(bytes, placeIn(blocks, at) + length, next))) signs++;
    records.push({ at: end, lead });
    at = end + lead;
  }
  return records.every(({ at, lead }) => isRecord(bytes, blocks, at, lead));
}

/** The blocks, with a header or a trailer each, that would put `gain` bytes between two places in the file. */
function* blocksThatAdd(gain: number, from: number, to: number): Generator<Blocks> {
  for (let step = MIN_BLOCK_BYTES; step <= MAX_DISTANCE + MAX_HEADER_BYTES; step++) {
    const width = gain / (Math.floor(to / step) - Math.floor(from / step));
    const size = step - width;
    if (!Number.isInteger(width) || width < 1 || width > MAX_HEADER_BYTES || size < MIN_BLOCK_BYTES) continue;
    yield { start: 0, size, width };
    yield { start: width, size, width };
  }
}

/** Whether blocks of one size explain why `next` is late, and the records after it too. */
export function lieInBlocks(bytes: Buffer, { at, length }: Opening, next: Opening): boolean {
  for (const lead of LEADS) {
    for (const blocks of blocksThatAdd(next.at - lead - at - length, at, next.at)) {
      const { start, size, width } = blocks;
      const inData = at - start - width * Math.floor(at / (size + width));
      if (placeIn(blocks, inData) === at && explains(bytes, blocks, inData)) return true;
    }
  }
  return false;
}
