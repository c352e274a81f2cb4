import { describe, expect, it } from 'vitest';
import { converted } from '../../test/support/in-memory.ts';
import { inventedFacsimile, inventedImage, inventedMixed, inventedSgml } from '../../test/support/invented.ts';
import { st33Records, st35Records } from '../../test/support/record-writer.ts';
import { select } from '../../test/support/st36.ts';
import { writeTape } from '../../test/support/tape-writer.ts';
import { ST33, ST33_VERSION_1 } from './st33/prefix.ts';
import { ST35 } from './st35/prefix.ts';

const ID = 'EP9000001A1';
const number = '9000001';
const tape = (...documents: Buffer[][]) => converted(writeTape(documents.flat()));
const facsimile = (items = {}, pages = 2) => st33Records({ ...inventedFacsimile(0, pages), items });
const root = (xml: string) => select(xml, 'ep-patent-document')[0].attributes;
const authority = ({ files, manifest }) => String(files.get(manifest.authority[0]));
const names = ({ files }) => files.map(({ path }) => path.split('/').at(-1));
const ascii = { charset: 'ascii', maxData: 400 } as const;

describe.each([
  ['ST.33', ST33, st33Records(inventedFacsimile(0), ascii)],
  ['ST.33 version 1', ST33_VERSION_1, st33Records({ ...inventedFacsimile(0), items: { version: null } }, ascii)],
  ['ST.35', ST35, st35Records(inventedMixed(0, 1), ascii)],
])('the prefix of %s', (_, layout, records) => {
  it('has each of its bytes in just one item', () => {
    const places = Object.values(layout).flatMap(([, position, length]) =>
      Array.from({ length }, (_, at) => position + at),
    );
    expect(places.sort((a, b) => a - b)).toEqual(Array.from({ length: 252 }, (_, at) => at + 1));
  });

  it('changes the index when any item of any record changes', async () => {
    const index = async (all: Buffer[]) =>
      String((await tape(all)).files.get('documents.ndjson')).replace(/"sha256":"\w+"/g, '');
    const before = await index(records);
    const unnoticed: string[] = [];
    expect(records.length).toBeGreaterThan(3);
    for (const [name, [, position, length]] of Object.entries(layout)) {
      for (const which of [0, 1, records.length - 1]) {
        const changed = records.map((record) => Buffer.from(record));
        const at = position + length - 2;
        changed[which][at] = changed[which][at] === 0x37 ? 0x38 : 0x37;
        if ((await index(changed)) === before) unnoticed.push(`${name} of record ${which}`);
      }
    }
    expect(unnoticed).toEqual([]);
  });
});

it('lists an item once where it is shared, and for each record where it is not', async () => {
  const pages = [inventedImage(1), { ...inventedImage(2), items: { domesticUse3: 'G01J 3/46'.padEnd(20) } }];
  const [{ stated }] = (await tape(st33Records({ number, pages, items: { domesticUse: 'BOX 7' } }, { maxData: 500 })))
    .records;
  expect(stated?.prefix).toMatchObject({
    office: 'EP',
    domesticUse: 'BOX 7'.padStart(20),
    publicationDate: '19950524',
  });
  expect(stated?.prefix).not.toHaveProperty('correction');
  expect(stated?.components?.map(({ prefix }) => [prefix?.page, prefix?.domesticUse3, prefix?.sequence?.[1]])).toEqual([
    ['0001', undefined, '2'],
    ['0002', 'G01J 3/46', '2'],
  ]);
});

describe('the status of a document', () => {
  it.each([
    [{ status: 'N' }, undefined, 'N', ''],
    [{ status: 'R' }, 'r', 'R', ''],
    [{ status: 'D' }, 'd', 'D', 'D'],
    [{ revisory: 1 }, 'c', 'N', ''],
  ])('%o reaches the XML, the index and the authority file of a text', async (items, status, recordStatus, code) => {
    const text = inventedSgml({ number }).replace(' STATUS=N', '');
    const result = await tape(st35Records({ number, text, items }));
    expect([root(result.xml(ID)).status, result.records[0].recordStatus]).toEqual([status, recordStatus]);
    expect(authority(result).split(',')[4]).toBe(code);
  });

  it('dates an amended text by its amendment', async () => {
    const items = { status: 'R', amendmentDate: '19970314' };
    const { records } = await tape(st35Records({ number, text: inventedSgml({ number }), items }));
    expect(records[0]).toMatchObject({
      publicationDate: '1995-05-24',
      recordDate: '1997-03-14',
      amendmentDate: '1997-03-14',
    });
  });

  it('marks a revision, which does not redate the publication', async () => {
    const result = await tape(
      facsimile(),
      facsimile({ revisory: 1, correction: 'W1', publicationDate: '19960103' }, 1),
    );
    expect(result.records[1]).toMatchObject({ revision: true, correction: 'W1', publicationDate: '1996-01-03' });
    expect(root(result.xml(`${ID}~2`))).toMatchObject({ status: 'c', 'correction-code': 'W1' });
    expect(authority(result)).toMatch(/^EP,9000001,A1,1995-05-24,[^\n]*\n$/);
  });

  it.each([{ status: 'D' }, { status: 'R' }, { revisory: 1 }])(
    '%o starts a new document after embedded frames',
    async (items) => {
      const frames = { frame: 1, lastFrame: 1, pages: 8 };
      const result = await tape(facsimile(frames), facsimile({ ...frames, page: 5, ...items }, 1));
      expect([result.sound, result.records.map(({ files }) => files.length)]).toEqual([
        [ID, `${ID}~2`],
        [3, 2],
      ]);
    },
  );
});

