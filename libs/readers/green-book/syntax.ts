// A patent starts with the line PATN, which leads up to its number in WKU. Either may be damaged.
import type { Family } from '../../model/charset/encodings.ts';
import { anyOf, byFamily, type Mark, type Syntax, spelled } from '../sgml/markup.ts';

const KINDS: Mark['kind'][] = ['declaration', 'start', 'header'];

const character = (family: Family): string => (family.startsWith('utf-16') ? '[^][^]' : '[^]');

const marks = byFamily((family) => {
  const lineEnd = anyOf('\r\n\x85', family);
  const space = anyOf(' \r\n\x85', family);
  const number = spelled('WKU  ', family);
  // Joined files may have padding, an end mark or a byte-order mark between them.
  const lineStart = `^(?:\xff\xfe|\xfe\xff)?|${anyOf('\r\n\x85\0\x1a\xbf', family)}`;
  const patn = `${spelled('PATN', family)}(?=(?:${spelled(' ', family)}){0,80}${lineEnd})`;
  const garbled = `(?<=${lineEnd})(?:(?!${space})${character(family)}){1,4}(?=(?:${space}){1,84}${number})`;
  return `(?:${lineStart})(?:(${patn}|${garbled})|(${number})|(${spelled('HHHHHT', family)}))`;
}, 'g');

export const SYNTAX: Syntax = {
  format: 'green-book',
  isLines: true,
  // Between the two lie a line end, padding, or the descriptors of line records.
  sign: byFamily((family) => `${spelled('PATN', family)}[^]{1,170}?${spelled('WKU  ', family)}`),
  lead: /^(\xef\xbb\xbf)?[\s\x85]*(HHHHHT[ -~]*[\s\x85]*)?$/,
  headers: /HHHHHT[ -~]{0,80}/g,
  marksIn: (bytes, family) =>
    Array.from(bytes.toString('latin1').matchAll(marks(family)), (match) => {
      const found = KINDS.findIndex((_, i) => match[i + 1]);
      const end = match.index + match[0].length;
      return { kind: KINDS[found] as Mark['kind'], at: end - (match[found + 1] as string).length, end };
    }),
};
