import type { Window } from '../../model/bytes/window.ts';
import { decodeIn } from '../../model/charset/ebcdic.ts';
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';
import type { RecordHead } from '../prefix/common.ts';
import { charsetOf, Prefix } from '../prefix/prefix.ts';
import { ST33, ST33_SHAPE, type St33Prefix, st33Head } from '../st33/prefix.ts';
import { ST35, ST35_SHAPE, type St35Prefix, st35Head } from '../st35/prefix.ts';

export type RecordPrefix = { length: number } & (
  | { format: 'st35'; prefix: St35Prefix }
  | { format: 'st33'; prefix: St33Prefix }
);

export type FoundPrefix = RecordPrefix & { at: number };

/**
 * How many bytes may come before a prefix: an RDW, a BDW and an RDW, nothing, or a line end that a text transfer added.
 */
const LEADS = [4, 8, 0, 1, 2];
export const MAX_LEAD = 8;

const isDigit = (byte: number | undefined): boolean =>
  byte !== undefined && ((byte >= 0x30 && byte <= 0x39) || (byte >= 0xf0 && byte <= 0xf9));

/** A prefix states its record's length at its start, and again, as the length of the data, in its last two bytes. */
export const restatedLength = (prefix: Buffer): number => PREFIX_BYTES + prefix.readUInt16BE(PREFIX_BYTES - 2);

/** The prefix at `at`, if a sound one is there. Its layout is distinctive enough to be found without descriptors. */
function prefixAt(bytes: Buffer, at: number): FoundPrefix | null {
  if (at + PREFIX_BYTES > bytes.length) return null;
  for (let digit = 0; digit < 5; digit++) if (!isDigit(bytes[at + digit])) return null;
  if (isDigit(bytes[at + 5])) return null;

  const raw = bytes.subarray(at, at + PREFIX_BYTES);
  const chars = decodeIn(charsetOf(raw), raw);
  const length = Number(chars.slice(0, 5));
  if (!(length >= PREFIX_BYTES)) return null;
  // If the two lengths disagree, more of the other items must be as the standard has them.
  const confirmed = restatedLength(raw) === length;
  if (ST35_SHAPE.test(chars)) {
    const prefix = new Prefix(ST35, raw, chars);
    const known =
      confirmed || /^(TXT|EMI|RTI|GAI|OCR)[T4CGF]$/.test(prefix.raw('componentType') + prefix.raw('dataType'));
    return known ? { format: 'st35', prefix, length, at } : null;
  }
  if (!ST33_SHAPE.test(chars)) return null;
  const prefix = new Prefix(ST33, raw, chars);
  return confirmed || prefix.raw('compression') === 'M2' ? { format: 'st33', prefix, length, at } : null;
}

export function findPrefix(bytes: Buffer, from = 0): FoundPrefix | null {
  // A prefix starts with five digits, so testing every fifth byte misses none.
  for (let probe = from + 4; probe + PREFIX_BYTES <= bytes.length + 4; probe += 5) {
    if (!isDigit(bytes[probe])) continue;
    for (let at = probe - 4; at <= probe; at++) {
      const found = prefixAt(bytes, at);
      if (found) return found;
    }
  }
  return null;
}

/** The prefix of a record that begins, with or without descriptors, `start` bytes into the window. */
export async function prefixFrom(window: Window, start: number): Promise<FoundPrefix | null> {
  const wanted = MAX_LEAD + PREFIX_BYTES;
  if (window.length < start + wanted) await window.fill(start + wanted);
  const bytes = window.peek(start, wanted);
  for (const lead of LEADS) {
    const found = prefixAt(bytes, lead);
    if (!found) continue;
    found.at += start;
    return found;
  }
  return null;
}

export const headOf = (found: RecordPrefix): RecordHead =>
  found.format === 'st35' ? st35Head(found.prefix) : st33Head(found.prefix);
