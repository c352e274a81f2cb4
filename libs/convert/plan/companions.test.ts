import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { converted, sourceOf, streamOf } from '../../../test/support/in-memory.ts';
import { inventedGrant, inventedImage, inventedSgml } from '../../../test/support/invented.ts';
import { writeIso } from '../../../test/support/iso-writer.ts';
import { lacks } from '../../../test/support/needs.ts';
import { frameFor } from '../../../test/support/pictures.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { select } from '../../../test/support/st36.ts';
import { zipOf } from '../../../test/support/zip.ts';
import { writeTiff } from '../../writers/tiff/write.ts';

const scratch = scratchFolders();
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

  it("does not take what lies in another document's folder", async () => {
    const week = [0, 1].map((index) => inventedGrant(index, 1).replaceAll(/US\d+-\d+-D/g, '')).join('');
    const result = await converted(asFolder({ 'week.xml': week, 'US06999002B1/00001.TIF': tiffs[1] }));
    expect([streamsOf(result), streamsOf(result, 'US6999002B1')]).toEqual([[-1], [1]]);
  });

  it('shares a file with another text that names it, and warns if that has another number', async () => {
    const text = (number: string) => inventedSgml({ number, body: '<SDODR><EMI FILE="sign.tif"></SDODR>' });
    const result = await converted(
      asFolder({ 'a.sgm': text('9000001') + text('9000001') + text('9000002'), 'sign.tif': tiffs[1] }),
    );
    expect(result.sound.map((id) => streamsOf(result, id))).toEqual([[1], [1], [1]]);
    expect(result.records.map(({ diagnostics }) => diagnostics.some(({ code }) => code === 'file-shared'))).toEqual([
      false,
      false,
      true,
    ]);
  });

  it("shares a TIFF that a disc's index lists, unless it gives only the number", async () => {
    const disc = (file: string) =>
      converted(
        asFolder({
          'IMAGELOC.TXT': `EPA109000001000100000016${'0'.repeat(20)}\\IMAGES\\9000001.TIF\r\n`,
          'IMAGES/9000001.TIF': tiffs[1],
          'OTHERAPL/A.SGM': inventedSgml({ number: '9000001', body: `<SDODR><EMI ID="1.1" FILE="${file}"></SDODR>` }),
        }),
      );
    const named = await disc('9000001.TIF');
    expect([named.records.map(({ form }) => form), named.whole]).toEqual([['facsimile', 'text'], true]);
    expect([streamsOf(named, 'EP9000001A1~2'), streamsOf(await disc('9000001'), 'EP9000001A1~2')]).toEqual([[1], [-1]]);
  });

  it('finds the TIFFs whose tags give its number and the ID of an image', async () => {
    const frame = (index: number, page: number, number = '9000001') =>
      writeTiff(
        {
          ...images[index],
          frame: frameFor(images[index], { page, frame: 1 }),
          identity: { office: 'EP', number, kind: 'A1' },
          date: null,
          header: Buffer.from('-'),
        },
        'tiff6',
      );
    const body = '<SDODR><EMI ID="3.1" FILE="94100001"><EMI ID="4.1"><EMI ID="16.1"></SDODR>';
    const text = inventedSgml({ number: '9000001', body });
    const result = await converted(asFolder({ a: text, b: frame(0, 16), c: frame(1, 3), d: frame(2, 4, '9000002') }));
    expect([result.sound, streamsOf(result, 'EP9000001A1')]).toEqual([
      ['EP9000001A1', 'EP9000002A1'],
      [1, -1, 0],
    ]);
  });

  it.skipIf(lacks('tiffcp'))('gives the pages of one TIFF to its tags only if there are as many', async () => {
    const paths = tiffs.map((_, index) => join(scratch(), `${index}.tif`));
    for (const [index, path] of paths.entries()) writeFileSync(path, tiffs[index]);
    const all = join(scratch(), 'all.tif');
    execFileSync('tiffcp', [...paths, all], { stdio: 'pipe' });
    const taggedWith = async (count: number) => {
      const tags = Array.from({ length: count }, (_, at) => `<EMI FILE="all" ID="${at + 7}.1">`).join('');
      const text = inventedSgml({ number: '9000001', body: `<SDODE><P>${tags}</SDODE>` });
      const result = await converted(asFolder({ 'a.sgm': text, 'all.tif': readFileSync(all) }));
      return streamsOf(result, 'EP9000001A1').slice(0, count);
    };
    expect([await taggedWith(3), await taggedWith(2)]).toEqual([
      [0, 1, 2],
      [-1, -1],
    ]);
  });

  it('keeps an empty file that is no image, but is damaged where a cut-off copy has emptied it', async () => {
    const cdx = `${STEM}-C00001.CDX`;
    const result = await converted(asFolder({ ...FILES, [cdx]: '' }));
    expect([result.whole, result.files.get(`documents/${ID}/${cdx}`)]).toEqual([true, Buffer.alloc(0)]);

    const text = inventedSgml({ number: '9000001', body: '<SDODR><EMI FILE="B.CGM"></SDODR>' });
    const iso = writeIso({ 'A.SGM': text, 'B.CGM': 'the picture' });
    for (const end of [0, 3].map((kept) => iso.indexOf('the picture') + kept)) {
      expect((await converted(iso.subarray(0, end))).damaged).toEqual(['EP9000001A1']);
    }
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

describe('a text that lacks files', () => {
  const { [`${STEM}.XML`]: text, [`${STEM}-D00001.TIF`]: last, ...beside } = FILES;
  /** Cut off where its last file begins. */
  const cut = async (files) => {
    const zip = await zipOf(files);
    return zip.subarray(0, zip.lastIndexOf('PK\x03\x04'));
  };
  const drawingLast = { ...beside, last };

  it.each([
    ['one of them', () => cut({ 'week.xml': text, ...drawingLast })],
    ['all of them', () => cut({ [`${STEM}.XML`]: text, last: tiffs[0] })],
    ['one, and is not the one with the text', async () => [Buffer.from(text), await cut(drawingLast)]],
  ])('is damaged if the archive has lost %s', async (_, form) => {
    const { damaged, records } = await converted(await form());
    expect([damaged, records[0].diagnostics[0].code]).toEqual([[ID], 'pages-missing']);
  });

  it('is sound if it came without images, or if only another archive is damaged', async () => {
    const other = await cut({
      'US06999002-20020101.XML': inventedGrant(1, 2),
      'US06999002-20020101-D00001.TIF': tiffs[0],
      last,
    });
    for (const form of [await cut({ 'week.xml': text, last: text }), [await zipOf({ 'a.xml': text }), other]]) {
      expect((await converted(form)).sound).toEqual([ID]);
    }
  });
});
