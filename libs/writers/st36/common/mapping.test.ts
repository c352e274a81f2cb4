import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { patdoc, select, st36, valuesAt } from '../../../../test/support/st36.ts';
import { MAPPING } from './mapping.ts';

const common = (tags: string) => st36(patdoc(tags), { biblio: 'ice' }).xml;

it("is the manual's table", () => {
  const page = readFileSync(new URL('../../../../docs/mapping.md', import.meta.url), 'utf8');
  const table = page.slice(page.indexOf('\n### Common elements'));
  expect(table.match(/^\| B\d.*/gm)).toEqual(
    MAPPING.map(([tags, path]) => `| ${tags.replaceAll(' ', ', ')} | \`${path}\` |`),
  );
});

describe('common elements', () => {
  it.each([
    ['<B310>1<B320><DATE>19980101<B330><CTRY>US<B310>2<B330><CTRY>WO', 'priority-claim', ['US119980101', 'WO2']],
    ['<B731><SNM>Example Works', 'applicant/addressbook/name', ['Example Works']],
    ['<B721><SNM>Example<FNM>Erika', 'inventor/addressbook/last-name', ['Example']],
    ['<B721><B725EP>Waived', 'inventor/addressbook/text', ['Waived']],
    ['<B711><SNM>A<B716EP><CTRY>AT<CTRY>BE', 'applicant/designated-states/country', ['AT', 'BE']],
    [
      '<B475><DATE>19980101<CTRY>BE<DATE>19980202<CTRY>SE',
      'lapse-of-patent',
      ['BE900000119980101', 'SE900000119980202'],
    ],
    ['<B245><DATE>19980101<B245EP>2', 'proceedings-interrupted/date', ['19980101']],
    ['<B245><DATE>19980101<B245EP>1', 'proceedings-suspended/date', ['19980101']],
    ['<B511>A<B514>x J<B514>y J<B514>z K', 'linked-indexing-code-group', ['x Jy J']],
    [
      '<B210>98.1<B620EP><PARENT><CDOC><DNUM><ANUM>99.2',
      'division/relation/parent-doc/document-id/doc-number',
      ['98.1'],
    ],
    [
      '<B210>98.1<B620EP><PARENT><CDOC><DNUM><ANUM>99.2',
      'division/relation/child-doc/document-id/doc-number',
      ['99.2'],
    ],
    ['<B151EP>W1<B153EP>11 13', 'modified-bibliography/inid-code', ['11', '13']],
    ['<B781><DATE>19980101<KIND>2<SNM>A', 'opposition-data/date-inadmissable', ['19980101']],
    ['<B542>H<SB>2</SB>O', 'invention-title/sub', ['2']],
  ])('make of %s the %s %j', (tags, path, values) => expect(valuesAt(common(tags), path)).toEqual(values));

  it('keep what they have no element for, after its path', () => {
    const xml = common('<B005EP>R<B711><SNM>A<B711><SNM>B<IRF>ref<B241><BCHG DATE=19990102 STATUS=D><ECHG>');
    expect(valuesAt(xml, 'bibliographic-data/text')).toEqual([
      'B241/BCHG: DATE=19990102 STATUS=D',
      'B005EP: R',
      'B711[2]/IRF: ref',
    ]);
  });
});

describe("the USPTO's dialect", () => {
  const data = (text: string) => `<PDAT>${text}</PDAT>`;
  const para = (content: string) => `<PARA><PTEXT>${content}</PTEXT></PARA>`;
  const grant = (empty: string) => `<PATDOC DTD="2.5"><SDOBI><B100><B110><DNUM>${data('09000001')}</DNUM></B110>
<B130>${data('B1')}</B130><B190>${data('US')}</B190></B100>
<B500><B510><B511>${data('A47L  514')}</B511></B510><B560><B561><PCIT><DOC><DNUM>${data('1')}</DNUM></DOC></PCIT>
<CITED-BY-EXAMINER${empty}></B561></B560></B500>
<B700><B720><B721><PARTY-US><NAM><FNM>${data('Erika')}</FNM><SNM><STEXT>${data('Example')}</STEXT></SNM></NAM>
</PARTY-US></B721></B720></B700></SDOBI>
<SDODE><DETDESC><BTEXT>${para(`<CWU><TABLE-US><TABLE-CALS><table frame="NONE"><tgroup cols="1"><colspec colname="A"${empty}>
<tbody><row><entry namest="a"><PTEXT>${data('cell')}</PTEXT></entry></row></tbody></tgroup></table></TABLE-CALS></TABLE-US></CWU>
<CWU><MATH-US><MATHML><math><msub><mi>x</mi><mn>1</mn></msub></math></MATHML><EMI FILE="M1.TIF"${empty}></MATH-US></CWU>`)}
</BTEXT></DETDESC></SDODE>
<SDOCL><H><STEXT>${data('I claim:')}</STEXT></H><CL><CLM ID="CLM-00001">${para(data('1. A thing.'))}</CLM>
<CLM ID="CLM-00002">${para(`<CLREF ID="CLM-00001">${data('claim 1')}</CLREF>`)}<CLMSTEP><PTEXT>${data('step')}</PTEXT></CLMSTEP>
</CLM></CL></SDOCL></PATDOC>`;

  it('is written as common elements whatever the option, from SGML and XML alike', () => {
    const { xml, facts } = st36(grant('/'));
    expect(st36(grant(''), { biblio: 'ice' }).xml).toBe(xml);
    expect(facts.ipc).toEqual(['A47L 5/14']);
    expect(valuesAt(xml, 'publication-reference')).toEqual(['US9000001B1']);
    expect(valuesAt(xml, 'citation/category')).toEqual(['cited by examiner']);
    expect(select(xml, 'applicant')[0].attributes['app-type']).toBe('applicant-inventor');
    expect(valuesAt(xml, 'bibliographic-data/text')).toContain('SDOCL/H: I claim:');
    expect(xml).toContain('<table frame="none"><tgroup cols="1"><colspec colname="a"/><tbody>');
    expect(xml).toContain('<math><msub><mi>x</mi><mn>1</mn></msub></math><img id="ib0001" file="M1.TIF"');
    expect(xml).toContain('<claim-ref idref="c-en-01-0001">claim 1</claim-ref>');
    expect(valuesAt(xml, 'claim-text/claim-text')).toEqual(['step']);
  });
});
