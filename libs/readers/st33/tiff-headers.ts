import type { Marks } from '../../codecs/tiff/marks.ts';
import { readMarks } from '../../codecs/tiff/read.ts';
import { bytesOf } from '../../model/bytes/span.ts';
import { dataOf, type RawComponent } from '../../model/document/raw-document.ts';
import { charsetOf, Prefix } from '../prefix/prefix.ts';
import { headerFromSt33 } from './header.ts';
import { ST33, ST33_SHAPE, type St33Prefix } from './prefix.ts';

/** The ST.33 header in a page's tag 999, if that is what the tag holds. */
export function headerIn(marks: Marks | null): St33Prefix | null {
  const prefix = marks?.header ? new Prefix(ST33, Buffer.from(marks.header)) : null;
  return prefix && ST33_SHAPE.test(prefix.chars) ? prefix : null;
}

/** A page's tag 999 as it is to be written again: the characters of an ST.33 header in ASCII, anything else unchanged. */
export function asciiHeaderIn(marks: Marks | undefined): Uint8Array | undefined {
  const prefix = headerIn(marks ?? null);
  return prefix && charsetOf(prefix.bytes) === 'ebcdic' ? headerFromSt33(prefix) : (marks?.header ?? undefined);
}

/** The ST.33 headers that a TIFF's pages carry in tag 999 (ST.35 Appendix 4, ST.40 paragraph 18). */
export function tiffHeaders(tiff: RawComponent): St33Prefix[] {
  return readMarks(bytesOf(dataOf(tiff))).flatMap((marks) => headerIn(marks) ?? []);
}
