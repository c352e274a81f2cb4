import { descriptorsOf } from '../../media/descriptors.ts';
import { MAX_LEAD } from './find-prefix.ts';

/** Zeros, blanks, line ends and the DOS end mark, in ASCII and EBCDIC. */
const PADDING = new Set(Buffer.from('\0 \n\r\x1a\x85\x40\x15\x25\x3f', 'latin1'));

export const isPadding = (bytes: Buffer): boolean => bytes.every((byte) => PADDING.has(byte));

/** What lies between `end` and the next prefix, besides its descriptors. */
export function gapBefore(bytes: Buffer, end: number, next: { at: number; length: number }): Buffer {
  const before = bytes.subarray(Math.max(end, next.at - MAX_LEAD), next.at);
  return bytes.subarray(end, next.at - descriptorsOf(before, next.length, null).bytes);
}
