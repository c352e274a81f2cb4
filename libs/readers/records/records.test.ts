import { describe, expect, it } from 'vitest';
import { converted } from '../../../test/support/in-memory.ts';
import {
  inventedFacsimile,
  inventedImage,
  inventedMixed,
  inventedNumber,
  inventedSgml,
} from '../../../test/support/invented.ts';
import { st33Records, st35Records } from '../../../test/support/record-writer.ts';
import { joined, tapePieces, writeTape } from '../../../test/support/tape-writer.ts';
import { encodeIn } from '../../model/charset/ebcdic.ts';

const id = (index) => `EP${inventedNumber(index)}A1`;
const texts = (count) => Array.from({ length: count }, (_, index) => st35Records(inventedMixed(index, 0))).flat();
const facsimiles = (count) =>
  Array.from({ length: count }, (_, index) => st33Records(inventedFacsimile(index), { maxData: 300 })).flat();

/** The blocks of a tape of `records`, each with its AWS header, changed by `edit` and chained again. */
function withBlocks(tape, edit) {
  const blocks = [];
  for (let at = 0; at < tape.length; at += 6 + tape.readUInt16LE(at))
    blocks.push(tape.subarray(at, at + 6 + tape.readUInt16LE(at)));
  const edited = edit(blocks).map((block) => Buffer.from(block));
  for (const [index, block] of edited.entries()) block.writeUInt16LE(index > 0 ? edited[index - 1].length - 6 : 0, 2);
  return Buffer.concat(edited);
}
const FIRST_DATA_BLOCK = 4;

describe('a block that was read twice', () => {
  it.each([
    ['in the middle of documents', facsimiles(3), 1300],
    ['that holds several whole documents', texts(6), 5000],
    ['that holds exactly one document', texts(3), 1500],
  ])('is dropped %s, wherever it is', async (_, records, blockSize) => {
    const tape = writeTape(records, { blockSize });
    const clean = await converted(tape);
    const { blocks } = clean.manifest.inputs[0].labels.dataSets[0];
    expect(blocks).toBeGreaterThan(1);
    for (let at = FIRST_DATA_BLOCK; at < FIRST_DATA_BLOCK + blocks; at++) {
      const result = await converted(withBlocks(tape, (all) => all.toSpliced(at, 0, all[at])));
      expect(result.documents()).toEqual(clean.documents());
      expect(result.codes).toEqual(['block-repeated']);
      expect(result.whole).toBe(true);
    }
  });

  it('is dropped where only record descriptors are left', async () => {
    const records = facsimiles(3);
    const form = { container: 'file', labels: 'none', descriptors: 'rdw' } as const;
    const clean = await converted(writeTape(records, form));
    for (let at = 0; at + 3 <= records.length; at++) {
      const result = await converted(writeTape(records.toSpliced(at, 0, ...records.slice(at, at + 3)), form));
      expect([result.documents(), result.codes]).toEqual([clean.documents(), ['block-repeated']]);
    }
    const thrice = await converted(writeTape([...facsimiles(1), ...facsimiles(1), ...facsimiles(1)], form));
    expect([thrice.sound, thrice.codes]).toEqual([[id(0), `${id(0)}~2`, `${id(0)}~3`], []]);
  });

  it.each(['all', 'none'])('is not mistaken for a document written twice (labels: %s)', async (labels) => {
    const result = await converted(writeTape([...texts(1), ...texts(1)], { blockSize: 1500, labels }));
    expect(result.sound).toEqual([id(0), `${id(0)}~2`]);
    expect(result.codes).toEqual([]);
  });
});

