import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { entriesIn, record, streamOf } from '../../../../test/support/authority.ts';
import type { DocumentRecord } from '../../../model/result/format.ts';
import { ResultAuthority } from './of-result.ts';

async function filesOf(records: DocumentRecord[]) {
  const files: Record<string, string> = {};
  const write = async (path: string, data: Uint8Array | AsyncIterable<Uint8Array>) => {
    files[path] = (data instanceof Uint8Array ? Buffer.from(data) : await buffer(data)).toString();
  };
  const authority = new ResultAuthority();
  await authority.add(streamOf(records.slice(0, 1)));
  await authority.add(streamOf(records.slice(1)));
  expect(await authority.write({ write }, '2026-01-15')).toEqual(
    Object.keys(files).filter((path) => path.includes('_AF_')),
  );
  await authority.close();
  return files;
}

const entriesOf = async (...records: DocumentRecord[]) =>
  entriesIn((await filesOf(records))['authority/EP_AF_20260115.xml'] ?? '');

test('each office gets a sorted text file with its definition, and an XML file, and none calls itself full', async () => {
  const files = await filesOf([
    record('US 10 A 1836-08-10'),
    record('EP 0000002 B1 1981-01-07', { status: 'damaged' }),
    record('US 2 A'),
    record('EP 0000002 A1 1978-12-20', { searchable: { abstract: ['de'], description: [''], claims: [] } }),
  ]);
  expect(files).toEqual({
    'authority/EP_AF_20260115.txt':
      'EP,0000002,A1,1978-12-20,,ABST-de,,CLMS-N\r\nEP,0000002,B1,1981-01-07,C,ABST-N,DESC-N,CLMS-N\r\n',
    'authority/EP_AF_20260115.xml': expect.stringMatching(
      /country="EP" date-produced="20260115">.*update-af-category="incremental"/s,
    ),
    'authority/EP_definition_20260115.txt': expect.stringMatching(/EP_AF_20260115.txt: 2 entries.*incremental: /s),
    'authority/US_definition_20260115.txt': expect.stringContaining('US_AF_20260115.txt: 2 entries'),
    'authority/US_AF_20260115.txt': 'US,2,A,,,ABST-N,DESC-N,CLMS-N\r\nUS,10,A,1836-08-10,,ABST-N,DESC-N,CLMS-N\r\n',
    'authority/US_AF_20260115.xml': expect.stringContaining('<doc-number>2</doc-number><kind>A</kind></document-id>'),
  });
});

test('a document with no usable office or number is not listed, and makes no path', async () => {
  expect(await filesOf([record(' 1 A1'), record('../ 1 A1'), record('EP  A1'), record('EP ?? A1')])).toEqual({});
});

test('odd characters reach neither a cell nor the XML', async () => {
  const application = { office: '<', number: '1\t2\0<&', date: null };
  expect(await entriesOf(record('EP =1/2 ="', { application }))).toMatchObject([
    { number: '12', kind: '', application: { office: '', number: '1 2 <&' } },
  ]);
});

test("a kind that is not ST.16's, or that the source never stated, is listed as unknown", async () => {
  const files = await filesOf([
    record('US 1 ZZ'),
    record('US 2 00'),
    record('US 3 A 2000-12-26'),
    record('US 4 A 2001-01-02'),
  ]);
  expect((await entriesIn(files['authority/US_AF_20260115.txt'])).map(({ kind }) => kind)).toEqual(['', '', 'A', '']);
});

test('a list too long for memory comes out whole', async () => {
  const total = 120_000;
  const records = Array.from({ length: total }, (_, n) => record(`EP ${1 + ((n * 7919) % total)} A1 1998-07-01`));
  const files = await filesOf(records);
  const rows = files['authority/EP_AF_20260115.txt']?.trimEnd().split('\r\n') ?? [];
  expect(rows.length).toBe(total);
  expect(rows.findIndex((row, at) => !row.startsWith(`EP,${at + 1},A1,`))).toBe(-1);
  expect(files['authority/EP_AF_20260115.xml']?.split('<authority-file-entry>').length).toBe(total + 1);
});

describe('records of one publication', () => {
  const fullText = { searchable: { abstract: ['en'], description: ['en'], claims: ['en'] } };
  const first = (more = {}) => record('EP 1 A1 1998-07-01', { recordDate: '1998-07-01', ...more });
  const later = (more = {}) => record('EP 1 A1 1998-07-01', { recordDate: '1999-01-06', ...more });

  test('the later record date wins in either order, and then the later place in the input', async () => {
    const redated = later({ publicationDate: '1998-07-08' });
    expect(await entriesOf(first(), redated)).toMatchObject([{ date: '1998-07-08' }]);
    expect(await entriesOf(redated, first())).toMatchObject([{ date: '1998-07-08' }]);
    expect(await entriesOf(redated, later())).toMatchObject([{ date: '1998-07-01' }]);
  });

  test('a change record does not erase what it lacks', async () => {
    const application = { office: 'EP', number: '97310001.1', date: '1997-12-23' };
    const held = { ...fullText, application, priorities: [{ office: 'US', number: '1', date: null }] };
    const change = later({ publicationDate: null, searchable: { abstract: [], description: [], claims: ['fr'] } });
    expect(await entriesOf(first(held), change)).toMatchObject([
      { ...held, date: '1998-07-01', searchable: { ...fullText.searchable, claims: ['en', 'fr'] } },
    ]);
  });

  const damaged = { status: 'damaged' };
  const pages = { form: 'facsimile' };
  test.each([
    ['a deletion follows a publication', fullText, { exception: 'D' }, 'D'],
    ['a publication follows a deletion', { exception: 'D' }, {}, undefined],
    ['a Euro-PCT number is changed', { exception: 'E' }, { exception: 'E' }, 'E'],
    ['a sound copy follows a damaged one', { ...pages, ...damaged }, pages, undefined],
    ['a damaged copy follows a sound one', fullText, { ...fullText, ...damaged }, undefined],
    ['only bibliography follows damaged pages', { ...pages, ...damaged }, {}, 'C'],
    ['pages follow a note that they are missing', { exception: 'M' }, pages, undefined],
    ['such a note follows the pages', pages, { exception: 'M' }, undefined],
  ])('the code when %s', async (_, before, after, code) => {
    expect((await entriesOf(first(before), later(after))).map(({ exception }) => exception)).toEqual([code]);
  });

  test("an A2's record deletes the A3, which keeps its own date", async () => {
    const change = record('EP 1 A2 1998-07-01', { recordDate: '1999-06-02', deletesKind: 'A3' });
    const report = record('EP 1 A3 1999-01-06', { recordDate: '1999-01-06' });
    const a2 = { kind: 'A2', date: '1998-07-01', exception: undefined };
    expect(await entriesOf(change)).toMatchObject([a2, { kind: 'A3', date: null, exception: 'D' }]);
    expect(await entriesOf(change, report)).toMatchObject([a2, { kind: 'A3', date: '1999-01-06', exception: 'D' }]);
  });

  test('two corrections are two publications', async () => {
    expect(await entriesOf(record('EP 1 A9 2001-05-02'), record('EP 1 A9 2000-03-01'))).toMatchObject([
      { date: '2000-03-01' },
      { date: '2001-05-02' },
    ]);
  });
});
