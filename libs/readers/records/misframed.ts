import { descriptorsOf } from '../../media/descriptors.ts';
import { MAX_HEADER_BYTES } from '../../media/framings/unknown.ts';
import type { Window } from '../../model/bytes/window.ts';
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';
import { type FoundPrefix, findPrefix, MAX_LEAD, prefixFrom } from './find-prefix.ts';

const SAMPLE_BYTES = 256 << 10;
const SAMPLE_GAPS = 8;
/** Zeros, blanks, line ends and the DOS end mark, in ASCII and EBCDIC. */
const PADDING = new Set(Buffer.from('\0 \n\r\x1a\x85\x40\x15\x25\x3f', 'latin1'));

/** Whether what lies between `end` and the next prefix is a little, and more than its descriptors and padding. */
function hasStrays(bytes: Buffer, end: number, next: FoundPrefix, most: number): boolean {
  const before = bytes.subarray(Math.max(end, next.at - MAX_LEAD), next.at);
  const gap = bytes.subarray(end, next.at - descriptorsOf(before, next.length, null).bytes);
  return gap.length <= most && gap.some((byte) => !PADDING.has(byte));
}

/** Damage strikes here and there. Stray bytes after every record are a framing that is not known. */
export async function areRecordsMisframed(window: Window): Promise<boolean> {
  // Sound records settle it at once, so that a stream's first documents do not wait.
  const first = await prefixFrom(window, 0);
  const second = first && (await prefixFrom(window, first.at + first.length));
  if (first && second && !hasStrays(window.peek(0, second.at), first.at + first.length, second, MAX_LEAD)) return false;

  const bytes = await window.head(SAMPLE_BYTES);
  let record = findPrefix(bytes);
  let gaps = record && hasStrays(bytes, 0, record, MAX_HEADER_BYTES) ? 1 : 0;
  while (record && gaps < SAMPLE_GAPS) {
    const { at, length, prefix } = record;
    const next = findPrefix(bytes, at + 1);
    if (!next) break;
    // Headers may lie within a long record too.
    const most = MAX_HEADER_BYTES + length / 8;
    const lengths = [length, PREFIX_BYTES + prefix.bytes.readUInt16BE(PREFIX_BYTES - 2)];
    if (!lengths.every((stated) => hasStrays(bytes, at + stated, next, most))) return false;
    gaps++;
    record = next;
  }
  return gaps >= 3;
}