describe('a loss that leaves every remaining record sound', () => {
  it("is shown by the trailer's block count", async () => {
    const tape = withBlocks(writeTape(texts(3), { blockSize: 1500 }), (all) => all.toSpliced(FIRST_DATA_BLOCK + 1, 1));
    const result = await converted(tape);
    expect(result.sound).toEqual([id(0), id(2)]);
    expect(result.manifest.diagnostics).toMatchObject([
      { code: 'blocks-missing', message: expect.stringContaining('3 blocks; 2') },
    ]);
    expect(result.whole).toBe(false);
  });

  it('is shown by the length of its block', async () => {
    const pieces = [...tapePieces([texts(6)], { container: 'file', labels: 'none', blockSize: 5000 })];
    const lost = pieces.findIndex((piece) => piece.records[0] === 1);
    const result = await converted(joined(pieces.toSpliced(lost - 1, 2)));
    expect(result.sound).toHaveLength(5);
    expect(result.codes).toEqual(['records-missing']);
  });

  it('is not assumed from the length of a block alone, when the next record of the text follows it', async () => {
    const records = st35Records(inventedMixed(0, 0), { maxData: 400 });
    const file = writeTape(records, { container: 'file', labels: 'none', blockSize: 700 });
    file.writeUInt16BE(file.readUInt16BE() + 500);
    expect((await converted(file)).sound).toEqual([id(0)]);
  });

  it('damages a text that still ends well, if its total and the length of its block both miss records', async () => {
    const document = inventedMixed(0, 1);
    const [text, image] = st35Records(document);
    const [overstated] = st35Records({ ...document, items: { componentRecords: 2, documentRecords: 3 } });
    const form = { container: 'file', labels: 'none', blockSize: text.length + 20 };
    const tape = writeTape([overstated, image], form);
    expect((await converted(tape)).sound).toEqual([id(0)]);
    tape.writeUInt16BE(tape.readUInt16BE() + 500);
    expect((await converted(tape)).damaged).toEqual([id(0)]);
  });

  it.each([
    ['st35', () => st35Records(inventedMixed(0), { maxData: 300 })],
    ['st33', () => st33Records(inventedFacsimile(0, 3), { maxData: 500 })],
    ['st33, a record to a page', () => st33Records(inventedFacsimile(0, 3))],
  ])('marks the document damaged, whichever record it is (%s)', async (_, make) => {
    for (const lost of make().keys()) {
      const result = await converted(writeTape(make().toSpliced(lost, 1)));
      expect(result.damaged, `record ${lost}`).toEqual([id(0)]);
    }
  });
});

it.each([0, 1, 3])(
  'reads little-endian blocks whose record %i has a length that is the same in both orders',
  async (at) => {
    const sizes = [0, 1, 2, 3, 4].map((index) => (index === at ? 0x0606 : 1700) - 256);
    const records = sizes.flatMap((size, index) =>
      st35Records({ ...inventedMixed(index, 0), text: inventedMixed(index, 0).text.padEnd(size) }),
    );
    expect(records[at].length + 4).toBe(0x0606);
    for (const blockSize of [1800, 3500, 6000]) {
      const result = await converted(writeTape(records, { littleEndian: true, blockSize }));
      expect([result.sound.length, result.codes]).toEqual([5, []]);
    }
  },
);

describe('damage within a record', () => {
  it.each([1, 4, 8, 100])('is noticed when %i bytes of text are gone', async (count) => {
    const records = [...st35Records(inventedMixed(0, 0), { maxData: 400 }), ...st35Records(inventedMixed(1, 0))];
    const file = writeTape(records, { container: 'file', labels: 'none', blockSize: 700 });
    const at = file.indexOf(records[1]) + 300;
    const result = await converted(Buffer.concat([file.subarray(0, at), file.subarray(at + count)]));
    expect([result.damaged, result.sound]).toEqual([[id(0)], [id(1)]]);
    expect(result.records[0].diagnostics).toContainEqual(
      expect.objectContaining({ code: 'record-damaged', offset: at - 300 }),
    );
  });

  it('keeps the sound images, gives code C and keeps the raw bytes', async () => {
    const records = st33Records(inventedFacsimile(0, 3));
    records[1].fill(0, 400, 464);
    const tape = writeTape(records);
    const {
      records: [record],
      files,
      manifest,
    } = await converted(tape);
    expect(record.files.map(({ path }) => path.split('/').at(-1))).toEqual([
      `${id(0)}.xml`,
      'page0001.tif',
      'page0003.tif',
    ]);
    expect(files.get(record.rejected[0].path)).toEqual(records[1]);
    expect(record.diagnostics[0].offset - tape.indexOf(records[1])).toBeGreaterThanOrEqual(396);
    expect(record.diagnostics[0].offset - tape.indexOf(records[1])).toBeLessThan(464);
    expect(String(files.get(manifest.authority.find((path) => path.endsWith('.txt'))))).toMatch(
      /^EP,9000001,A1,1995-05-24,C/,
    );
  });

  it('finds a text by its tags when its prefix is destroyed', async () => {
    const records = texts(3);
    records[1].fill(0, 0, 60);
    const result = await converted(writeTape(records));
    expect([result.sound, result.damaged]).toEqual([[id(0), id(2)], [id(1)]]);
    expect(result.xml(id(1))).toContain('Würfeln');
  });

  it('trusts the second length in a prefix when the first is wrong', async () => {
    const records = texts(2);
    encodeIn('ebcdic', '00300').copy(records[0]);
    const result = await converted(writeTape(records, { descriptors: 'none' }));
    expect(result.documents()).toEqual((await converted(writeTape(texts(2)))).documents());
    expect(result.codes).toEqual(['total-disagrees']);
  });

  it('takes no long run of zeros for padding', async () => {
    const file = writeTape(texts(1), { container: 'file', labels: 'none' });
    expect((await converted(Buffer.concat([file, Buffer.alloc(100)]))).whole).toBe(true);
    expect((await converted(Buffer.concat([file, Buffer.alloc(3000)]))).codes).toEqual(['stray-bytes']);
  });

  it('takes zeros for padding where they fill every record up to one size', async () => {
    const padded = texts(4).map((record) => Buffer.concat([record], 4096));
    const result = await converted(Buffer.concat(padded));
    expect([result.sound.length, result.codes]).toEqual([4, []]);
    expect(result.manifest.inputs[0].bytes.converted).toBe(Buffer.concat(texts(4)).length);
    expect((await converted(Buffer.concat(padded.toSpliced(3, 0, Buffer.alloc(4096))))).codes).toEqual(['stray-bytes']);
  });

  it('finds the records after a megabyte of rubbish', async () => {
    const result = await converted(Buffer.concat([Buffer.alloc(1 << 20, 0xaa), ...texts(2)]));
    expect(result.sound).toEqual([id(0), id(1)]);
    expect(result.manifest.inputs[0].bytes.rejected).toBe(1 << 20);
  });
});

