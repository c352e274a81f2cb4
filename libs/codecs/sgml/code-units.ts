import { endianness } from 'node:os';

const KEPT = new Uint16Array(1 << 19);
const IS_BIG_ENDIAN = endianness() === 'BE';

/**
 * A text's UTF-16 code units, followed by `stop`, and good until the next call. V8 holds strings in many forms, and
 * `charCodeAt` slows down several times over in a loop that has met a few of them.
 */
export function codeUnitsOf(text: string, stop: number): Uint16Array {
  const units = text.length < KEPT.length ? KEPT : new Uint16Array(text.length + 1);
  const bytes = Buffer.from(units.buffer, 0, 2 * text.length);
  bytes.write(text, 'utf16le');
  if (IS_BIG_ENDIAN) bytes.swap16();
  units[text.length] = stop;
  return units;
}
