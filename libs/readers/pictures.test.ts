import { describe, expect, it } from 'vitest';
import { group3For } from '../../test/support/group3.ts';
import { converted } from '../../test/support/in-memory.ts';
import { inventedMixed } from '../../test/support/invented.ts';
import { writeIso } from '../../test/support/iso-writer.ts';
import { picture, ripples, streamFor } from '../../test/support/pictures.ts';
import { st33Records, st35Records } from '../../test/support/record-writer.ts';
import { writeTape } from '../../test/support/tape-writer.ts';
import { readDirectories } from '../codecs/tiff/directory.ts';
import { streamOf } from '../writers/tiff/write.ts';

const source = ripples();
const { width, height } = source;
const plain = Buffer.from(streamFor(source));
const ID = 'EP9000001A1';
const number = '9000001';

type Tags = Record<number, number | string | Buffer>;

/** A big-endian TIFF with a page for each set of tags. A Buffer is a list of shorts. */
function tiffOf(...pages: Tags[]) {
  let file = Buffer.from('MM\0*\0\0\0\0');
  let link = 4;
  const append = (bytes: Uint8Array) => {
    file = Buffer.concat([file, bytes]);
    return file.length - bytes.length;
  };
  for (const tags of pages) {
    const data = tags[256] ? streamFor(picture(+tags[256], +tags[257], () => false)) : plain;
    const all = Object.entries({ 256: width, 257: height, 259: 4, 273: append(data), 279: data.length, ...tags });
    const directory = Buffer.alloc(2 + 12 * all.length + 4);
    directory.writeUInt16BE(all.length);
    for (const [index, [tag, value]] of all.entries()) {
      const bytes = typeof value === 'string' ? Buffer.from(`${value}\0`) : value;
      const [type, count] =
        typeof bytes === 'number' ? [4, 1] : bytes === value ? [3, bytes.length / 2] : [2, bytes.length];
      directory.writeUInt32BE(+tag * 65_536 + type, 2 + 12 * index);
      directory.writeUInt32BE(count, 6 + 12 * index);
      directory.writeUInt32BE(typeof bytes === 'number' ? bytes : append(bytes), 10 + 12 * index);
    }
    const at = append(directory);
    file.writeUInt32BE(at, link);
    link = file.length - 4;
  }
  return file;
}

const st33 = (data: Uint8Array, items = {}) =>
  st33Records({ number, pages: [{ data, width, height, items }] }, { maxData: 300 });
const st35 = (data: Uint8Array, items = {}) =>
  st35Records({ number, images: [{ data, width, height, id: '00010000', items }] }, { maxData: 300 });
const onTape = (tiff: Buffer, items = {}) => converted(writeTape(st35(tiff, { dataType: 'F', ...items })));
const onDisc = (...tiffs: Buffer[]) =>
  converted(writeIso(Object.fromEntries(tiffs.map((tiff, index) => [`A/${1000 + index}.TIF`, tiff]))));
const framesOf = ({ records }) => records.flatMap(({ files }) => files.flatMap(({ image }) => image ?? []));
const directoryOf = (tiff: Buffer) => readDirectories(tiff, expect.unreachable)[0];
const PAGE = `documents/${ID}/page0001.tif`;

describe.each([
  ['ST.33', st33],
  ['ST.35', st35],
])('on an %s tape', (_, records) => {
  it.each([
    ['MR', 'eol'],
    ['MR', 1],
    ['MH', 8],
    ['MH', 16],
  ] as const)('%s with %s between its rows becomes Group 4', async (scheme, between) => {
    const result = await converted(writeTape(records(group3For(source, { scheme, between }), { compression: scheme })));
    expect(result).toMatchObject({ sound: [ID], codes: [] });
    expect(plain.equals(streamOf(result.files.get(PAGE)))).toBe(true);
  });

  it.each([
    ['zeros', () => records(Buffer.from(plain).fill(0, 600, 640))],
    ['a lost record', () => records(plain).toSpliced(2, 1)],
    [
      'damage to Group 3',
      () => records(group3For(source, { scheme: 'MR', between: 'eol' }).fill(0, 600, 700), { compression: 'MR' }),
    ],
  ])('the rows before %s become a partial TIFF, which is no page', async (_, injured) => {
    const result = await converted(writeTape(injured()), { pdf: true });
    const [{ status, files, partial }] = result.records;
    const path = `partial/${ID}/page0001.partial.tif`;
    expect({ status, partial }).toMatchObject({ status: 'damaged', partial: [{ path, of: { page: 1, height } }] });
    expect(files.map((file) => file.path)).toEqual([`documents/${ID}/${ID}.xml`]);
    expect(result.manifest.counts.images).toBe(0);
    expect(result.xml(ID)).not.toContain('.tif');

    const [{ rows }] = partial;
    const tiff = result.files.get(path);
    expect(rows).toBeGreaterThan(20);
    expect(Buffer.from(streamFor({ ...source, height: rows })).equals(streamOf(tiff))).toBe(true);
    expect(directoryOf(tiff).number(257)).toBe(rows);
    expect(Buffer.from(directoryOf(tiff).bytes(270)).toString()).toContain(`PARTIAL: ${rows} of ${height} rows`);
  });
});

