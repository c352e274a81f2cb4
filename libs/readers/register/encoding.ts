// A register's encoding, which is told as that of any other text.
import iconv from 'iconv-lite';
import { CodePageDetector } from '../../model/charset/code-pages.ts';
import { type EncodingGuess, evidentEncoding } from '../../model/charset/detect.ts';

/** What Excel saves in the West. It is taken wherever it fits. */
const USUAL = 'windows-1252';

/** `sample` is the start of a file, or lines of one that is not UTF-16. Headings are in Latin letters. */
export function encodingOf(sample: Buffer): EncodingGuess {
  const start = sample.toString('latin1', 0, 2);
  if (/^(?:\xff\xfe|[^\0]\0)/.test(start)) return { encoding: 'utf-16le', rivals: [] };
  if (/^(?:\xfe\xff|\0[^\0])/.test(start)) return { encoding: 'utf-16be', rivals: [] };
  const encoding = evidentEncoding(sample, '');
  if (encoding && iconv.encodingExists(encoding)) return { encoding, rivals: [] };
  const guess = new CodePageDetector('ascii').observe(sample).guess();
  if (!guess.rivals.includes(USUAL)) return { isWeighed: true, ...guess };
  return {
    isWeighed: true,
    encoding: USUAL,
    rivals: [guess.encoding, ...guess.rivals.filter((each) => each !== USUAL)],
  };
}
