import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { converted, sourceOf, streamOf } from '../../../test/support/in-memory.ts';
import { inventedFacsimile, inventedImage, inventedSgml } from '../../../test/support/invented.ts';
import { readIso, writeIso } from '../../../test/support/iso-writer.ts';
import { frameFor, tiffFor } from '../../../test/support/pictures.ts';
import { st33Records, st35Records } from '../../../test/support/record-writer.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { zipOf } from '../../../test/support/zip.ts';

const ID = 'EP9000001A1';
const digits = (value, width) => String(value).padStart(width, '0');
const names = ({ files }) => files.slice(1).map(({ path }) => path.split('/').at(-1));

// The second page is longer than a record can be.
const document = { ...inventedFacsimile(0), pages: [inventedImage(1), inventedImage(2, 2400, 3000)] };
const pages = st33Records(document, { charset: 'ascii', maxData: 1e6 }).map((record) =>
  Buffer.concat([Buffer.alloc(4), record]),
);
const FILES = { 'I9/DOC/PAGE0001': pages[0], 'I9/DOC/PAGE0002': pages[1] };
const indexOf = (addresses = {}) =>
  Object.entries(FILES)
    .map(([path, data], at) =>
      `EPA1 09000001 ${digits(at + 1, 4)}00000066${digits(addresses[path] ?? 0, 10)}${digits(data.length, 10)}\\${path.replaceAll('/', '\\')}`.padEnd(
        99,
      ),
    )
    .join('\r\n');
const DISC = { 'EXCHANGE.IDX': indexOf(), ...FILES };
const asFolder = (files) => Object.entries(files).map(([path, data]) => sourceOf(Buffer.from(data), `disc/${path}`));

