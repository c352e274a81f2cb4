import type { Window } from '../../model/bytes/window.ts';
import { type FoundPrefix, findPrefix, MAX_LEAD } from './find-prefix.ts';

const SAMPLE_BYTES = 256 << 10;
const MAX_SIZE = 64 << 10;
const ZEROS = Buffer.alloc(16);

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/**
 * The size that records or blocks were filled up to with zeros, as by a fixed-length copy or `dd conv=sync`. The window
 * is at the first zeros, and `first` is the data set's first record.
 */
export async function paddedSize(window: Window, first: Pick<FoundPrefix, 'at' | 'length'>): Promise<number | null> {
  if (first.at > MAX_LEAD) return null;
  const head = await window.head(SAMPLE_BYTES);
  const starts = head.length < SAMPLE_BYTES ? [head.length] : [];
  for (let next = findPrefix(head); next; next = findPrefix(head, next.at + 1)) starts.push(next.at - first.at);
  const padded = starts.filter((start) => head.subarray(start - ZEROS.length, start).equals(ZEROS));
  const size = padded.reduce((divisor, start) => gcd(divisor, window.taken + start), 0);
  // One run of zeros may be a wiped record.
  return padded.length > 1 && size >= first.length && size <= MAX_SIZE ? size : null;
}
