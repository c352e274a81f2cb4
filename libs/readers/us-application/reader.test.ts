import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { converted, streamOf } from '../../../test/support/in-memory.ts';
import { inventedImage } from '../../../test/support/invented.ts';
import { lacks, shared } from '../../../test/support/needs.ts';
import { frameFor, tiffFor } from '../../../test/support/pictures.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { dtdFaults, select, st36, valuesAt } from '../../../test/support/st36.ts';
import { usApplication } from '../../../test/support/us-application.ts';
import { TAG, visibleIn, wordFaults } from '../../../test/support/words.ts';
import { zipOf } from '../../../test/support/zip.ts';

const scratch = scratchFolders();
const application = (parts = {}) => st36(usApplication(undefined, parts));
const id = (number: string) => `<document-id><doc-number>${number}</doc-number></document-id>`;

describe('an application', () => {
  const { xml, facts, reports } = application({
    front: `<continuity-data><division-of><parent-child><child>${id('1')}</child><parent>${id('2')}</parent>
      <parent-status>GRANTED</parent-status><parent-patent>${id('3')}</parent-patent></parent-child></division-of>
      <non-provisional-of-provisional>${id('4')}</non-provisional-of-provisional></continuity-data>
      <assignee><organization-name>Example Works</organization-name><assignee-type>03</assignee-type></assignee>
      <international-conventions><pct-application>${id('PCT/DE00/1')}</pct-application></international-conventions>`,
    text: `<paragraph id="P-0007"><number>&lsqb;0007&rsqb;</number> See <cross-reference target="DRAWINGS">FIG. 1</cross-reference>.</paragraph>
      <paragraph><in-line-formula>x<highlight><superscript>2</superscript></highlight></in-line-formula>
      <cross-reference target="P-0007">above</cross-reference></paragraph>
      <paragraph><program-listing>if a\n  b</program-listing><image file="A.TIF" wi="72" he="144"/></paragraph>`,
    more: '<sequence-cwu><sequence-list-new-rules><s400>acgt  acgt</s400></sequence-list-new-rules></sequence-cwu>',
  });

  it('gives the facts that a Red Book grant would', () => {
    expect(reports.map(({ code }) => code)).toEqual(['st36-image-absent']);
    expect(facts).toMatchObject({
      publicationDate: '2002-01-03',
      application: { office: 'US', number: '09000001', date: '2001-01-02' },
      priorities: [{ office: 'DE', number: '100 1', date: '2000-01-03' }],
      titles: [{ lang: 'en', text: 'Reel of SiO₂' }],
      ipc: ['B65H 75/14'],
      applicants: ['Example Works'],
      inventors: ['Exämple, Erika M.'],
    });
  });

  it.each([
    ['inventor/addressbook/address', ['ExampletonDE']],
    ['applicant/residence', ['DE']],
    ['assignee/addressbook/role', ['03']],
    ['division/relation/parent-doc', ['US2GRANTEDUS3']],
    ['previously-filed-application', ['US4']],
    ['pct-or-regional-filing-data', ['WOPCT/DE00/1']],
    ['fig-number', ['1']],
    ['figref', ['FIG. 1']],
    ['crossref', ['above']],
    ['p/sup', ['2']],
    ['pre', ['if a\n  b', 'acgt  acgt']],
    ['claim-text/claim-text', ['a hub.']],
    ['claim-ref', ['claim 1', 'claim 1', '2']],
  ])('has %s', (path, values) => expect(valuesAt(xml, path)).toEqual(values));

  it('keeps the printed numbers of paragraphs, and gives sizes in millimetres', () => {
    expect(select(xml, 'description/p').map(({ attributes }) => attributes.num)).toEqual([
      '0007',
      '0000',
      '0000',
      '0000',
    ]);
    expect(xml).toContain('file="A.TIF" wi="25" he="51"');
  });

  it('keeps the text of an unknown element', () => {
    const odd = application({ front: '<extra>one</extra>', text: '<paragraph><odd>two</odd></paragraph>' });
    expect(valuesAt(odd.xml, 'bibliographic-data/text')).toContain('EXTRA: one');
    expect(valuesAt(odd.xml, 'description/p')).toEqual(['two']);
  });

  it('gets the images that its entities name', async () => {
    const image = inventedImage(1, 640, 200);
    const { records, codes, xml } = await converted(
      await zipOf({
        'US20029000001A1-20020103-D00001.TIF': Buffer.from(tiffFor(image.data, frameFor(image))),
        'US20029000001A1-20020103.XML': Buffer.from(usApplication()),
      }),
    );
    expect(codes).not.toContain('st36-image-absent');
    expect(records[0].files.map(({ path }) => path)).toContain('documents/US20029000001A1/imgf0001.tif');
    expect(xml('US20029000001A1')).toContain('file="imgf0001.tif"');
  });
});

