import type { Marks } from '../../codecs/tiff/marks.ts';
import { readMarks } from '../../codecs/tiff/read.ts';
import type { InputFile } from '../../media/input-file.ts';
import { firstBytes } from '../../model/bytes/window.ts';
import { type Identity, identityOf } from '../../model/document/identity.ts';
import { LIMITS } from '../../model/limits.ts';
import { encodePrefix, Prefix } from '../prefix/prefix.ts';
import { ST33, type St33Prefix, st33Identity } from '../st33/prefix.ts';
import { headerIn } from '../st33/tiff-headers.ts';
import { discPath } from './disc-index.ts';
import { pageFilePrefix } from './page-file.ts';

export interface SelfDescription {
  identity: Identity;
  /** Of its first page; 0 if it does not say. */
  page: number;
  frame: number;
  /** For each page of a TIFF, the header that numbers it, or null. They show which pages a document lacks. */
  tagged?: (St33Prefix | null)[];
}

/** Tag 999, or else tag 270 as a header that states nothing more. */
function numbering(marks: Marks): St33Prefix | null {
  return headerIn(marks) ?? (marks.place && new Prefix(ST33, encodePrefix(ST33, marks.place, 'ascii')));
}

const placeIn = (header?: St33Prefix | null): Pick<SelfDescription, 'page' | 'frame'> => ({
  page: header?.number('page') ?? 0,
  frame: header?.number('frame') ?? 0,
});

/** What a file that no index lists says of itself: by its header, by its tags, or by its name (paragraph 18.2). */
export async function selfDescription(file: InputFile, isOnDisc: boolean): Promise<SelfDescription | null> {
  const bytes = await firstBytes(file.peek(), file.kind === 'page' ? 256 : LIMITS.documentBytes);
  const pages = file.kind === 'tiff' ? readMarks(bytes) : [];
  const [first] = pages;
  const header = first ? headerIn(first) : pageFilePrefix(bytes);
  const identity = header ? st33Identity(header) : first?.identity;
  const tagged = pages.map(numbering);
  if (identity) return { identity, ...placeIn(header ?? tagged[0]), tagged };
  const number = isOnDisc && /\/(\d{4,8})\.TIFF?$/.exec(discPath(file.path))?.[1];
  return number ? { identity: identityOf('', number, ''), page: 0, frame: 0 } : null;
}
