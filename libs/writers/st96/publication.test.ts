import { describe, expect, it } from 'vitest';
import { select, valuesAt } from '../../../test/support/st36.ts';
import { st96 } from '../../../test/support/st96.ts';

const ep = (content: string, attributes = 'lang="en"') =>
  `<ep-patent-document ${attributes}>${content}</ep-patent-document>`;
const withClaims = (claims: string) => ep(`<SDOBI/><claims lang="en">${claims}</claims>`);
const paragraph = (content: string) =>
  /<com:P>(.*)<\/com:P>/s.exec(st96(ep(`<SDOBI/><abstract><p>${content}</p></abstract>`)).xml)?.[1];

describe('the bibliography', () => {
  it('leaves out the day or month that a date does not have, and sets aside what is no date', () => {
    const priority = (date: string) => `<B310>1</B310><B320><date>${date}</date></B320><B330><ctry>DE</ctry></B330>`;
    const dates = ['19380900', '19380000', '19380231'].map(priority).join('');
    const { xml, setAside } = st96(ep(`<SDOBI><B300>${dates}</B300></SDOBI>`));
    expect(valuesAt(xml, 'pat:PriorityClaim/pat:FilingDate')).toEqual(['1938-09', '1938']);
    expect(setAside).toEqual([
      { path: 'SDOBI/B300/B310[3]', text: '1' },
      { path: 'SDOBI/B300/B320[3]/date', text: '19380231' },
      { path: 'SDOBI/B300/B330[3]/ctry', text: 'DE' },
    ]);
  });

  it("does not take the day of a change's bulletin for the day of publication", () => {
    const { xml, setAside } = st96(ep('<SDOBI><B100><B140><date>20010404</date></B140></B100></SDOBI>'));
    expect(valuesAt(xml, 'com:PublicationDate')).toEqual(['1999-01-06']);
    expect(setAside).toEqual([{ path: 'SDOBI/B100/B140/date', text: '20010404' }]);
    expect(xml).toContain('<!-- No place in ST.96: SDOBI/B100/B140/date: 20010404 -->');
  });

  it('makes up no party, title or claim for a publication that has none', () => {
    const { xml } = st96(undefined, { exception: 'D' });
    expect(select(xml, 'pat:PatentPublication')[0].attributes['com:documentStatusText']).toBe('deleted');
    expect(valuesAt(xml, 'pat:PatentPublication')[0].trim().split(/\s+/)).toEqual(
      'EP EP 9000001 A1 1999-01-06 EP'.split(' '),
    );
    expect(xml).not.toMatch(/<pat:(Claim|Applicant|Inventor)[ >/]/);
  });

  it('puts each side of a division where it belongs', () => {
    const child = '<cdoc><dnum><anum>06020684.4</anum></dnum></cdoc>';
    const { xml } = st96(
      ep(`<SDOBI><B200><B210>02776152.7</B210></B200><B600><B620EP><parent>${child}</parent></B620EP></B600></SDOBI>`),
    );
    const numbers = (side: string) =>
      valuesAt(
        xml,
        `${side}/pat:PatentDocumentIdentification/pat:ApplicationIdentification/com:ApplicationNumber/com:ApplicationNumberText`,
      );
    expect([numbers('pat:ParentDocument'), numbers('pat:ChildDocument')]).toEqual([['02776152.7'], ['06020684.4']]);
  });
});

