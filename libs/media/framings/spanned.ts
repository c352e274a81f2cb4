// IBM's spanned records (VS and VBS). A segment's descriptor word says in its third byte which part of a record it is.
import { DESCRIPTOR_BYTES } from '../descriptors.ts';
import type { Framing, Segment } from './framing.ts';

const SEGMENT_FLAG = { continues: 1, isContinuation: 2 };
const MAX_BLOCK_BYTES = 32_760;

function described(bytes: Buffer, at: number): Segment | null {
  const flags = bytes[at + 2] as number;
  if (bytes[at + 3] !== 0 || flags > (SEGMENT_FLAG.continues | SEGMENT_FLAG.isContinuation)) return null;
  const end = at + bytes.readUInt16BE(at);
  const start = at + DESCRIPTOR_BYTES;
  return end < start
    ? null
    : { start, end, isFirst: !(flags & SEGMENT_FLAG.isContinuation), isLast: !(flags & SEGMENT_FLAG.continues) };
}

/** A block's descriptor looks like that of a whole record whose data begins with another descriptor. */
function segment(bytes: Buffer, at: number): Segment | null {
  const outer = described(bytes, at);
  const inner = outer?.isFirst && outer.isLast ? described(bytes, outer.start) : null;
  return outer && inner && inner.end <= outer.end ? inner : outer;
}

export const spanned: Framing = {
  name: 'spanned',
  recordFormat: /^V.*S/,
  /** Without a label, the first block must end in an unfinished record, since a writer fills each block completely. */
  async mayStart(window) {
    const first = described(await window.head(DESCRIPTOR_BYTES), 0);
    if (!first) return false;
    const bytes = await window.head(Math.min(first.end + 2 * DESCRIPTOR_BYTES, MAX_BLOCK_BYTES + 2 * DESCRIPTOR_BYTES));
    // Text gets the full test, as it waits for a sample in any case.
    const data = segment(bytes, 0) as Segment;
    if (!bytes.subarray(data.start, data.end).includes(0)) return true;
    for (let next: Segment | null = data; next; next = segment(bytes, next.end)) if (!next.isLast) return true;
    return false;
  },
  segment,
  isProved: (segments) => segments.some((next, index) => !next.isFirst && segments[index - 1]?.isLast === false),
};
