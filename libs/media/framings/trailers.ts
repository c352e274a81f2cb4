// A framing that puts nothing before its first record shows only in its rhythm: no damage and no text keeps time.
import { MAX_DISTANCE, MAX_HEADER_BYTES, MIN_BLOCK_BYTES } from './limits.ts';

/** Controls that no text has. */
const CONTROL = /[\0-\x08\x10-\x19\x1c-\x1f]/g;
const EBCDIC_CONTROL = /[\0-\x08\x10-\x19\x1c-\x1f\x80-\x84\x86-\x9f]/g;
const CONTROL_OR_HIGH = /[\0-\x08\x10-\x19\x1c-\x1f\x7f-\xff]/g;
const UTF_8 = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const LINE_END = /[\r\n\x85]/;
const IS_HEX = Uint8Array.from({ length: 256 }, (_, code) => +/[\da-f]/i.test(String.fromCharCode(code)));

/** How unlikely a rhythm must be by chance, in bits. Legible bytes need more, as every sound file is put to the test. */
const PROOF_BITS = { inEveryBlock: 12, binary: 20, legible: 24, eachLegible: 4 };
const MOST_BINARY = 400;
/** No trailer takes up more. */
const MOST_OF_BLOCK = 1 / 6;
/** A checksum may be legible in so many blocks before one is not. */
const MOST_LEGIBLE_BLOCKS = 32;
/** Only the sizes whose last columns agree best are tried, by about these bits for each. */
const WEIGHT = { same: 4, digit: 1.5 };
const WEIGHED_COLUMNS = 8;
const TRIED_SIZES = 4;
const MIN_LINES = 16;
const MOST_LINES = 200;
/** Noise has more. */
const MOST_BINARY_IN_LINE = 8;
/** Columns that agree in all blocks by chance. More mean that the text itself is regular. */
const STRAY_COLUMNS = 3;
const COMPARED_BLOCKS = 16;

const blanks = ({ length }: string): string => ' '.repeat(length);

/** Whether `text`, a character for each byte, has a trailer after every block of one size, or after every line. */
export function hasTrailers(text: string, isEbcdic: boolean): boolean {
  const control = isEbcdic ? EBCDIC_CONTROL : CONTROL;
  // Zeros may fill up a document's last block.
  const unpadded = text.includes('\0') ? text.replace(/(?<=>\s{0,2})\0+/g, blanks) : text;
  // In a text that is UTF-8, what is not is binary too.
  const rest = isEbcdic ? unpadded : unpadded.replace(UTF_8, blanks);
  if (rest !== unpadded && keepTime(CONTROL_OR_HIGH, rest)) return true;
  return keepTime(control, unpadded) || blocksEndAlike(text) || linesEndAlike(unpadded, control);
}

/** The last block may be shorter, so the very end tells nothing. */
function placesOf(pattern: RegExp, text: string): number[] {
  const places: number[] = [];
  for (const { index } of text.matchAll(pattern)) {
    if (index >= text.length - MAX_HEADER_BYTES || places.push(index) === MOST_BINARY) break;
  }
  return places;
}

/** Whether the text repeats around these places, as in a table or in documents of one length. A trailer's does not. */
function isRegular(text: string, places: number[], width: number, size: number): boolean {
  const [first = 0, ...others] = places.slice(0, COMPARED_BLOCKS);
  const reach = Math.min(width + MAX_HEADER_BYTES, size >> 1);
  let regular = 0;
  for (let column = -reach; column < reach; column++) {
    const agreeing = others.filter((place, at) => text[place + column] === text[(others[at - 1] ?? first) + column]);
    const char = text.charAt((agreeing[0] ?? 0) + column);
    if (agreeing.length <= 0.7 * others.length || char === ' ') continue;
    // No trailer holds markup.
    if ((char === '<' || char === '>') && others.length > 1) regular += STRAY_COLUMNS;
    else if (Math.abs(column) > width) regular++;
  }
  // The fewer the blocks, the more columns agree by chance.
  return regular > STRAY_COLUMNS + 2 * reach * 0.25 ** others.length;
}

