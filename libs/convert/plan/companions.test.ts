import { describe, expect, it } from 'vitest';
import { converted, sourceOf, streamOf } from '../../../test/support/in-memory.ts';
import { inventedGrant, inventedImage, inventedSgml } from '../../../test/support/invented.ts';
import { writeIso } from '../../../test/support/iso-writer.ts';
import { frameFor } from '../../../test/support/pictures.ts';
import { select } from '../../../test/support/st36.ts';
import { zipOf } from '../../../test/support/zip.ts';
import { writeTiff } from '../../writers/tiff/write.ts';

const ID = 'US6999001B1';
const STEM = 'US06999001-20020101';
const images = [1, 2, 3].map((seed) => inventedImage(seed));
const identity = { office: 'US', number: '6999001', kind: 'B1' };
const tiffs = images.map((image) =>
  Buffer.from(writeTiff({ ...image, frame: frameFor(image), identity, date: null, header: Buffer.from('-') }, 'tiff6')),
);
const FILES = {
  [`${STEM}-D00002.TIF`]: tiffs[1],
  [`${STEM}-C00001.CDX`]: Buffer.from('VjCD0100\x04\x03\x02\x01'),
  [`${STEM}.XML`]: inventedGrant(0, 2, true),
  [`${STEM}-D00001.TIF`]: tiffs[0],
  [`${STEM}-C00001.TIF`]: tiffs[2],
  [`${STEM}-S00001.SEQ`]: 'acgt acgt\n',
};
const asFolder = (files) => Object.entries(files).map(([path, data]) => sourceOf(Buffer.from(data), `in/${path}`));
const renamed = (files, rename) =>
  Object.fromEntries(Object.entries(files).map(([path, data]) => [rename(path), data]));
const streamsOf = (result, id = ID) =>
  select(result.xml(id), 'img').map(({ attributes }) => {
    const tiff = result.files.get(`documents/${id}/${attributes.file}`);
    return images.findIndex(({ data }) => tiff?.includes(Buffer.from(data)));
  });

