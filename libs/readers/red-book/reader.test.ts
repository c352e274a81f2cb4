import { describe, expect, it } from 'vitest';
import { st36, valuesAt } from '../../../test/support/st36.ts';
import { usApplication } from '../../../test/support/us-application.ts';

const grant = (front: string, rest = '') =>
  st36(`<PATDOC><SDOBI><B100><B110><DNUM><PDAT>09000001</PDAT></DNUM></B110></B100>${front}</SDOBI>${rest}</PATDOC>`);

const linksIn = (xml: string) =>
  [...xml.matchAll(/<claim-ref idref="c-en-0*(\d+)">([^<]*)/g)].map(([, target, words]) => `${target} ${words}`);

describe('a tagged reference to a claim', () => {
  it.each([
    ['<CLREF ID="CLM-00001">claim 2</CLREF>', ['2 claim 2']],
    ['<CLREF ID="CLM-00001">claim <BOLD>2</BOLD></CLREF>', ['2 claim 2']],
    ['claim <CLREF ID="CLM-00001">2</CLREF>', ['2 2']],
    ['<CLREF ID="CLM-00001">claim 2', ['2 claim 2']],
    ['<CLREF ID="CLM-00001">claims 1 or 2</CLREF>', ['1 claims 1', '2 2']],
    ['<CLREF ID="CLM-00001">claim 1</CLREF> or 2', ['1 claim 1', '2 2']],
    ['<CLREF ID="CLM-00001">claim <DEL-S>1<DEL-E> <INS-S>2<INS-E></CLREF>', ['2 2']],
    ['<DEL-S><CLREF ID="CLM-00001">claim 1</CLREF><DEL-E> claim 2', ['2 claim 2']],
    ['<CLREF ID="CLM-00001">claim 9</CLREF>', []],
    ['<CLREF ID="CLM-00002">the last claim</CLREF>', ['2 the last claim']],
  ])('leads to the number that it prints: %s', (words, links) => {
    const claims = ['A reel', 'A hub', `As in ${words}`].map(
      (text, i) => `<CLM ID="CLM-0000${i + 1}"><PARA>${i + 1}. ${text}.</PARA></CLM>`,
    );
    expect(linksIn(grant('', `<SDOCL>${claims.join('')}</SDOCL>`).xml)).toEqual(links);
  });

  it('does so in an application too', () => {
    const source = usApplication().replace('depends_on="CLM-00001"', 'depends_on="CLM-00003"');
    expect(linksIn(st36(source).xml)).toEqual(['1 claim 1', '1 claim 1', '2 2']);
  });
});

it('takes a remark out of a surname', () => {
  const party = '<FNM><PDAT>Sam</PDAT></FNM><SNM><STEXT><PDAT>Doe, deceased</PDAT></STEXT></SNM>';
  const { xml, facts } = grant(`<B700><B720><B721>${party}</B721></B720></B700>`);
  expect([facts.inventors, valuesAt(xml, 'inventor/addressbook/dtext')]).toEqual([['Doe, Sam'], ['deceased']]);
});