describe('the status of a component', () => {
  const withSecond = (items) =>
    tape(st35Records({ number, images: [inventedImage(1), { ...inventedImage(2), ...items }] }));

  it('keeps a deleted image out of the XML, and does not delete the publication', async () => {
    const result = await withSecond({ items: { componentStatus: 'D' } });
    expect(select(result.xml(ID), 'doc-page').map(({ attributes }) => attributes.pp)).toEqual(['1']);
    expect(names(result.records[0])).toEqual([`${ID}.xml`, 'page0001-0001.tif', 'page0002-0001~2.tif']);
    expect(result.records[0].marked).toEqual([{ page: 2, frame: 1, status: 'D' }]);
    expect(result.records[0].exception).toBeUndefined();
  });

  it('puts a replacement in the place of the earlier image', async () => {
    const result = await withSecond({ id: '00010001', items: { componentStatus: 'R' } });
    expect(select(result.xml(ID), 'doc-page').map(({ attributes }) => [attributes.file, attributes.alt])).toEqual([
      ['page0001-0001.tif', 'replacement'],
    ]);
    expect([result.sound, result.codes]).toEqual([[ID], ['frame-replaced']]);
  });

  it('says that an image stands in for a missing one, and that a document of such is missing', async () => {
    expect((await withSecond({ items: { componentStatus: 'M' } })).xml(ID)).toContain(
      'alt="stand-in for a missing image"',
    );
    expect(authority(await tape(facsimile({ frameStatus: 'M' })))).toContain(',M,');
  });
});

describe('pages that come beside text', () => {
  const sections = [['bibliography', 'abstract'], ['description'], ['claims'], ['drawings'], ['search-report']];
  const pages = sections.map((sections, at) => ({ ...inventedImage(at), id: `000${at + 1}0000`, sections }));

  it('stay numbered pages of their sub-documents', async () => {
    const { xml, codes } = await tape(st35Records({ number, text: inventedSgml({ number }), images: pages }));
    expect(select(xml(ID), 'img').map(({ path, attributes }) => [path.split('/')[2], attributes.alt])).toEqual([
      ['abstract', 'page 1, bibliography, abstract'],
      ['description', 'page 2, description'],
      ['claims', 'page 3, claims'],
      ['drawings', 'page 4, drawings'],
    ]);
    expect([select(xml(ID), 'doc-page')[0].attributes.pp, codes]).toEqual(['5', []]);
  });

  it('each keep their own OCR text', async () => {
    const ocr = [1, 2].map((page) => ({
      data: Buffer.from(`words of ${page}`),
      id: `000${page}0000`,
      items: { componentType: 'OCR', dataType: 'T' },
      width: 0,
      height: 0,
    }));
    const { xml, files } = await tape(st35Records({ number, images: [...pages.slice(0, 2), ...ocr] }, ascii));
    const texts = select(xml(ID), 'doc-page').map(
      ({ attributes }) => `${attributes.pp}: ${files.get(`documents/${ID}/${attributes.ocr}`)}`,
    );
    expect(texts).toEqual(['1: words of 1', '2: words of 2']);
  });
});

const component = (id: string, items = {}) => ({ ...inventedImage(Number(id) % 97), id, items });
const words = (text: string, id: string, items = {}) => ({
  data: Buffer.from(text),
  id,
  items: { componentType: 'OCR', dataType: 'T', ...items },
  width: 0,
  height: 0,
});
const mixed = (images, text?: string) => tape(st35Records({ number, images, text }, ascii));
const listed = (xml: string, name: string, ...attributes: string[]) =>
  select(xml, name).map((element) => attributes.map((each) => element.attributes[each]).join(' '));