describe('a weekly file', () => {
  const numbers = ['20029000001', '20029000002', '20029000003'];
  const ids = numbers.map((number) => `US${number}A1`);
  const [first, second, third] = numbers.map((number) => usApplication(number));
  const week = first + second + third;

  it.each([
    ['CRLF', Buffer.from(week.replaceAll('\n', '\r\n'))],
    ['UTF-16', Buffer.from(`\ufeff${week}`, 'utf16le')],
    ['no prologs', Buffer.from(week.replace(/<\?xml.*?\]>/gs, ''))],
    ['a long prolog', Buffer.from(week.replace('[', `[${'<!ENTITY A SYSTEM "A.TIF" NDATA TIF>\n'.repeat(9000)}`))],
    ['small chunks', streamOf(Buffer.from(week), [7])],
  ])('is the same with %s', async (_, input) => {
    const [plain, other] = [await converted(Buffer.from(week)), await converted(input)];
    expect([other.sound, other.whole]).toEqual([ids, true]);
    expect(ids.map(other.xml)).toEqual(ids.map(plain.xml));
  });

  it('loses one application that is cut short', async () => {
    const before = first + second.slice(0, second.indexOf('a hub'));
    const { sound, damaged, records } = await converted(Buffer.from(before + third));
    expect([sound, damaged]).toEqual([[ids[0], ids[2]], [ids[1]]]);
    expect(records[1].diagnostics).toContainEqual(
      expect.objectContaining({ code: 'sgml-cut-short', offset: before.length }),
    );
  });
});

describe.skipIf(lacks('shared', 'xmllint'))('by the standard', () => {
  const filesIn = (folder: string) =>
    readdirSync(shared(folder)).map((name) => readFileSync(shared(`${folder}/${name}`), 'utf8'));

  /** Numbers of paragraphs and tables become attributes, and line ends within MathML are layout. */
  function expectWhole(sources: string[]) {
    const results = sources.map((source) => {
      const result = st36(source);
      const words = source
        .replace(/<!DOCTYPE.*?\]>|<number>(&lsqb;)?\d+(\.|&rsqb;)?<\/number>/gs, '')
        .replace(/>\s+(?=<mi\b)/g, '>')
        .replace(/<[^>]*>/g, TAG)
        .replace(/&\w+;/g, '§');
      expect(result.reports.filter(({ code }) => !code.startsWith('st36-'))).toEqual([]);
      expect(wordFaults(words, visibleIn(result))).toEqual([]);
      return result.xml;
    });
    expect(dtdFaults(results, scratch())).toBe('');
  }

  it('loses no word of real applications', () => expectWhole(filesIn('real/uspto-applications')));

  it('knows every element of both DTDs, within each that may hold it', () => {
    const documents = filesIn('schemas/uspto-applications').map((dtd) => {
      const declared = dtd.replace(/<!--.*?-->/gs, '').matchAll(/<!ELEMENT\s+(\S+)\s+([^>]*)>/g);
      const models = new Map([...declared].map(([, name, model]) => [name, model]));
      const seen = new Set<string>();
      let count = 0;
      const word = () => ` ${(count++).toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])}word `;
      // Running text is spelled out once, and then stands for itself.
      const instance = (name: string, open: string[]): string => {
        const model = models.get(name);
        if (model === undefined)
          return name === 'math' ? `<math><mi>${word()}</mi></math>` : TABLE.replace('?', word());
        const isMixed = model.includes('#PCDATA');
        const names = isMixed && seen.has(name) ? [] : (model.match(/(?<![#\w])[a-z][\w-]*/g) ?? []);
        seen.add(name);
        const inner = names.filter((part) => !open.includes(part)).map((part) => instance(part, [...open, name]));
        return model.trim() === 'EMPTY' ? `<${name}/>` : `<${name}>${isMixed ? word() : ''}${inner.join('')}</${name}>`;
      };
      const document = instance('patent-application-publication', []);
      expect([...models.keys()].filter((name) => !seen.has(name))).toEqual([]);
      return document;
    });
    expectWhole(documents);
  });
});

const TABLE = '<table><tgroup cols="1"><tbody><row><entry>?</entry></row></tbody></tgroup></table>';

it('numbers and links claims as they are printed, after a run of cancelled ones', () => {
  const claims = ['1-10. (canceled)', '11. A reel.', '12. The reel of claim 11.'].map(
    (text, i) => `<claim id="CLM-0000${i + 1}"><claim-text>${text}</claim-text></claim>`,
  );
  const { xml } = st36(`<patent-application-publication><subdoc-claims>${claims.join('')}</subdoc-claims>`);
  expect(select(xml, 'claim').map(({ attributes }) => attributes.num)).toEqual(['0001', '0011', '0012']);
  expect(select(xml, 'claim-ref')[0].attributes.idref).toBe(select(xml, 'claim')[1].attributes.id);
});
