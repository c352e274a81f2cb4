import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { converted, sourceOf, streamOf } from '../../../test/support/in-memory.ts';
import { lacks, ROOT } from '../../../test/support/needs.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { dtdFaults } from '../../../test/support/st36.ts';
import { workbookOf } from '../../../test/support/workbook.ts';
import { zipOf } from '../../../test/support/zip.ts';

const scratch = scratchFolders();
const read = (text: string, options = {}) => converted(Buffer.from(text), options);
const messages = ({ manifest, records }) =>
  [...manifest.diagnostics, ...records.flatMap(({ diagnostics }) => diagnostics)].map(({ message }) =>
    message.replace(/ (If it holds|The row is kept).*/, ''),
  );

const EXAMPLE = readFileSync(`${ROOT}examples/register.csv`);
const FACTS = {
  id: 'IE50001B1',
  status: 'converted',
  isFromRegister: true,
  publicationDate: '1986-01-22',
  titles: [{ text: 'Transport for brittle magnetic tape' }],
  applicants: ['Corrib Tape Works Limited'],
  inventors: ['Ó Dálaigh, Nuala', 'Fenwick, Tomas'],
  ipc: ['G11B 15/60', 'G11B 15/28'],
  application: { office: 'IE', number: '1187/80', date: '1980-06-09' },
  priorities: [{ office: 'GB', number: '7920417', date: '1979-06-12' }],
};
const GERMAN = `Patentrolle 1986;;;\r
\r
Lfd. Nr.;Land;Veröffentlichungsnummer;Art;Veröffentlichungstag;Titel;Anmelder;Erfinder 1;Erfinder 2;IPC;Aktenzeichen;Anmeldetag;Prioritätsnummer;Prioritätsdatum;Prioritätsland\r
1;ie;0050001;b1;22.01.1986;"Transport for brittle\nmagnetic tape";Corrib Tape Works Limited;Ó Dálaigh, Nuala;Fenwick, Tomas;G11B 15/60, 15/28;1187/80;9. Juni 1980;7920417;12.06.1979;GB\r
Summe: 1\r\n`;
const FRENCH = `N° de publication\tDate de publication\tTitre de l'invention\tDéposant(s)\tInventeur(s)\tCIB\tN° de dépôt\tDate de dépôt\tPriorités
IE 50 001 B1\t22/01/1986\tTransport for brittle magnetic tape\tCorrib Tape Works Limited\tÓ Dálaigh, Nuala | Fenwick, Tomas\tG11B 15/60 G11B 15/28\t1187/80\t09/06/1980\t12/06/1979 GB 7920417\n`;
const HEADINGS = ['Country', 'Patent No.', 'Kind', 'Date', 'Title'];
const table = (...rows: string[]) => [HEADINGS.join(), ...rows].join('\n');

