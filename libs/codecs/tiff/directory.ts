import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { SourceTag } from '../../model/document/frame.ts';
import { ENTRY_BYTES, TAG, TYPE } from './tags.ts';

/** ST.35 Appendix 4 misprints TIFF's version, and writers followed it. */
export const VERSION = { tiff: 42, big: 43, appendix4: 50 } as const;

/** Page numbers have four digits, and a page may come as several frames. */
const MAX_PAGES = 50_000;

/** By field type (TIFF 6.0, section 2). */
const VALUE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
const FRACTIONS: readonly number[] = [TYPE.rational, TYPE.signedRational];

interface TagEntry {
  type: number;
  count: number;
  at: number;
}

/** The version in a TIFF header, or null if the bytes are not a TIFF header. */
export function versionOf(head: Uint8Array): number | null {
  const [first, second, third, fourth] = head;
  if (first === 0x49 && second === 0x49 && fourth === 0) return third as number;
  return first === 0x4d && second === 0x4d && third === 0 ? (fourth ?? null) : null;
}

/** One image file directory. Values are read when asked for; one that lies outside the file counts as absent. */
export class Directory {
  readonly at: number;
  readonly #view: DataView;
  readonly #little: boolean;
  readonly #entries = new Map<number, TagEntry>();

  constructor(view: DataView, little: boolean, at: number) {
    this.at = at;
    this.#view = view;
    this.#little = little;
    for (let index = 0; index < view.getUint16(at, little); index++) {
      const entry = at + 2 + index * ENTRY_BYTES;
      const tag = view.getUint16(entry, little);
      const type = view.getUint16(entry + 2, little);
      const count = view.getUint32(entry + 4, little);
      const size = count * (VALUE_BYTES[type] ?? 0);
      const value = size > 4 ? view.getUint32(entry + 8, little) : entry + 8;
      const usable = size > 0 && value + size <= view.byteLength;
      if (usable && !this.#entries.has(tag)) this.#entries.set(tag, { type, count, at: value });
    }
  }

  /** How many values a tag has. */
  count(tag: number): number {
    return this.#entries.get(tag)?.count ?? 0;
  }

  /** A whole number. */
  number(tag: number, index = 0): number | undefined {
    const entry = this.#entries.get(tag);
    if (!entry || index >= entry.count) return undefined;
    const at = entry.at + index * (VALUE_BYTES[entry.type] as number);
    switch (entry.type) {
      case TYPE.byte:
        return this.#view.getUint8(at);
      case TYPE.short:
        return this.#view.getUint16(at, this.#little);
      case TYPE.long:
        return this.#view.getUint32(at, this.#little);
      default:
        return undefined;
    }
  }

  /** A value that may also be a fraction, even one over zero. */
  ratio(tag: number): number | undefined {
    const entry = this.#entries.get(tag);
    if (entry?.type !== TYPE.rational) return this.number(tag);
    return this.#view.getUint32(entry.at, this.#little) / this.#view.getUint32(entry.at + 4, this.#little);
  }

  /** The value of a text or byte field. */
  bytes(tag: number): Uint8Array | undefined {
    const entry = this.#entries.get(tag);
    if (!entry || VALUE_BYTES[entry.type] !== 1) return undefined;
    return new Uint8Array(this.#view.buffer, this.#view.byteOffset + entry.at, entry.count);
  }

  tags(): number[] {
    return [...this.#entries.keys()];
  }

  /** A field that the directory has, with its numbers made little-endian. */
  field(tag: number): SourceTag {
    const { type, count, at } = this.#entries.get(tag) as TagEntry;
    const size = VALUE_BYTES[type] as number;
    const stored = new Uint8Array(this.#view.buffer, this.#view.byteOffset + at, count * size);
    const lastByte = (FRACTIONS.includes(type) ? size / 2 : size) - 1;
    const bytes = this.#little ? stored : stored.map((_, index) => stored[index ^ lastByte] as number);
    return { tag, type, count, bytes };
  }

  /** The offsets of the directory and of the tag values that are read. Image data must end before the next of them. */
  starts(): number[] {
    return [this.at, ...Object.values(TAG).flatMap((tag) => this.#entries.get(tag)?.at ?? [])];
  }
}

/** Follows the chain of directories as far as it is sound. */
export function readDirectories(file: Uint8Array, report: Report): Directory[] {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const little = file[0] === 0x49;
  const found = new Map<number, Directory>();
  let pointer = 4;
  const broken = (problem: string): Directory[] => {
    report(
      'tiff-directory',
      Math.min(pointer, file.length),
      `The TIFF directory of page ${found.size + 1} ${problem}.`,
    );
    return [...found.values()];
  };

  for (let taken = 0; ; ) {
    if (pointer + 4 > file.length) return broken('cannot be found, as the file is cut short');
    const at = view.getUint32(pointer, little);
    if (at === 0 && found.size > 0) return [...found.values()];
    if (found.size === MAX_PAGES) return broken(`is past the limit of ${MAX_PAGES} pages in a file`);
    if (at < 8 || at + 2 > file.length) return broken(`is said to be at byte ${at} of ${file.length}`);
    const size = 2 + view.getUint16(at, little) * ENTRY_BYTES;
    if (at + size > file.length) return broken('is cut short');
    taken += size;
    if (found.has(at) || taken > file.length) return broken('leads back to an earlier page');
    found.set(at, new Directory(view, little, at));
    pointer = at + size;
  }
}