describe('a disc of page files', () => {
  it('is the same as an image of any geometry, a folder or a ZIP', async () => {
    expect(pages[1].length).toBeGreaterThan(65_535);
    const folder = await converted(asFolder(DISC));
    expect([folder.sound, names(folder.records[0]), folder.codes]).toEqual([
      [ID],
      ['page0001.tif', 'page0002.tif'],
      [],
    ]);
    const copied = Object.fromEntries(Object.entries(DISC).map(([path, data]) => [`copy/${path.toLowerCase()}`, data]));
    const forms = [
      writeIso(DISC),
      writeIso(DISC, { blockSize: 512 }),
      writeIso(DISC, { sectorSize: 2352 }),
      streamOf(gzipSync(writeIso(DISC))),
      await zipOf({ 'disc.iso': writeIso(DISC) }),
      await zipOf(copied),
      await zipOf(FILES),
      asFolder({
        ...DISC,
        'EXCHANGE.IDX': Buffer.from(`\ufeff${indexOf().toLowerCase().replaceAll('\r', '')}\x1a`, 'utf16le'),
      }),
    ];
    for (const form of forms) {
      const result = await converted(form);
      expect(result.documents()).toEqual(folder.documents());
      expect([result.codes, result.whole]).toEqual([[], true]);
    }
  });

  it('has every field of its index in the index entry, the reserved ones too', async () => {
    const [record] = (await converted(asFolder({ ...DISC, 'EXCHANGE.IDX': indexOf().replaceAll('A1 0', 'A1X0') })))
      .records;
    expect(record.stated?.index).toMatchObject({ reserved: 'X', number: '09000001', sections: '0066' });
    expect(record.stated?.components?.[1].index).toMatchObject({ page: '0002', path: '\\I9\\DOC\\PAGE0002' });
  });

  it("takes a page's sub-documents from its header, or else from the index", async () => {
    const flagged = { ...document, pages: [{ ...inventedImage(1), sections: ['claims'] }] };
    const first = Buffer.concat([Buffer.alloc(4), st33Records(flagged as any, { charset: 'ascii' })[0]]);
    const [record] = (await converted(asFolder({ ...DISC, 'I9/DOC/PAGE0001': first }))).records;
    expect(record.files.slice(1).map(({ image }) => image.sections)).toEqual([
      ['claims'],
      ['bibliography', 'abstract'],
    ]);
  });

  it("checks the index's addresses, counted from 0 or 1", async () => {
    const { files } = await readIso(writeIso(DISC));
    for (const [from, codes] of [
      [0, []],
      [1, []],
      [2048, ['index-disagrees']],
    ]) {
      const addresses = Object.fromEntries(files.map(({ path, address }) => [path, address + from]));
      expect((await converted(writeIso({ ...DISC, 'EXCHANGE.IDX': indexOf(addresses) }))).codes).toEqual(codes);
    }
  });

  it('is damaged by a page that is gone or has lost its header, and keeps the other', async () => {
    const { 'I9/DOC/PAGE0001': _, ...lacking } = DISC;
    const { 'EXCHANGE.IDX': __, ...unindexed } = lacking;
    for (const files of [lacking, unindexed, { ...DISC, 'I9/DOC/PAGE0001': Buffer.from(pages[0]).fill(0, 0, 100) }]) {
      const result = await converted(writeIso(files));
      expect([result.damaged, names(result.records[0])]).toEqual([[ID], ['page0002.tif']]);
    }
  });

  it.each([0, 1])('is damaged by zeros or noise in the header of page file %i, but not in all alike', async (page) => {
    const paths = Object.keys(FILES);
    const filled = (byte, ...spoilt) =>
      Object.fromEntries(spoilt.map((at) => [paths[at], Buffer.from(pages[at]).fill(byte, 145, 165)]));
    const zeroed = { [paths[page]]: Buffer.from(pages[page]).fill(0, 60, 160) };
    for (const files of [zeroed, filled(1, page)]) {
      expect(await converted(writeIso({ ...DISC, ...files }))).toMatchObject({
        damaged: [ID],
        codes: ['prefix-damaged'],
      });
    }
    expect(await converted(writeIso({ ...DISC, ...filled(1, 0, 1) }))).toMatchObject({ sound: [ID], codes: [] });
  });

  it('knows a listed page by its header once it has lost its name', async () => {
    const { 'I9/DOC/PAGE0001': first, ...others } = DISC;
    const result = await converted(writeIso({ ...others, 'FOUND/FILE0001.CHK': first }));
    expect([result.documents(), result.codes, result.whole]).toEqual([
      (await converted(writeIso(DISC))).documents(),
      ['index-disagrees'],
      true,
    ]);
  });

  it('names the file that a cut-off image lacks', async () => {
    const iso = writeIso(DISC);
    const { records } = await converted(iso.subarray(0, iso.indexOf(pages[1])));
    expect(records[0].diagnostics).toMatchObject([
      { code: 'pages-missing', offset: iso.indexOf(pages[1]), message: expect.stringContaining('DOC/PAGE0002') },
    ]);
  });

  it('converts a page that the index lacks, with a warning', async () => {
    const result = await converted(writeIso({ ...DISC, 'EXCHANGE.IDX': indexOf().split('\r\n')[0] }));
    expect([names(result.records[0]), result.codes, result.whole]).toEqual([
      ['page0001.tif', 'page0002.tif'],
      ['index-disagrees'],
      true,
    ]);
  });

  it('keeps the files that the standard puts beside the documents', async () => {
    const { manifest, files, whole } = await converted(
      writeIso({ ...DISC, 'COPYRITE.TXT': 'Ours', 'SOFTWARE/VIEW.EXE': 'MZ', 'I9/TRANS.TBL': 'F' }),
    );
    expect(manifest.extras.map(({ path }) => String(files.get(path))).sort()).toEqual(['F', 'MZ', 'Ours']);
    expect(whole).toBe(true);
  });
});

