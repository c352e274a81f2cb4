import type { DiagnosticCode } from '../../model/diagnostics/catalogue.ts';
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { type RowVisitor, type Walk, walkRows } from './rows.ts';

/** Two metres at 400 dpi. The decoder counts pixels in 16 signed bits. */
const MAX_SIDE = 32_000;
/** An A0 sheet at 400 dpi. */
const MAX_PIXELS = 250_000_000;

/** An EOL is eleven zeros and a one; EOFB is two of them. */
const EOL_ZEROS = 11;
const NEVER = Number.POSITIVE_INFINITY;

const count = (value: number): string => value.toLocaleString('en');

/** True if an image of this size may be read. */
export function checkSize(width: number, height: number, report: Report): boolean {
  const fits = (side: number): boolean => Number.isInteger(side) && side >= 1 && side <= MAX_SIDE;
  if (fits(width) && fits(height) && width * height <= MAX_PIXELS) return true;
  const limits = `each side must be 1 to ${count(MAX_SIDE)}, and the whole at most ${count(MAX_PIXELS)}`;
  report('image-size', 0, `The image is said to be ${width} × ${height} pixels; ${limits}.`);
  return false;
}

/** The position of the first one from `bit` on, or `NEVER`. */
function nextOne(data: Uint8Array, bit: number): number {
  for (let at = Math.floor(bit / 8), mask = 0xff >> (bit % 8); at < data.length; at++, mask = 0xff) {
    const byte = (data[at] as number) & mask;
    if (byte !== 0) return at * 8 + Math.clz32(byte) - 24;
  }
  return NEVER;
}

/** The position after an EOFB at `bit`, which fill bits may precede, or null if there is none. */
function afterEofb(data: Uint8Array, bit: number): number | null {
  const first = nextOne(data, bit);
  const second = nextOne(data, first + 1);
  return first - bit >= EOL_ZEROS && second - first === EOL_ZEROS + 1 ? second + 1 : null;
}

/** Tells more image from stray bytes, where something other than EOFB follows the last row. */
function goesOn(data: Uint8Array, width: number, { rows, bits }: Walk): boolean {
  if (afterEofb(data, bits) !== null || nextOne(data, bits) === NEVER) return false;
  for (let one = nextOne(data, bits); one !== NEVER; one = nextOne(data, one + 1)) {
    if (afterEofb(data, one + 1) !== null) return true;
  }
  return walkRows(data, width, rows + 1).outcome === 'sound';
}

function faultOf(data: Uint8Array, width: number, height: number, walked: Walk): [DiagnosticCode, string] | null {
  const { outcome, rows, bits } = walked;
  if (outcome === 'sound' && bits <= data.length * 8) {
    return goesOn(data, width, walked) ? ['image-row-count', `The image goes on after its ${height} rows.`] : null;
  }
  if (nextOne(data, bits) === NEVER || afterEofb(data, bits) !== null) {
    return ['image-row-count', `The image ends after ${Math.min(rows, height - 1)} of its ${height} rows.`];
  }
  const row = `Row ${rows + 1} of ${height} in the image`;
  if (outcome === 'bad-code') return ['image-bad-code', `${row} holds bits that are no Group 4 code.`];
  return ['image-row-width', `${row} does not add up to its width of ${width} pixels.`];
}

/** Proves every row of an image. Returns the bytes it takes up to its EOFB or last row, or null if it is damaged. */
export function walk(
  data: Uint8Array,
  width: number,
  height: number,
  report: Report,
  visit?: RowVisitor,
): number | null {
  if (!checkSize(width, height, report)) return null;
  const walked = walkRows(data, width, height, visit);
  const at = Math.min(Math.floor(walked.bits / 8), data.length);
  const fault = faultOf(data, width, height, walked);
  if (fault) {
    report(fault[0], at, fault[1]);
    return null;
  }
  const eofb = afterEofb(data, walked.bits);
  if (eofb === null) report('image-no-eofb', at, 'The image has all its rows but no end mark (EOFB).');
  return Math.ceil((eofb ?? walked.bits) / 8);
}

/** True if a Group 4 stream holds exactly `height` rows of `width` pixels. */
export function checkImage(
  data: Uint8Array,
  width: number,
  height: number,
  report: Report,
  visit?: RowVisitor,
): boolean {
  const end = walk(data, width, height, report, visit);
  if (end === null) return false;
  const stray = Math.floor(nextOne(data, end * 8) / 8);
  if (stray < data.length) report('image-trailing-data', stray, `${data.length - end} bytes follow the image.`);
  return true;
}
