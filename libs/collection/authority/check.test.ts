import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { chunksOf, record, streamOf, written } from '../../../test/support/authority.ts';
import { zipOf } from '../../../test/support/zip.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import { checkCollection, differs } from './check.ts';
import type { Finding } from './compare.ts';

async function check(
  records: DocumentRecord[],
  file: string | Uint8Array,
  options: Parameters<typeof checkCollection>[2] = {},
  name = '',
) {
  const findings: Finding[] = [];
  const onFindings = (batch: Finding[]) => void findings.push(...batch);
  const list = { name, stream: chunksOf(file) };
  const outcome = await checkCollection(streamOf(records), list, { ...options, onFindings });
  return { ...outcome, findings, brief: findings.map(({ type, number, kind }) => `${type} ${number}${kind}`) };
}

function withWrongCrc(zip: Buffer) {
  zip.writeUInt32LE(1, zip.indexOf('PK\x01\x02') + 16);
  return zip;
}

const FILE = `EP,10,A1,1980-01-09
EP,1,A1,1978-12-20
EP,1,B1,1981-01-07
EP,2,A1,1978-12-20,W
EP,3,A1,1978-12-20
EP,4,A1,1978-12-20
EP,5,A1,1978-12-20`;

const COLLECTION = [
  record('EP 0000001 A1 1978-12-20'),
  record('EP 0000003 A1 1979-01-10'),
  record('EP 0000004 A1 1978-12-20', { status: 'damaged' }),
  record('EP 0000005 A1 1978-12-20', { exception: 'M' }),
  record('EP 0000009 A1 1980-01-09'),
  record('EP 0000010 A1'),
  record('US 1 A 1836-07-13'),
  record('  A1'),
];

test('each difference is found, in order, whatever the padding', async () => {
  const { counts, findings, brief } = await check(COLLECTION, FILE);
  expect(brief).toEqual([
    'missing 1B1',
    'excused 2A1',
    'differentlyDated 3A1',
    'damaged 4A1',
    'missing 5A1',
    'extra 0000009A1',
  ]);
  expect(findings[2]).toMatchObject({ authority: { date: '1978-12-20' }, collection: { date: '1979-01-10' } });
  expect(findings[1]).toMatchObject({ authority: { exception: 'W' }, collection: null });
  expect(counts).toEqual({
    ...{ listed: 7, held: 6, matched: 2, otherOffices: 1, unidentified: 1 },
    ...{ missing: 2, excused: 1, damaged: 1, differentlyDated: 1, extra: 1 },
    ...{ incomplete: 0, undated: 0, summaries: 2 },
  });
  expect(differs(counts)).toBe(true);
});

test('what the office excuses is no difference', async () => {
  const held = [record('EP 1 A1', { status: 'damaged' }), record('EP 2 A1', { exception: 'E' })];
  const { counts } = await check(held, 'EP,1,A1,,C\nEP,2,A1,,E\nEP,3,,,N\nEP,4,A1,,P\nEP,5,A1,,U');
  expect(counts).toMatchObject({ matched: 2, excused: 3 });
  expect(differs(counts)).toBe(false);
});

test('a publication that the collection has deleted is not held', async () => {
  const held = [1, 2, 3].map((number) => record(`EP ${number} A3`, { exception: 'D' }));
  expect((await check(held, 'EP,1,A3,,\nEP,2,A3,,D')).brief).toEqual(['missing 1A3', 'excused 2A3']);
});

test('a document under a number that was never used is extra', async () => {
  expect((await check([record('EP 1 A1')], 'EP,1,,,N')).brief).toEqual(['extra 1A1']);
});

test('an unknown kind stands for any, and dates tell entries of one kind apart', async () => {
  const held = [record('EP 1 B1 1981-01-07'), record('EP 2  1981-01-07'), record('EP 3 A9 2001-05-02')];
  const file = 'EP,1,,1981-01-07\nEP,2,A1,1978-12-20\nEP,2,B1,1981-01-07\nEP,3,A9,2000-03-01\nEP,3,A9,2001-05-02';
  const { brief, findings } = await check(held, file);
  expect(brief).toEqual(['missing 2A1', 'missing 3A9']);
  expect(findings[1]?.authority?.date).toBe('2000-03-01');
});