describe('ST.35', () => {
  it("reads the EPO's sparse prefixes", async () => {
    const items = { version: null, fullNumber: null, number: '09000001', exchangeUse: '19950524199521 ' };
    const sparse = await converted(writeTape(st35Records({ ...inventedMixed(0, 0), items })));
    expect(sparse.documents()).toEqual((await converted(writeTape(texts(1)))).documents());
  });

  it('reads item 18 as characters too', async () => {
    const records = st35Records(inventedMixed(0, 2));
    for (const record of records) encodeIn('ebcdic', '0003').copy(record, 93);
    expect((await converted(writeTape(records))).codes).toEqual([]);
    expect((await converted(writeTape(records.slice(0, 2)))).records[0].diagnostics[0].message).toContain(
      'counts 3 records in the document; there are 2',
    );
  });

  it('joins a character that is cut at the seam of two records', async () => {
    const text = Buffer.from(inventedSgml({ number: '9000001' }));
    const records = st35Records({ number: '9000001', text }, { charset: 'ascii', maxData: text.indexOf('ä') + 1 });
    expect((await converted(writeTape(records))).xml(id(0))).toContain('Gerät');
  });

  it('keeps what it cannot interpret as a file, with a warning', async () => {
    const data = Buffer.from('BEGMF "drawing";');
    const kinds = [
      { dataType: 'C' },
      { dataType: 'G' },
      { compression: 'JB' },
      { componentType: 'GAI', dataType: 'X' },
    ];
    const images = kinds.map((items) => ({ data, width: 8, height: 8, items }));
    const { records, files, whole, manifest, xml } = await converted(
      writeTape(st35Records({ ...inventedMixed(0, 0), images })),
    );
    const kept = records[0].files.slice(1).map(({ path }) => path);
    expect(kept.map((path) => path.split('.').at(-1))).toEqual(['cgm', 'igs', 'fax', 'bin']);
    for (const path of kept) {
      expect(files.get(path)).toEqual(data);
      expect(xml(id(0))).toContain(path.split('/').at(-1));
    }
    expect([whole, manifest.diagnosticCounts['component-kept']]).toEqual([true, 4]);
  });

  it('takes ids that count up as the pages of a document without text', async () => {
    const images = [1, 2].map((page) => ({ ...inventedImage(page), id: `0000000${page}` }));
    const { records } = await converted(writeTape(st35Records({ number: '9000001', images })));
    expect(records[0].files.map(({ path }) => path.split('/').at(-1))).toEqual([
      `${id(0)}.xml`,
      'page0001.tif',
      'page0002.tif',
    ]);
  });

  it('does not take the ST.33 prefix in tag 999 of a TIFF component for the next record', async () => {
    const first = await converted(writeTape(st35Records(inventedMixed(0, 1))));
    const data = first.files.get(first.records[0].files[1].path);
    const images = [{ ...inventedImage(0), data, items: { dataType: 'F' } }];
    const result = await converted(writeTape(st35Records({ ...inventedMixed(0, 1), images })));
    expect([result.sound, result.damaged, result.whole]).toEqual([[id(0)], [], true]);
  });

  it('does not copy its bit order into the frame status of tag 999', async () => {
    const { records, files } = await converted(writeTape(st35Records(inventedMixed(0, 1))));
    const tiff = files.get(records[0].files[1].path).toString('latin1');
    const header = tiff.slice(tiff.search(/\d{5}EPA1 9000001/)).slice(0, 252);
    expect([header.slice(17, 25), header.slice(180, 187), header.slice(193, 201), header.slice(210, 214)]).toEqual([
      '00010001',
      'IM29912',
      '01200320',
      ' V20',
    ]);
  });

  it('gives code D to a deletion without data', async () => {
    const { records, whole } = await converted(
      writeTape(st35Records({ number: '9000001', text: '', items: { status: 'D' } })),
    );
    expect([records[0].exception, whole]).toEqual(['D', true]);
  });
});

