import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { entriesIn, written } from '../../../../test/support/authority.ts';
import type { Entry } from '../../../writers/st37/entry.ts';

const ENTRIES: Entry[] = [
  { office: 'XX', number: '1234567', kind: 'A1', date: '1998-07-21' },
  { office: 'XX', number: '1234568', kind: 'B1', date: '2001-02-13', exception: 'M' },
];
const CLEAN = 'XX,1234567,A1,1998-07-21,\r\nXX,1234568,B1,2001-02-13,M\r\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const eachRow = (change: (row: string) => string) => CLEAN.replace(/.+/g, change);

describe('text, saved another way, gives the same entries', () => {
  test.each<[string, string | Buffer]>([
    ['semicolons', CLEAN.replaceAll(',', ';')],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['LF', CLEAN.replaceAll('\r', '')],
    ['CR', CLEAN.replaceAll('\n', '')],
    ['no last line end', CLEAN.trim()],
    ['a DOS end mark', `${CLEAN}\x1a`],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', utf16(`\ufeff${CLEAN}`)],
    ['UTF-16 with no mark', utf16(CLEAN)],
    ['UTF-16, big end first', utf16(`\ufeff${CLEAN}`).swap16()],
    ['a title in Latin-1', Buffer.from(`Fichier d'autorité, édité le 2024-01-02\r\n\r\n${CLEAN}`, 'latin1')],
    ['UTF-32', iconv.encode(CLEAN, 'utf-32')],
    [
      'a header and spaces in Windows-1252',
      iconv.encode(
        `Numéro;Pays;Type;Date;Exception\n1\u00a0234\u00a0567;XX;A1;19980721\n1’234’568;XX;B1;20010213;M`,
        'windows-1252',
      ),
    ],
    ['a title with an open quote', `"Authority file\r\n\r${CLEAN}`],
    ['a title in quotes', `"Authority file" of XX, 5" disc\r\n${CLEAN}`],
    ['spaces around quotes', eachRow((row) => ` "${row.replaceAll(',', '" , "')}" `)],
    ['a title that starts with the office', `XX,2024 edition\r\n${CLEAN}`],
    ["Excel's separator line", `sep=;\r\n${CLEAN.replaceAll(',', ';')}`],
    ['a header', `Country,Publication number,Kind code,Publication date,Exception code\r\n${CLEAN}`],
    ['a header of four names', `cc,number,kind,date\r\n${CLEAN}`],
    ['a header in an unknown language', `Virasto,Numero,Laji,Päivä,Poikkeus\r\n${CLEAN}`],
    ['a header in angle brackets', `<publication authority>,<publication number>,<kind code>,<date>\r\n${CLEAN}`],
    [
      'joined files',
      `cc,number,kind,date\r\n${CLEAN}`.replace('XX,1234568', '\ufeffcc,number,kind,date\r\nXX,1234568'),
    ],
    [
      'columns in another order',
      'Note;Date;Exception;Kind;Number;Office\nx;19980721;;A1;1234567;XX\n;20010213;M;B1;1234568;XX',
    ],
    ['a header with a row number', `Row number,Office,Number,Kind,Date,Status\r\n${eachRow((row) => `7,${row}`)}`],
    ['a header with a status and more', `Office,Number,Kind,Date,Status,Title\r\n${eachRow((row) => `${row},A pump`)}`],
    [
      'a header with another date and another type',
      `Office,Number,Document type,Last update,Kind code,Date,Exception\r\n${CLEAN.replace(/,(?=[AB]1)/g, ',1,20240101,')}`,
    ],
    ['no application under its header', `cc,no,kind,date,exc,appl no\r\n${eachRow((row) => `${row},NULL`)}`],
    ['lower case', CLEAN.toLowerCase()],
    ['spaces', CLEAN.replaceAll(',', ' ,\u00a0')],
    ['quotes', eachRow((row) => `"${row.replaceAll(',', '","')}"`)],
    ['a stray first column', eachRow((row) => `7,${row}`)],
    ['stray last columns', eachRow((row) => `${row},,checked,"by ""Nobody"",\r\non Monday",`)],
    ['empty rows and a total', `,,,\r\n${CLEAN.replace('\r\n', '\r\n\r\n,,,,\r\n')}Total,2\r\n`],
    ['separators in numbers', CLEAN.replace('1234567', '"1,234,567"').replace('1234568', 'XX 1 234 568')],
    ["a spreadsheet's numbers", CLEAN.replace('1234567', '1234567.0').replace('1234568', '1.234568E+06')],
    ['numbers marked as text', CLEAN.replace('1234567', '="1234567"').replace('1234568', "'1234568")],
    ['full-width characters', CLEAN.replace('XX,1', 'ＸＸ，１')],
    ...[
      '19980721',
      '19 980 721',
      '1.9980721E+07',
      '1998/7/21',
      '21.07.1998',
      '21/07/1998',
      '7/21/1998',
      '21-Jul-1998',
      '"July 21, 1998"',
      '1998-07-21 00:00:00',
    ].map((date): [string, string] => [`the date ${date}`, CLEAN.replace('1998-07-21', date)]),
  ])('%s', async (_, content) => {
    expect(await entriesIn(content)).toEqual(ENTRIES);
  });
});

