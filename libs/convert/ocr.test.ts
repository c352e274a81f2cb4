import { afterEach, describe, expect, it, vi } from 'vitest';
import { pagesTape } from '../../test/support/collections.ts';
import { converted } from '../../test/support/in-memory.ts';
import { inventedFacsimile, inventedImage } from '../../test/support/invented.ts';
import { st35Records } from '../../test/support/record-writer.ts';
import { valuesAt } from '../../test/support/st36.ts';
import { writeTape } from '../../test/support/tape-writer.ts';
import { typedPage } from '../../test/support/typed-pages.ts';

const ID = 'EP9000001A1';
const textOf = (result: Awaited<ReturnType<typeof converted>>, ending: string) =>
  String([...result.files].find(([path]) => path.endsWith(ending))?.[1]);
const authorityOf = (result: Awaited<ReturnType<typeof converted>>) =>
  String(result.files.get(result.manifest.authority.find((path) => path.endsWith('.txt'))));

afterEach(() => vi.unstubAllEnvs());

describe('the option ocr', () => {
  it('adds the text beside the pages, and leaves them and their XML as they are', async () => {
    const tape = pagesTape([{ ...inventedFacsimile(0), pages: [await typedPage(2)] }]);
    const progress: unknown[] = [];
    const read = await converted(tape, { ocr: 'EN', onProgress: ({ ocrPages }) => progress.push(ocrPages) });
    expect(read.documents()).toMatchObject((await converted(tape)).documents());
    expect(valuesAt(textOf(read, '.ocr.xml'), 'claim')).toEqual([
      '1. A transport for brittle tape, having a porous guide through which filtered air is blown against the tape.',
      '2. A transport as in claim 1, in which the capstan is covered with a sleeve of soft polyurethane.',
    ]);
    expect(read.records[0].ocr).toMatchObject({
      engine: expect.stringMatching(/^tesseract\.js \d/),
      languages: ['en'],
    });
    expect(read.records[0].searchable).toBeUndefined();
    expect(authorityOf(read)).toContain('ABST-N,DESC-N,CLMS-en');
    expect(progress).toContain(1);
  });

  it.each([
    ['klingon', {}, /knows no language "klingon"/],
    ['ja', {}, /jpn\.traineddata in the folder that UNREEL_OCR_DATA names/],
    ['en', { UNREEL_TESSERACT: '/no/such/tesseract' }, /cannot be run/],
  ])('refuses %s with %j before it converts anything', async (ocr, env, message) => {
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    await expect(converted(pagesTape([inventedFacsimile(0)]), { ocr })).rejects.toMatchObject({
      code: 'invalid-option',
      message: expect.stringMatching(message),
    });
  });
});

describe('OCR text that came on a tape', () => {
  const words = 'The handle of the kettle is made of steel.\nWhat is claimed is:\n1. A kettle with a handle of steel.';
  const component = {
    ...inventedImage(1),
    id: '00010000',
    data: Buffer.from(words),
    items: { componentType: 'OCR', dataType: 'T' },
  };
  const tape = (images) => writeTape(st35Records({ number: '9000001', images }, { charset: 'ascii' }));

  it('reaches the recognised text, the authority file and the PDF without being asked for', async () => {
    const read = await converted(tape([{ ...inventedImage(1), id: '00010000' }, component]), { pdf: true });
    expect(valuesAt(textOf(read, `${ID}.ocr.xml`), 'claim')).toEqual(['1. A kettle with a handle of steel.']);
    expect(read.records[0].ocr).toMatchObject({ engine: null, confidence: null });
    expect(authorityOf(read)).toContain('CLMS-en');
    expect(textOf(read, '.pdf')).toContain('BT 3 Tr');
  });

  it("is marked as OCR where it is the document's only text", async () => {
    const [entry] = (await converted(tape([component]))).records;
    expect([entry.form, entry.ocr?.engine, entry.ocr?.searchable.description.length]).toEqual(['text', null, 1]);
  });
});
