// No cell is dropped or changed without its line being named.
import { expect, test } from 'vitest';
import { chunksOf, entriesIn, written } from '../../../../test/support/authority.ts';
import type { Entry } from '../../../writers/st37/entry.ts';
import { readEntries } from './read.ts';
import { Reading } from './values.ts';

async function remarksOn(content: string) {
  const reading = new Reading();
  for await (const _ of readEntries(chunksOf(content), reading));
  return reading.remarks.sentences();
}

const START = 'XX,7,A1,2001-02-13';
const application = { office: 'XX', number: '99/5', date: '1999-08-02' };
const GB = { office: 'GB', number: '9800001', date: '1998-08-03' };
const searchable = { abstract: ['en'], description: ['fr'], claims: [] };

test.each<[string, Partial<Entry>]>([
  [`${START},XX,99/5,1999-08-02`, { application }],
  [`${START},XX,99/5,1999-08-02,en,fr,N`, { application, searchable }],
  [`${START},en,fr,N`, { searchable, exception: undefined }],
  [`${START},N,N,N`, { searchable: { abstract: [], description: [], claims: [] }, exception: undefined }],
  [`${START},,XX,,1999-08-02`, { application: { ...application, number: '' } }],
  [`${START},,,,1999-08-02`, { application: { office: '', number: '', date: '1999-08-02' } }],
  [`${START},,XX,99/5,1999-08-02,GB,9800001,1998-08-03`, { application, priorities: [GB] }],
  [`${START},,ABST-en de,DESC-N,CLMS-N`, { searchable: { abstract: ['en', 'de'], description: [], claims: [] } }],
  [`cc,no,kind,date,Filing date\n${START},1999-08-02`, { application: { office: '', number: '', date: '1999-08-02' } }],
  [
    `cc,no,kind,date,Priority 1 no,Priority 1 country,Priority 1 date,Priority 2 no\n${START},9800001,GB,1998-08-03,4`,
    { priorities: [GB, { office: '', number: '4', date: null }] },
  ],
  [`cc,no,kind,date,Abstract,Code de description,Claims\n${START},ABST-en,fr,N`, { searchable }],
  ['XX,"=""0070""",A1,', { number: '0070' }],
  ['XX;1.234.567,00;A1;', { number: '1234567' }],
  ['XX;1,234,567.00;A1;', { number: '1234567' }],
  ['XX;1234567,000;A1;', { number: '1234567' }],
  ['XX;2004-086847;A1;', { number: '2004086847' }],
])('%s is read whole', async (text, expected) => {
  expect(await entriesIn(text)).toMatchObject([expected]);
  expect(await remarksOn(text)).toEqual([]);
});

test.each([
  ['0000098-0000101', ['0000098', '0000099', '0000100', '0000101']],
  ['99 – 101', ['99', '100', '101']],
  ['D11..D12', ['D11', 'D12']],
])('the unused numbers %s each get an entry', async (range, numbers) => {
  const entries = await entriesIn(`XX,1,A,\nXX,${range},,,N`);
  expect(entries.slice(1)).toMatchObject(numbers.map((number) => ({ number, exception: 'N' })));
});

test.each(['XX,0000010-0000020,A1,', 'XX,0000010-9000020,,,N'])('the range in %s is refused', async (row) => {
  await expect(entriesIn(`${START}\n${row}`)).rejects.toMatchObject({ line: 2, message: /range/ });
});

const XML = written([{ office: 'XX', number: '7', kind: 'A1', date: null, application, priorities: [GB] }], 'dtd');
const lineOf = (text: string) => XML.slice(0, XML.indexOf(text)).split('\n').length;

test.each<[string, string, number]>([
  ['"withdrawn" in column 5', `${START}\n${START},withdrawn`, 2],
  ['"OK" in column 5', `${START},OK`, 1],
  ['"soon" in column 8', `${START},,XX,5,soon`, 1],
  ['"yes" in column 5', `cc,no,kind,date,claims\n${START},yes`, 2],
  ['"GB 1; FR 2" in column 5', `cc,no,kind,date,priorities\n${START},GB 1; FR 2`, 2],
  ['"19380900" names no day', `${START}\nXX,8,A,19380900`, 2],
  ['"200410012345.0" is read as', 'XX,200410012345.0,A,', 1],
  ['Code MC', 'US7\tA1\t20010213\tMC', 1],
  ['one number, not a range', `${START}\nXX,0000010-20,,,N`, 2],
  ['is no entry', `${START}\n# XX,8,A1,2001-02-13`, 2],
  ['"ours" in the element note', XML.replace('<priority-claims>', '<note>ours</note>$&'), lineOf('<priority-claims')],
  ['"A" in the element kind', XML.replace('<date>19980803', '<kind>A</kind>$&'), lineOf('<priority-claims')],
  ['"national" in the attribute', XML.replace('sequence=', 'kind="national" $&'), lineOf('<priority-claims')],
  ['"many" in the element', XML.replace('quantity>1', 'quantity>many'), lineOf('quantity>1')],
])('a remark names the line: %s', async (words, content, line) => {
  expect(await remarksOn(content)).toEqual([expect.stringMatching(new RegExp(`^Line ${line}: .*${words}`))]);
});

test('a stray column makes one remark, with all its lines', async () => {
  const rows = Array.from({ length: 500 }, (_, at) => (at === 2 ? START : `${START},,checked`));
  expect(await remarksOn(rows.join('\n'))).toEqual([
    'Line 1: "checked" in column 6 is not read. Likewise line 2, lines 4 to 500.',
  ]);
});

test.each(['dtd', 'xsd'] as const)("the %s form keeps an office's sequence, and a filing date alone", async (form) => {
  const priorities = [
    { ...GB, sequence: '2' },
    { ...GB, number: '', sequence: '1' },
  ];
  const entry = {
    office: 'XX',
    number: '7',
    kind: '',
    date: null,
    application: { ...application, number: '' },
    priorities,
  };
  expect(await entriesIn(written([entry], form))).toEqual([entry]);
  expect(await remarksOn(written([entry], form))).toEqual([]);
});
