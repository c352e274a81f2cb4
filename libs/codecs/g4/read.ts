import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { PLAIN, type Scheme } from './codings.ts';
import { encodeG4 } from './encode.ts';
import { walkRows } from './rows.ts';
import { checkSize, checkStream, reportCheck, type Stream, type StreamCheck } from './walk.ts';

/** An image as plain Group 4, most significant bit first, in which 0 is white. */
export interface Group4 {
  data: Uint8Array;
  /** How many rows `data` holds: all, or those before the fault, which may be none. */
  rows: number;
  /** False after an error has been reported. */
  sound: boolean;
}

/** Packed rows: 1 is black, most significant bit first, each row padded to a byte. */
export interface Bitmap {
  bits: Uint8Array;
  width: number;
  height: number;
}

export const UNREADABLE: Group4 = { data: new Uint8Array(), rows: 0, sound: false };

export const blankBitmap = (width: number, height: number): Bitmap => ({
  bits: new Uint8Array(Math.ceil(width / 8) * height),
  width,
  height,
});

/** Sets the bits from `from` up to `to`. */
function paintRun(row: Uint8Array, from: number, to: number): void {
  if (from >= to) return;
  const [first, last] = [from >> 3, (to - 1) >> 3];
  const head = 0xff >> (from & 7);
  const tail = 0xff80 >> ((to - 1) & 7);
  row[first] = (row[first] as number) | (first === last ? head & tail : head);
  if (first < last) row.fill(0xff, first + 1, last)[last] = tail;
}

/** Paints the sound rows of a stream with their top left corner at `left` and `top`, as far as they fit. */
export function paint({ data, width }: Stream, { coding, rows }: StreamCheck, onto: Bitmap, left = 0, top = 0): void {
  const stride = Math.ceil(onto.width / 8);
  walkRows(data, width, Math.min(rows, onto.height - top), coding, (changes, y) => {
    const row = onto.bits.subarray((top + y) * stride, (top + y + 1) * stride);
    for (let change = 0; (changes[change] as number) < width; change += 2) {
      paintRun(row, left + (changes[change] as number), Math.min(left + (changes[change + 1] as number), onto.width));
    }
  });
}

/**
 * Checks every row of a Group 3 or Group 4 stream. Sound, plain Group 4 is kept, and anything else is encoded again.
 * Unless the stream's length is `exact`, it is cut where the image ends.
 */
export function readFax(stream: Stream, stated: Scheme, report: Report, exact = true): Group4 {
  const { data, width, height } = stream;
  if (!checkSize(width, height, report)) return UNREADABLE;
  const check = checkStream(stream, stated);
  const end = reportCheck(data, check, exact, report);
  const { rows, coding } = check;
  if (end !== null && coding === PLAIN) return { data: exact ? data : data.subarray(0, end), rows, sound: true };
  const bitmap = blankBitmap(width, rows);
  paint(stream, check, bitmap);
  return { data: encodeG4(bitmap.bits, width, rows), rows, sound: end !== null };
}
