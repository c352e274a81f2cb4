import { expect, test } from 'vitest';
import { epDocument, sequenceListing, usGrant } from '../../../test/support/front-file.ts';
import { converted, sourceOf, streamOf } from '../../../test/support/in-memory.ts';
import { frameFor, ripples, streamFor, tiffFor } from '../../../test/support/pictures.ts';
import { PAGES_TAPE } from '../../../test/support/shelf.ts';
import { patdoc } from '../../../test/support/st36.ts';
import { zipOf } from '../../../test/support/zip.ts';

const SECOND = usGrant({ number: '09999002', description: '&lsqb;90&deg;&rsqb;' });
const THIRD = usGrant({ number: '09999003' });

test.each([[[65_536]], [[1]], [[7, 300]]])(
  'a weekly file is cut into its documents, in chunks of %j',
  async (chunks) => {
    const week = Buffer.from(usGrant() + sequenceListing() + SECOND + THIRD);
    const { documents, records, codes } = await converted(streamOf(week, chunks));
    expect(documents()).toEqual({
      'documents/US9999001B2/US9999001B2.xml': usGrant(),
      'documents/US9999001B2/US9999001B2-sequence-listing.xml': sequenceListing(),
      'documents/US9999002B2/US9999002B2.xml': SECOND,
      'documents/US9999003B2/US9999003B2.xml': THIRD,
    });
    expect(codes).toEqual([]);
    expect(records[0]).toMatchObject({
      ...{ status: 'converted', form: 'text', publicationDate: '2018-06-12', recordDate: '2018-06-12' },
      titles: [{ lang: 'en', text: 'Folding kettle for H₂O' }],
      inventors: ['Quillfeather, Orla'],
      application: { office: 'US', number: '15999001', date: '2016-02-29' },
      searchable: { abstract: ['en'], description: ['en'], claims: ['en'] },
    });
  },
);

test.each([
  ['a byte-order mark and CRLF', Buffer.from(`\ufeff${epDocument().replaceAll('\n', '\r\n')}\r\n`)],
  ['UTF-16', Buffer.from(`\ufeff${epDocument()}\n`, 'utf16le')],
  ['a declared Latin-1', Buffer.from(epDocument().replace('UTF-8', 'ISO-8859-1'), 'latin1')],
  ['no prolog', Buffer.from(epDocument().replace(/^.*?(?=<ep-)/s, ''))],
  ['a closing comment', Buffer.from(`${epDocument()}\n<!-- saved -->\n`)],
])('a file with %s keeps its bytes', async (_, bytes) => {
  const { files, records, codes } = await converted(bytes);
  expect(files.get('documents/EP9999001A1/EP9999001A1.xml')?.equals(bytes)).toBe(true);
  expect([records[0]?.titles?.[0]?.text, codes]).toEqual(['Faltbarer Wasserkessel für Würfel', []]);
});

test("the EPO's bulletin around its documents is framing", async () => {
  const document = epDocument().replace(/^.*?(?=<ep-)/s, '');
  const prolog = '<?xml version="1.0"?>\n<!DOCTYPE ep-bulletin SYSTEM "ep-bulletin.dtd">\n<ep-bulletin lang="en">\n';
  const { sound, whole } = await converted(Buffer.from(`${prolog}${document}\n${document}\n</ep-bulletin>\n`));
  expect([sound, whole]).toEqual([['EP9999001A1', 'EP9999001A1~2'], true]);
});

test.each([
  ['a lost end tag', Buffer.from(SECOND.replace('</abstract>', ''))],
  ['a cut', Buffer.from(SECOND.slice(0, SECOND.indexOf('<claims')))],
  ['zeros', Buffer.from(SECOND.replace('packs', '\0\0\0\0\0'))],
  ['bytes that are not UTF-8', Buffer.from(SECOND.replace('packs', 'päcks'), 'latin1')],
  ['a listing that is cut', Buffer.from(SECOND + sequenceListing('09999002').slice(0, -30))],
])('%s costs one document', async (_, broken) => {
  const { sound, damaged, codes } = await converted(
    Buffer.concat([Buffer.from(usGrant()), broken, Buffer.from(THIRD)]),
  );
  expect({ sound, damaged, codes }).toEqual({
    sound: ['US9999001B2', 'US9999003B2'],
    damaged: ['US9999002B2'],
    codes: ['xml-malformed'],
  });
});

test("another patent's sequence listing is not given to the one before it", async () => {
  const { records } = await converted(Buffer.from(usGrant() + sequenceListing('09999002')));
  expect(records).toMatchObject([
    { id: 'US9999001B2', status: 'converted', files: { length: 1 } },
    { id: 'US9999002B2', status: 'damaged' },
  ]);
});

test('delivered files keep their names and bytes, and a damaged image is found', async () => {
  const drawing = ripples(64, 64);
  const tiff = Buffer.from(tiffFor(streamFor(drawing), frameFor(drawing)));
  const xml = Buffer.from(epDocument('', '<drawings><figure><img file="IMGF0001.TIF"/></figure></drawings>'));
  const delivery = async (image: Buffer) =>
    converted(
      sourceOf(
        await zipOf({
          'EP19999001NWA1.xml': xml,
          'IMGF0001.TIF': image,
          'EP19999001NWA1.pdf': Buffer.from('%PDF-1.4'),
        }),
        'delivery.zip',
      ),
    );
  const { files, records, manifest, codes } = await delivery(tiff);
  expect(records[0]?.files.map(({ path, image }) => [path.split('/')[2], image?.width])).toEqual([
    ['EP9999001A1.xml', undefined],
    ['IMGF0001.TIF', 64],
    ['EP19999001NWA1.pdf', undefined],
  ]);
  expect(files.get('documents/EP9999001A1/IMGF0001.TIF')?.equals(tiff)).toBe(true);
  // The test's TIFF names another document in its tags.
  expect([manifest.counts.images, codes]).toEqual([1, ['identity-disagrees']]);
  expect((await delivery(tiff.subarray(0, 40))).damaged).toEqual(['EP9999001A1']);
});

test("a result's own documents come through unchanged, and so do deletions and damage", async () => {
  const deleted = patdoc('<B400><B430><BCHG DATE=19990824 STATUS=D><ECHG></B430></B400>', '', 'KIND=A1 STATUS=R');
  const cutShort = patdoc('', '<SDODE><P>It stops here', 'KIND=B1').replace(/(?<=It stops).*/s, '');
  const first = await converted([Buffer.from(deleted), Buffer.from(cutShort), PAGES_TAPE]);
  const withoutRawBytes = [...first.files].filter(([path]) => !path.startsWith('rejected/'));
  const again = await converted(sourceOf(await zipOf(Object.fromEntries(withoutRawBytes)), 'result.zip'));
  const standing = ({ records }: typeof first) =>
    records.map(({ id, status, form, exception }) => [id, status, form, exception]).sort();
  expect(standing(first).map((row) => row.slice(1).join())).toEqual(
    expect.arrayContaining(['converted,text,D', 'damaged,text,', 'converted,facsimile,']),
  );
  expect(standing(again)).toEqual(standing(first));
  expect(again.documents()).toEqual(first.documents());
  expect(again.codes).toEqual(['damaged-in-result']);
});
