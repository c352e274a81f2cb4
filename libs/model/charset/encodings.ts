import iconv from 'iconv-lite';
import { decodeEbcdic, type EbcdicPage } from './ebcdic.ts';

/**
 * A family of encodings writes markup with the same bytes. A text's family shows in its first tag, and its encoding
 * only in its accents.
 */
export type Family = 'ascii' | 'ebcdic' | 'utf-16le' | 'utf-16be';

const byIconv = (name: string) => (bytes: Buffer) => iconv.decode(bytes, name, { stripBOM: false });

interface Definition {
  family: Family;
  /** Other names for it, in lower case and without punctuation. */
  aliases: string[];
  /** Gives U+FFFD for bytes that mean nothing in it. */
  decode(bytes: Buffer): string;
}

const utf16 = (name: string) => (bytes: Buffer) => new TextDecoder(name, { ignoreBOM: true }).decode(bytes);

/**
 * `TextDecoder` follows the web's rules, which differ from ISO 2022 in two ways that texts in records run into: a line
 * end leaves the two-byte set, and two escape sequences in a row are an error.
 */
function decodeIso2022(bytes: Buffer): string {
  const adapted = bytes
    .toString('latin1')
    .replace(/(\x1b\$[@B])[^\x1b]*/g, (run, shift) => run.replace(/[\r\n]+/g, (end) => `\x1b(B${end}${shift}`))
    .replace(/\x1b[$(][@BIJ](?=\x1b[$(][@BIJ])/g, '');
  return new TextDecoder('iso-2022-jp').decode(Buffer.from(adapted, 'latin1'));
}

const ebcdic = (page: EbcdicPage, ...aliases: string[]): Definition => ({
  family: 'ebcdic',
  aliases: [page.replace('cp', 'ibm'), page.replace('cp', ''), ...aliases],
  decode: (bytes) => decodeEbcdic(bytes, page),
});

/** An encoding that iconv-lite knows by `name`. */
const named = (name: string, ...aliases: string[]): Definition => ({ family: 'ascii', aliases, decode: byIconv(name) });

/** These are never detected, but suggested where they would spell a text better. */
const NATIONAL = {
  'iso-8859-2': named('iso-8859-2', 'latin2'),
  'windows-1250': named('windows-1250', 'cp1250', '1250'),
  cp852: named('cp852', 'ibm852', '852'),
  'windows-1254': named('windows-1254', 'cp1254', '1254', 'iso88599', 'latin5'),
  cp857: named('cp857', 'ibm857', '857'),
  'windows-1257': named('windows-1257', 'cp1257', '1257'),
  'iso-8859-4': named('iso-8859-4', 'latin4'),
  'iso-8859-13': named('iso-8859-13', 'latin7'),
  cp775: named('cp775', 'ibm775', '775'),
  'iso-8859-15': named('iso-8859-15', 'latin9'),
  cp860: named('cp860', 'ibm860', '860'),
  cp861: named('cp861', 'ibm861', '861'),
  'hp-roman8': named('hp-roman8', 'roman8'),
};

export const NATIONAL_PAGES = Object.keys(NATIONAL) as Encoding[];

export const ENCODINGS = {
  cp500: ebcdic('cp500', 'ebcdic'),
  cp037: ebcdic('cp037', 'cp37', 'ibm37'),
  cp1047: ebcdic('cp1047'),
  cp273: ebcdic('cp273'),
  cp277: ebcdic('cp277'),
  cp278: ebcdic('cp278'),
  cp280: ebcdic('cp280'),
  cp284: ebcdic('cp284'),
  cp285: ebcdic('cp285'),
  cp297: ebcdic('cp297'),
  cp437: named('cp437', 'ibm437', '437'),
  cp850: named('cp850', 'ibm850', '850'),
  'latin-1': { family: 'ascii', aliases: ['iso88591'], decode: (bytes) => bytes.toString('latin1') },
  'windows-1252': named('cp1252', 'cp1252', '1252'),
  'mac-roman': named('macintosh', 'macintosh', 'mac'),
  'euc-jp': named('eucjp', 'ujis'),
  'shift-jis': named('shiftjis', 'sjis', 'cp932', 'windows31j'),
  'iso-2022-jp': { family: 'ascii', aliases: ['jis', 'csiso2022jp'], decode: decodeIso2022 },
  'windows-1251': named('cp1251', 'cp1251', '1251'),
  gbk: named('gbk', 'gb2312', 'cp936'),
  'euc-kr': named('cp949', 'cp949'),
  ...NATIONAL,
  'utf-8': { family: 'ascii', aliases: [], decode: (bytes) => bytes.toString('utf8') },
  'utf-16le': { family: 'utf-16le', aliases: ['utf16'], decode: utf16('utf-16le') },
  'utf-16be': { family: 'utf-16be', aliases: [], decode: utf16('utf-16be') },
} satisfies Record<string, Definition>;

export type Encoding = keyof typeof ENCODINGS;

export const ENCODING_NAMES = Object.keys(ENCODINGS) as Encoding[];

const bare = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

export function encodingNamed(name: string): Encoding | undefined {
  const wanted = bare(name);
  return ENCODING_NAMES.find((known) => [bare(known), ...ENCODINGS[known].aliases].includes(wanted));
}

/** The encoding that reads a family's markup right, whatever it does to the accents. */
export const MARKUP_ENCODING: Record<Family, Encoding> = {
  ascii: 'latin-1',
  ebcdic: 'cp500',
  'utf-16le': 'utf-16le',
  'utf-16be': 'utf-16be',
};

/** How many bytes the first `count` characters of decoded `text` took. */
export function bytesBefore(text: string, count: number, encoding: Encoding): number {
  if (encoding === 'utf-8') return Buffer.byteLength(text.slice(0, count));
  // A run of two-byte characters lies between two escape sequences of three bytes.
  if (encoding === 'iso-2022-jp')
    return text.slice(0, count).replace(/[^\0-\x7f]+/g, (run) => `...${run}${run}...`).length;
  if (['euc-jp', 'shift-jis', 'gbk', 'euc-kr'].includes(encoding))
    return iconv.encode(text.slice(0, count), encoding).length;
  return encoding.startsWith('utf-16') ? count * 2 : count;
}
