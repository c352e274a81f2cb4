import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { epDocument, usGrant } from '../../../test/support/front-file.ts';
import { greenBookPatent } from '../../../test/support/green-book.ts';
import { converted } from '../../../test/support/in-memory.ts';
import { inventedSgml } from '../../../test/support/invented.ts';
import { filesInMemory, PAGES_TAPE } from '../../../test/support/shelf.ts';
import { patdoc } from '../../../test/support/st36.ts';
import { publicationSchema } from '../../model/publication/schema.ts';
import { publicationsIn } from './documents.ts';
import { FILE_FORMATS } from './formats.ts';

const BODY = `<SDOAB LA=D><P>Kurz &amp; gut.</SDOAB><SDODE LA=D><H LVL=1>Feld</H><P>Bei 10<SP>3</SP> Pa.</SDODE>
<SDOCL LA=E><OL><LI>A die.</OL></SDOCL><SDOCL LA=D><OL><LI>Ein Würfel.<LI>Noch einer.</OL></SDOCL>`;
const CITED = '<B560><B561><TEXT>XX-A-1</B561><B562><TEXT>A book</B562></B560></B500>';
const TEXT = Buffer.from(
  inventedSgml({ number: '0000001', body: BODY }).replace('</B500>', CITED.replace(/<TEXT>/g, '')),
);

async function linesOf(files: Map<string, Uint8Array>) {
  const lines = [];
  for await (const line of publicationsIn(filesInMemory(files), {})) lines.push(line);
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

test('a US party with a state and no country is of the US, in the XML and in the line', async () => {
  const { files, xml, records } = await converted(Buffer.from(greenBookPatent().replace('CNT  DT', 'STA  OH')));
  expect(xml(records[0].id)).toContain('<state>OH</state><country>US</country>');
  expect(await linesOf(files)).toMatchObject([{ inventors: [{ state: 'OH', country: 'US' }] }]);
});

test('a changed document is not exported', async () => {
  const { files } = await converted(TEXT);
  files.set('documents/EP0000001A1/EP0000001A1.xml', Buffer.from('<other/>'));
  await expect(linesOf(files)).rejects.toThrow('EP0000001A1.xml has been changed');
});

test.each([
  [{}, ['EP9999001A1', 'US9999001B2', 'US9999002B2', 'EP9999009A1']],
  [{ from: '2018-06-19' }, ['EP9999001A1', 'US9999002B2']],
  [{ from: '2018-06-12', to: '2018-06-12' }, ['US9999001B2']],
  [{ since: '2020-01-09' }, ['EP9999001A1']],
  [{ since: '2030-01-01' }, []],
])('%j selects %j', async (selection, ids) => {
  const changedLater = epDocument().replace('status="n"', 'status="r" date-produced="20210303"');
  const undated = epDocument().replaceAll('9999001', '9999009').replaceAll('20200108', '');
  const week = changedLater + usGrant() + usGrant({ number: '09999002', date: '20180619' }) + undated;
  const { files } = await converted(Buffer.from(week));
  const lines = gunzipSync(await buffer(FILE_FORMATS['jsonl.gz'](filesInMemory(files), selection)));
  expect(String(lines).match(/(?<=^\{"id":")\w+/gm) ?? []).toEqual(ids);
});

test('the JSON Schema that is shipped is current (if not, run this test with --update)', async () => {
  // As an input the schema allows further fields, which a later release may add.
  const schema = z.toJSONSchema(publicationSchema, { io: 'input' });
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot('../../../docs/publication.schema.json');
});