describe('TIFFs', () => {
  const tiff = (seed) => {
    const image = inventedImage(seed);
    const file = Buffer.from(tiffFor(image.data, frameFor(image)));
    file.write('no name', file.indexOf('XXA1'));
    return file;
  };

  it.each(['IMAGELOC.TXT', 'IMAGELOS.TXT'])('of single pages take their identity and order from %s', async (index) => {
    const files = { 'P/B.TIF': tiff(1), 'P/A.TIF': tiff(2) };
    const lines = Object.entries(files).map(
      ([path, data]) => `USA 09000001${'0'.repeat(22)}${digits(data.length, 10)}\\${path.replace('/', '\\')}\r\n`,
    );
    const result = await converted(writeIso({ ...files, [index]: lines.join('') }));
    expect([result.sound, names(result.records[0]), result.codes]).toEqual([
      ['US9000001A'],
      ['page0001.tif', 'page0002.tif'],
      [],
    ]);
    expect(result.files.get('documents/US9000001A/page0001.tif').includes(Buffer.from(inventedImage(1).data))).toBe(
      true,
    );
  });

  it("of several pages are not each given the document's sub-documents", async () => {
    const one = tiff(1);
    // A copy of the directory, chained to the first, makes a second page.
    const end = 10 + 12 * one.readUInt16LE(8);
    const two = Buffer.concat([one, one.subarray(8, end + 4), one]);
    two.writeUInt32LE(one.length, end);
    const strip = one.indexOf(Buffer.of(0x11, 1, 4, 0)) + 8;
    two.writeUInt32LE(one.length + end - 4 + one.readUInt32LE(strip), one.length + strip - 8);
    const sectionsOf = async (file) => {
      const index = `USA 09000001${'0'.repeat(8)}0066${'0'.repeat(20)}\\A.TIF`;
      const { records } = await converted(writeIso({ 'A.TIF': file, 'IMAGELOC.TXT': index }));
      return records[0].files.slice(1).map(({ image }) => image.sections.length);
    };
    expect([await sectionsOf(one), await sectionsOf(two)]).toEqual([[2], [0, 0]]);
  });

  it('that we wrote say themselves which page they are', async () => {
    const first = await converted(asFolder(DISC));
    const again = await converted(first.records[0].files.slice(1).map(({ path }) => first.files.get(path)));
    expect([again.sound, names(again.records[0])]).toEqual([[ID], ['page0001.tif', 'page0002.tif']]);
  });

  it('are not given an identity that nothing states', async () => {
    await expect(converted(tiff(1))).rejects.toThrow('a TIFF image, with no disc index');
  });

  it('on an ST.35 tape are rewritten with the identity of their document', async () => {
    const images = [{ ...inventedImage(1), data: tiff(1), items: { dataType: 'F', width: null, height: null } }];
    const { records, files } = await converted(writeTape(st35Records({ number: '9000001', images }, { maxData: 300 })));
    expect(records[0].files[1].image).toMatchObject({ width: 320, height: 120, page: 1, frame: 1 });
    expect(files.get(records[0].files[1].path).includes('EPA1 9000001')).toBe(true);
  });
});

it("converts the full texts among a disc's other applications, with their images", async () => {
  const text = inventedSgml({ number: '9000002', body: '<SDODR><EMI FILE="1.TIF"></SDODR>' });
  const tiff = Buffer.from(tiffFor(inventedImage(1).data, frameFor(inventedImage(1))));
  const files = {
    ...DISC,
    'OTHERAPL/TEXT/A.SGM': text,
    'OTHERAPL/IMAGES/1.TIF': tiff,
    'OTHERAPL/LOGO.TIF': tiff,
    'SOFTWARE/VIEW.EXE': 'MZ\0\0<PATDOC \0</PATDOC>',
  };
  for (const form of [writeIso(files), asFolder(files)]) {
    const { sound, records, manifest, whole } = await converted(form);
    expect([sound, names(records[1]), whole]).toEqual([[ID, 'EP9000002A1'], ['imgf0001.tif'], true]);
    expect(manifest.extras.map(({ path }) => path.split('-').at(-1)).sort()).toEqual(['LOGO.TIF', 'VIEW.EXE']);
  }
});
