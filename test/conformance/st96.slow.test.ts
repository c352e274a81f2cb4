// ST.96 is valid against WIPO's schema, and has each word of the ST.36 that it is made from and no other.
// SGML_FUZZ_ROUNDS=20 tries more random documents.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { COUNTRIES, LANGUAGES, OFFICES } from '../../libs/writers/st96/codes.ts';
import { unreel } from '../support/commands.ts';
import { randomDocument, readDtd } from '../support/dtd.ts';
import { lacks, shared } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { sgmlSoup } from '../support/sgml-soup.ts';
import { ebdExamples, elementsOf, st36 } from '../support/st36.ts';
import { schemaFaults, schemaFaultsIn, st96, st96Text } from '../support/st96.ts';
import { visibleText, wordFaults } from '../support/words.ts';

const folder = scratchFolders();
const ROUNDS = Number(process.env.SGML_FUZZ_ROUNDS ?? 1);
const read = (path: string) => readFileSync(shared(path), 'utf8');
const filesIn = (path: string) =>
  readdirSync(shared(path))
    .filter((name) => !name.endsWith('.zip'))
    .map((name) => read(`${path}/${name}`));

const wordsIn = (text: string) =>
  new Set(
    text
      .normalize('NFKC')
      .toLowerCase()
      .replaceAll('\0', ' ')
      .match(/[a-z]+|\d+/g),
  );

/** Validated in one run at the end, since xmllint takes seconds to read the schema. */
const everyFile: string[] = [];

