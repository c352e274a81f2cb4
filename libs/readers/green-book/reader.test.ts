import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { GREEN_BOOK_HEADER, greenBookPatent } from '../../../test/support/green-book.ts';
import { converted, streamOf } from '../../../test/support/in-memory.ts';
import { lacks, shared } from '../../../test/support/needs.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { dtdFaults, st36, valuesAt } from '../../../test/support/st36.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { TAG, visibleIn, wordFaults } from '../../../test/support/words.ts';
import { encodeIn } from '../../model/charset/ebcdic.ts';
import { CHARACTERS } from './characters.ts';

const scratch = scratchFolders();
const patent = (parts) => st36(greenBookPatent(undefined, parts));
const paragraph = (text: string) => /<p id="p0001"[^>]*>(.*?)<\/p>/s.exec(patent({ text }).xml)?.[1];

const FRONT = `ASSG
NAM  Example Works
CNT  GB2
COD  03
PRIR
CNT  JA
APD  19730102
APN  48-1
REIS
COD  50
APN  111111
PNO  03000001
RLAP
COD  74
APN  222222
PSC  01
RLAP
COD  82
APN  333333
CLAS
OCL  242 71.8
EDF  2
ICL  B65H 7514
ICL  G11B 2302
FSC  242
FSS  71.8;74
FREF
PNO  12345
CNT  FRX
OREF
PAL  Reels of SiO.sub.2, page 4.
LREP
FRM  Example & Example
FR2  Example; Eve
PCTA
PCN  PCT/JP73/00001
PD3  19730601
PCP  WO74/00001`;

describe('running text', () => {
  it.each([
    ['CH.sub.3, (CH.sub.2).sub.n and x.sup.2.', 'CH<sub>3</sub>, (CH<sub>2</sub>)<sub>n</sub> and x<sup>2</sup>.'],
    ['Al.sub.0.3 A.sub.i,j R.sub.1,R.sub.2', 'Al<sub>0.3</sub> A<sub>i,j</sub> R<sub>1</sub>,R<sub>2</sub>'],
    ["R.sub.8 ' to R.sub.9 ; f.sup.(n)", "R<sub>8</sub>' to R<sub>9</sub>; f<sup>(n)</sup>"],
    ['SO.sub.3.sup..crclbar. at 5.degree. C., 2 .mu.m', 'SO<sub>3</sub><sup>⊖</sup> at 5° C., 2 μm'],
    ['P.sub.O.sbsb.2 2.sup.n.sbsp.1', 'P<sub>O<sub2>2</sub2></sub> 2<sup>n<sub2>1</sub2></sup>'],
    ['.SIGMA..sigma. x.di-elect\n      cons.A .+-.1', 'Σσ x∈A ±1'],
    ['[Doe et al.]. pH 7.0. U.S.A. www.alpha.com I.LT.J', '[Doe et al.]. pH 7.0. U.S.A. www.alpha.com I.LT.J'],
    ['10.sup. 19 atoms, R.sub.\n      1 and', '10<sup>19</sup> atoms, R<sub>1</sub> and'],
    ['a <b> ##STR1##', 'a &lt;b&gt; ##STR1##'],
  ])('reads %s', (text, xml) => expect(paragraph(`PAR  ${text}`)).toBe(xml));

  it('shows a reissue as it is printed, over several paragraphs', () => {
    const { xml } = patent({ text: 'PAR  A .[.red\nPAR  big.]. .Iadd.blue .Iaddend.reel.' });
    expect(valuesAt(xml, 'description/p')).toEqual(['A [red]', '[big] blue reel.']);
    expect(xml).toContain('<i>blue </i>');
  });

  it('keeps the layout of a table', () => {
    const { xml } = patent({ text: 'TBL    TABLE 1     \n\n     H.sub.2 O    1\n       .alpha.    2' });
    expect(valuesAt(xml, 'pre')).toEqual(['  TABLE 1\nH₂ O    1\n  α    2']);
  });

  it('tells a script after a blank from a code that pads a column', () => {
    const { xml } = patent({ text: 'TBL  10.sup. 19   .sup. 25   3.sup.  4' });
    expect(valuesAt(xml, 'pre')).toEqual(['10¹⁹    25   3  4']);
  });

  it('keeps the lines of a table that has no columns', () =>
    expect(paragraph("TBL3 CH.sub.3R'.sub.4\n     b")).toBe("CH<sub>3</sub>R'<sub>4</sub><br/>\nb"));

  it('nests the steps of claims, and links every claim that one names', () => {
    const { xml, reports } = patent({
      claims:
        'CLMS\nNUM  1.\nPAR  1. A\nPA1  b\nPA2  c.\nNUM  2.\nPAR  D.\nPAR  3. As in claims 1 or 2, 7 times claim 9.',
      count: 3,
    });
    expect(reports).toEqual([]);
    expect(valuesAt(xml, 'claim-text/claim-text/claim-text')).toEqual(['c.']);
    expect(valuesAt(xml, 'claim/claim-text')[1]).toMatch(/^2\.\s+D\.$/);
    expect(xml).toContain('<claim-ref idref="c-en-0001">claims 1</claim-ref> or <claim-ref idref="c-en-0002">2<');
    expect(valuesAt(xml, 'claim-ref')).toHaveLength(2);
  });
});

