// Finds where the documents of a bare text begin and end without decoding them: bytes are searched as Latin-1 characters.
import type { LineSyntax } from '../../media/lines/records.ts';
import { encodeIn } from '../../model/charset/ebcdic.ts';
import type { Family } from '../../model/charset/encodings.ts';

const hex = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;

/** A pattern for any one of `chars`, the capitals A to Z in either case. */
export function anyOf(chars: string, family: Family): string {
  const lower = chars.replace(/[A-Z]/g, (capital) => capital.toLowerCase());
  const bytes = encodeIn(family === 'ebcdic' ? 'ebcdic' : 'ascii', chars + lower);
  const set = `[${[...new Set(bytes)].map(hex).join('')}]`;
  return { ascii: set, ebcdic: set, 'utf-16le': `${set}\\0`, 'utf-16be': `\\0${set}` }[family];
}

export const spelled = (text: string, family: Family): string => [...text].map((char) => anyOf(char, family)).join('');

const FAMILIES: Family[] = ['ascii', 'ebcdic', 'utf-16le', 'utf-16be'];

/** A pattern for each family of encodings, compiled when it is first needed. */
export function byFamily(source: (family: Family) => string, flags = ''): (family: Family) => RegExp {
  const made: Partial<Record<Family, RegExp>> = {};
  return (family) => (made[family] ??= new RegExp(source(family), flags));
}

/** No mark is longer. */
export const MAX_MARK_BYTES = 256;

export interface Mark {
  /** A `declaration` or `doctype` leads up to a `start`. A `header` belongs to no document. */
  kind: 'start' | 'end' | 'declaration' | 'doctype' | 'header';
  at: number;
  end: number;
}

/** How the documents of a bare text are told apart. */
export interface Syntax extends LineSyntax {
  /** The name of its reader. */
  format: string;
  marksIn(bytes: Buffer, family: Family): Mark[];
  /** Matches what shows that a text is in this format. */
  sign(family: Family): RegExp;
  /** Matches what may come before that sign in an undamaged text. */
  lead: RegExp;
  /** Matches header lines between documents, which are framing. */
  headers?: RegExp;
}

/**
 * The syntax of SGML or XML documents with this root element. With `isDeclared`, a DOCTYPE that names it is enough of a
 * sign.
 */
export function tagged(format: string, root: string, isDeclared = false): Syntax {
  const space = (family: Family): string => anyOf(' \t\r\n\x85', family);
  // C2, E2 and E3 begin UTF-8's other spaces, and FF is the no-break space of DOS.
  const start = (family: Family): string => spelled(root, family) + anyOf('> \t\r\n\x85\xa0\xc2\xe2\xe3\xff', family);
  // Depending on the EBCDIC code page, the exclamation mark has the byte of any of these three in CP500.
  const doctype = (family: Family): string =>
    anyOf(family === 'ebcdic' ? '!]|' : '!', family) + spelled('DOCTYPE', family);
  const marks = byFamily((family) => {
    const end = `${spelled(`/${root}`, family)}(?:${space(family)}){0,4}${spelled('>', family)}`;
    const declaration = spelled('?XML', family) + space(family);
    return `${spelled('<', family)}(?:(${start(family)})|(${end})|(${declaration})|${doctype(family)})`;
  }, 'g');
  return {
    format,
    sign: byFamily(
      (family) => spelled('<', family) + (isDeclared ? `(?:${doctype(family)}${space(family)})?` : '') + start(family),
    ),
    opening: new RegExp(`<(?:${root}[\\s\\x85>]|\\?xml|[!\\]|]DOCTYPE)`, 'gi'),
    lead: /^(\xef\xbb\xbf)?\s*(<[?!\]|].*)?$/s,
    marksIn: (bytes, family) =>
      [...bytes.toString('latin1').matchAll(marks(family))].map((match) => ({
        kind: match[1] ? 'start' : match[2] ? 'end' : match[3] ? 'declaration' : 'doctype',
        at: match.index,
        end: match.index + match[0].length,
      })),
  };
}

export const PATDOC = tagged('sgml', 'PATDOC');

/** The family of the first document in `bytes`, and where it is. */
export function findDocument(bytes: Buffer, { sign }: Syntax = PATDOC): { family: Family; at: number } | null {
  const text = bytes.toString('latin1');
  const found = FAMILIES.map((family) => ({ family, at: text.search(sign(family)) })).filter(({ at }) => at >= 0);
  // Shifted by one byte, each byte order of UTF-16 looks like the other, so a match at an even offset wins.
  const rank = ({ family, at }: (typeof found)[number]): number =>
    at + (family.startsWith('utf-16') ? 2 * (at % 2) : 0);
  return found.sort((a, b) => rank(a) - rank(b))[0] ?? null;
}

/** The family of encodings of an ST.35 text. It should be that of the record's prefix, but need not be. */
export function familyOf(text: Buffer, prefix: 'ascii' | 'ebcdic'): Family {
  if (text[0] === (prefix === 'ascii' ? 0x3c : 0x4c) && text[1] !== 0) return prefix;
  return findDocument(text.subarray(0, 4096))?.family ?? prefix;
}