describe('a text', () => {
  it('takes the files that it names, and those named after it', async () => {
    const result = await converted(asFolder(FILES));
    expect([result.sound, result.codes, result.whole, streamsOf(result)]).toEqual([[ID], [], true, [2, 0, 1]]);
    const { file } = select(result.xml(ID), 'chem')[0].attributes;
    expect(result.files.get(`documents/${ID}/${file}`)).toEqual(FILES[`${STEM}-C00001.CDX`]);
    expect(String(result.files.get(`documents/${ID}/${STEM}-S00001.SEQ`))).toBe('acgt acgt\n');
    expect(result.records[0].stated?.components?.map(({ delivery }) => delivery?.file)).toContain(`${STEM}-D00002.TIF`);
  });

  it('finds them in any order and case, in a folder, an archive or a disc', async () => {
    const { [`${STEM}-S00001.SEQ`]: _, ...named } = FILES;
    const expected = (await converted(asFolder(named))).documents();
    for (const form of [
      asFolder(named).reverse(),
      asFolder(renamed(named, (path) => path.toLowerCase())),
      asFolder(renamed(named, (path) => (path.endsWith('XML') ? `text/${path}` : `images/6999/${path}`))),
      await zipOf(named),
      streamOf(await zipOf({ 'UTIL0699/one.zip': await zipOf(named) })),
      writeIso(named),
    ]) {
      const result = await converted(form);
      expect([result.documents(), result.codes]).toEqual([expected, []]);
    }
  });

  it("does not give a lost file the name of another's TIFF, and knows a JPEG", async () => {
    const body = '<SDODR><EMI FILE="a.tif"><EMI FILE="imgf0001.tif"><EMI FILE="b.jpg"></SDODR>';
    const files = { 'a.sgm': inventedSgml({ number: '9000001', body }), 'a.tif': tiffs[0], 'b.jpg': 'JFIF' };
    const { xml } = await converted(asFolder(files));
    expect(
      select(xml('EP9000001A1'), 'img').map(({ attributes }) => [attributes.file, attributes['img-format']]),
    ).toEqual([
      ['imgf0001.tif', 'tif'],
      ['imgf0002.tif', 'tif'],
      ['b.jpg', 'jpg'],
    ]);
  });

  it('finds a file through its entity', async () => {
    const text = inventedGrant(0, 1).replace(/SYSTEM "[^"]*TIF"/, 'SYSTEM "figures/first.tif"');
    expect(streamsOf(await converted(asFolder({ 'a.xml': text, 'figures/FIRST.TIF': tiffs[0] })))).toEqual([0]);
  });

  it("does not take another text's file of the same name", async () => {
    const plain = (index: number) => inventedGrant(index, 1).replaceAll(/US\d+-\d+-D/g, '');
    const result = await converted(asFolder({ 'a/1.xml': plain(0), 'b/2.xml': plain(1), 'b/00001.TIF': tiffs[1] }));
    expect([streamsOf(result), streamsOf(result, 'US6999002B1'), result.codes]).toEqual([
      [-1],
      [1],
      ['identity-disagrees', 'st36-image-absent'],
    ]);
  });

  describe('that shares its folder with files of one name', () => {
    const naming = (index: number, ...paths: string[]) =>
      inventedGrant(index, paths.length).replace(/SYSTEM "[^"]*TIF"/g, () => `SYSTEM "${paths.shift()}"`);

    it('tells them apart by the folders that it gives', async () => {
      const files = {
        'a.xml': naming(0, 'chem\\1.tif', './draw/1.tif'),
        'draw/1.tif': tiffs[1],
        'chem/1.tif': tiffs[0],
      };
      expect(streamsOf(await converted(asFolder(files)))).toEqual([0, 1]);
    });

    it("or by its own number in a folder's name", async () => {
      const week = naming(0, '1.tif') + naming(1, '1.tif');
      const result = await converted(
        asFolder({ 'week.xml': week, 'US06999002B1/1.tif': tiffs[1], 'US06999001B1/1.tif': tiffs[0] }),
      );
      expect([streamsOf(result), streamsOf(result, 'US6999002B1')]).toEqual([[0], [1]]);
    });

    it("does not make up for a lost one with its neighbour's", async () => {
      const week = naming(0, 'd1/1.tif') + naming(1, 'd2/1.tif');
      const result = await converted(asFolder({ 'week.xml': week, 'd2/1.tif': tiffs[1] }));
      expect([streamsOf(result), streamsOf(result, 'US6999002B1')]).toEqual([[-1], [1]]);
    });
  });

  it.each([
    ['cut off', tiffs[0].subarray(0, -60)],
    ['overwritten', Buffer.alloc(500, 7)],
    ['empty', Buffer.alloc(0)],
  ])('is damaged by an image that is %s, and keeps the others', async (_, bytes) => {
    const result = await converted(asFolder({ ...FILES, [`${STEM}-D00001.TIF`]: bytes }));
    expect([result.damaged, streamsOf(result)]).toEqual([[ID], [2, -1, 1]]);
  });
});

describe('what comes beside the documents', () => {
  it.each([
    ['pgb20020101lst.txt', 'D0453058\n'],
    ['pgb20020101rpt.html', '<html><body>3 patents</body></html>'],
    ['DTDS/grant.dtd', '<!-- begins <PATDOC DTD="2.5"> -->\n<!ELEMENT PATDOC - - ANY>'],
    ['checksums.txt', 'd41d8cd98f00b204e9800998ecf8427e  a.xml\n'],
    ['index.html', '<html><body>This week</body></html>'],
    ['ENTITIES/glyph.tif', tiffs[0]],
    [
      'WHERE.DAT',
      'Office Kind Number Disc\r\nEPA100091492 Disc 65\r\nEPA100091493 Disc 65\r\nEPB100091494 Disc 66\r\n',
    ],
  ])('%s is an extra', async (path, data) => {
    const { whole, manifest, files } = await converted(asFolder({ ...FILES, [path]: data }));
    expect([whole, manifest.extras.map((extra) => files.get(extra.path))]).toEqual([true, [Buffer.from(data)]]);
  });

  it.each([
    ['rest.txt', '<P>the end of some text that has lost its start</P>'],
    ['other.txt', 'A patent in a form that nobody knows\nwith its words\n'],
  ])('%s may be what is left of a document, and is rejected', async (path, data) => {
    expect((await converted(asFolder({ ...FILES, [path]: data }))).whole).toBe(false);
  });
});
