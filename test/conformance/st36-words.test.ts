// Each word and number that OpenSP finds in a source is in the visible output, and none that were apart are joined.
// SGML_FUZZ_ROUNDS=20 tries more random documents.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { BIBLIO_FORMS } from '../../libs/model/result/options.ts';
import { randomDocument, readDtd } from '../support/dtd.ts';
import { lacks, shared } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { dtdFaults, ebdExamples, st36 } from '../support/st36.ts';
import { openSpTexts, TAG, visibleIn, wordFaults } from '../support/words.ts';

const folder = scratchFolders();
const read = (path: string) => readFileSync(shared(path), 'utf8');
const ST32 = shared('schemas/st32/st32.dtd');
const RED_BOOK = shared('schemas/st32-uspto/ST32-US-Grant-024.dtd');
const ROUNDS = Number(process.env.SGML_FUZZ_ROUNDS ?? 1);

/** Converts each source to both bibliographies. */
function check(sources: string[], dtd: string) {
  let words = 0;
  const texts = openSpTexts(sources, dtd);
  expect(texts).toHaveLength(sources.length);
  const results = sources.flatMap((sgml, i) => {
    const source = texts[i];
    words += source.match(/\w+/g)?.length ?? 0;
    return BIBLIO_FORMS.map((biblio) => {
      const result = st36(sgml, { biblio });
      const faults = wordFaults(source, visibleIn(result));
      expect.soft(faults, `${biblio}: ${sgml.slice(0, 300)}`).toEqual([]);
      return result;
    });
  });
  expect(dtdFaults([...new Set(results.map(({ xml }) => xml))], folder())).toBe('');
  return { words, codes: new Set(results.flatMap(({ codes }) => codes)) };
}

/** The markup of each example in Part 1: from its first tag to the next heading, beside what it prints. */
function st32Examples(): string[] {
  const text = read('standards/st32-en.txt');
  const part = text.slice(text.lastIndexOf('PART 1: SGML MARKUP'), text.lastIndexOf('CITATIONS, NAMES AND ADDRESSES'));
  const blocks = part.split(/^ *(?:Examples?:|Table I+ - Mark-?up)/m).slice(1);
  return (
    blocks
      .map((block) => block.split(/^ *(?:\d+\. +<|Note ?:|TABLE OF|Table I+ -|DTD Syntax)/m)[0])
      .map((block) => block.replace(/[‘’]/g, "'").replace(/[“”]/g, '"'))
      // Two misprints, after which OpenSP takes attributes for text.
      .map((block) => block.replace("RS=0'", "RS='").replace('</TENSOR SUFFIX', '<TENSOR SUFFIX'))
      .filter((block) => block.includes('<'))
      .map((block) =>
        /<(PATDOC|SDO)/.test(block) ? block : `<PATDOC><SDOBI></SDOBI><SDODE><P>${block}</SDODE></PATDOC>`,
      )
  );
}

describe('the check itself', () => {
  it.each([
    [`10${TAG}3`, '103', ['lost 10', 'lost 3']],
    [`10${TAG}3`, '10³', []],
    ['steel glass', `steel${TAG}glass`, ['joined steel glass']],
    [`in${TAG}vitro`, 'invitro', []],
    ['5 µm für', '5 m fur', ['lost µ', 'lost f', 'lost ü', 'lost r']],
    ['a a', 'a', ['lost a']],
  ])('compares %j with %j', (source, output, faults) => expect(wordFaults(source, output)).toEqual(faults));
});

describe.skipIf(lacks('shared', 'onsgmls', 'xmllint'))('word for word', () => {
  it("ST.32's examples", () => {
    const examples = st32Examples();
    expect(examples.length).toBeGreaterThan(45);
    const { words, codes } = check([...examples, read('cases/text/st32-annex-d.sgm')], ST32);
    expect(words).toBeGreaterThan(3000);
    expect(codes).not.toContain('sgml-unknown-entity');
  });

  it("EBD's examples", () => {
    // One example closes BCHG ahead of its attributes, which OpenSP then takes for text.
    const examples = ebdExamples().map(({ sgml }) => sgml.replace(/<BCHG>( DATE[^>]*>)/g, '<BCHG$1'));
    expect(check(examples, ST32).words).toBeGreaterThan(1900);
  });

  it("the USPTO's grants", () => {
    const grants = readdirSync(shared('real/uspto')).map((file) => read(`real/uspto/${file}`));
    expect(check(grants, RED_BOOK).words).toBeGreaterThan(40_000);
  });

  it.each([
    ['ST.32', ST32, ['BR', 'CHG', 'FOO', 'FOR', 'DP', 'PLN', 'PCL', 'TXF', 'EMI', 'RTI']],
    ['the Red Book', RED_BOOK, []],
  ])(
    'random documents of %s, all of whose markup is understood',
    (_, path, floats) => {
      const dtd = readDtd(path);
      const documents = Array.from({ length: 25 * ROUNDS }, (_, seed) => randomDocument(dtd, seed, floats));
      const { words } = check(documents, path);
      expect(words).toBeGreaterThan(1500);
      // A random revision seldom has its end.
      const faults = documents
        .flatMap((sgml) => st36(sgml).reports)
        .filter(({ code, detail }) => /^sgml/.test(code) && !/revision/.test(detail));
      expect([...new Set(faults.map(({ detail }) => detail))]).toEqual([]);
    },
    60_000 * ROUNDS,
  );
});
