// Finds where SGML documents begin and end without decoding them: bytes are searched as Latin-1 characters.
import { encodeIn } from '../../model/charset/ebcdic.ts';
import type { Family } from '../../model/charset/encodings.ts';

const hex = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;

/** A pattern for any one of `chars`, the capitals A to Z in either case. */
function anyOf(chars: string, family: Family): string {
  const lower = chars.replace(/[A-Z]/g, (capital) => capital.toLowerCase());
  const bytes = encodeIn(family === 'ebcdic' ? 'ebcdic' : 'ascii', chars + lower);
  const set = `[${[...new Set(bytes)].map(hex).join('')}]`;
  return { ascii: set, ebcdic: set, 'utf-16le': `${set}\\0`, 'utf-16be': `\\0${set}` }[family];
}

function patternsFor(family: Family): { start: RegExp; marks: RegExp } {
  const spell = (text: string): string => [...text].map((char) => anyOf(char, family)).join('');
  const space = anyOf(' \t\r\n\x85', family);
  // C2, E2 and E3 begin UTF-8's other spaces, and FF is the no-break space of DOS.
  const start = spell('PATDOC') + anyOf('> \t\r\n\x85\xa0\xc2\xe2\xe3\xff', family);
  const end = `${spell('/PATDOC')}(?:${space}){0,4}${spell('>')}`;
  // EBCDIC's pages have the exclamation mark where CP500 has any of these three.
  const doctype = anyOf(family === 'ebcdic' ? '!]|' : '!', family) + spell('DOCTYPE');
  return {
    start: new RegExp(spell('<') + start),
    marks: new RegExp(`${spell('<')}(?:(${start})|(${end})|(${spell('?XML')}${space})|${doctype})`, 'g'),
  };
}

const FAMILIES: Family[] = ['ascii', 'ebcdic', 'utf-16le', 'utf-16be'];
const PATTERNS = Object.fromEntries(FAMILIES.map((family) => [family, patternsFor(family)])) as Record<
  Family,
  ReturnType<typeof patternsFor>
>;

/** No mark is longer. */
export const MAX_MARK_BYTES = 32;

export interface Mark {
  kind: 'start' | 'end' | 'declaration' | 'doctype';
  at: number;
  end: number;
}

export function marksIn(bytes: Buffer, family: Family): Mark[] {
  return [...bytes.toString('latin1').matchAll(PATTERNS[family].marks)].map((match) => ({
    kind: match[1] ? 'start' : match[2] ? 'end' : match[3] ? 'declaration' : 'doctype',
    at: match.index,
    end: match.index + match[0].length,
  }));
}

/** The family of the first `<PATDOC` in `bytes`, and where it is. */
export function findDocument(bytes: Buffer): { family: Family; at: number } | null {
  const text = bytes.toString('latin1');
  const found = FAMILIES.map((family) => ({ family, at: text.search(PATTERNS[family].start) })).filter(
    ({ at }) => at >= 0,
  );
  // One byte along, either byte order of UTF-16 reads as the other; characters start on even bytes.
  const rank = ({ family, at }: (typeof found)[number]): number =>
    at + (family.startsWith('utf-16') ? 2 * (at % 2) : 0);
  return found.sort((a, b) => rank(a) - rank(b))[0] ?? null;
}

/** The text of an ST.35 record should be in its prefix's character set, but need not be. */
export function familyOf(text: Buffer, prefix: 'ascii' | 'ebcdic'): Family {
  if (text[0] === (prefix === 'ascii' ? 0x3c : 0x4c) && text[1] !== 0) return prefix;
  return findDocument(text.subarray(0, 4096))?.family ?? prefix;
}
