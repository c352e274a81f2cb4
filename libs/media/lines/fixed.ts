// Lines in fixed-length records, filled up with blanks as on punched cards. Nothing marks where a record begins, so
// lost or gained bytes shift all later ones. That shows at the next place where a record must begin: the start of a
// document, or the end of the data. Padding confirms it, since padding ends where a record begins. Padding alone is no
// evidence, as the columns of a table look the same.
import { type Charset, decodeIn } from '../../model/charset/ebcdic.ts';
import { atByteOffsets, byCharacter } from './characters.ts';
import { type Cutter, type LineRecord, MAX_RECORD_BYTES, PROOF_RECORDS } from './cutter.ts';
import { countLineEnds, NOISE } from './line-ends.ts';

const MIN_RECORD_BYTES = 40;
/** Enough to suggest a record length. Class symbols and indented lines have shorter runs of blanks. */
const LONG_PADDING = / {12,}(?=\S)/g;
/** Enough to confirm where a record begins, once the length is known. */
const SHORT_PADDING = '   ';
const SHORT_PADDINGS = / {3,}(?=\S)/g;
/** How many records around a place are looked at to confirm it. */
const NEARBY_RECORDS = 30;

/** What a transfer or an editor adds after a record or a file: line ends, the DOS end mark and zeros. */
const FILLER = /[\0\n\r\x1a\x85]/;
const FILLER_RUNS = /[\0\n\r\x1a\x85]+/g;
/** A line end that cuts a line, and so stands for a misread character. In ASCII, 85 is a letter of several code pages. */
const MISREAD_LINE_END = {
  ascii: /[\n\r](?:(?<=[^\s>].)| *\S)/s,
  ebcdic: /[\n\r\x85](?:(?<=[^\s>].)| *[^\s\x85])/s,
};

const startsOf = (text: string, pattern: RegExp): number[] => Array.from(text.matchAll(pattern), ({ index }) => index);
const endsOf = (text: string, pattern: RegExp): number[] =>
  Array.from(text.matchAll(pattern), (match) => match.index + match[0].length);

function endWithoutFiller(text: string, start = 0, end = text.length): number {
  while (end > start && FILLER.test(text.charAt(end - 1))) end--;
  return end;
}

/** Whether text begins at `at`, right after padding. */
function endsPadding(text: string, at: number): boolean {
  const char = text.charAt(at);
  return char > ' ' && !FILLER.test(char) && text.endsWith(SHORT_PADDING, at);
}

/** `text` with a placeholder for each character of UTF-8, if that puts more of its padding in step; else `text`. */
function inUnitsOfRecords(text: string, length: number, charset: Charset): string {
  const characters = charset === 'ascii' ? byCharacter(text) : text;
  if (characters.length === text.length) return text;
  const inStep = (each: string): number =>
    endsOf(each, SHORT_PADDINGS).filter((end, index, ends) => (end - (ends[index - 1] ?? 0)) % length === 0).length;
  return inStep(characters) > inStep(text) ? characters : text;
}

/** The record length that the padding of `text` shows, if it shows one. */
function paddedLength(text: string, opening: RegExp): number | null {
  const ends = endsOf(text, LONG_PADDING);
  const counts = new Map<number, number>();
  for (const [index, end] of ends.entries()) {
    const distance = end - (ends[index - 1] ?? 0);
    if (distance >= MIN_RECORD_BYTES) counts.set(distance, (counts.get(distance) ?? 0) + 1);
  }
  const [length = 0, count = 0] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  if (count < PROOF_RECORDS) return null;
  // A table has padding at regular distances too, but not in step with the documents.
  const isInStep = (boundary: number): boolean => {
    const after = ends.findLastIndex((end) => end <= boundary) + 1;
    const nearby = ends.slice(Math.max(0, after - NEARBY_RECORDS), after + NEARBY_RECORDS);
    return nearby.filter((end) => (end - boundary) % length === 0).length >= PROOF_RECORDS;
  };
  const boundaries = [...new Set([0, ...startsOf(text, opening), endWithoutFiller(text)])];
  return 2 * boundaries.filter(isInStep).length >= boundaries.length ? length : null;
}

class FixedCutter implements Cutter {
  readonly framing: string;
  readonly isPadded = true;
  readonly #length: number;
  readonly #charset: Charset;
  readonly #opening: RegExp;
  /** Most documents of the sample begin a record. Where a text was cut into records anywhere, they do not. */
  readonly #documentsBeginRecords: boolean;

  constructor(length: number, charset: Charset, opening: RegExp, documentStarts: number[]) {
    this.framing = `fixed-${length}`;
    this.#length = length;
    this.#charset = charset;
    this.#opening = opening;
    const distances = documentStarts.slice(1).map((start, index) => start - (documentStarts[index] as number));
    this.#documentsBeginRecords = 2 * distances.filter((each) => each % length === 0).length > distances.length;
  }