describe('plain text', () => {
  it.each(['OCR', 'TXT'])('in several %s components is not run together', async (componentType) => {
    const { xml } = await mixed(
      ['It ends', 'Here'].map((text, at) => words(text, `0000000${at + 1}`, { componentType })),
    );
    expect(select(xml(ID), 'p').map(({ text }) => text)).toEqual(['It ends', 'Here']);
  });

  it.each([
    ['after the pages', ['00000001', '00000002'], ['00000003', '00000004']],
    ['between the pages', ['00000001', '00000003'], ['00000002', '00000004']],
    ['for pages that are one frame each', ['00010001', '00020001'], ['00010000', '00020000']],
  ])('of OCR that is numbered %s goes with its page, and is no page', async (_, images, texts) => {
    const { xml } = await mixed([...images.map((id) => component(id)), ...texts.map((id) => words(id, id))]);
    expect(listed(xml(ID), 'doc-page', 'pp', 'ocr')).toEqual(['1 page0001.txt', '2 page0002.txt']);
  });

  it('of OCR for the whole document is its description', async () => {
    const { xml } = await mixed([component('00010000'), component('00020000'), words('All words', '00000001')]);
    expect([select(xml(ID), 'p')[0].text, listed(xml(ID), 'img', 'alt')]).toEqual(['All words', ['page 1', 'page 2']]);
  });

  it('of OCR beside a tagged text is kept, and is no drawing', async () => {
    const { xml, records } = await mixed([words('Words', '00000001')], inventedSgml({ number }));
    expect([select(xml(ID), 'img'), names(records[0])]).toEqual([[], [`${ID}.xml`, 'imgb0001.txt']]);
  });

  it('is damaged by noise, which is reported once', async () => {
    const { records } = await mixed([words('It\0\0\0\0\0\0ends', '00000001')]);
    expect(records[0].diagnostics.filter(({ severity }) => severity === 'error')).toHaveLength(1);
  });
});

describe('components', () => {
  it('that count up and fill the paper are pages beside a text', async () => {
    const pages = ['00000001', '00000002'].map((id) => component(id, { heightMm: 297, widthMm: 210 }));
    const { xml, codes } = await mixed(pages, inventedSgml({ number }));
    expect([listed(xml(ID), 'p/img', 'file'), codes]).toEqual([['page0001.tif', 'page0002.tif'], []]);
  });

  it('have one `alt` for the marks of tag and prefix', async () => {
    const text = inventedSgml({ number, body: '<SDODR><EMI ID="1.1" CHANGE=added></SDODR>' });
    const { xml } = await mixed([component('00010001', { componentStatus: 'R' })], text);
    expect(listed(xml(ID), 'img', 'alt')).toEqual(['added, replacement']);
  });

  it('may be deleted later in their own document', async () => {
    const pages = [component('00010000'), component('00020000'), component('00010000', { componentStatus: 'D' })];
    const { xml, sound, damaged } = await mixed(pages);
    expect([sound, damaged, listed(xml(ID), 'doc-page', 'pp')]).toEqual([[ID], [], ['2']]);
  });

  it('do not delete the document by being its first', async () => {
    const pages = [{ ...inventedImage(1), items: { status: 'D' } }, inventedImage(2)];
    const { xml, records } = await tape(st33Records({ number, pages }));
    expect([records[0].exception, listed(xml(ID), 'doc-page', 'pp')]).toEqual([undefined, ['2']]);
  });

  it('of text that are missing may be filled with spaces', async () => {
    const text = words('    ', '00000001', { componentType: 'TXT', componentStatus: 'M' });
    expect((await mixed([text, component('00010000')])).records[0].form).toBe('facsimile');
  });
});

describe('a deleted publication', () => {
  const later = { status: 'R', fullDate: '19970101' };
  const deletion = st35Records({
    number,
    items: { status: 'R', productionDate: '19970101' },
    images: [component('00010000', { componentStatus: 'D' })],
  });
  it.each([
    ['comes back with all its pages', facsimile(later), ''],
    ['stays deleted when its first page is replaced', facsimile({ ...later, pages: 2 }, 1), 'D'],
    ['stays deleted when a component is deleted', deletion, 'D'],
  ])('%s', async (_, records, code) => {
    const result = await tape(facsimile(), facsimile({ status: 'D', fullDate: '19960101' }), records);
    expect(authority(result).split(',')[4]).toBe(code);
  });
});
