// A patent starts with the line PATN, followed by its number in WKU. If one of them is damaged, the other finds it.
import type { Family } from '../../model/charset/encodings.ts';
import { anyOf, byFamily, type Mark, type Syntax, spelled } from '../sgml/markup.ts';

const character = (family: Family): string => (family.startsWith('utf-16') ? '[^][^]' : '[^]');

/** Each alternative starts with its letters and then looks back, which is several times as fast as trying each line. */
const marks = byFamily((family) => {
  const lineEnd = anyOf('\r\n\x85', family);
  const space = anyOf(' \r\n\x85', family);
  // Joined files may have padding, an end mark or a byte-order mark between them.
  const lineStart = `(?:^(?:\xff\xfe|\xfe\xff)?|${anyOf('\r\n\x85\0\x1a\xbf', family)})`;
  const line = (name: string): string => `${spelled(name, family)}(?<=${lineStart}${spelled(name, family)})`;
  const patn = `${line('PATN')}(?=${anyOf(' \r\n\x85\0', family)})`;
  const shortLine = `(?!${spelled('PATN', family)})(?:(?!${space})${character(family)}){1,4}(?:${space}){1,84}`;
  const garbledPatn = `(?<=${lineEnd}(${shortLine})${spelled('WKU  ', family)})`;
  return `(${patn})|(${line('HHHHHT')})|${line('WKU  ')}(?:${garbledPatn}|)`;
}, 'g');

function marksIn(bytes: Buffer, family: Family): Mark[] {
  return [...bytes.toString('latin1').matchAll(marks(family))].flatMap((match): Mark[] => {
    const { 0: all, 1: patn, 2: header, 3: garbled, index: at } = match;
    const mark: Mark = { kind: patn ? 'declaration' : header ? 'header' : 'start', at, end: at + all.length };
    return garbled ? [{ kind: 'declaration', at: at - garbled.length, end: at }, mark] : [mark];
  });
}

export const SYNTAX: Syntax = {
  format: 'green-book',
  isLines: true,
  opening: /HHHHHT|PATN {4}|WKU {2}/g,
  // Between the two lie a line end, padding, or the descriptors of line records.
  sign: byFamily((family) => `${spelled('PATN', family)}[^]{1,170}?${spelled('WKU  ', family)}`),
  lead: /^(\xef\xbb\xbf)?[\s\x85]*(HHHHHT[ -~]*[\s\x85]*)?$/,
  headers: /HHHHHT[ -~]{0,80}/g,
  marksIn,
};