  records(bytes: Buffer, isLast: boolean): Iterable<LineRecord> {
    const decoded = decodeIn(this.#charset, bytes);
    const text = inUnitsOfRecords(decoded, this.#length, this.#charset);
    const records = this.#recordsIn(text, isLast);
    return text.length === decoded.length ? records : atByteOffsets(records, decoded);
  }

  *#recordsIn(text: string, isLast: boolean): Generator<LineRecord> {
    const documentStarts = new Set(startsOf(text, this.#opening));
    // A record may begin at a document, or after filler.
    const candidates = new Set([...documentStarts, ...endsOf(text, FILLER_RUNS)].sort((a, b) => a - b));
    let start = 0;
    for (const candidate of candidates) {
      const offset = (candidate - start) % this.#length;
      const textEnd = endWithoutFiller(text, start, candidate);
      const followsWholeRecord = (textEnd - start) % this.#length === 0;
      const isPossible = documentStarts.has(candidate) || (followsWholeRecord && offset > 0);
      const isLikely = this.#documentsBeginRecords || followsWholeRecord;
      if (!isPossible || (offset > 0 && !this.#beginsRecord(text, candidate, offset, isLikely))) continue;
      if (offset === 0) yield* this.#cut(text, start, candidate);
      else if (textEnd < candidate) yield* this.#cutToFiller(text, start, candidate);
      else yield* this.#cut(text, start, candidate, this.#findShift(text, start, candidate));
      start = candidate;
    }
    yield* isLast ? this.#cutToFiller(text, start, text.length) : this.#cut(text, start, text.length);
  }

  *#cut(text: string, from: number, to: number, damagedFrom = to): Generator<LineRecord> {
    for (let start = from; start < to; start += this.#length) {
      const end = Math.min(to, start + this.#length);
      const isDamaged = start >= damagedFrom || MISREAD_LINE_END[this.#charset].test(text.slice(start, end));
      yield { start, end, isDamaged, isFiller: endWithoutFiller(text, start, end) === start };
    }
  }

  /** Cuts records that end as a file does: the last may have had its padding trimmed, and filler may follow it. */
  *#cutToFiller(text: string, from: number, to: number): Generator<LineRecord> {
    const end = endWithoutFiller(text, from, to);
    // A line end may have taken the place of the last blank.
    const isWhole = (end - from) % this.#length === 0 || ((to - from) % this.#length === 0 && text[end] !== '\0');
    const isSound = isWhole || this.#endsTrimmed(text, from, end);
    yield* this.#cut(text, from, end, isSound ? end : this.#findShift(text, from, end));
    // Zeros stay in the text, whose reader tells padding from a document that was wiped out.
    if (end < to) yield { start: text.slice(end, to).includes('\0') ? end : to, end: to, isFiller: true };
  }

  /** Whether the padding from `at` on shows that records begin there, and not `offset` bytes earlier. */
  #beginsRecord(text: string, at: number, offset: number, isLikely: boolean): boolean {
    let [shifted, unshifted] = [0, 0];
    for (let record = 0; record < NEARBY_RECORDS; record++) {
      if (endsPadding(text, at + record * this.#length)) shifted++;
      if (endsPadding(text, at + (record + 1) * this.#length - offset)) unshifted++;
    }
    return isLikely ? shifted > unshifted : shifted >= 2 * unshifted + PROOF_RECORDS;
  }

  /** Records are in step with `from` at first, and with `to` at last. Gives the last that surely begins as at first. */
  #findShift(text: string, from: number, to: number): number {
    const offset = (to - from) % this.#length;
    let [shift, score, bestScore] = [from, 0, 0];
    for (let start = from + this.#length; start < to; start += this.#length) {
      if (endsPadding(text, start) && ++score > bestScore) [shift, bestScore] = [start, score];
      if (endsPadding(text, start + offset)) score--;
    }
    return shift;
  }

  /** Whether the short record before `end` only lacks its padding, rather than showing that bytes were lost or gained. */
  #endsTrimmed(text: string, from: number, end: number): boolean {
    const offset = (end - from) % this.#length;
    const last = text.slice(end - offset, end);
    if (text[end] === '\0' || (last.endsWith(SHORT_PADDING) && last.trim() !== '')) return false;
    // The nearest padding decides: it is in step either with the earlier records or with the end.
    for (let start = end - offset; start > from; start -= this.#length) {
      if (endsPadding(text, start)) return true;
      if (endsPadding(text, start + offset - this.#length)) return false;
    }
    return true;
  }
}

/**
 * Null unless `sample` is in fixed-length records. `stated` is the record length in the tape's label, if there is one,
 * and `opening` matches what begins a document.
 */
export function fixedCutter(sample: Buffer, stated: number | null, charset: Charset, opening: RegExp): Cutter | null {
  const decoded = decodeIn(charset, sample);
  const length = stated || paddedLength(decoded, opening) || paddedLength(byCharacter(decoded), opening);
  if (!length || length > MAX_RECORD_BYTES) return null;
  const text = inUnitsOfRecords(decoded, length, charset);
  // A text with line ends of its own may lie in fixed-length records too, and is then read as it is.
  const records = text.match(new RegExp(`[^]{1,${length}}`, 'g')) ?? [];
  const lineEnds = countLineEnds(records.filter((record) => !NOISE.test(record)).join(''));
  const padded = new Set(endsOf(text, SHORT_PADDINGS));
  const paddedRecords = new Set(
    [...padded].flatMap((end) => (padded.has(end - length) ? Math.floor(end / length) : [])),
  );
  if (lineEnds > 0 && paddedRecords.size <= 2 * lineEnds) return null;
  return new FixedCutter(length, charset, opening, startsOf(text, opening));
}