test('the year of a WO number may have two digits or four', async () => {
  const held = ['7800001', '9220221', '0012345', '03044053', '2004086847'].map((number) => record(`WO ${number} A1`));
  for (const numbers of [
    ['1978000001', '1992020221', '2000012345', '2003044053', '2004086847'],
    ['197800001', '199220221', '12345', '3044053', 'WO 2004/086847'],
  ]) {
    const { brief, counts } = await check(held, [...numbers, '1993020221'].map((each) => `WO,${each},A1,`).join('\n'));
    expect([brief, counts.matched]).toEqual([['missing 1993020221A1'], 5]);
  }
});

test('a period limits what is compared', async () => {
  const { brief } = await check(COLLECTION, FILE, { from: '1979-01-01', to: '1980-12-31' });
  expect(brief).toEqual(['differentlyDated 3A1', 'extra 0000009A1']);
});

test('long lists stay in step', async () => {
  const numbers = Array.from({ length: 6000 }, (_, n) => n + 1);
  const held = numbers.filter((n) => n % 3 > 0).flatMap((n) => [record(`EP ${n} A1`), record(`EP ${n} B1`)]);
  const file = numbers.flatMap((n) => (n % 5 > 0 ? [`EP,${n},A1,\nEP,${n},A3,\nEP,${n},B1,\n`] : [])).join('');
  expect((await check(held, file)).counts).toMatchObject({ matched: 6400, missing: 4800 + 3200, extra: 1600 });
});

test('the file may be gzipped, or zipped in parts', async () => {
  const { brief } = await check(COLLECTION, FILE);
  const [first = '', ...rest] = FILE.split('\n');
  const zip = await zipOf({ 'a.txt': first, 'EP_definition.txt': 'Words', 'b.csv': rest.join('\n'), 'c.pdf': '' });
  expect((await check(COLLECTION, gzipSync(FILE))).brief).toEqual(brief);
  expect((await check(COLLECTION, zip)).brief).toEqual(brief);
});

test.each<[string, () => Promise<Uint8Array> | Uint8Array]>([
  ['"a.txt": Line 8', () => zipOf({ 'a.txt': `${FILE}\nEP,6,A1,soon` })],
  ['save it as CSV', () => zipOf({ '[Content_Types].xml': '<Types/>' })],
  ['no .txt', () => zipOf({ 'a.pdf': '' })],
  ['no .txt', () => zipOf({})],
  ['cannot be unpacked', async () => (await zipOf({ 'a.txt': FILE })).subarray(0, 60)],
  ['checksum', async () => withWrongCrc(await zipOf({ 'a.txt': FILE }))],
  ['cannot be unpacked', () => gzipSync(FILE).subarray(0, 40)],
  ['times its size', () => zipOf({ 'a.txt': '\n'.repeat(5_000_000) })],
  ['times its size', () => gzipSync('\n'.repeat(20_000_000))],
])('a bad packed file is refused: %s', async (cause, make) => {
  await expect(check([], await make())).rejects.toMatchObject({
    name: 'UnreelError',
    message: expect.stringContaining(cause),
  });
});

const TEXT = { abstract: ['en'], description: ['en'], claims: ['en'] };
const NO_TEXT = { abstract: [], description: [], claims: [] };
const file = (path: string) => ({ path, bytes: 5, sha256: '' });
const copy = (more: Partial<DocumentRecord>) =>
  record('EP 1 A1 1978-12-20', { searchable: TEXT, files: [file('here')], recordDate: '1978-12-20', ...more });
const WHOLE = copy({});
const SUMMARY = copy({ searchable: NO_TEXT });
const NOTICE = copy({ searchable: NO_TEXT, recordDate: '1980-01-09' });
const GONE = copy({ files: [file('here'), file('gone')] });
const NO_IMAGES = copy({ diagnostics: [{ code: 'st36-image-absent', severity: 'warning', message: '', offset: 0 }] });
const PAGES = copy({ searchable: NO_TEXT, form: 'facsimile', files: [{ ...file('here'), image: {} as never }] });
const files = { size: async (path: string) => ({ here: 5, short: 4 })[path] ?? null, read: () => chunksOf('') };
const [PLAIN, WITH_TEXT] = ['EP,1,A1,1978-12-20', 'EP,1,A1,1978-12-20,,ABST-en,DESC-en,CLMS-en'];

