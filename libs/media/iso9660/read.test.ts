import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type IsoOptions, readIso, writeIso } from '../../../test/support/iso-writer.ts';
import { ISO_HEAD_BYTES, isIso9660 } from './read.ts';

const FILES = {
  'EXCHANGE.IDX': 'index',
  EMPTY: '',
  'A/B/PAGE0001': 'one page '.repeat(700),
  'A/B/PAGE0002': 'another '.repeat(300),
  ...Object.fromEntries(Array.from({ length: 150 }, (_, index) => [`MANY/F${1000 + index}.TIF`, `file ${index}`])),
};

const without = (start: string) =>
  Object.fromEntries(Object.entries(FILES).filter(([path]) => !path.startsWith(start)));

/** The directory record of the entry with this identifier. */
const recordOf = (image: Buffer, identifier: string) =>
  image.subarray(image.indexOf(`\x01${String.fromCharCode(identifier.length)}${identifier}`, 20 * 2048) - 31);

function setBoth(record: Buffer, at: number, value: number) {
  record.writeUInt32LE(value, at);
  record.writeUInt32BE(value, at + 4);
}

describe.each<IsoOptions>([{}, { sectorSize: 2352 }, { sectorSize: 2352, mode: 2 }])('sectors %j', (sectors) => {
  it.each([
    [512, 0],
    [512, 3],
    [1024, 1],
    [2048, 0],
  ] as const)('in blocks of %d with %d of attributes give every file', async (blockSize, attributeBlocks) => {
    const image = writeIso(FILES, { ...sectors, blockSize, attributeBlocks });
    expect(isIso9660(image.subarray(0, ISO_HEAD_BYTES))).toBe(true);
    const disc = await readIso(image);
    expect(disc).toMatchObject({ volume: 'INVENTED', sectorSize: sectors.sectorSize ?? 2048, blockSize, codes: [] });
    expect(disc.contents).toEqual(FILES);
    const address = writeIso(FILES, { blockSize, attributeBlocks }).indexOf('one page');
    expect(disc.files.find(({ path }) => path === 'A/B/PAGE0001')).toMatchObject({ address, size: 6300 });
  });

  it('that are cut short give what is there', async () => {
    const image = writeIso(FILES, sectors);
    const { contents, codes, files } = await readIso(image.subarray(0, image.indexOf('one page') + 13));
    expect(contents).toEqual({ ...FILES, 'A/B/PAGE0001': 'one page one ', 'A/B/PAGE0002': '' });
    expect(files.at(-1)).toMatchObject({ size: 2400, extents: [] });
    expect(codes).toEqual(['iso-truncated']);
  });
});

it('joins a file that is in two sections', async () => {
  const image = writeIso({ PART1: 'first ', PART2: 'second' });
  recordOf(image, 'PART1.;1')[25] = 0x80;
  recordOf(image, 'PART2.;1').write('PART1', 33);
  expect(await readIso(image)).toMatchObject({ files: [{ size: 12 }], contents: { PART1: 'first second' } });
});

it('skips the gaps of an interleaved file', async () => {
  const image = writeIso({ FILE: `${'a'.repeat(2048)}${'-'.repeat(2048)}b` });
  recordOf(image, 'FILE.;1').fill(1, 26, 28);
  setBoth(recordOf(image, 'FILE.;1'), 10, 2049);
  expect((await readIso(image)).contents).toEqual({ FILE: `${'a'.repeat(2048)}b` });
});

it('keeps a name to one segment of a path', async () => {
  const image = writeIso({ 'XX/YYYYYYYY': 'text' });
  recordOf(image, 'XX').write('..', 33);
  recordOf(image, 'YYYYYYYY.;1').write('../..\\\nZ', 33);
  expect((await readIso(image)).contents).toEqual({ '_/.._..__Z': 'text' });
});

describe('damage', () => {
  const sectorOf = (image: Buffer, identifier: string) =>
    image.subarray(recordOf(image, identifier).readUInt32LE(2) * 2048);

  it.each([
    ['a directory that is its own ancestor', 'A/', (image) => setBoth(recordOf(image, 'B'), 2, 20)],
    ['a wiped directory', 'A/', (image) => sectorOf(image, 'B').fill(0, 0, 2048)],
    ['a size that differs from its copy', 'EXCHANGE', (image) => recordOf(image, 'EXCHANGE.IDX;1').fill(9, 10, 11)],
    ['a name longer than its record', 'EMPTY', (image) => recordOf(image, 'EMPTY.;1').fill(200, 32, 33)],
    ['an impossible block size', '', (image) => image.writeUInt16LE(77, 16 * 2048 + 128)],
    ['no primary descriptor', '', (image) => image.fill(2, 16 * 2048, 16 * 2048 + 1)],
  ])('by %s costs only what it touches', async (_, lost, harm) => {
    const image = writeIso(FILES);
    harm(image);
    const { contents, codes } = await readIso(image);
    expect(contents).toEqual(without(lost));
    expect(codes).toEqual(['iso-structure']);
  });

  it('in the middle of a directory leaves its later entries', async () => {
    const image = writeIso(FILES);
    sectorOf(image, 'MANY').fill(0, 2048, 4096);
    expect(await readIso(image)).toMatchObject({
      contents: { 'MANY/F1149.TIF': 'file 149' },
      codes: ['iso-structure'],
    });
  });

  it('includes a path past the limit', async () => {
    const image = writeIso({ [`${'DEEP/'.repeat(200)}FILE`]: 'lost', TOP: 'kept' });
    expect(await readIso(image)).toMatchObject({ files: [{ path: 'TOP' }], codes: ['iso-structure'] });
  });

  it('includes files that each claim the whole image', async () => {
    const image = writeIso(FILES);
    for (let index = 1000; index < 1150; index++) {
      setBoth(recordOf(image, `F${index}.TIF;1`), 2, 0);
      setBoth(recordOf(image, `F${index}.TIF;1`), 10, image.length);
    }
    const { files, codes } = await readIso(image);
    expect(files.length).toBeLessThan(10);
    expect(codes).toEqual(['iso-structure']);
  });

  it('never throws, and no extent leaves the image', async () => {
    const good = writeIso(without('MANY'), { sectorSize: 2352, blockSize: 512 });
    const change = fc.tuple(
      fc.constantFrom(16, 20, 21, 22),
      fc.nat(220),
      fc.nat(255),
      fc.option(fc.nat(good.length), { freq: 2 }),
    );
    await fc.assert(
      fc.asyncProperty(change, async ([sector, at, byte, end]) => {
        const image = Buffer.from(good.subarray(0, end ?? undefined));
        image[sector * 2352 + at] = byte;
        const extents = (await readIso(image)).files.flatMap((file) => file.extents);
        expect(extents.filter(({ offset, length }) => offset + length > image.length)).toEqual([]);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