/** Whether nearly all controls lie just before the multiples of some size. */
function keepTime(control: RegExp, text: string): boolean {
  const places = placesOf(control, text);
  const [first] = places;
  if (first === undefined) return false;
  for (let end = first + 1; end <= first + MAX_HEADER_BYTES; end++) {
    for (let size = end, nth = 1; nth <= MOST_LEGIBLE_BLOCKS && size >= MIN_BLOCK_BYTES; size = end / ++nth) {
      if (!Number.isInteger(size)) continue;
      const leads = places.map((at) => size - (at % size)).sort((a, b) => a - b);
      const width = leads[Math.floor(0.9 * leads.length)] as number;
      if (width > Math.min(MAX_HEADER_BYTES, size * MOST_OF_BLOCK)) continue;
      const blocks = new Map(
        places.filter((at) => size - (at % size) <= width).map((at) => [Math.floor(at / size), at]),
      );
      const needed = PROOF_BITS[(blocks.size + 1) * size > text.length ? 'inEveryBlock' : 'binary'];
      if ((blocks.size - 1) * Math.log2(size / width) >= needed && !isRegular(text, [...blocks.values()], width, size))
        return true;
    }
  }
  return false;
}

/** How a column, counted back from the end of a block, agrees in all blocks: by its byte, as a digit, or not. */
function agreement(bytes: Buffer, size: number, back: number): number {
  const first = bytes[size - back] as number;
  let weight = WEIGHT.same;
  for (let at = 2 * size - back; at < bytes.length; at += size) {
    const byte = bytes[at] as number;
    if (byte === first) continue;
    if (!(IS_HEX[byte] && IS_HEX[first])) return 0;
    weight = WEIGHT.digit;
  }
  return weight;
}

/** Whether all blocks of some size end in the same mark, or in a count or checksum in digits. */
function blocksEndAlike(text: string): boolean {
  const bytes = Buffer.from(text, 'latin1');
  const needed = PROOF_BITS.legible + Math.log2(text.length);
  const likely: { size: number; weight: number }[] = [];
  for (let size = MIN_BLOCK_BYTES; size <= MAX_DISTANCE + MAX_HEADER_BYTES && 3 * size <= text.length; size++) {
    let sum = 0;
    for (let back = 1, weight = 1; back <= WEIGHED_COLUMNS && weight > 0; back++) {
      weight = agreement(bytes, size, back);
      sum += weight;
    }
    const weight = sum * (Math.floor(text.length / size) - 1);
    if (weight >= needed) likely.push({ size, weight });
  }
  likely.sort((a, b) => b.weight - a.weight);
  return likely.slice(0, TRIED_SIZES).some(({ size }) => endsInRareMark(text, bytes, size));
}

function endsInRareMark(text: string, bytes: Buffer, size: number): boolean {
  const mark: string[] = [];
  for (let back = 1; back < Math.min(MAX_HEADER_BYTES, size / 2); back++) {
    const weight = agreement(bytes, size, back);
    if (weight === 0) break;
    mark.unshift(weight === WEIGHT.same ? `\\x${bytes.toString('hex', size - back, size - back + 1)}` : '[\\da-fA-F]');
  }
  const ends = Array.from({ length: Math.floor(text.length / size) }, (_, block) => (block + 1) * size);
  if (text.slice(size - mark.length, size).trim() === '' || isRegular(text, ends, mark.length, size)) return false;
  const last = text.charAt(size - 1);
  const chances = LINE_END.test(last) ? text.split(last).length : text.length;
  const bits = Math.log2(chances / (text.match(new RegExp(`(?=${mark.join('')})`, 'g'))?.length ?? 1));
  return bits >= PROOF_BITS.eachLegible && (ends.length - 1) * bits - Math.log2(text.length) >= PROOF_BITS.legible;
}

/** Whether every line has a few binary bytes, or the same mark or a number at one end, as punched cards have. */
function linesEndAlike(text: string, control: RegExp): boolean {
  const lines = text.split(/[\r\n\x85]+/, MOST_LINES).slice(1, -1);
  const hasBinary = (line: string): boolean =>
    (line.match(control)?.length ?? Number.POSITIVE_INFINITY) <= MOST_BINARY_IN_LINE;
  const shareMark = (part: (line: string) => string): boolean => {
    const mark = part(lines[0] as string);
    const isMark = /^[^<>\s]+$/.test(mark);
    return lines.every((line) => (isMark && part(line) === mark) || /^[\da-f]{4}$/i.test(part(line)));
  };
  if (lines.length < MIN_LINES) return false;
  return lines.every(hasBinary) || shareMark((line) => line.slice(0, 4)) || shareMark((line) => line.slice(-4));
}
