import { MAX_DISTANCE, MAX_HEADER_BYTES, MIN_BLOCK_BYTES, MIN_HEADERS } from '../../media/framings/limits.ts';
import type { Window } from '../../model/bytes/window.ts';
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';
import { findOpening, lieInBlocks, type Opening } from './blocks.ts';
import { type FoundPrefix, findPrefix, MAX_LEAD, prefixAt, prefixFrom } from './find-prefix.ts';
import { gapBefore, isPadding } from './gaps.ts';

const SAMPLE_GAPS = 8;
const MOST_TRIES = 32;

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
  return (
    haveStraysBetween(bytes, records.slice(0, SAMPLE_GAPS + 1)) ||
    gainByTheBlock(bytes, records) ||
    areCutByBlocks(bytes)
  );
}

/** For blocks that cut prefixes too. Unlike `gainByTheBlock`, it needs a run of records without damage. */
function areCutByBlocks(bytes: Buffer): boolean {
  const breaks: [Opening, Opening][] = [];
  for (let tries = 0, opening = findOpening(bytes, 0); opening && tries < MOST_TRIES; ) {
    const end = opening.at + opening.length;
    const next = findOpening(bytes, end);
    const isLate = next !== null && !isPadding(gapBefore(bytes, end, next));
    if (isLate) breaks.push([opening, next]);
    // A date before an office looks like an opening too, so only a whole prefix is taken at its word.
    const isWhole = prefixAt(bytes, opening.at) !== null;
    if (isLate || !isWhole) tries++;
    opening = isWhole ? next : findOpening(bytes, opening.at + 1);
  }
  // A single break is damage, and is spared the search.
  return breaks.length > 1 && breaks.some(([opening, next]) => lieInBlocks(bytes, opening, next));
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

/** Whether the records have gained the same few bytes for each end of a block that they run across, and no others. */
function gainByTheBlock(bytes: Buffer, records: FoundPrefix[]): boolean {
  const hasDescriptors = (record: FoundPrefix): boolean => gapBefore(bytes, 0, record).length < record.at;
  const areDescribed = records.some(hasDescriptors);
  const steps = records.slice(1).flatMap((next, index) => {
    const { at, length } = records[index] as FoundPrefix;
    const gap = gapBefore(bytes, at + length, next);
    // Padding is no sign, nor is a descriptor that was overwritten.
    const isSign = isStray(gap, PREFIX_BYTES) && (hasDescriptors(next) || !areDescribed);
    // Where a block ends within a prefix, that record may not be found.
    return gap.length < PREFIX_BYTES ? { from: at, to: next.at, gain: gap.length, isSign } : [];
  });
  const gains = steps.filter(({ gain }) => gain > 0);
  if (gains.length < MIN_HEADERS || 2 * gains.filter(({ isSign }) => isSign).length <= gains.length) return false;
  for (let size = MIN_BLOCK_BYTES; size <= MAX_DISTANCE + MAX_HEADER_BYTES; size++) {
    let each = 0;
    const isExplained = steps.every(({ from, to, gain }) => {
      const ends = Math.floor(to / size) - Math.floor(from / size);
      if (ends > 0) each ||= gain / ends || -1;
      return gain === ends * each;
    });
    if (isExplained && Number.isInteger(each)) return true;
  }
  return false;
}