describe('the front page', () => {
  const { xml, facts, reports } = patent({ front: FRONT });

  it('gives the facts that a Red Book grant would', () => {
    expect(reports).toEqual([]);
    expect(facts).toMatchObject({
      publicationDate: '1976-01-06',
      application: { office: 'US', number: '05123456', date: '1974-01-02' },
      priorities: [{ office: 'JP', number: '48-1', date: '1973-01-02' }],
      titles: [{ lang: 'en', text: 'Reel for Fe₂ O₃ tape' }],
      ipc: ['B65H 75/14', 'G11B 23/02'],
      applicants: ['Example Works'],
      inventors: ['Example, Erik'],
    });
  });

  it.each([
    ['inventor/addressbook/address/country', ['DE']],
    ['inventor/addressbook/suffix', ['Jr.']],
    ['assignee/addressbook/role', ['03']],
    ['division/relation/parent-doc/document-id/doc-number', ['222222']],
    ['continuation-in-part/relation/child-doc/document-id/doc-number', ['222222']],
    ['reissue/relation/parent-doc/parent-grant-document/document-id/doc-number', ['03000001']],
    ['field-of-search/classification-national/main-classification', ['242/71.8', '242/74']],
    ['patcit/document-id', ['FR12345']],
    ['othercit/sub', ['2']],
    ['agent/addressbook', ['Example & Example', 'ExampleEve']],
    ['pct-or-regional-filing-data/document-id', ['WOPCT/JP73/0000119730601']],
  ])('has %s', (path, values) => expect(valuesAt(xml, path)).toEqual(values));

  it.each(['RE028671 E', 'D0238001 S', 'PP003801 P', 'H0000001 H', 'HD000001 H', 'HP000001 H'])(
    'gives the number and kind %s',
    (name) => {
      const [number, kind] = name.split(' ');
      expect(st36(greenBookPatent(number)).xml).toContain(`doc-number="${number}" kind="${kind}"`);
    },
  );

  it.each([
    ['06999001', '20001226', 'US6999001A'],
    ['06999001', '20010102', 'US6999001'],
    ['PP099001', '20010102', 'USPP099001'],
    ['D0999001', '20010102', 'USD0999001S'],
  ])('claims no kind that was never published: %s of %s is %s', async (number, date, id) => {
    const { sound, xml } = await converted(Buffer.from(greenBookPatent(number).replace('19760106', date)));
    expect(sound).toEqual([id]);
    expect(xml(id)).toContain(`id="${id}"`);
  });

  it('puts a design application in series 29', () =>
    expect(st36(greenBookPatent().replace('SRC  5', 'SRC  D')).facts.application?.number).toBe('29123456'));

  it('indexes an IPC symbol in lower case, or with the letter O for a zero', () =>
    expect(patent({ front: 'CLAS\nICL  A47j 2721\nICL  CO7d49900' }).facts.ipc).toEqual(['A47J 27/21', 'C07D 499/00']));

  it.each([
    ['SP', '19760106', 'ES'],
    ['KS', '19790102', 'KR'],
    ['RU', '19760106', 'RO'],
    ['RUX', '19950103', 'RU'],
  ])('reads the country %s of %s as %s', (code, date, country) => {
    const { xml } = st36(greenBookPatent().replace('CNT  DT', `CNT  ${code}`).replace('19760106', date));
    expect(valuesAt(xml, 'inventor/addressbook/address/country')).toEqual([country]);
  });

  it.each([
    ['Doe, Sr., deceased; Sam', ['Doe', 'Sam', 'Sr.', 'deceased']],
    ['Doe, Jr. deceased; Sam\nITX  late of Exampleton', ['Doe', 'Sam', 'Jr.', 'deceased; late of Exampleton']],
    ['Doe nee Roe, legal guardian; by Eve', ['Doe', 'Eve', 'by nee Roe, legal guardian']],
    ['Doe; Sam, heir', ['Doe', 'Sam', 'heir']],
    ['Berg, van der; Jan', ['Berg, van der', 'Jan']],
    ['Doe, Roe & Co.; Sam', ['Doe, Roe & Co.', 'Sam']],
  ])('divides the name %s', (name, parts) => {
    const { xml } = st36(greenBookPatent().replace('Example, Jr.; Erik', name));
    const values = ['last-name', 'first-name', 'suffix', 'dtext'].flatMap((tag) =>
      valuesAt(xml, `inventor/addressbook/${tag}`),
    );
    expect(values).toEqual(parts);
  });

  it('keeps an unknown field or group', () => {
    const odd = patent({ front: 'XYZ  one\nWXYZ\nABC  two', text: 'QQQ  three' });
    expect(valuesAt(odd.xml, 'bibliographic-data/text')).toEqual(
      expect.arrayContaining(['B721/XYZ: one', 'WXYZ/ABC: two']),
    );
    expect(valuesAt(odd.xml, 'description/p')).toEqual(['three']);
    expect(odd.reports.map(({ code }) => code)).toEqual(Array(3).fill('green-book-unknown-field'));
  });
});