test('indicators are found after a stray column, and U is unknown', async () => {
  const entries = await entriesIn(
    'XX,1,A1,20110907,R,,ABST-N,DESC-U,CLMS-en <CRLF>\nXX,2,B1,20151202,,ABST-en ABST-fr,DESC-en,CLMS-N\n',
  );
  expect(entries.map(({ exception, application, searchable }) => [exception, application, searchable])).toEqual([
    ['R', undefined, { abstract: [], description: [''], claims: ['en'] }],
    [undefined, undefined, { abstract: ['en', 'fr'], description: ['en'], claims: [] }],
  ]);
});

test("indicators without prefixes are read in both of Annex II's layouts", async () => {
  const entries = await entriesIn('XX,1,A1,20110907,,en,N,de fr\nXX,2,A1,20110907,,XX,5,20100101,en,N,de fr\n');
  const searchable = { abstract: ['en'], description: [], claims: ['de', 'fr'] };
  expect(entries).toMatchObject([
    { application: undefined, searchable },
    { application: { office: 'XX', number: '5', date: '2010-01-01' }, searchable },
  ]);
});

test("Annex II's column names in English name all three indicators", async () => {
  const names = ['abstract', 'description', 'claims'].map((section) => `text-searchable ${section} code`);
  const [entry] = await entriesIn(`publication authority,publication number,kind,date,${names}\nXX,1,A1,,en,fr,de`);
  expect(entry?.searchable).toEqual({ abstract: ['en'], description: ['fr'], claims: ['de'] });
});

test('a check digit of 0 is kept where other numbers have one, and in XML', async () => {
  const numbersIn = async (text) => (await entriesIn(text)).map(({ number }) => number);
  expect(await numbersIn('XX,85100001.0,A,\nXX,85100002.3,A,')).toEqual(['851000010', '851000023']);
  expect(await numbersIn('XX;85100002,3;A;\nXX;85100001,0;A;')).toEqual(['851000023', '851000010']);
  expect(await numbersIn(written([{ ...ENTRIES[0], number: '85100001.0' }], 'dtd'))).toEqual(['851000010']);
});

describe("the USPTO's own", () => {
  const summaries = async (text) =>
    (await entriesIn(text)).map(({ office, number, kind, date, exception }) =>
      [office, number, kind, date, exception].filter(Boolean).join(' '),
    );

  test.each([
    ['as it is', (text) => text],
    ['without blank cells at the ends', (text) => text.replace(/\t +$/gm, '')],
    ['saved as CSV under a title', (text) => `Number,Kind,Code\n${text.replaceAll('\t', ',')}`],
  ])('layout 1 is read %s', async (_, saved) => {
    const text = 'US20019990001\tA1\t \nUS20019990002\tP1\tM\nUSD0999003\t \tW\nUSRE99004\tE\t ';
    expect(await summaries(saved(text))).toEqual([
      'US 20019990001 A1',
      'US 20019990002 P1 M',
      'US D0999003 W',
      'US RE99004 E',
    ]);
  });

  test('layout 2 is read, with MA as M and MC as a document that exists', async () => {
    const rows = ['1\tA1\t\tW\tN\tN\tN', '2\tA1\t20010315\t \ten\tN\ten', '3\tA1\t20010315\tMA', '4\tA1\t20010315\tMC'];
    const text = rows.map((row) => `US2001999000${row}\r\n`).join('');
    expect(await summaries(text)).toEqual([
      'US 20019990001 A1 W',
      'US 20019990002 A1 2001-03-15',
      'US 20019990003 A1 2001-03-15 M',
      'US 20019990004 A1 2001-03-15',
    ]);
    expect((await entriesIn(text))[1]?.searchable).toEqual({ abstract: ['en'], description: [], claims: ['en'] });
  });
});

test('columns past the end of a header are those of Annex II', async () => {
  const [entry] = await entriesIn('office,number,kind,date,exception\nXX,1,A1,19980701,,XX,5,19971223');
  expect(entry?.application).toEqual({ office: 'XX', number: '5', date: '1997-12-23' });
});

test.each(['97310001,1', '97 310 001,1', '97,310,001.1', '9.73100011E+07'])(
  '%s is an application number',
  async (number) => {
    const [entry] = await entriesIn(`XX;1;A1;1998-07-01;;XX;${number};1997-12-23`);
    expect(entry?.application).toEqual({ office: 'XX', number: '97310001.1', date: '1997-12-23' });
  },
);

test.each(['', '19380900', '1938-09', '00000000', 'NULL'])('no day is made up for the date "%s"', async (date) => {
  expect((await entriesIn(`XX,1,A,${date}`))[0]?.date).toBeNull();
});

