// The sound tapes of the injury trial. Where the samples in ../shared are present, their real texts and pages are used.
import { readFileSync } from 'node:fs';
import { encodeIn } from '../../libs/model/charset/ebcdic.ts';
import { inventedFacsimile, inventedMixed, inventedNumber, inventedSgml } from '../support/invented.ts';
import { present, shared } from '../support/needs.ts';
import { cardsOf, greenBookLines, inventedSentence, sgmlLines } from '../support/prose.ts';
import { st33Records, st35Records } from '../support/record-writer.ts';
import { writeTape } from '../support/tape-writer.ts';

const indexes = (count: number) => Array.from({ length: count }, (_, index) => index);
const ebcdic = (lines: string[]) => lines.map((line) => encodeIn('ebcdic', line));
const cardTape = (lines: string[]) => writeTape(ebcdic(cardsOf(lines)), { fixed: 80, blockSize: 8004 });
const sampleOr = (path: string, invented: () => Buffer) =>
  present('shared') ? readFileSync(shared(`samples/${path}`)) : invented();

const texts = () =>
  writeTape(
    indexes(20)
      .map(inventedNumber)
      .flatMap((number) => st35Records({ number, text: inventedSgml({ number }) })),
  );

/** Small pages, so that prefixes take their share of the injuries. */
const smallPages = () => writeTape(indexes(8).flatMap((index) => st33Records(inventedFacsimile(index, 3))));

/** Each text spans several records, and drawings follow it. */
function mixedMode() {
  const documents = indexes(6).map((index) => {
    const document = inventedMixed(index);
    return { ...document, text: String(document.text).replace('<P>', `<P>${inventedSentence(index, 1000)}<P>`) };
  });
  const records = documents.flatMap((document) => st35Records(document, { maxData: 2500 }));
  return writeTape(records, { blockSize: 6000 });
}

export const TRIAL_TAPES: Record<string, () => Buffer> = {
  EBD: () => sampleOr('ebd/week.aws', texts),
  'ST.33, small pages': smallPages,
  'ST.33, real pages': () => sampleOr('st33/pages-v20.aws', smallPages),
  'ST.35, mixed mode': mixedMode,
  'Green Book, variable records': () => writeTape(ebcdic(greenBookLines(16)), { blockSize: 6000 }),
  'Green Book, 80 columns': () => cardTape(greenBookLines(16)),
  'SGML, 80 columns': () => cardTape(sgmlLines(16)),
};