describe('a weekly file', () => {
  const text = 'PAR  A .[.reel.]. turns! It is\n      round.\nTBL  a    b\n       1  2';
  const patents = ['09000001', '09000002', '09000003'].map((number) => greenBookPatent(number, { text }));
  const week = GREEN_BOOK_HEADER + patents.join('');
  const lines = week.trimEnd().split('\n');
  const cards = lines.map((line) => line.padEnd(80));
  const ids = ['US9000001A', 'US9000002A', 'US9000003A'];

  it.each([
    ['CRLF and an end mark', Buffer.from(`${week.replaceAll('\n', '\r\n')}\x1a`)],
    ['CR', Buffer.from(week.replaceAll('\n', '\r'))],
    ['no-break spaces', Buffer.from(week.replaceAll('PAR  ', 'PAR\xa0\xa0'))],
    ['blank lines', Buffer.from(week.replaceAll('\n', '\n\n'))],
    ['padded lines', Buffer.from(cards.join('\r\n'))],
    ['fixed records', Buffer.from(cards.join(''))],
    ['a padded last block', Buffer.from(week + '\0'.repeat(100))],
    ['a header for each', Buffer.from(patents.map((one) => GREEN_BOOK_HEADER + one).join(''))],
    ['a byte-order mark', Buffer.from(`\ufeff${patents.join('')}`)],
    ['UTF-16', Buffer.from(`\ufeff${week}`, 'utf16le')],
    ['small chunks', streamOf(Buffer.from(week), [7])],
    [
      'EBCDIC cards on tape',
      writeTape(
        cards.map((card) => encodeIn('ebcdic', card)),
        { descriptors: 'none', blockSize: 800 },
      ),
    ],
    [
      'EBCDIC lines on tape',
      writeTape(
        lines.map((line) => encodeIn('ebcdic', line)),
        { blockSize: 800 },
      ),
    ],
  ])('is the same with %s', async (_, input) => {
    const [plain, other] = [await converted(Buffer.from(week)), await converted(input)];
    expect([other.sound, other.whole, other.codes]).toEqual([ids, true, []]);
    expect(ids.map(other.xml)).toEqual(ids.map(plain.xml));
  });

  it('is cut wherever its patents fall in the buffers', async () => {
    const many = Array.from({ length: 400 }, (_, i) =>
      greenBookPatent(`0900${1000 + i}`, { text: `PAR  ${'x'.repeat(i)}.` }),
    );
    const { sound, codes } = await converted(
      streamOf(Buffer.from(many.join('').replace(/.+/g, (line) => line.padEnd(80))), [4099]),
    );
    expect([sound.length, codes]).toEqual([400, []]);
  });

  it.each([
    ['a line that is no field', 'DETD', 'det@il', 'green-book-bad-line'],
    ['a garbled first line', 'PATN', 'P@TN', 'green-book-bad-line'],
    ['zeros', 'round', '\0\0\0\0\0', 'sgml-binary-data'],
    ['lost claims', /CLMS.*/s, '', 'sgml-cut-short'],
  ])('loses one patent to %s', async (_, from, to, code) => {
    const input = GREEN_BOOK_HEADER + patents[0] + patents[1].replace(from, to) + patents[2];
    const { sound, damaged, records } = await converted(Buffer.from(input));
    expect([sound, damaged]).toEqual([[ids[0], ids[2]], [ids[1]]]);
    const offset = to ? input.indexOf(to) : input.lastIndexOf('PATN');
    expect(records[1].diagnostics).toContainEqual(expect.objectContaining({ code, offset }));
  });
});