describe('a register', async () => {
  it.each([
    ['the example', EXAMPLE],
    ['a stream of small chunks', streamOf(EXAMPLE, [7])],
    ['gzip', gzipSync(EXAMPLE)],
    ['a ZIP', await zipOf({ 'list.csv': EXAMPLE, 'readme.txt': 'Hello' })],
    ['German in Windows-1252', iconv.encode(GERMAN, 'windows-1252')],
    ['German in code page 850', iconv.encode(GERMAN, 'cp850')],
    ['French in UTF-16', iconv.encode(FRENCH, 'utf-16le', { addBOM: true })],
    ['French in big-endian UTF-16', iconv.encode(FRENCH, 'utf-16be', { addBOM: true })],
  ])('gives the same bibliography as %s', async (_, input) => {
    const { records, whole } = await converted(input);
    expect(records).toMatchObject([FACTS]);
    expect(whole).toBe(true);
  });

  it("reads a workbook's dates and numbers, keeps it, and names a sheet that is no register", async () => {
    const workbook = await workbookOf({
      Notes: [['Typed from the ledgers']],
      Grants: [
        ['Register'],
        [...HEADINGS, 'Application number'],
        ['IE', 50001, 'B1', new Date('1986-03-04'), 'Reel', 97310001.1],
        ['IE', 50002.5, 'B1', '', 'Spool'],
      ],
    });
    const result = await converted(sourceOf(workbook, 'register.xlsx'));
    expect(result.records).toMatchObject([
      { id: 'IE50001B1', publicationDate: '1986-03-04', application: { number: '97310001.1' } },
    ]);
    expect(messages(result)).toEqual([
      'Sheet "Notes" has no register, and is not read.',
      'Sheet "Grants": Row 4: "50002.5" is not a publication number.',
    ]);
    expect(result.files.get(result.manifest.extras[0].path)).toEqual(Buffer.from(workbook));
  });

  it('finds an accent that comes long after the start, and takes a named encoding', async () => {
    const rows = Array.from({ length: 70 }, (_, at) => `IE,${at + 1},B1,,${'Reel '.repeat(200)}`);
    const late = await converted(iconv.encode(table(...rows, 'IE,99,B1,,Gerät für Bänder'), 'windows-1252'));
    expect(late.records.at(-1).titles[0].text).toBe('Gerät für Bänder');
    const usual = await converted(iconv.encode(table('FR,99,A,,Selon É. Zola'), 'windows-1252'));
    expect(usual.records[0].titles[0].text).toBe('Selon É. Zola');
    const named = await converted(iconv.encode(table('PL,99,B1,,Taśma'), 'windows-1250'), { encoding: 'windows-1250' });
    expect(named.records[0].titles[0].text).toBe('Taśma');
  });

  it('loses only one row to a bad byte in UTF-8', async () => {
    const rows = ['1', '2', '3', '4', '5'].map((number) => `IE,${number},B1,,Gerät für Bänder`);
    const { records, damaged } = await converted(Buffer.concat([Buffer.from(table(...rows)), Buffer.of(0xff)]));
    expect([records[0].titles[0].text, damaged]).toEqual(['Gerät für Bänder', ['IE5B1']]);
  });

  it('loses only its bad rows, and names them', async () => {
    const result = await read(
      table(
        'IE,1,B1,1986-01-22,"Quote not closed',
        'IE,2,B1,1986-01-22,"Reel, large"',
        'IE,,B1,1986-01-22,No number',
        'IE,4,B1,1986-02-30,No such day',
        'IE,5,B1,1986-01-22,Reel, unquoted',
        'IE,1.2E+11,B1,,Rounded',
        'IE,7,B1,1986-01-22,#REF!',
        'IE,8,B1,,Spool',
        ',,,,and its cover',
      ),
    );
    expect(result.sound).toEqual(['IE2B1', 'IE8B1']);
    expect(result.damaged).toEqual(['IE4B1', 'IE5B1', 'IE7B1']);
    expect(messages(result).map((message) => /^Row (\d+)/.exec(message)?.[1])).toEqual([
      '2',
      '4',
      '7',
      '10',
      '5',
      '6',
      '8',
    ]);
  });

  it('takes the order of day and month only from dates that prove it', async () => {
    const dates = async (...others: string[]) => {
      const result = await read(table(...['03/04/1985', ...others].map((date, at) => `IE,${at + 1},B1,${date},Reel`)));
      return [result.records[0].publicationDate, result.codes];
    };
    expect(await dates('25/04/1985')).toEqual(['1985-04-03', ['register-date-order']]);
    expect(await dates('04/25/1985')).toEqual(['1985-03-04', ['register-date-order']]);
    expect(await dates()).toEqual([null, ['register-row-unreadable']]);
    expect(await dates('25/04/1985', '04/25/1985')).toEqual([null, ['register-row-unreadable']]);
  });

  it('orders numbered columns by their numbers, and sees an application number that became a date', async () => {
    const { records } = await read('Number,Inventor 2,Inventor 1,Application no.\nIE1B1,Second,First,1985-12-01');
    expect(records).toMatchObject([{ inventors: ['First', 'Second'], status: 'damaged' }]);
  });

  it('pairs lists of priorities, and refuses those that do not pair', async () => {
    const { records } = await read(`Office,Number,Kind,Title (fr),Priority number,Priority date,Priority country
IE,1,B1,Bobine,11; 12,1979-06-12; 1979-07-01,GB
IE,2,B1,Bobine,11; 12; 13,1979-06-12; 1979-07-01,GB`);
    expect(records[0]).toMatchObject({
      titles: [{ lang: 'fr', text: 'Bobine' }],
      priorities: [
        { office: 'GB', number: '11', date: '1979-06-12' },
        { office: 'GB', number: '12', date: '1979-07-01' },
      ],
    });
    expect([records[1].status, records[1].priorities]).toEqual(['damaged', undefined]);
  });

  const UNREAD = 'Office,Number,Kind,Inventor,Inventor country,Shelf -->\nIE,1,B1,<b> & Co,GB,A--7\nIE,2,B1,X,FR,';

  it('names each column that it does not read once, and keeps its values', async () => {
    const result = await read(UNREAD);
    expect(messages(result)).toEqual([
      'The column "Inventor country" is not read.',
      'The column "Shelf -->" is not read.',
    ]);
    expect(result.records[0]).toMatchObject({ inventors: ['<b> & Co'], setAside: [{ text: 'GB' }, { text: 'A--7' }] });
    expect((await read(UNREAD, { biblio: 'ice' })).xml('IE1B1')).toContain('A--7');
  });

  it.skipIf(lacks('shared', 'xmllint'))('is valid ST.36', async () => {
    const results = await Promise.all(
      [EXAMPLE.toString(), GERMAN, UNREAD, table('IE,1,,x,\x01')].map((text) => read(text)),
    );
    const documents = results.flatMap(({ records, xml }) => records.map(({ id }) => xml(id)));
    expect(documents).toHaveLength(5);
    expect(dtdFaults(documents, scratch())).toBe('');
  });

  it.each([
    [
      'an authority file',
      'Office,Number,Kind,Date,Application number,Filing date,Priority number\nIE,1,B1,19860122,1,,',
    ],
    ['a list of reels', 'No.,Title,Owner\n1001,Grants of 1986,Archive'],
  ])('is not seen in %s', async (_, text) => {
    await expect(read(text)).rejects.toThrow('looks like this: plain text');
  });
});
