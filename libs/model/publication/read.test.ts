import { expect, test } from 'vitest';
import { citing, epDocument, person, usGrant } from '../../../test/support/front-file.ts';
import { parseXml } from '../../codecs/xml/parse.ts';
import type { DocumentRecord } from '../result/format.ts';
import type { XmlElement } from '../xml/tree.ts';
import { identityIn } from './bibliography.ts';
import { publicationOf } from './read.ts';
import { publicationSchema } from './schema.ts';
import { textOf } from './text.ts';

function read(xml: string) {
  const root = parseXml(xml);
  const entry = {
    id: 'id',
    ...identityIn(root),
    status: 'converted',
    form: 'text',
    files: [],
    source: { input: 'in' },
  };
  return publicationSchema.parse(publicationOf(entry as unknown as DocumentRecord, root));
}

const id = (number: string, more = '') =>
  `<document-id><country>US</country><doc-number>${number}</doc-number>${more}</document-id>`;

test("the USPTO's citations, classes and related documents get keys and one form", () => {
  const parent = `${id('14999001', '<date>20140102</date>')}<parent-grant-document>${id('08999001')}</parent-grant-document>`;
  const bibliography = `<classifications-cpc><main-cpc><classification-cpc><section>Y</section><class>02</class>
    <subclass>E</subclass><main-group>10</main-group><subgroup>542</subgroup></classification-cpc></main-cpc></classifications-cpc>
    <classification-locarno><main-classification>0702</main-classification></classification-locarno>
    <classification-national><main-classification>  2 69</main-classification></classification-national>
    <us-related-documents><continuation><relation><parent-doc>${parent}</parent-doc><child-doc>${id('15999001')}</child-doc></relation>
    </continuation><us-provisional-application>${id('61999001')}</us-provisional-application></us-related-documents>`;
  const citations = citing('US', 'D. 999171') + citing('US', '2009/0999001', 'applicant') + citing('WO', 'PCT/XX09/1');
  expect(read(usGrant({ bibliography, citations }))).toMatchObject({
    ...{ key: 'US-9999001', cpc: ['Y02E 10/542'], locarno: ['07-02'], nationalClasses: ['2/69'], pct: null },
    inventors: [
      { name: 'Quillfeather, Orla', firstName: 'Orla', lastName: 'Quillfeather', state: 'OH', country: 'US' },
    ],
    citations: [
      { text: 'US D. 999171', number: 'D0999171', key: 'US-D999171', citedBy: 'examiner', category: null },
      { number: '20090999001', key: 'US-2009999001', citedBy: 'applicant' },
      { number: 'PCT/XX09/1', key: null },
    ],
    related: [
      {
        type: 'continuation',
        role: 'parent',
        application: { number: '14999001', date: '2014-01-02' },
        key: 'US-8999001',
      },
      { type: 'provisional-application', application: { number: '61999001' }, key: null },
    ],
  });
});

test('until 2012 the USPTO lists its inventors as applicants', () => {
  const parties = `<parties><applicants>
    <applicant app-type="applicant-inventor">${person('Lake', 'Ann', '<state>OH</state>')}</applicant>
    <applicant app-type="legal-representative">${person('Heir', 'Bo', '<country>omitted</country>')}</applicant></applicants>
    <inventors><deceased-inventor><last-name>Late</last-name><first-name>Cy</first-name></deceased-inventor></inventors></parties>`;
  expect(read(usGrant().replace(/<us-parties>.*<\/us-parties>/, parties))).toMatchObject({
    applicants: [{ name: 'Lake, Ann' }, { name: 'Heir, Bo', country: null }],
    inventors: [{ name: 'Lake, Ann', country: 'US' }, { name: 'Late, Cy' }],
  });
});