describe('the text', () => {
  it('keeps the references between claims, and drops a link that leads nowhere', () => {
    const { xml } = st96(
      withClaims(`<claim id="c1" num="0001"><claim-text>A kettle.</claim-text></claim>
        <claim id="c2" num="0002"><claim-text>As in <claim-ref idref="c1 c9">claim 1</claim-ref>.</claim-text></claim>`),
    );
    expect(valuesAt(xml, 'pat:ClaimNumber')).toEqual(['1', '2']);
    expect(select(xml, 'pat:ClaimReference')).toMatchObject([{ text: 'claim 1', attributes: { 'com:idrefs': 'c1' } }]);
  });

  it("has the claims of the publication's language, and each other set in a file that it refers to", () => {
    const set = (lang: string, text: string, more = '') =>
      `<claims lang="${lang}"${more}><claim num="1"><claim-text>${text}</claim-text></claim></claims>`;
    const sets = set('de', 'Kessel') + set('en', 'Kettle') + set('en', 'Urn', ' claim-type="AT"');
    const { files, xml, setAside } = st96(ep(`<SDOBI/>${sets}`));
    expect(files.map((file) => [file.name, ...valuesAt(file.xml, 'pat:ClaimText')])).toEqual([
      ['EP9000001A1.xml', 'Kettle'],
      ['EP9000001A1.claims-de.xml', 'Kessel'],
      ['EP9000001A1.claims-en.xml', 'Urn'],
    ]);
    expect(valuesAt(xml, 'com:ExternalDocument/com:FileName')).toEqual(files.slice(1).map(({ name }) => name));
    expect(setAside).toEqual([{ path: 'claims[3]/@claim-type', text: 'AT' }]);
  });

  it.each([
    ['x<sup>a<sub2>b</sub2></sup>', 'x<com:Sup>a<com:Sub2>b</com:Sub2></com:Sup>'],
    ['<o ostyle="rightarrow">v</o>', '<com:O com:oStyle="Right arrow">v</com:O>'],
    ['<pre>a  1\nb  2</pre>', '<com:Br/>\na  1<com:Br/>\nb  2<com:Br/>\n'],
    [
      '<?delete-start?>five <b>mm<?delete-end?></b> <?insert-start?>six<?insert-end?>.',
      '<com:Del>five </com:Del><com:B><com:Del>mm</com:Del></com:B> <com:Ins>six</com:Ins>.',
    ],
    [
      '<maths><math><mfenced open=""><msup><mi>x</mi></msup></mfenced></math></maths>',
      '<com:Math><mathml:math><mathml:mfenced open=""><mathml:mrow><mathml:msup><mathml:mi>x</mathml:mi> <mathml:mrow/> </mathml:msup></mathml:mrow></mathml:mfenced></mathml:math></com:Math>',
    ],
  ])('writes %j', (source, expected) => expect(paragraph(source)).toBe(expected));

  it('names an image that ST.96 has no format for', () => {
    const { xml, setAside } = st96(
      ep('<SDOBI/><abstract><p>See <img file="imgb0001.cgm" img-format="st35"/></p></abstract>'),
    );
    expect(valuesAt(xml, 'pat:Abstract/com:P')[0]).toContain('[image imgb0001.cgm]');
    expect(setAside).toEqual([{ path: 'abstract/p/img', text: 'file=imgb0001.cgm img-format=st35' }]);
  });
});

describe('a facsimile', () => {
  const pages = ep('<doc-page id="p1" file="page0001.tif" wi="210" he="297" type="tif" pp="1"/>', 'lang=""');

  it("is its pages, with the bibliography that a disc's index gave", () => {
    const { xml, setAside } = st96(pages, { titles: [{ lang: 'de', text: 'Kessel' }], applicants: ['Lake & Co'] });
    expect(valuesAt(xml, 'pat:PatentPublication/pat:PageImage/com:FileName')).toEqual(['page0001.tif']);
    expect(valuesAt(xml, 'pat:InventionTitle')).toEqual(['Kessel']);
    expect(valuesAt(xml, 'com:EntityName')).toEqual(['Lake & Co']);
    expect(setAside).toEqual([]);
  });

  it('says that its language is a stand-in, and states none in the bibliography', () => {
    const { xml, isLanguageStated } = st96(pages, { office: 'JP' });
    expect(isLanguageStated).toBe(false);
    expect(xml).toMatch(/com:languageCode="ja".*The source states no language/s);
    expect(xml).not.toContain('PublicationLanguageCode');
  });
});
