import { isUtf8 } from 'node:buffer';
import type { Report } from '../diagnostics/diagnostic.ts';
import type { EncodingGuess } from './detect.ts';
import { ENCODINGS, type Encoding, NATIONAL_PAGES } from './encodings.ts';
import { findNoise } from './noise.ts';
import { findLoneBracket, misspellings } from './spelling.ts';

interface Doubt {
  at: number;
  /** What else the text may be in. */
  others: string[];
}

/** Whether the text may be in a code page that detection does not consider. */
function undetectedCodePage(
  bytes: Buffer,
  text: string,
  { encoding, isWeighed }: EncodingGuess,
  office: string,
): Doubt | null {
  if (!isWeighed) {
    const at = encoding === 'utf-8' && text.length === bytes.length && office !== 'US' ? findLoneBracket(text) : -1;
    return at < 0 ? null : { at, others: ['a national form of ISO 646'] };
  }
  const isEbcdic = ENCODINGS[encoding].family === 'ebcdic';
  const { count, first, areMany } = misspellings(text, office, encoding);
  const at = areMany ? first : findLoneBracket(text);
  if (at < 0) return null;
  const isBetter = (other: Encoding): boolean =>
    misspellings(ENCODINGS[other].decode(bytes), office, other).count < count;
  return {
    at,
    others: [...(isEbcdic ? [] : NATIONAL_PAGES.filter(isBetter)), 'a code page that Unreel does not detect'],
  };
}

function rivalCodePage(bytes: Buffer, text: string, { rivals }: EncodingGuess): Doubt | null {
  if (rivals.length === 0) return null;
  const other = ENCODINGS[rivals[0] as Encoding].decode(bytes);
  let at = 0;
  while (at < text.length && text[at] === other[at]) at++;
  return { at, others: rivals };
}

/** Decodes the text of a document of `office`. `report` is given places in the text that is returned. */
export function decodeText(bytes: Buffer, guess: EncodingGuess, office: string, report: Report): string {
  const { encoding } = guess;
  const text = ENCODINGS[encoding].decode(bytes);
  const noise = findNoise(text, encoding);
  const doubts = [rivalCodePage(bytes, text, guess), noise < 0 ? undetectedCodePage(bytes, text, guess, office) : null];
  const { at } = doubts[0] ?? doubts[1] ?? {};
  if (at !== undefined) {
    const sample = text.slice(Math.max(0, at - 15), at + 15).replace(/\p{Cc}/gu, ' ');
    const others = doubts.flatMap((doubt) => doubt?.others ?? []).join(' or ');
    report('encoding-ambiguous', at, `Read as ${encoding} ("${sample}"), but it may be ${others}.`);
  }
  if (noise >= 0) report('sgml-binary-data', noise, 'The text holds noise or zeros.');
  const replaced = text.indexOf('\ufffd');
  if (replaced < 0) return text;
  if (encoding === 'utf-8' && isUtf8(bytes)) {
    report('replacement-character', replaced, 'The text already holds the replacement character U+FFFD.');
  } else {
    report('undecodable-bytes', replaced, `Some bytes are not ${encoding}; the XML has U+FFFD in their place.`);
  }
  return text;
}
