// To "walk" a fax stream is to decode its codes without painting pixels. That checks each row, and is much faster.
import type { DiagnosticCode } from '../../model/diagnostics/catalogue.ts';
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { afterEndMark, afterLooseEnd, type Coding, codingsFor, NEVER, nextOne, type Scheme } from './codings.ts';
import { type Walk, walkRows } from './rows.ts';

/** Two metres at 400 dpi. The decoder counts pixels in 16 signed bits. */
const MAX_SIDE = 32_000;
/** An A0 sheet at 400 dpi. */
const MAX_PIXELS = 250_000_000;

/**
 * What is tolerated after the last row. Some encoders round a page up with blank rows, or write out a whole last word.
 */
const SPARE_ROWS = 128;
const SPARE_BITS = 32;

const count = (value: number): string => value.toLocaleString('en');

/** True if an image of this size may be read. */
export function checkSize(width: number, height: number, report: Report): boolean {
  const fits = (side: number): boolean => Number.isInteger(side) && side >= 1 && side <= MAX_SIDE;
  if (fits(width) && fits(height) && width * height <= MAX_PIXELS) return true;
  const limits = `each side must be 1 to ${count(MAX_SIDE)}, and the whole at most ${count(MAX_PIXELS)}`;
  report('image-size', 0, `The image is said to be ${width} × ${height} pixels; ${limits}.`);
  return false;
}

/** A compressed image, and the size that is stated for it. */
export interface Stream {
  data: Uint8Array;
  width: number;
  height: number;
}

/** What a walk of a stream in one coding found. */
export interface StreamCheck {
  coding: Coding;
  /** The sound rows, from the top. */
  rows: number;
  /** The bit after them. */
  bits: number;
  fault: [DiagnosticCode, string] | null;
}

/**
 * Whether the image goes on past its stated height, rather than just ending untidily. That is the only sign of damage
 * that adds rows: a further row is not blank, or many bits lie before the end mark.
 */
function goesOn({ data, width, height }: Stream, coding: Coding, bits: number): boolean {
  if ((afterEndMark(data, bits, coding) ?? afterLooseEnd(data, bits, coding)) !== null) return false;
  let blank = height;
  const further = walkRows(data, width, height + SPARE_ROWS, coding, (changes, y) => {
    if (y === blank && changes[0] === width) blank++;
  });
  if (further.outcome === 'sound' || further.rows > blank) return true;
  for (let one = nextOne(data, bits); one !== NEVER; one = nextOne(data, one + 1)) {
    if (afterEndMark(data, one + 1, coding) !== null) return one >= further.bits + SPARE_BITS;
  }
  return false;
}

function faultOf(stream: Stream, coding: Coding, { outcome, rows, bits }: Walk): StreamCheck['fault'] {
  const { data, width, height } = stream;
  if (outcome === 'sound') {
    return goesOn(stream, coding, bits) ? ['image-row-count', `The image goes on after its ${height} rows.`] : null;
  }
  if (nextOne(data, bits) === NEVER || afterEndMark(data, bits, coding) !== null) {
    return ['image-row-count', `The image ends after ${rows} of its ${height} rows.`];
  }
  const row = `Row ${rows + 1} of ${height} in the image`;
  const group = coding.scheme === 'M2' ? 4 : 3;
  if (outcome === 'bad-code') return ['image-bad-code', `${row} holds bits that are no Group ${group} code.`];
  return ['image-row-width', `${row} does not add up to its width of ${width} pixels.`];
}

export function checkAs(stream: Stream, coding: Coding): StreamCheck {
  const { data, width, height } = stream;
  const walked = walkRows(data, width, height, coding);
  // The last code may end in zeros that a copy dropped as padding. Any other code that runs past the data is a cut.
  const isCut = walked.outcome !== 'sound' && walked.bits > data.length * 8;
  const rows = isCut ? Math.max(walked.rows - 1, 0) : walked.rows;
  return { coding, rows, bits: walked.bits, fault: faultOf(stream, coding, walked) };
}

/** Walks every row in the first coding that fits or, if none does, in the one that gets furthest. */
export function checkStream(stream: Stream, stated: Scheme): StreamCheck {
  let best: StreamCheck | undefined;
  for (const coding of codingsFor(stated)) {
    const check = checkAs(stream, coding);
    if (!check.fault) return check;
    // A few rows may decode by chance in any coding, so another scheme must read most of the image.
    const plausible = coding.scheme === stated || check.rows > stream.height / 2;
    if (!best || (plausible && check.rows > best.rows)) best = check;
  }
  return best as StreamCheck;
}

/**
 * Reports what a check found. Returns the bytes that the image takes up to its end mark or last row, or null if it is
 * damaged. `exact` says that nothing else should be in the data.
 */
export function reportCheck(data: Uint8Array, check: StreamCheck, exact: boolean, report: Report): number | null {
  const { coding, bits, fault } = check;
  const at = Math.min(Math.floor(bits / 8), data.length);
  if (fault) {
    report(fault[0], at, fault[1]);
    return null;
  }
  const mark = afterEndMark(data, bits, coding);
  // TIFF leaves Group 3's end mark out.
  if (mark === null && coding.scheme === 'M2') {
    report('image-no-eofb', at, 'The image has all its rows, but no end mark (EOFB) follows the last.');
  }
  const end = Math.ceil((mark ?? afterLooseEnd(data, bits, coding) ?? bits) / 8);
  const stray = exact ? Math.floor(nextOne(data, end * 8) / 8) : NEVER;
  if (stray < data.length) report('image-trailing-data', stray, `${data.length - end} bytes follow the image.`);
  return end;
}
