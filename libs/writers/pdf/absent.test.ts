import { expect, it } from 'vitest';
import { converted } from '../../../test/support/in-memory.ts';
import { inventedFacsimile } from '../../../test/support/invented.ts';
import { st33Records, st35Records } from '../../../test/support/record-writer.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { zipOf } from '../../../test/support/zip.ts';
import { absentImages } from './absent.ts';
import { headlineOf } from './marked-sheet.ts';
import { writePdf } from './write.ts';

const { pages, number } = inventedFacsimile(0, 4);
const spoiled = (page) => ({ ...page, data: page.data.subarray(0, 30) });
const changed = (at: number, change) => pages.map((page, index) => (index === at ? change(page) : page));
const without = (list, ...indexes: number[]) => list.filter((_, index) => !indexes.includes(index));
const st33 = (own = pages, items = {}) => st33Records({ number, pages: own, items });
const st35 = (own = pages) =>
  st35Records({ number, images: own.map((page, index) => ({ ...page, id: `0000000${index + 1}` })) });

async function disc(listed: number[], present: number[]) {
  const records = st33Records({ number, pages }, { charset: 'ascii' });
  const lines = listed.map((page) => `EPA1 09000001 000${page}00000004${'0'.repeat(20)}\\PAGE000${page}`);
  const files = present.map((page) => [`PAGE000${page}`, Buffer.concat([Buffer.alloc(4), records[page - 1]])]);
  return zipOf({ 'EXCHANGE.IDX': lines.join('\n'), ...Object.fromEntries(files) });
}

it.each([
  ['nothing', writeTape(st33()), []],
  ['a spoiled image', writeTape(st33(changed(1, spoiled))), ['Page 2 is damaged']],
  ['a spoiled image on ST.35', writeTape(st35(changed(3, spoiled))), ['Page 4 is damaged']],
  ['lost records', writeTape(without(st33(), 0, 2)), ['Page 1 is missing', 'Page 3 is missing']],
  ['a lost end', writeTape(without(st33(), 3)), ['Page 4 is missing']],
  ['a lost end on ST.35', writeTape(without(st35(), 3)), ['Some images are missing']],
  ['a misread total', writeTape(st33(pages, { pages: 9004 })), ['Pages 5-9004 are missing']],
  ['a replacement of some pages', writeTape(without(st33(pages, { status: 'R' }), 1, 2)), []],
  [
    'a page that the sender lacked',
    writeTape(st33(changed(2, (page) => ({ ...page, data: Buffer.alloc(0), items: { frameStatus: 'M' } })))),
    ['Page 3 is missing'],
  ],
  [
    'a coding that is not read',
    writeTape(st33(changed(0, (page) => ({ ...page, items: { compression: 'JB' } })))),
    ['Page 1 is not shown'],
  ],
  ['a file that a disc of selected pages lacks', await disc([1, 4], [1]), ['Page 4 is missing']],
])('marks %s, in the same PDF at once and from the index', async (_, input, headlines) => {
  const { records, files } = await converted(input, { pdf: true });
  const [entry] = records;
  const absent = absentImages(entry);
  expect(absent.map(headlineOf)).toEqual(headlines);
  const images = entry.files.flatMap(({ path, image }) => (image ? { tiff: files.get(path), frame: image } : []));
  const stored = files.get('documents/EP9000001A1/EP9000001A1.pdf');
  expect(stored.equals(await writePdf({ title: entry.id, images, absent }))).toBe(true);
  expect(String(stored)).toContain(`/Type/Pages/Count ${images.length + headlines.length}/`);
});

it('gives a sub-document the sheets of the pages that may belong to it', async () => {
  const sections = ['bibliography', 'description', 'claims', 'drawings'];
  const flagged = pages.map((page, index) => ({ ...page, sections: [sections[index]] }));
  const [entry] = (await converted(writeTape(without(st33(flagged), 2)))).records;
  expect(sections.map((section: any) => absentImages(entry, section).length)).toEqual([0, 1, 0, 1]);
});