it('says so when PDFs are asked for and none is written', async () => {
  const text = writeTape(st35Records(inventedMixed(1)));
  const { codes, whole } = await converted(text, { pdf: true });
  expect([codes, whole]).toEqual([['pdf-none'], true]);
  expect((await converted(text)).codes).toEqual([]);
  expect((await converted([text, writeTape(st33(plain))], { pdf: true })).codes).toEqual([]);
});

describe('a source TIFF', () => {
  it('that is damaged gives its first rows', async () => {
    const { records } = await onTape(tiffOf({}).fill(0, 600, 640));
    expect(records).toMatchObject([{ status: 'damaged', partial: [{ of: { height } }] }]);
  });

  it.each([2, 4])("in an ST.35 record has the standard's rotation code %d, and is not mirrored", async (rotation) => {
    const result = await onTape(tiffOf({ 274: rotation }));
    expect(framesOf(result)).toMatchObject([{ rotation }]);
    expect(plain.equals(streamOf(result.files.get(PAGE)))).toBe(true);
  });

  it('has no page for a thumbnail, even one in grey, but has one for a full page that is marked as reduced', async () => {
    const result = await onDisc(
      tiffOf({ 254: 1, 256: 20, 257: 9, 258: 8, 259: 1 }, {}, { 255: 2, 256: 20, 257: 9 }, { 254: 1 }),
    );
    expect(framesOf(result)).toMatchObject([
      { page: 1, width },
      { page: 2, width },
    ]);
    expect(result.codes).toContain('tiff-left-out');
  });

  it('keeps unequal resolutions, in its TIFF, its XML and its PDF', async () => {
    const result = await converted(tiffOf({ 269: 'EPA1 9000001', 282: 203, 283: 45 }), { pdf: true });
    expect(framesOf(result)).toMatchObject([{ dpi: null, unequalDpi: { across: 203, down: 45 } }]);
    expect([282, 283, 296].map((tag) => directoryOf(result.files.get(PAGE)).ratio(tag))).toEqual([203, 45, 2]);
    expect(result.xml(ID)).toContain('wi="25" he="51"');
    expect(result.documents()[`documents/${ID}/${ID}.pdf`]).toContain('/MediaBox[0 0 72 144]');
  });

  it('keeps its own tags in the TIFF, or in the index where we need their numbers', async () => {
    const own = {
      269: 'EPA1 9000001',
      270: 'Sheet one',
      315: 'An office',
      999: 'A remark',
      40000: Buffer.of(1, 2, 3, 4, 5, 6),
    };
    const result = await onTape(tiffOf({ ...own, 34665: 8 }));
    const directory = directoryOf(result.files.get(PAGE));
    expect(Buffer.from(directory.bytes(315)).toString()).toBe('An office\0');
    expect([0, 1, 2].map((index) => directory.number(40_000, index))).toEqual([0x102, 0x304, 0x506]);
    expect(directory.tags()).toEqual(directory.tags().toSorted((a, b) => a - b));
    expect(framesOf(result)[0].sourceTags).toEqual({ 270: 'Sheet one', 999: 'A remark' });
    expect([directory.count(34_665), result.codes]).toEqual([0, ['tiff-left-out']]);
  });

  it('that names another document than its record gets a warning', async () => {
    expect((await onTape(tiffOf({ 269: 'EPA1 9000002' }))).codes).toEqual(['identity-disagrees']);
  });

  describe('with no index', () => {
    const named = (place: string, name = 'EPA1 9000001') => ({ 269: name, 270: place });

    it('is given its document, page and frame by tags 269 and 270', async () => {
      const result = await onDisc(
        tiffOf(named('00030001'), named('00030002')),
        tiffOf(named('00010000', 'USA  5000001')),
        tiffOf(named('00020000')),
        tiffOf(named('00010000')),
      );
      expect(result).toMatchObject({ sound: [ID, 'US5000001A'], codes: [] });
      expect(result.xml(ID).match(/page[\d-]+(?=\.tif)/g)).toEqual([
        'page0001',
        'page0002',
        'page0003-0001',
        'page0003-0002',
      ]);
    });

    it('shows a lost page by the numbers of the others', async () => {
      const result = await onDisc(tiffOf(named('00010000')), tiffOf(named('00030000')));
      expect(result).toMatchObject({ damaged: [ID], codes: ['pages-missing'] });
    });
  });
});