test.each<[string, DocumentRecord[], string, string | undefined]>([
  ['a file that is gone', [GONE], PLAIN, 'files'],
  ['a file cut short', [copy({ files: [file('short')] })], PLAIN, 'files'],
  ['a summary beside a text that is gone', [GONE, SUMMARY], PLAIN, 'files'],
  ['a damaged copy beside one that is gone', [copy({ status: 'damaged' }), GONE], PLAIN, 'files'],
  ['images that never came', [NO_IMAGES], PLAIN, 'images'],
  ['a facsimile with no page', [copy({ searchable: NO_TEXT, form: 'facsimile' })], PLAIN, 'images'],
  ['a change notice', [NOTICE], PLAIN, 'text'],
  ['a summary where the office has the text', [SUMMARY], WITH_TEXT, 'text'],
  ['a text without its claims', [copy({ searchable: { ...TEXT, claims: [] } })], WITH_TEXT, 'text'],
  ['a whole copy among poor ones', [GONE, WHOLE, NO_IMAGES, NOTICE], WITH_TEXT, undefined],
  ['pages', [PAGES], PLAIN, undefined],
  ['pages where the office has the text', [PAGES], WITH_TEXT, 'text'],
  ['a page that is marked as missing', [{ ...PAGES, marked: [{ page: 2, frame: 0, status: 'M' }] }], PLAIN, 'images'],
  ['a summary and its change notice', [SUMMARY, NOTICE], PLAIN, undefined],
])('what is lacking with %s', async (_, records, list, lacks) => {
  const { findings, complete } = await check(records, list, { files });
  expect(findings).toMatchObject(lacks ? [{ type: 'incomplete', lacks }] : []);
  expect(complete).toBe(!lacks);
});

const AS_XML = written([{ office: 'EP', number: '1', kind: 'A1', date: '1978-12-20' }], 'dtd');

test.each<[string, () => Promise<Uint8Array> | string, string?]>([
  ['part 2 of 2 is missing', () => PLAIN, 'EP_AF_A-documents_1of2_20260115.txt'],
  ['parts 1, 3 of 3 are missing', () => zipOf({ 'EP_AF_year1978_2of3_20260115.txt': PLAIN })],
  ['one of several files', () => AS_XML.replace('indicator="no"', 'indicator="yes"')],
  ['declares 2 entries of kind A1', () => AS_XML.replace('quantity>1', 'quantity>2')],
  ['most recent document', () => AS_XML.replace('publication-date="1978', 'publication-date="1979')],
  ['declares 3 entries,', () => `${PLAIN}\nTotal,3`],
  ['declares 1200 entries of kind B1', () => zipOf({ 'a.txt': PLAIN, 'definition.txt': 'Kind\tTotal\nB1\t1 200' })],
])('a list that is not whole proves nothing: %s', async (words, make, name) => {
  const { findings, complete, shortfalls, verdict } = await check([WHOLE], await make(), {}, name);
  expect([findings, complete, shortfalls]).toEqual([[], false, [expect.stringContaining(words)]]);
  expect(verdict).not.toContain('complete');
});

test('the verdict says how far it holds', async () => {
  const { verdict } = await check([SUMMARY], `${PLAIN}\nEP,2,A1,`, { from: '1978-01-01' });
  expect(verdict).toMatch(/complete for this period, but for 1 listed with no date.*bibliographic data only/);
  expect((await check([WHOLE], AS_XML.replace('"full"', '"incremental"'))).verdict).toContain('incremental update');
});

test('an entry that replaces another of the same file is named, and an exact repeat is not', async () => {
  const { remarks } = await check([WHOLE], `${PLAIN},P\n${PLAIN},P\n${PLAIN},M`);
  expect(remarks).toEqual([expect.stringMatching(/^Line 3: EP1A1 is listed in line 2 too/)]);
});

test('it can be cancelled', async () => {
  await expect(check(COLLECTION, FILE, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' });
});
