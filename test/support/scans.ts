// Compares what OCR makes of the real scans in ../shared with their known text.
import { readdirSync, readFileSync } from 'node:fs';
import { textOfPages } from '../../libs/codecs/ocr/text/document.ts';
import { readTiff } from '../../libs/codecs/tiff/read.ts';
import { withRecogniser } from '../../libs/convert/ocr.ts';
import { shared } from './needs.ts';

const wordsOf = (text: string) =>
  text
    .toLowerCase()
    .normalize('NFKC')
    .match(/[\p{L}\p{N}]+/gu) ?? [];

/** The length of the longest run of words, not always adjacent, that both texts have in the same order. */
function inCommon(a: string[], b: string[]): number {
  let previous = new Uint32Array(b.length + 1);
  for (const word of a) {
    const row = new Uint32Array(b.length + 1);
    for (let j = 0; j < b.length; j++) row[j + 1] = word === b[j] ? previous[j] + 1 : Math.max(previous[j + 1], row[j]);
    previous = row;
  }
  return previous[b.length];
}

/** A claim is cut rightly if it has the right number and this share of the words, and no more than as many others. */
const SAME_CLAIM = 0.7;

export const scanFolder = (id: string) => shared(`real/scans/${id}`);

/** A word counts only in its own section. */
export async function scoreOf(id: string, engines = 2) {
  const known = JSON.parse(readFileSync(shared(`real/scan-texts/${id}.json`), 'utf8'));
  const tiffs = readdirSync(scanFolder(id)).map((name) => readFileSync(`${scanFolder(id)}/${name}`));
  const pages = await withRecogniser(known.language, { engines }, (recogniser) =>
    Promise.all(
      tiffs.map(async (tiff) => {
        const found = await recogniser.read(async () => tiff, (await readTiff(tiff, () => {}))[0]);
        return { recognised: 'failure' in found ? null : found, sections: [] };
      }),
    ),
  );
  const text = textOfPages(pages, [known.language]);
  const claims = text.claimSets.map((set) => set.claims).toSorted((a, b) => b.length - a.length)[0] ?? [];
  const prose = (section) => section?.paragraphs.map((each) => each.text).join(' ') ?? '';
  const sections = [
    [known.abstract, prose(text.abstracts[0])],
    [known.description, prose(text.description)],
    [known.claims.join(' '), claims.flatMap(({ parts }) => parts).join(' ')],
  ].map((pair) => pair.map(wordsOf));
  const isCutRightly = (claim: string, index: number) => {
    const found = claims.find(({ number, through }) => number === index + 1 && !through);
    const [a, b] = [claim, found?.parts.join(' ') ?? ''].map(wordsOf);
    return inCommon(a, b) > SAME_CLAIM * Math.max(a.length, b.length);
  };
  return {
    language: known.language as string,
    pages: tiffs.length,
    words: sections.reduce((sum, [right]) => sum + right.length, 0),
    inOrder: sections.reduce((sum, [right, read]) => sum + inCommon(right, read), 0),
    claims: known.claims.length as number,
    cutRightly: known.claims.filter(isCutRightly).length as number,
  };
}