describe('ST.33', () => {
  const one = async (document) => converted(writeTape(st33Records({ ...inventedFacsimile(0, 1), ...document })));
  const v1 = { version: null, fullNumber: null, fullDate: null, publicationDate: null, imageLength: null };
  const names = ({ files }) => files.slice(1).map(({ path }) => path.split('/').at(-1));

  it.each([
    ['JP', { ...v1, number: ' 0191858', ninthDigit: '4' }, 'JPH0191858A1'],
    ['JP', { ...v1, number: '01091858', ninthDigit: '4' }, 'JPH0191858A1'],
    ['JP', { ...v1, number: '63123456', ninthDigit: '3' }, 'JPS63123456A1'],
    ['JP', { fullNumber: null, number: '10533017', ninthDigit: '0', tenthDigit: '2' }, 'JP2010533017A1'],
    ['CN', { ...v1, number: '01808594', ninthDigit: '1' }, 'CN101808594A1'],
    ['KR', { version: 'V30', fullNumber: '20180137507', number: '80137507' }, 'KR20180137507A1'],
    ['WO', { ...v1, number: '09220221' }, 'WO9220221A1'],
    ['WO', { ...v1, number: '03044053' }, 'WO03044053A1'],
    ['EP', { ...v1, number: '00000002' }, 'EP0000002A1'],
    ['US', { ...v1, number: 'D0453058' }, 'USD0453058A1'],
    ['SU', { ...v1, number: '../../x ' }, 'SU______XA1'],
  ])('names %s %j as %s', async (office, items, expected) => {
    expect((await one({ office, items })).sound).toEqual([expected]);
  });

  it('invents no publication date for version 1, and reads a two-digit year', async () => {
    const [seventy, five] = await Promise.all(
      ['700102', '050102'].map((shortDate) => one({ items: { ...v1, shortDate } })),
    );
    expect(seventy.records[0]).toMatchObject({ publicationDate: null, recordDate: '1970-01-02' });
    expect(five.records[0].recordDate).toBe('2005-01-02');
  });

  it('trusts the records over wrong totals', async () => {
    for (const items of [
      { frameRecords: 1 },
      { frameRecords: 9 },
      { frameRecords: 0 },
      { pages: 1 },
      { pages: null },
      { imageLength: 7 },
    ]) {
      const result = await converted(writeTape(st33Records({ ...inventedFacsimile(0), items }, { maxData: 300 })));
      expect([result.sound, names(result.records[0])], JSON.stringify(items)).toEqual([
        [id(0)],
        ['page0001.tif', 'page0002.tif'],
      ]);
    }
  });

  it("lets the last record's page total decide, and says that it may be wrong", async () => {
    const withTotals = (...totals) =>
      one({ pages: totals.map((pages, at) => ({ ...inventedImage(at), items: { pages } })) });
    expect((await withTotals(9, 2)).codes).toEqual([]);
    const { records } = await withTotals(3, 3);
    expect(names(records[0])).toEqual(['page0001.tif', 'page0002.tif']);
    expect(records[0].diagnostics[0].message).toContain('lacks page 3, unless its prefix is wrong to count 3 pages');
  });

  it('takes the image length in either byte order', async () => {
    const [record] = st33Records(inventedFacsimile(0, 1));
    record.subarray(214, 218).reverse();
    expect((await converted(writeTape([record]))).codes).toEqual([]);
  });

  const frame = (page, number, lastFrame, items = {}) => ({
    ...inventedImage(page * 10 + number),
    items: { page, frame: number, lastFrame, pages: 4, ...items },
  });

  it('names frames, and expects no record for a page without any', async () => {
    const result = await one({ pages: [frame(1, 1, 1), frame(3, 1, 2), frame(3, 2, 2)] });
    expect([names(result.records[0]), result.codes]).toEqual([
      ['page0001-0001.tif', 'page0003-0001.tif', 'page0003-0002.tif'],
      [],
    ]);
    expect((await one({ pages: [frame(3, 2, 2)] })).records[0].diagnostics[0].message).toContain(
      'Page 3 lacks frame 1',
    );
  });

  it('leaves out a frame marked missing, and gives code M if all are', async () => {
    const missing = { ...frame(1, 2, 2, { frameStatus: 'M' }), data: Buffer.alloc(0) };
    const some = await one({ pages: [frame(1, 1, 2), missing] });
    expect([names(some.records[0]), some.codes, some.whole]).toEqual([
      ['page0001-0001.tif'],
      ['component-missing'],
      true,
    ]);
    const all = await one({ pages: [{ ...missing, items: { frameStatus: 'M' } }] });
    expect(all.records[0].exception).toBe('M');
  });

  it('shows the replacement of a frame, and keeps the replaced one', async () => {
    const replacement = { ...inventedImage(99, 160, 40), items: frame(1, 1, 2, { frameStatus: 'R' }).items };
    const { records, xml } = await one({ pages: [frame(1, 1, 2), replacement, frame(1, 2, 2)] });
    expect(names(records[0])).toEqual(['page0001-0001~2.tif', 'page0001-0001.tif', 'page0001-0002.tif']);
    expect(records[0].files[2].image.width).toBe(160);
    expect(xml(id(0))).not.toContain('~2');
  });

  it('ends a document at its last record, even if the same identity follows', async () => {
    const again = (items) => st33Records({ ...inventedFacsimile(0), items });
    const result = await converted(
      writeTape([...again({}), ...again({ frameStatus: 'R' }), ...again({ status: 'R' }).slice(1)]),
    );
    expect(result.sound).toEqual([id(0), `${id(0)}~2`, `${id(0)}~3`]);
  });
});

