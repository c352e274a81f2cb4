// A framing that nobody told us of would pass for damage, or for text. It shows in that it never lets up.
import { decodeIn } from '../../model/charset/ebcdic.ts';
import { MAX_DISTANCE, MAX_HEADER_BYTES, MIN_BLOCK_BYTES, MIN_HEADERS } from './limits.ts';
import { hasTrailers } from './trailers.ts';

/** Binary bytes that lie closer are of one header. */
const MIN_TEXT_BYTES = 3;
const MIN_MATCHED_CHARACTERS = 16;
/** All documents of a text begin with the same few. */
const OPENING_CHARACTERS = 4;
const HEX_DIGIT = /[\da-f]/i;

/** The control characters that text has: tabs, line and page ends, the shifts, and the end mark. */
const OF_TEXT = {
  ascii: new Set([0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x0e, 0x0f, 0x1a, 0x1b]),
  ebcdic: new Set([0x05, 0x0b, 0x0c, 0x0d, 0x0e, 0x0f, 0x15, 0x25, 0x3f]),
};
const BLANK = { ascii: 0x20, ebcdic: 0x40 };

export function charsetOfText(text: Buffer): 'ascii' | 'ebcdic' {
  let lead = 0;
  // Each has its blank, and then letters and digits.
  for (let at = 0; at < Math.min(text.length, 4096); at++) {
    const byte = text[at] as number;
    if (byte === BLANK.ebcdic || (byte >= 0x81 && byte <= 0xf9)) lead++;
    if (byte === BLANK.ascii || (byte >= 0x30 && byte <= 0x7a)) lead--;
  }
  return lead > 0 ? 'ebcdic' : 'ascii';
}

/** Whether a text that begins after `start` stray bytes has bytes that are none of it all through `sample`. */
export function isTextMisframed(sample: Buffer, start: number): boolean {
  const charset = charsetOfText(sample);
  const text = decodeIn(charset, sample);
  const hasHeader = start > 0 && start <= MAX_HEADER_BYTES;
  // Past the first, a header is like a trailer of the block before it.
  if (hasTrailers(hasHeader ? text.slice(start) : text, charset === 'ebcdic')) return true;
  if (!hasHeader) return false;
  return hasBinaryThroughout(sample, start, charset) || hasMargin(text, start) || hasLeadThroughout(text, start);
}

/** Whether what precedes the first document comes again before every document, or before every block of one size. */
function hasLeadThroughout(text: string, start: number): boolean {
  const lead = text.slice(0, start);
  const opening = text.slice(start, start + OPENING_CHARACTERS);
  // Its digits may be a count or a length, in any base.
  const isLeadAt = (at: number): boolean => {
    for (let index = 0; index < start; index++) {
      const [was, is] = [lead.charAt(index), text.charAt(at + index)];
      if (is !== was && !(HEX_DIGIT.test(is) && HEX_DIGIT.test(was))) return false;
    }
    return true;
  };

  const documents: number[] = [];
  for (let at = start; at >= 0; at = text.indexOf(opening, at + 1)) documents.push(at - start);
  // In a file whose start is lost, the lead is the end of a document, and so is like that of the others.
  const mayEndDocument = /[>\s]$/.test(lead);
  if (!mayEndDocument && documents.length >= MIN_HEADERS && documents.every(isLeadAt)) return true;

  // A short lead is in any text here and there, so it has to come more often.
  const least = Math.max(MIN_HEADERS, MIN_MATCHED_CHARACTERS / start);
  for (let size = MIN_BLOCK_BYTES; size <= MAX_DISTANCE + start && size * least <= text.length; size++) {
    if (!isLeadAt(size) || text.startsWith(opening, size + start)) continue;
    // The last block may be shorter, and say so.
    let at = 2 * size;
    while (at + size <= text.length && isLeadAt(at)) at += size;
    if (at + size > text.length) return true;
  }
  return false;
}

/** Whether most lines begin in the column that the first does, as they do after sequence numbers. */
function hasMargin(text: string, column: number): boolean {
  const lines = text.split(/[\r\n\x85]+/).filter((line) => line !== '');
  const shifted = lines.filter(
    (line) => line.indexOf(text.charAt(column)) === column && /\S/.test(line.slice(0, column)),
  );
  return shifted.length >= MIN_HEADERS && shifted.length > lines.length / 2 && !/\w/.test(text.charAt(column));
}

function hasBinaryThroughout(sample: Buffer, start: number, charset: keyof typeof BLANK): boolean {
  let [headers, binary, last, widest] = [0, 0, 0, 0];
  for (let at = start; at < sample.length; at++) {
    const byte = sample[at] as number;
    if (byte >= BLANK[charset] || OF_TEXT[charset].has(byte)) continue;
    binary++;
    if (at - last > MIN_TEXT_BYTES) headers++;
    widest = Math.max(widest, at - last);
    last = at;
  }
  const isThroughout = widest < MAX_DISTANCE && sample.length - last <= 2 * widest;
  // UTF-16 is half zeros.
  return headers >= MIN_HEADERS - 1 && isThroughout && binary < sample.length / 3;
}
