import { isUtf8 } from 'node:buffer';
import type { Report } from '../diagnostics/diagnostic.ts';
import type { EncodingGuess } from './detect.ts';
import { ENCODINGS, type Encoding } from './encodings.ts';
import { findNoise } from './noise.ts';

/** Decodes a document's text. `report` is given places in the text that is returned. */
export function decodeText(bytes: Buffer, { encoding, rivals }: EncodingGuess, report: Report): string {
  const text = ENCODINGS[encoding].decode(bytes);
  if (rivals.length > 0) {
    const other = ENCODINGS[rivals[0] as Encoding].decode(bytes);
    let at = 0;
    while (at < text.length && text[at] === other[at]) at++;
    const sample = text.slice(Math.max(0, at - 15), at + 15).replace(/\p{Cc}/gu, ' ');
    report('encoding-ambiguous', at, `Read as ${encoding} ("${sample}"), but it may be ${rivals.join(' or ')}.`);
  }
  const noise = findNoise(text, encoding);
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
