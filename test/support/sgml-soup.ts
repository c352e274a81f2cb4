import fc from 'fast-check';
import type { Grammar, Rule } from '../../libs/model/text/grammar.ts';
import { ST32 } from '../../libs/model/text/st32.ts';
import { USPTO } from '../../libs/readers/red-book/dialect.ts';

const ATTRIBUTES =
  `ID="1.1"|ID=CLM-00001|ID=2|TI=CF|TI=TB|TI=AD|TI=MF|LA=DE|LA="&<-"|LVL=2|LVL=7|COMPACT|FILE="../x--y"|
  DATE=19990101|STATUS=D|STATUS=r|BNUM="--"|COLS=x|align=LEFT|align=up|namest="a b"|stretchy=maybe|KIND=B1|CY=1|N=7|
  __proto__=1|HE='"'|DNUM=\u{1d538}`.split(/\|\s*/);
const NOISE = [
  ...['\n', '\r\n', '\x85', ' ', '\0', '\f', '\ud800', '\uffff', '&', '<', '>', '--', ']]>', '19990101', 'DE FR', '*'],
  ...['&amp;', '&agr;', '&#0;', '&#xD;', '&nosuch;', '<NOSUCH>', '</NOSUCH>', '<B999>', '<!-- c -->', '<![CDATA[<&]]>'],
];

/**
 * Documents made of any tags of either dialect: mostly nested as the grammar says, so that every element is reached,
 * and otherwise in any order. `words` are the distinct words in it.
 */
export const sgmlSoup = fc
  .record({ uspto: fc.boolean(), disorder: fc.integer({ min: 0, max: 40 }), seed: fc.integer() })
  .map(({ uspto, disorder, seed }) => {
    const numbers = fc.sample(fc.noBias(fc.nat(999_999)), { seed, numRuns: 1500 });
    let drawn = 0;
    const draw = (below: number) => (numbers[drawn++ % numbers.length] as number) % below;
    const pick = <T>(items: readonly T[]) => items[draw(items.length)] as T;
    const grammar: Grammar = uspto ? USPTO : ST32;
    const anyTag = grammar.rules.filter(({ name }) => name[0] !== '#');
    const words: string[] = [];
    const word = () =>
      ` ${words[words.push(`q${String(words.length).replace(/\d/g, (digit) => 'bcdfgjvwyz'[digit])}q`) - 1]} `;
    const slip = () => draw(100) < disorder;

    const element = (rule: Rule, depth: number): string => {
      let sgml = `<${rule.name}${draw(3) === 0 ? ` ${pick(ATTRIBUTES)} ${pick(ATTRIBUTES)}` : ''}>`;
      if (rule.content === 'field') sgml += word();
      for (let n = rule.content === 'field' ? draw(8) - 5 : 1 + draw(5); n > 0 && drawn < 1400 && depth < 9; n--) {
        if (slip()) sgml += pick([word, () => pick(NOISE), () => `</${pick(anyTag).name}>`, () => '<BCHG STATUS=D>'])();
        if (
          rule.content === 'flow' &&
          (draw(2) === 0 || rule.children.length === 0) &&
          (slip() || !/^(T|ROW|.L$)/.test(rule.name))
        )
          sgml += word();
        const common = rule.children.filter(({ name }) => !/^S[-\d]/.test(name));
        if (slip()) sgml += element(pick(anyTag), depth + 1);
        else if (common.length > 0) sgml += element(pick(common), depth + 1);
      }
      return slip() ? sgml : `${sgml}</${rule.name}>`;
    };
    const bibliography = element(grammar.rule('SDOBI'), 0);
    const rest = element(grammar.rule('PATDOC'), 0);
    return { sgml: `${uspto ? '<PDAT></PDAT>' : ''}${rest.replace('>', () => `>${bibliography}`)}`, words };
  });