test('an ambiguous date is an error until its order is given', async () => {
  const text = `${CLEAN}\r\nXX,3,A1,01/02/2003`;
  await expect(entriesIn(text)).rejects.toMatchObject({
    code: 'ambiguous-date',
    line: 4,
    message: expect.stringMatching(/^Line 4: .*01\/02/),
  });
  expect((await entriesIn(text, 'dmy'))[2]?.date).toBe('2003-02-01');
  expect((await entriesIn(text, 'mdy'))[2]?.date).toBe('2003-01-02');
});

const XML = written(ENTRIES, 'dtd');

test.each<[string, string | Buffer]>([
  ['UTF-16', utf16(`\ufeff${XML.replace('UTF-8', 'UTF-16')}`)],
  ['Latin-1', Buffer.from(XML.replace('UTF-8"?>', 'ISO-8859-1"?><!-- é -->'), 'latin1')],
  ['blank lines first', `\r\n\r\n${XML}`],
  ['indented values', XML.replaceAll('<kind>', '<kind>\n  ')],
  ['dashes in dates', XML.replaceAll('19980721', '1998-07-21')],
  ['other prefixes', written(ENTRIES, 'xsd').replaceAll('afp', 'ns2')],
])('XML with %s gives the same entries', async (_, content) => {
  expect(await entriesIn(content)).toEqual(ENTRIES);
});

const lineOf = (text: string) => XML.slice(0, XML.indexOf(text)).split('\n').length;

test.each<[string, string | Buffer, number]>([
  ['not a day of the calendar', `${CLEAN}XX,3,A1,2001-02-30`, 3],
  ['count of days', `${CLEAN}XX,3,A1,35977`, 3],
  ['only two digits', `${CLEAN}XX,3,A1,01/02/03`, 3],
  ['rounded', `${CLEAN}XX,2.00101E+10,A1,`, 3],
  ['not a publication number', `${CLEAN}XX,=1+1,A1,`, 3],
  ['number is missing', `${CLEAN}XX,,A1,`, 3],
  ['two-letter code', `${CLEAN}#REF!,3,A1,`, 3],
  ['not an exception code', `${CLEAN}XX,3,A1,,Q`, 3],
  ['not a kind code', `${CLEAN}XX,3,2001-02-03`, 3],
  ['cut short', `${CLEAN}XX,12`, 3],
  ['cut short', `${CLEAN}XX,12,A`, 3],
  ['not an exception code', `Office,Number,Kind,Date,Exception\r\n${CLEAN}XX,3,A1,,Withdrawn`, 4],
  ['"Expiry date" or "Issue date"', `Office,Number,Kind,Expiry date,Issue date\r\n${CLEAN}`, 1],
  ['never closed', `${CLEAN}XX,3,A1,,,"note\nXX,4,A1,\nXX,5,A1,,,"note`, 3],
  ['should hold the office', `XXX,1,A1,2001-02-03,,XX,5,2000-01-01\n${CLEAN}`, 1],
  ['not UTF-8', Buffer.from(`${CLEAN.repeat(1500)}XX,3\xa04,A1,`, 'latin1'), 3001],
  ['".0", which is a check digit', `XX,85100001.0,A,\n${CLEAN.repeat(600)}XX,85100002.3,A,`, 1],
  ['not a date', `${CLEAN}XX,3,A1,,,"one\r\ntwo"\r\n\r\nXX,4,A1,soon`, 6],
  ['not an exception code', 'US1234567\tA\t \nUS1234568\tA\tQ', 2],
  ['cut short', 'US1234567\tA\t19980721\t \nUS1234568\tA', 2],
  ['never closed', `${CLEAN}XX,3,A1,,,"note\nXX,4,A1,`, 3],
  ['longer than', `${CLEAN}${'9'.repeat(200_000)}`, 3],
  ['not well formed', XML.slice(0, XML.indexOf('1234568</doc')), lineOf('1234568</doc')],
  ['undefined entity', XML.replace('1234568</doc', '&secret;</doc'), lineOf('1234568</doc')],
  ['not a date', XML.replace('<date>20010213', '<date>soon'), lineOf('1234568</doc')],
  ['nested', `<authority-file>${'<a>'.repeat(100)}`, 1],
  ['longer than', `<authority-file><!--${'x'.repeat(2_000_000)}`, 1],
])('a fault is named with its line: %s', async (cause, content, line) => {
  const message = expect.stringContaining(cause);
  await expect(entriesIn(content)).rejects.toMatchObject({ code: 'invalid-authority-file', line, message });
});

test.each<[string, string | Buffer]>([
  ['it is empty', ''],
  ['no entry', 'office,number,kind,date\r\n'],
  ['no entry', 'Some prose.\n'.repeat(100)],
  ['no entry', '<authority-file country="XX"/>'],
  ['markup', '<PATDOC CY=EP>'],
  ['no entry', Buffer.alloc(100_000, 0xc1)],
  ['PDF', '%PDF-1.4'],
  ['spreadsheet', Buffer.from('d0cf11e0a1b11ae1', 'hex')],
  ['no entry', Buffer.from('50000000a000e5d6d3f1', 'hex')],
])('another file is refused: %s', async (cause, content) => {
  const message = expect.stringContaining(cause);
  await expect(entriesIn(content)).rejects.toMatchObject({ code: 'not-authority-file', message });
});
