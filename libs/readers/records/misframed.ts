import { descriptorsOf } from '../../media/descriptors.ts';
import { MAX_DISTANCE, MAX_HEADER_BYTES, MIN_HEADERS } from '../../media/framings/limits.ts';
import type { Window } from '../../model/bytes/window.ts';
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';
import { isPadding, lieInBlocks } from './blocks.ts';
import { type FoundPrefix, findPrefix, MAX_LEAD, prefixFrom } from './find-prefix.ts';

const SAMPLE_GAPS = 8;

/** What lies between `end` and the next prefix, besides its descriptors. */
function gapBefore(bytes: Buffer, end: number, next: FoundPrefix): Buffer {
  const before = bytes.subarray(Math.max(end, next.at - MAX_LEAD), next.at);
  return bytes.subarray(end, next.at - descriptorsOf(before, next.length, null).bytes);
}

/** Whether a gap is a little, and more than padding. */
const isStray = (gap: Buffer, most: number): boolean => gap.length <= most && !isPadding(gap);

/** Whether the second record follows the first as it should. */
export async function recordsFollow(window: Window): Promise<boolean> {
  const first = await prefixFrom(window, 0);
  const second = first && (await prefixFrom(window, first.at + first.length));
  if (!first || !second) return false;
  return !isStray(gapBefore(window.peek(0, second.at), first.at + first.length, second), MAX_LEAD);
}

/** Damage strikes here and there. Stray bytes after every record, or in every block, are a framing that is not known. */
export function areRecordsMisframed(bytes: Buffer): boolean {
  const records: FoundPrefix[] = [];
  // A record with bytes added is only longer, so nothing begins within its stated length.
  for (let next = findPrefix(bytes); next; next = findPrefix(bytes, next.at + next.length)) records.push(next);
  if (haveStraysBetween(bytes, records.slice(0, SAMPLE_GAPS + 1))) return true;
  const breaks = records.filter((next, index) => {
    const last = records[index - 1];
    return isStray(gapBefore(bytes, last ? last.at + last.length : 0, next), bytes.length);
  });
  // Long blocks leave most prefixes whole, and so show as many breaks. That spares sound records the long search.
  return lieInBlocks(bytes, breaks.length < MIN_HEADERS ? 2 * PREFIX_BYTES : MAX_DISTANCE);
}

function haveStraysBetween(bytes: Buffer, [first, ...later]: FoundPrefix[]): boolean {
  if (!first) return false;
  const everyGap = later.every((next, index) => {
    const { at, length, prefix } = later[index - 1] ?? first;
    const lengths = [length, PREFIX_BYTES + prefix.bytes.readUInt16BE(PREFIX_BYTES - 2)];
    // Headers may lie within a long record too.
    return lengths.every((stated) => isStray(gapBefore(bytes, at + stated, next), MAX_HEADER_BYTES + length / 8));
  });
  return everyGap && later.length + +isStray(gapBefore(bytes, 0, first), MAX_HEADER_BYTES) >= MIN_HEADERS;
}