it.each([Buffer.alloc(300), Buffer.of(0x1a)])(
  'takes filler after the end of an AWS tape for framing',
  async (filler) => {
    const tape = writeTape(texts(2));
    expect(await converted(Buffer.concat([tape, filler]))).toMatchObject({ whole: true, codes: [] });
    expect((await converted(Buffer.concat([tape.subarray(0, -6), filler]))).whole).toBe(false);
  },
);

describe('a record that has gained bytes', () => {
  const documents = [0, 1].map((index) => inventedMixed(index, 0)).map((each) => ({ ...each, text: `${each.text}\n` }));
  const records = documents.flatMap((document) => st35Records(document, { maxData: 400 }));
  const gained = (bytes, at, count) => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at - count)]);

  it.each([{ blockSize: 700 }, { blockSize: 5000 }, { container: 'simh' }] as const)(
    'damages its text, whichever record it is (%j)',
    async (form) => {
      const tape = writeTape(records, form);
      for (const [index, record] of records.entries()) {
        const owner = index < records.length / 2 ? 0 : 1;
        for (const count of [1, 4, 6, 16]) {
          const { damaged, sound } = await converted(gained(tape, tape.indexOf(record) + 300, count));
          expect([damaged, sound], `record ${index}, ${count} bytes`).toEqual([[id(owner)], [id(1 - owner)]]);
        }
      }
    },
  );

  it('damages its text in a file without descriptors', async () => {
    const { damaged, sound } = await converted(gained(Buffer.concat(records), 300, 9));
    expect([damaged, sound]).toEqual([[id(0)], [id(1)]]);
  });

  it('is not mistaken for one that comes before a damaged header of the tape image', async () => {
    const tape = writeTape(records, { blockSize: 700 });
    const header = tape.indexOf(records[1]) - 14;
    expect((await converted(tape.fill(0x55, header, header + 6))).sound).toEqual([id(0), id(1)]);
  });

  it('damages its image, even if that still has all its rows', async () => {
    const [text, image, ...rest] = [0, 1].flatMap((index) => st35Records(inventedMixed(index)));
    for (let at = image.length - 60; at < image.length - 3; at += 2) {
      const grown = [image.subarray(0, at), Buffer.of(0xff, 0xff), image.subarray(at)];
      expect((await converted(Buffer.concat([text, ...grown, ...rest]))).sound, `at ${at}`).toEqual([id(1)]);
    }
  });
});
