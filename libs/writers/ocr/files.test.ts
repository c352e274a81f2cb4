import { describe, expect, it } from 'vitest';
import { lacks } from '../../../test/support/needs.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { dtdFaults, select, valuesAt } from '../../../test/support/st36.ts';
import { LEFT_COLUMN, typeset, wrap } from '../../../test/support/typeset.ts';
import { readHocr } from '../../codecs/ocr/hocr.ts';
import { type OcrInput, ocrFiles } from './files.ts';

const folder = scratchFolders();
const PROSE =
  'The handle is made from a sheet of steel & tin which has been folded twice along its length, and then joined to the body by means of <three> rivets, so that water cannot reach the hand of the person who is pouring.';
const LINES = [
  'Lake Kettle Company',
  '',
  'BACKGROUND OF THE INVENTION',
  '',
  ...wrap(PROSE),
  '',
  'What is claimed is:',
  '1. A kettle with a handle that is made of steel.',
  'A kettle with a lid that is made of tin and glass.',
  '3. A kettle as in claim 1, with a spout of copper.',
];
const page = typeset([{ left: LEFT_COLUMN, row: 4, lines: LINES }]);
const faint = { ...page, words: page.words.map((word) => ({ ...word, confidence: 72 })) };

function written(pages: OcrInput['pages'][number]['recognised'][], more: Partial<OcrInput> = {}) {
  const { files, summary } = ocrFiles({
    ...{ office: 'IE', number: '50001', kind: 'B1', publicationDate: '1986-01-22' },
    ...{ engine: 'tesseract 5.3.0', languages: ['en'], ...more },
    pages: pages.map((recognised, index) => ({
      file: `page000${index + 1}.tif`,
      sha256: 'ab',
      sections: [],
      recognised,
    })),
  });
  return { summary, names: files.map(({ name }) => name), texts: files.map(({ data }) => data.toString()) };
}

describe('the files of OCR', () => {
  it('name their engine, and give a block of claims the range of its numbers', () => {
    const { names, texts } = written([page]);
    expect(names).toEqual(['IE50001B1.ocr.xml', 'IE50001B1.hocr']);
    expect(texts[0]).toContain('<?software_name OCR by tesseract?>\n<?software_version 5.3.0?>');
    expect(valuesAt(texts[0], 'description/p')).toEqual([PROSE]);
    expect(valuesAt(texts[0], 'bibliographic-data/text')).toEqual(['Lake Kettle Company']);
    expect(select(texts[0], 'claim').map(({ attributes }) => attributes.num)).toEqual(['0001-0002', '0003']);
  });

  it('keep every word and box in the hOCR', () => {
    const { engine, languages, pages } = readHocr(written([{ ...page, turn: 90 }]).texts[1]);
    const withoutLines = ({ words, ...rest }) => ({ ...rest, words: words.map(({ line: _, ...word }) => word) });
    expect([engine, languages, pages[0].file, pages[0].sha256]).toEqual([
      'tesseract 5.3.0',
      ['en'],
      'page0001.tif',
      'ab',
    ]);
    expect(withoutLines(pages[0].recognised)).toEqual(withoutLines({ ...page, turn: 90 }));
  });

  it('list the pages of low confidence and those that were not read', () => {
    expect(written([faint, null]).summary).toMatchObject({
      confidence: 72,
      lowConfidence: [{ file: 'page0001.tif', confidence: 72 }],
      unread: ['page0002.tif'],
      searchable: { abstract: [], description: ['en'], claims: ['en'] },
    });
  });

  it("treat a sender's OCR text alike, and claim no engine or confidence for it", () => {
    const supplied = { engine: null, languages: [] };
    const { names, texts, summary } = written([LINES.join('\r\n')], supplied);
    expect([names, summary.confidence, summary.searchable.claims]).toEqual([['IE50001B1.ocr.xml'], null, ['en']]);
    expect(valuesAt(texts[0], 'description/p')).toEqual([PROSE]);
    expect(valuesAt(written(['Kessel 12'], supplied).texts[0], 'description/p')).toEqual(['Kessel 12']);
  });

  it.skipIf(lacks('shared', 'xmllint'))('are valid ST.36, whatever was found', () => {
    const ending = `${LINES.slice(0, 9).join('\n')}\n\nEXAMPLE ONE`;
    const documents = [[page, page], [null], [ending], ['ABSTRACT\n\nA kettle.']].map(
      (pages) => written(pages).texts[0],
    );
    expect(dtdFaults(documents, folder())).toBe('');
  });
});
