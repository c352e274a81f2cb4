// Damage strikes here and there. Stray bytes after every record mean a framing that Unreel does not know.
import { descriptorsOf } from '../../media/descriptors.ts';
import type { Window } from '../../model/bytes/window.ts';
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';
import { type FoundPrefix, findPrefix, MAX_LEAD, prefixFrom, restatedLength } from './find-prefix.ts';

/** Fewer gaps with stray bytes may all be damage. */
const MIN_GAPS = 3;

/** Zeros, blanks, line ends and the DOS end mark, in ASCII and EBCDIC. */
const PADDING = new Set(Buffer.from('\0 \n\r\x1a\x85\x40\x15\x25\x3f', 'latin1'));

const isPadding = (bytes: Buffer): boolean => bytes.every((byte) => PADDING.has(byte));

/** Whether the bytes from `end` to the prefix `next` are more than its descriptors and padding. */
function hasStrays(bytes: Buffer, end: number, next: FoundPrefix): boolean {
  const before = bytes.subarray(Math.max(end, next.at - MAX_LEAD), next.at);
  return !isPadding(bytes.subarray(end, next.at - descriptorsOf(before, next.length, null).bytes));
}

export async function recordsBeginWell(window: Window): Promise<boolean> {
  const first = await prefixFrom(window, 0);
  const second = first && (await prefixFrom(window, first.at + first.length));
  return first !== null && second !== null && !hasStrays(window.peek(0, second.at), first.at + first.length, second);
}

/** Whether every record in `sample` is followed by bytes that neither length in its prefix accounts for. */
export function areRecordsMisframed(sample: Buffer): boolean {
  let record = findPrefix(sample);
  let gaps = record && record.at < PREFIX_BYTES && hasStrays(sample, 0, record) ? 1 : 0;
  while (record) {
    const { at, length, prefix } = record;
    const next = findPrefix(sample, at + PREFIX_BYTES);
    if (!next) break;
    // A gap as long as the record may be what damage left of another.
    if (next.at - at >= 2 * length) return false;
    if (![length, restatedLength(prefix.bytes)].every((stated) => hasStrays(sample, at + stated, next))) return false;
    gaps++;
    record = next;
  }
  return gaps >= MIN_GAPS;
}
