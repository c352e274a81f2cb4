import { readDirectories } from '../../codecs/tiff/directory.ts';
import { TAG } from '../../codecs/tiff/tags.ts';
import { bytesOf } from '../../model/bytes/span.ts';
import { dataOf, PREFIX_BYTES, type RawComponent } from '../../model/document/raw-document.ts';
import { Prefix } from '../prefix/prefix.ts';
import { ST33, ST33_SHAPE, type St33Prefix } from './prefix.ts';

/** The ST.33 headers that a TIFF's pages carry in tag 999 (ST.35 Appendix 4, ST.40 paragraph 18). */
export function tiffHeaders(tiff: RawComponent): St33Prefix[] {
  return readDirectories(bytesOf(dataOf(tiff)), () => {}).flatMap((directory) => {
    const bytes = directory.bytes(TAG.st33Header);
    const header = bytes && new Prefix(ST33, Buffer.concat([bytes], PREFIX_BYTES));
    return header && ST33_SHAPE.test(header.chars) ? [header] : [];
  });
}
