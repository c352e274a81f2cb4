// Finds the records of a text that is stored a line to a record. Text holds no NUL, and every descriptor holds two.
import { encodeIn } from '../../model/charset/ebcdic.ts';
import type { Family } from '../../model/charset/encodings.ts';
import { DESCRIPTOR_BYTES, DESCRIPTOR_FORMS } from '../descriptors.ts';

/** A record: its descriptors begin where it was sought, and its text runs from `start` to `end`. */
export interface Line {
  start: number;
  end: number;
  /** Bytes are missing or foreign here. */
  broken?: boolean;
  /** It is too short, as bytes are missing from it or from an earlier one. */
  short?: boolean;
}

/** Where documents begin in some bytes. */
export type Starts = (bytes: Buffer) => number[];

export interface Cutter {
  framing: string;
  /** Records are filled up with blanks. */
  padded: boolean;
  /** The record at `at`. `bytes` must reach `MAX_LINE_BYTES` past it, or to the end of the data. */
  cut(bytes: Buffer, at: number): Line;
}

export const MAX_LINE_BYTES = 65_536 + 4 * DESCRIPTOR_BYTES;
/** So many records in a row are no accident. */
const PROOF = 4;
const MIN_FIXED_BYTES = 40;

/** The record at `at`, after the block's descriptor if there is one; null if the text there does not fit them. */
type Describe = (bytes: Buffer, at: number) => Line | null;

function describer(read: (word: Buffer) => number | null, uncounted: number): Describe {
  const lengthAt = (bytes: Buffer, at: number): number =>
    (read(bytes.subarray(at, at + DESCRIPTOR_BYTES)) ?? -DESCRIPTOR_BYTES) + uncounted - DESCRIPTOR_BYTES;
  return (bytes, at) => {
    const isBlock = lengthAt(bytes, at) > 0 && lengthAt(bytes, at + DESCRIPTOR_BYTES) >= 0;
    const start = at + (isBlock ? 2 : 1) * DESCRIPTOR_BYTES;
    const end = start + lengthAt(bytes, start - DESCRIPTOR_BYTES);
    const fits = end >= start && end <= bytes.length && !bytes.subarray(start, end).includes(0);
    return fits && (end + DESCRIPTOR_BYTES > bytes.length || lengthAt(bytes, end) >= 0) ? { start, end } : null;
  };
}

/** How many records with text follow each other from `at`, up to `PROOF`. Those that reach the end are proof. */
function chainAt(bytes: Buffer, at: number, describe: Describe): number {
  let count = 0;
  let line = describe(bytes, at);
  for (let steps = 0; line && count < PROOF && steps < 8 * PROOF; steps++) {
    if (line.end > line.start) count++;
    if (line.end === bytes.length && count > 0) return PROOF;
    line = describe(bytes, line.end);
  }
  return count;
}

function findChain(bytes: Buffer, from: number, limit: number, describe: Describe, count: number): number {
  for (let at = from; at < limit; at++) {
    // A run of zeros reads as empty records, none of which proves anything.
    if (bytes[at] === 0 && at + 8 <= bytes.length && bytes.readBigUInt64BE(at) === 0n) continue;
    // Of two neighbouring zeros in a descriptor, one is its second or third byte.
    if ((bytes[at + 1] === 0 || bytes[at + 2] === 0) && chainAt(bytes, at, describe) >= count) return at;
  }
  return -1;
}

export function variableCutter(sample: Buffer): Cutter | null {
  // The first records may be damaged, but a chain that only reaches the end proves nothing so late.
  const limit = sample.includes(0) ? Math.max(1, Math.min(MAX_LINE_BYTES, sample.length >> 2)) : 0;
  for (const { name, read } of DESCRIPTOR_FORMS) {
    for (const uncounted of [0, DESCRIPTOR_BYTES]) {
      const describe = describer(read, uncounted);
      const first = findChain(sample, 0, limit, describe, PROOF);
      if (first < 0) continue;
      const blocked = describe(sample, first)?.start === first + 2 * DESCRIPTOR_BYTES;
      const broken = (bytes: Buffer, at: number): Line => {
        const end = Math.min(bytes.length, at + MAX_LINE_BYTES);
        const next = findChain(bytes, at + 1, end, describe, 2);
        return { start: at, end: next < 0 ? end : next, broken: true };
      };
      return {
        framing: `${blocked ? 'bdw+' : ''}${name}${uncounted ? '-excluding-itself' : ''}`,
        padded: false,
        cut: (bytes, at) => describe(bytes, at) ?? broken(bytes, at),
      };
    }
  }
  return null;
}

/** The length that the lines of a text without line ends were filled up to, if its long runs of blanks show one. */
function filledLength(text: string): number | null {
  const ends = Array.from(text.matchAll(/ {12,}(?=\S)/g), (match) => match.index + match[0].length);
  const counts = new Map<number, number>();
  for (const [index, end] of ends.entries()) {
    const gap = end - (ends[index - 1] ?? 0);
    if (gap >= MIN_FIXED_BYTES && gap < MAX_LINE_BYTES) counts.set(gap, (counts.get(gap) ?? 0) + 1);
  }
  const [length = 0, count = 0] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  // Lost bytes would shift the later lines, and class symbols have blanks of their own.
  return count >= PROOF && ends.slice(0, 20).filter((end) => end % length === 0).length >= PROOF ? length : null;
}

/** `stated` is the label's record length, if there is one. */
export function fixedCutter(text: string, stated: number | null, family: Family, starts: Starts): Cutter | null {
  const length = stated || filledLength(text);
  if (!length || length > MAX_LINE_BYTES) return null;
  const blank = family === 'ebcdic' ? 0x40 : 0x20;
  const aligned = starts(encodeIn(family === 'ebcdic' ? family : 'ascii', text.slice(0, length)))[0] === 0;
  return {
    framing: `fixed-${length}`,
    padded: true,
    cut(bytes, at) {
      const end = Math.min(bytes.length, at + length);
      // A document that begins amid the padding shows that bytes are lost, and where the records begin again.
      const shift = aligned && starts(bytes.subarray(at, end)).find((start) => start > 0);
      const amidPadding = shift && [1, 2].every((back) => bytes[at + shift - back] === blank);
      return amidPadding ? { start: at, end: at + shift, short: true } : { start: at, end };
    },
  };
}