test("the EPO's citations are parsed from their text, and get their category from the search report", () => {
  const tags = `<B500><B560><B561><text>EP-A- 9 999 002</text></B561><B561><text>An abstract of XX 1</text></B561></B560></B500>
    <B800><B840><ctry>DE</ctry><ctry>FR</ctry></B840><B860><B861><dnum><anum>GB2019999001</anum></dnum></B861></B860>
    <B870><B871><dnum><pnum>WO2019999001</pnum></dnum><date>20190704</date></B871></B870></B800>`;
  const cited = (number: string, category: string) =>
    `<citation><patcit dnum="${number}"><text>${number} (LAKE)</text></patcit><category>${category}</category></citation>`;
  const report = `<search-report-data><srep-for-pub><srep-citations>${cited('EP9999002A1', 'X') + cited('US9999003B2', 'A')}
    </srep-citations></srep-for-pub></search-report-data>`;
  expect(read(epDocument(tags, report))).toMatchObject({
    citations: [
      { text: 'EP-A- 9 999 002', office: 'EP', number: '9999002', kind: 'A', citedBy: 'examiner', category: 'X' },
      { office: null, key: null, citedBy: null },
      { key: 'US-9999003', category: 'A' },
    ],
    designatedStates: ['DE', 'FR'],
    pct: { applicationNumber: 'GB2019999001', publicationDate: '2019-07-04', key: 'WO-2019999001' },
    textSource: null,
  });
});

test('amended claims are further texts', () => {
  const claim = (text: string) => `<claim num="0001"><claim-text>${text}</claim-text></claim>`;
  expect(
    read(epDocument('', `<claims>${claim('Alt.')}</claims><amended-claims>${claim('Neu.')}</amended-claims>`)),
  ).toMatchObject({
    claims: ['Alt.'],
    otherTexts: [{ section: 'amended-claims', lang: 'de', text: 'Neu.' }],
  });
});

test.each([
  ['A kettle for reclaiming 2 litres.', []],
  ['The kettle of claim 1, 20% of which is tin.', [1]],
  ['The kettle of claim 2, 3-methylbutane being in it.', [2]],
  ['The kettle of claim 2, 10 to 20 parts of it being tin.', [2]],
  ['A kettle according to Claim 1, 2 or Claim 4.', [1, 2, 4]],
  ['A kettle as in any one of claims 1 to 3.', [1, 2, 3]],
  ['A kettle as in any preceding claim.', [1, 2, 3, 4]],
  ['A kettle as in the preceding claim.', [4]],
  ['A kettle as in the first or third claim.', [1, 3]],
  ['Kessel nach einem der Ansprüche 2-4.', [2, 3, 4]],
  ['Kessel nach einem der vorhergehenden Ansprüche.', [1, 2, 3, 4]],
  ["Bouilloire selon l'une des revendications 1 à 2 ou 4.", [1, 2, 4]],
  ['The kettle of claim <?delete-start?>1<?delete-end?> <?insert-start?>3<?insert-end?>.', [3]],
  ['The kettle of <claim-ref idref="c1">claim 2</claim-ref>.', [2]],
  ['Hervidor según <claim-ref idref="c3">la reivindicación 3</claim-ref>.', [3]],
])('"%s" depends on %j', (text, dependsOn) => {
  const claims = ['A', 'B', 'C', 'D', text].map(
    (words, index) => `<claim id="c${index + 1}" num="000${index + 1}"><claim-text>${words}</claim-text></claim>`,
  );
  expect(read(epDocument('', `<claims>${claims.join('')}</claims>`)).dependencies[4]).toEqual({ claim: 5, dependsOn });
});

test.each([
  ['H<sub>2</sub>O, x<sup>a/b</sup> and y<sub>max </sub>too', 'H₂O, x^(a/b) and yₘₐₓ too'],
  ['one\n  line<br/>and<img file="f.tif"/>another', 'one line\nand [f.tif] another'],
  ['<row><entry>a</entry><entry/><entry>b<br/>c</entry></row><row><entry>1</entry></row>', 'a\t\tb c\n1'],
  [
    '<math><mfrac><mrow><mi>a</mi><mo>+</mo><mn>1</mn></mrow> <msup><mi>b</mi> <mn>2</mn></msup></mfrac></math>',
    '(a+1)/b²',
  ],
  ['<o ostyle="rightarrow">v</o>', 'v\u20d7'],
  ['<o>Q</o><!-- aside -->', 'Q\u0305'],
])('%s keeps its meaning as text', (xml, text) => {
  expect(textOf(parseXml(`<p>${xml}</p>`) as XmlElement)).toBe(text);
});
