// ST.35 and ST.33 records start with a prefix of fixed items. Each standard's table drives this one reader and writer.

import { type Charset, decodeIn, encodeIn } from '../../model/charset/ebcdic.ts';
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';
import type { Items } from '../../model/document/stated.ts';

/** The standard's item number, its position from 1, its length, and C for characters or B for big-endian binary. */
export type Item = readonly [item: string, position: number, length: number, type: 'C' | 'B'];
export type Layout<Name extends string> = Readonly<Record<Name, Item>>;

/** A prefix's character set, from the last digit of item 1. The optional item that names it is usually blank. */
export const charsetOf = (prefix: Buffer): Charset => ((prefix[4] as number) >= 0x40 ? 'ebcdic' : 'ascii');

const isPadding = (code: number): boolean => code === 0x20 || code === 0;

export class Prefix<Name extends string> {
  readonly bytes: Buffer;
  /** Every byte as a character, the binary ones too. */
  readonly chars: string;
  readonly #layout: Layout<Name>;

  constructor(layout: Layout<Name>, bytes: Buffer, chars = decodeIn(charsetOf(bytes), bytes)) {
    this.#layout = layout;
    this.bytes = bytes;
    this.chars = chars;
  }

  /** An item without its padding, which some systems write as NULs. */
  text(name: Name): string {
    return this.raw(name).replaceAll('\0', ' ').trim();
  }

  raw(name: Name): string {
    const [, position, length] = this.#layout[name];
    return this.chars.slice(position - 1, position - 1 + length);
  }

  /**
   * All items that are not blank. Only trailing padding is removed, since flags are identified by position. Binary
   * items are given in decimal.
   */
  items(): Items {
    const { chars, bytes } = this;
    const items: Items = {};
    for (const name in this.#layout) {
      const [, position, length, type] = this.#layout[name];
      const start = position - 1;
      let end = start + length;
      while (end > start && isPadding(chars.charCodeAt(end - 1))) end--;
      const isBlank = end === start && (type === 'C' || chars[start] === chars[start + length - 1]);
      if (!isBlank) items[name] = type === 'B' ? String(bytes.readUIntBE(start, length)) : chars.slice(start, end);
    }
    return items;
  }

  /** Null for an item that was left blank or is no number. */
  number(name: Name): number | null {
    const [, position, length, type] = this.#layout[name];
    if (type === 'B') return /^ +$/.test(this.raw(name)) ? null : this.bytes.readUIntBE(position - 1, length);
    const digits = this.text(name);
    return /^\d+$/.test(digits) ? Number(digits) : null;
  }
}

/** Items are right-justified: numbers with zeros and text with blanks. An item that is null or too long stays blank. */
export function encodePrefix<Name extends string>(
  layout: Layout<Name>,
  values: Partial<Record<Name, string | number | null>>,
  charset: Charset,
): Buffer {
  const prefix = encodeIn(charset, ' '.repeat(PREFIX_BYTES));
  for (const name in values) {
    const value = values[name];
    const [, position, length, type] = layout[name];
    if (value === null || value === undefined) continue;
    if (type === 'B') {
      prefix.writeUIntBE(Number(value) < 256 ** length ? Number(value) : 0, position - 1, length);
      continue;
    }
    const text = String(value).padStart(length, typeof value === 'number' ? '0' : ' ');
    if (text.length === length) encodeIn(charset, text).copy(prefix, position - 1);
  }
  return prefix;
}
