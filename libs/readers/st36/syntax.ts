// Where ST.36 documents begin and end in a file. A file of one document is that document, from its byte-order mark to
// its last line end, and the documents of a weekly file make up that file again.
import type { Family } from '../../model/charset/encodings.ts';
import { anyOf, byFamily, type Mark, type Syntax, spelled, tagged } from '../sgml/markup.ts';

export const FORMAT = 'st36';
const ROOTS = ['ep-patent-document', 'us-patent-grant', 'us-patent-application'];
/** In the USPTO's weekly files, a sequence listing is an XML document of its own after its patent. */
export const SEQUENCE_LISTING = 'sequence-cwu';
export const LISTING_FILE_ENDING = '-sequence-listing.xml';
/** The EPO's weekly bibliographic data has this element around its documents. */
const BULLETIN = 'ep-bulletin';

const BYTE_ORDER_MARKS: Record<Family, string> = {
  ascii: String.raw`\xef\xbb\xbf`,
  ebcdic: '',
  'utf-16le': String.raw`\xff\xfe`,
  'utf-16be': String.raw`\xfe\xff`,
};

const space = (family: Family): string => `(?:${anyOf(' \t\r\n', family)})`;
const oneOf = (names: string[], family: Family): string =>
  `(?:${names.map((name) => spelled(name, family)).join('|')})`;
const startOf = (names: string[], family: Family): string => oneOf(names, family) + anyOf('> \t\r\n', family);

const MARKS = byFamily((family) => {
  const text = (characters: string): string => spelled(characters, family);
  const roots = [...ROOTS, SEQUENCE_LISTING];
  const after = `(?:${space(family)}|${text('<!--')}[^]{0,120}?${text('-->')}){0,64}`;
  const marks = [
    `(?<start>${startOf(roots, family)})`,
    `(?<end>${text('/')}${oneOf(roots, family)}${space(family)}{0,4}${text('>')}${after})`,
    `(?<declaration>${text('?XML')}${space(family)})`,
    `(?<doctype>${text('!DOCTYPE')})`,
    `(?<header>(?:${text('/')})?${startOf([BULLETIN], family)})`,
  ];
  return `${text('<')}(?:${marks.join('|')})`;
}, 'g');
const ENDS_IN_BYTE_ORDER_MARK = byFamily((family) => `(?:${BYTE_ORDER_MARKS[family]})$`);

function marksIn(bytes: Buffer, family: Family): Mark[] {
  const text = bytes.toString('latin1');
  const marks = [...text.matchAll(MARKS(family))].map(({ 0: found, index, groups = {} }): Mark => {
    const before = ENDS_IN_BYTE_ORDER_MARK(family).exec(text.slice(Math.max(0, index - 3), index))?.[0] ?? '';
    const kind = Object.keys(groups).find((name) => groups[name]) as Mark['kind'];
    return { kind, at: index - before.length, end: index + found.length };
  });
  // More white space may follow an end that reaches this far. If nothing does, the file's end closes the document.
  return marks.filter(({ kind, end }) => kind !== 'end' || end < text.length);
}

export const SYNTAX: Syntax = {
  ...tagged(FORMAT, 'ep-patent-document'),
  sign: byFamily(
    (family) => `${spelled('<', family)}(?:${spelled('!DOCTYPE', family)}${space(family)})?${startOf(ROOTS, family)}`,
  ),
  marksIn,
  headers: new RegExp(String.raw`<(?:\?xml|!DOCTYPE ${BULLETIN}|/?${BULLETIN})[^<>]*>`, 'g'),
};