function check(sources: string[]) {
  const results = sources.map((source) => {
    const { country, kind = '', 'doc-number': number = '', 'date-publ': day } = elementsOf(source)[0].attributes;
    const publicationDate = /^\d{8}$/.test(day) ? day.replace(/(....)(..)/, '$1-$2-') : null;
    const result = st96(source, { office: country, number, kind, publicationDate });
    const texts = result.files.map(({ xml }) => st96Text(xml));
    const written = texts.map(({ text }) => text).join(' ');
    const visible = [written, ...texts.map(({ coded }) => coded), ...result.setAside.map(({ text }) => text)];
    const label = source.slice(0, 400);
    const original = visibleText(source.replace(/ lang="[^"]*"/g, ''));
    expect.soft(wordFaults(original, visible.join(' ')), label).toEqual([]);
    // B861 and B871 are of the PCT without saying so, and ST.3 has XX for an unknown office.
    const known = wordsIn(`${original} ${original.replaceAll('\0', '')} ${source} WO XX image`);
    const invented = [...wordsIn(written)].filter((word) => !known.has(word));
    expect.soft(invented, label).toEqual([]);
    return { source, ...result };
  });
  everyFile.push(...results.flatMap(({ files }) => files.map(({ xml }) => xml)));
  return results;
}

const count = (xml: string, pattern: string) => xml.match(new RegExp(`<(${pattern})[ >/]`, 'g'))?.length ?? 0;

/** Each thing that both standards have an element for is there as often as before. */
function expectSameCounts(results: ReturnType<typeof check>) {
  for (const { source, files, setAside } of results) {
    const written = files.map(({ xml }) => xml).join('');
    const pairs = Object.entries({
      claim: 'pat:Claim',
      'claim-ref': 'pat:ClaimReference',
      'B310|priority-claim': 'pat:PriorityClaim',
      'B56[12]|citation|us-citation': 'pat:ReferenceCitation',
      entry: 'com:Entry',
      math: 'mathml:math',
      figure: 'pat:Figure',
      'sub|sub2': 'com:Sub2?',
      ...(count(source, 'B721|inventor') > 0 && { 'B721|inventor': 'pat:Inventor' }),
    });
    const counts = (xml: string, side: number) => pairs.map((pair) => `${pair[0]}: ${count(xml, pair[side])}`);
    expect.soft(counts(written, 1), source.slice(0, 400)).toEqual(counts(source, 0));
    expect
      .soft(
        setAside.filter(
          ({ path, text }) => /^(abstract|description|claims)/.test(path) && !/@|\/chem$/.test(path) && text,
        ),
      )
      .toEqual([]);
  }
}

describe.skipIf(lacks('shared', 'xmllint'))('ST.96', () => {
  afterAll(() => expect(schemaFaults(everyFile, folder())).toBe(''));

  it("has the schema's code lists", () => {
    const schema = read('schemas/st96/PatentPublication_V6_0_Common.xsd');
    const codesOf = (type: string) =>
      [...schema.matchAll(new RegExp(`simpleType name="${type}".*?</xsd:simpleType>`, 'gs'))].flatMap(([list]) =>
        [...list.matchAll(/enumeration value="(..)"/g)].map(([, code]) => code),
      );
    expect(OFFICES).toEqual(new Set(codesOf('WIPO(Former)?ST3CodeType')));
    expect(COUNTRIES).toEqual(new Set(codesOf('ISO(Former)?CountryCodeType')));
    expect(LANGUAGES).toEqual(new Set(codesOf('ISO(Former)?LanguageCodeType')));
  });

  it("is made from the EPO's own XML", () => {
    // Two of the files hold a bare ampersand.
    const sources = filesIn('real/epo-xml').map((xml) => xml.replace(/&(?!#?\w+;)/g, '&amp;'));
    expect(sources).toHaveLength(27);
    expectSameCounts(check(sources));
  });

  it("is made from the USPTO's own XML", () => {
    expectSameCounts(check(filesIn('real/uspto-st36')));
  });

  it("is made from the USPTO's back file", () => {
    const sources = ['uspto', 'green-book', 'uspto-applications'].flatMap((name) => filesIn(`real/${name}`));
    expectSameCounts(check(sources.map((source) => st36(source).xml)));
  });

  it.each(['sdobi', 'ice'] as const)("is made from EBD's examples as %s", (biblio) => {
    expect(check(ebdExamples().map(({ sgml }) => st36(sgml, { biblio }).xml)).length).toBeGreaterThan(20);
  });

  it.each([
    ['ST.32', 'schemas/st32/st32.dtd', ['BR', 'CHG', 'FOO', 'FOR', 'EMI', 'RTI']],
    ['the Red Book', 'schemas/st32-uspto/ST32-US-Grant-024.dtd', []],
  ])('is made from random documents of %s', (_, path, floats) => {
    const dtd = readDtd(shared(path));
    const sources = Array.from({ length: 20 * ROUNDS }, (_, seed) => randomDocument(dtd, seed, floats));
    check(sources.map((sgml, index) => st36(sgml, { biblio: index % 2 ? 'ice' : 'sdobi' }).xml));
  });

  it('is made from markup in any disorder', () => {
    check(fc.sample(fc.noBias(sgmlSoup), { seed: 96, numRuns: 60 * ROUNDS }).map(({ sgml }) => st36(sgml).xml));
  });
});

describe.skipIf(lacks('shared', 'xmllint'))('an export as ST.96', () => {
  it('has a valid file for each publication, facsimiles and damaged ones too, beside every image that it names', () => {
    const [result, out] = ['result', 'st96'].map((name) => join(folder(), name));
    const inputs = ['st35/EP1667425A1.aws', 'st33/pages-v1.aws', 'st40/espace.iso', 'damaged/bad-image-data.aws'];
    unreel([
      'convert',
      ...inputs.map((name) => shared(`samples/${name}`)),
      shared('real/uspto-st36/I20060427.zip'),
      '--out',
      result,
    ]);
    expect(unreel(['export', result, '--format', 'st96', '--out', out]).status).toBe(0);

    const linesOf = (path: string) =>
      readFileSync(path, 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
    const entries = linesOf(join(result, 'documents.ndjson'));
    expect(linesOf(join(out, 'st96.ndjson')).map(({ id }) => id)).toEqual(entries.map(({ id }) => id));
    expect(entries.some(({ status }) => status === 'damaged')).toBe(true);
    expect(schemaFaultsIn(entries.map(({ id }) => join(out, id, `${id}.xml`)))).toBe('');
    for (const { id, status, files } of entries) {
      const xml = readFileSync(join(out, id, `${id}.xml`), 'utf8');
      expect(xml.includes('documentStatusText="damaged"')).toBe(status === 'damaged');
      for (const { path } of files.filter(({ image }) => image)) {
        expect(xml).toContain(`<com:FileName>${basename(path)}</com:FileName>`);
        expect(readFileSync(join(out, id, basename(path))).equals(readFileSync(join(result, path)))).toBe(true);
      }
    }
  });
});