it.skipIf(lacks('shared', 'xmllint'))('loses no word of real patents, and writes valid XML', () => {
  const folder = shared('real/green-book');
  const sources = readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`, 'latin1'));
  const results = [...sources, greenBookPatent(undefined, { front: FRONT })].map((source) => {
    const result = st36(source);
    const words = source
      .replace(/(?<=\.sub)\s+(?=\.)/, '')
      .replace(/^NUM .*|^\w{3,4}/gm, '')
      .replace(/\.([a-z]+)\./gi, (code, name) => (/^su[bp]$/.test(name) ? TAG : CHARACTERS.has(name) ? '§' : code));
    expect(result.reports).toEqual([]);
    expect(wordFaults(words, visibleIn(result))).toEqual([]);
    return result.xml;
  });
  expect(dtdFaults(results, scratch())).toBe('');
});

describe('ambiguous lines and fields', () => {
  it.each([
    ['CH.sub', '.3 a', 'CH<sub>3</sub> a'],
    ['CH.sub.', '3 a', 'CH<sub>3</sub> a'],
    ['5.ti', 'mes.6', '5×6'],
    ['5.degree.', 'C.', '5° C.'],
    ['an end.', '.alpha. a', 'an end. α a'],
  ])('a full line that ends in %s goes on with %s', (before, after, xml) => {
    const text = `${'PAR  '.padEnd(78 - before.length, 'x')} ${before}\n      ${after}`;
    expect(paragraph(text)?.replace(/^x+ /, '')).toBe(xml);
  });

  it.each([
    ['within its last claim', (all: string) => all.trimEnd().slice(0, -4), ['sgml-cut-short']],
    [
      'after a full stop of an earlier claim',
      (all: string) => all.slice(0, all.lastIndexOf('\nNUM')),
      ['sgml-cut-short'],
    ],
    ['after an initial', (all: string) => all.replace(/(\nNAM [^\n]*).*/s, '$1 Q.\n'), ['sgml-cut-short']],
    ['ahead of its last line end', (all: string) => all.trimEnd(), []],
    ['without its last full stop', (all: string) => all.replace(/\.\s*$/, '\n'), []],
  ])('a file that ends %s', async (_, cut, codes) => {
    expect((await converted(Buffer.from(cut(greenBookPatent())))).codes).toEqual(codes);
  });

  it('a foreign patent without a country is not of the US', () => {
    const { xml } = patent({ front: 'UREF\nPNO  1\nFREF\nPNO  2' });
    expect(valuesAt(xml, 'patcit/document-id/country')).toEqual(['US', '']);
  });
});
