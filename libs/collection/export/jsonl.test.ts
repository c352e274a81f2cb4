import { expect, test } from 'vitest';
import { converted } from '../../../test/support/in-memory.ts';
import { inventedSgml } from '../../../test/support/invented.ts';
import { filesInMemory, PAGES_TAPE } from '../../../test/support/shelf.ts';
import { patdoc } from '../../../test/support/st36.ts';
import { parseXml } from '../../codecs/xml/parse.ts';
import { textOf } from '../../model/publication/text.ts';
import type { XmlElement } from '../../model/xml/tree.ts';
import { jsonLines } from './jsonl.ts';

const BODY = `<SDOAB LA=D><P>Kurz &amp; gut.</SDOAB><SDODE LA=D><H LVL=1>Feld</H><P>Bei 10<SP>3</SP> Pa.</SDODE>
<SDOCL LA=E><OL><LI>A die.</OL></SDOCL><SDOCL LA=D><OL><LI>Ein Würfel.<LI>Noch einer.</OL></SDOCL>`;
const CITED = '<B560><B561><TEXT>XX-A-1</B561><B562><TEXT>A book</B562></B560></B500>';
const TEXT = Buffer.from(
  inventedSgml({ number: '0000001', body: BODY }).replace('</B500>', CITED.replace(/<TEXT>/g, '')),
);

async function linesOf(files: Map<string, Uint8Array>) {
  const lines = [];
  for await (const line of jsonLines(filesInMemory(files))) lines.push(JSON.parse(String(line)));
  return lines;
}

test.each(['sdobi', 'ice'] as const)('a line has the whole publication, with the %s bibliography', async (biblio) => {
  const [text, pages] = await linesOf((await converted([TEXT, PAGES_TAPE], { biblio })).files);
  expect(text).toMatchObject({
    ...{ id: 'EP0000001A1', office: 'EP', number: '0000001', kind: 'A1', publicationDate: '1995-05-24' },
    titles: [{ lang: 'de', text: 'Gerät zum Wenden von Würfeln' }],
    applicants: [{ name: 'Example Works', city: 'Nirgendwo', country: 'DE' }],
    ipc: ['A63F 9/04'],
    citations: [
      { type: 'patent', text: 'XX-A-1' },
      { type: 'other', text: 'A book' },
    ],
    abstract: 'Kurz & gut.',
    description: 'Feld\nBei 10³ Pa.',
    claims: ['Ein Würfel.', 'Noch einer.'],
    otherTexts: [{ section: 'claims', lang: 'en', text: 'A die.' }],
    files: [{ path: 'documents/EP0000001A1/EP0000001A1.xml' }],
  });
  expect(Object.keys(pages)).toEqual(Object.keys(text));
  expect(pages).toMatchObject({
    form: 'facsimile',
    abstract: null,
    description: null,
    claims: [],
    files: { length: 3 },
  });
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

test('a grant has the same parties in its index and its line, with either bibliography', async () => {
  const grant = patdoc(
    `<B720><B721><SNM>Lake<FNM>Ann<ADR><ONM>c/o Mill<CITY>Bath<CTRY>GB</B721><B721><B725EP>Not yet named</B721>
    <B721EP><SNM>ANN *LAKE</B720><B730><B731><ONM>Mill<IID>7</B730>`,
    '',
    'KIND=B1',
  );
  for (const biblio of ['sdobi', 'ice'] as const) {
    const { files, records } = await converted(Buffer.from(grant), { biblio });
    const mill = { name: 'Mill', city: null, country: null };
    expect(records).toMatchObject([{ applicants: ['Mill'], inventors: ['Lake, Ann'] }]);
    expect(await linesOf(files)).toMatchObject([
      { applicants: [mill], owners: [mill], inventors: [{ name: 'Lake, Ann', city: 'Bath', country: 'GB' }] },
    ]);
  }
});

test('a changed document is not exported', async () => {
  const { files } = await converted(TEXT);
  files.set('documents/EP0000001A1/EP0000001A1.xml', Buffer.from('<other/>'));
  await expect(linesOf(files)).rejects.toThrow('EP0000001A1.xml has been changed');
});
