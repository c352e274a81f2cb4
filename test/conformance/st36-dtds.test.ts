// The DTDs check the tables in the code, so that no element, attribute or entity is forgotten.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { entity } from '../../libs/codecs/sgml/entities.ts';
import { parseSgml } from '../../libs/codecs/sgml/parse.ts';
import { type Grammar, namesIn } from '../../libs/model/text/grammar.ts';
import { ST32 } from '../../libs/model/text/st32.ts';
import type { Node } from '../../libs/model/text/tree.ts';
import { USPTO } from '../../libs/readers/red-book/dialect.ts';
import { WRITERS } from '../../libs/writers/st36/flow.ts';
import { readDtd } from '../support/dtd.ts';
import { lacks, shared } from '../support/needs.ts';

const ST32_DTD = shared('schemas/st32/st32.dtd');
const read = (path: string) => readFileSync(shared(path), 'latin1');

/** Elements of running text that are written by the one around them, and those that need only stay apart from it. */
const OTHERWISE_WRITTEN =
  namesIn(`SDOAB SDODE SDOCL SDODR SDOSR SDOCR RELAPP GOVINT BRFSUM DRWDESC DETDESC CLM PC LI DT DD
  ROW TTI TCH TSH TSB CEL CHFBR FLAC OVER OPERATOR FROM TO OF COL ABOVE MARK MARKREF BREAK CHG INS-S INS-E DEL-S DEL-E
  USTAGS JPTAGS XXTAGS CITED-BY-EXAMINER CITED-BY-OTHER`);

/** The rule for a tag, or none if the parser does not know it. */
function ruleOf(grammar: Grammar, tag: string) {
  const codes: string[] = [];
  parseSgml(`<${tag}>`, grammar, (code) => codes.push(code));
  if (codes.includes('sgml-unknown-element')) return undefined;
  return grammar.rules.find(({ name }) => name === tag) ?? { name: tag, content: 'alias' };
}

describe.skipIf(lacks('shared'))('the DTDs', () => {
  it.each([
    [ST32_DTD, ST32, 400],
    [shared('schemas/st32-uspto/ST32-US-Grant-024.dtd'), USPTO, 280],
    [shared('schemas/st32-uspto/ST32-US-Grant-025xml.dtd'), USPTO, 280],
  ])('%s has no element without a mapping', (path, grammar, least) => {
    const tags = [...readDtd(path).keys()];
    expect(tags.length).toBeGreaterThan(least);
    const unmapped = tags.filter((tag) => {
      const rule = ruleOf(grammar, tag);
      const isText = (rule?.content === 'flow' || rule?.content === 'empty') && !/^B\d/.test(tag);
      return !rule || (isText && !WRITERS.has(tag) && !OTHERWISE_WRITTEN.includes(tag));
    });
    expect(unmapped).toEqual([]);
  });

  it("the Red Book's MathML and CALS have no unknown element", () => {
    const tags = [...read('standards/red-book-2.4.txt').matchAll(/<!ELEMENT\s+\(?([\w-]+)/g)].map(([, tag]) => tag);
    expect(tags.length).toBeGreaterThan(120);
    expect(tags.filter((tag) => !ruleOf(USPTO, tag.toUpperCase()))).toEqual([]);
  });

  it('ST.32 has no listed value that cannot stand for its attribute', () => {
    const missed = [...readDtd(ST32_DTD)].flatMap(([tag, { attributes }]) =>
      [...attributes].flatMap(([name, values]) =>
        values
          .filter((value) => values.length > 1 && ST32.attributeOf(ST32.rule(tag), value) !== name)
          .map((value) => `${tag} ${value}`),
      ),
    );
    expect(missed).toEqual([]);
  });

  it.each(['schemas/st32/annex-c.txt', 'schemas/st32-uspto/uspto.ent'])('%s has no unknown entity', (path) => {
    const names = [...read(path).matchAll(/<!ENTITY\s+(\w+)\s/g)].map(([, name]) => name);
    expect(names.length).toBeGreaterThan(20);
    expect(names.filter((name) => entity(name) === null)).toEqual([]);
  });
});

describe.skipIf(lacks('shared', 'onsgmls'))('short tags', () => {
  const outline = ({ rule, text, children }: Node): string =>
    rule.content === 'text' ? text : `(${rule.name}${children.length > 0 ? children.map(outline).join('') : text})`;

  it.each([
    '<P>a <B>b</> c',
    '<P><B<I>a</I</B>b',
    '<P>H<SB/2/O and a/b',
    '<P><U STYLE=DOUBLE/a<I/b/c/d',
    '<P>a<BR/b',
    '<P><SL><LI>a<>b<>c</SL>',
    '<P><U DOUBLE>a</><F>1<SUP/2/</>',
  ])('%s parses as in OpenSP', (content) => {
    const sgml = `<PATDOC><SDOBI></SDOBI><SDODE>${content}</SDODE></PATDOC>`;
    const input = `<!DOCTYPE PATDOC SYSTEM "${ST32_DTD}">${sgml}`;
    const { stdout } = spawnSync('onsgmls', ['-E0', '-f/dev/null'], { input, encoding: 'utf8' });
    const theirs = stdout.replace(/^(?:(\(.*)|(\)).*|-(.*)|.*)\n/gm, '$1$2$3');
    const faults: string[] = [];
    expect(outline(parseSgml(sgml, ST32, (code) => faults.push(code)).root)).toBe(theirs);
    expect(faults).toEqual([]);
  });
});
