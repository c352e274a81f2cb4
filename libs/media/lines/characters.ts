// A file of fixed-length records that was recoded to UTF-8 has records of so many characters, no longer of bytes.
import type { LineRecord } from './cutter.ts';

const UTF_8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** Takes bytes that were read as Latin-1, and puts one placeholder for each character of UTF-8 among them. */
export const byCharacter = (bytes: string): string => bytes.replace(UTF_8_SEQUENCE, '?');

/** Turns the offsets of `records`, which count the characters of `byCharacter(bytes)`, into offsets in `bytes`. */
export function* atByteOffsets(records: Iterable<LineRecord>, bytes: string): Generator<LineRecord> {
  const sequences = bytes.matchAll(UTF_8_SEQUENCE);
  let next = sequences.next().value;
  let extra = 0;
  for (const record of records) {
    const extraBefore = extra;
    for (; next && next.index - extra < record.end; next = sequences.next().value) extra += next[0].length - 1;
    yield { ...record, start: record.start + extraBefore, end: record.end + extra, extraBytes: extra - extraBefore };
  }
}
