import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkImage } from '../../../test/support/group4.ts';
import {
  frameFor,
  HEADER,
  isBlack,
  picture,
  reports,
  ripples,
  streamFor,
  tiffFor,
} from '../../../test/support/pictures.ts';
import { CATALOGUE } from '../../model/diagnostics/catalogue.ts';
import { type Field, layOut } from './layout.ts';
import { isTiff, readTiff, whyNotBilevel } from './read.ts';
import { TYPE } from './tags.ts';

const source = ripples();
const { width, height } = source;
const data = streamFor(source);
const band = (top: number, rows: number) => streamFor(picture(width, rows, (x, y) => isBlack(source, x, top + y)));

/** A Group 4 TIFF of `source`, unless `tags` says otherwise. */
function tiff(tags: Record<number, number | number[]> = {}, strips = [data]) {
  const lengths = strips.map((strip) => strip.length);
  const offsets = lengths.map((_, index) => lengths.slice(0, index).reduce((sum, length) => sum + length, 0));
  const all = { 256: width, 257: height, 259: 4, 273: offsets, 279: lengths, ...tags };
  return Buffer.from(
    layOut(
      Object.entries(all).map(([tag, value]): Field => [+tag, TYPE.long, value]),
      strips,
    ),
  );
}

const nextPointer = (file: Buffer, directory = 8) => directory + 2 + 12 * file.readUInt16LE(directory);

/** Chains files whose values all fit in their directories. */
function chain(...files: Buffer[]) {
  const whole = Buffer.concat(files);
  let start = 0;
  for (const file of files) {
    for (let entry = start + 10; entry < nextPointer(whole, start + 8); entry += 12) {
      if (whole.readUInt16LE(entry) === 273) whole.writeUInt32LE(whole.readUInt32LE(entry + 8) + start, entry + 8);
    }
    if (start + file.length < whole.length) whole.writeUInt32LE(start + file.length + 8, nextPointer(whole, start + 8));
    start += file.length;
  }
  return whole;
}

async function read(file: Uint8Array) {
  const { report, codes, all } = reports();
  const pages = await readTiff(file, report);
  return {
    pages,
    streams: pages.map((page) => (page?.sound ? Uint8Array.from(page.data) : null)),
    codes: codes(),
    all,
  };
}

describe('our own files', () => {
  it.each(['tiff6', 'literal'] as const)('read back from %s tags', async (tags) => {
    for (const rotation of [1, 2, 3, 4] as const) {
      const file = tiffFor(data, frameFor(source, { rotation }), tags);
      const place = { identity: { office: 'XX', number: '1234567', kind: 'A1' }, place: { page: 1, frame: 0 } };
      const page = { data, width, height, dpi: 300, rotation, header: HEADER, date: '1995-06-07', ...place };
      expect(await read(file)).toMatchObject({ pages: [page], codes: [] });
    }
  });
});

describe('the same picture', () => {
  const mirror = (byte: number) => Number.parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2);
  const inverse = streamFor(picture(width, height, (x, y) => !isBlack(source, x, y)));
  const padded = streamFor(picture(width, 60, (x, y) => isBlack(source, x, 60 + y)));
  const upsideDown = streamFor(picture(width, height, (x, y) => isBlack(source, x, height - 1 - y)));

  it.each([
    ['strips', tiff({ 278: 40 }, [band(0, 40), band(40, 40), band(80, 10)]), []],
    ['a last strip padded to full height', tiff({ 278: 60 }, [band(0, 60), padded]), []],
    [
      'stray bytes in a strip',
      tiff({ 278: 45 }, [Buffer.concat([band(0, 45), Buffer.of(7)]), band(45, 45)]),
      ['image-trailing-data'],
    ],
    ['the other bit order', tiff({ 266: 2 }, [data.map(mirror)]), []],
    ['an inverted page', tiff({ 262: 1 }, [inverse]), []],
    ['a black and white palette', tiff({ 262: 3, 320: [0, 65_535, 0, 65_535, 0, 65_535] }, [inverse]), []],
    ['Group 4 that is said to be Group 3', tiff({ 259: 3 }), []],
    ['no compression', tiff({ 259: 1 }, [source.rows]), []],
    ['a mirrored page', tiff({ 274: 4 }, [upsideDown]), ['tiff-mirrored']],
    ['a strip byte count of 0', tiff({ 279: 0 }), ['tiff-byte-count']],
    ['byte counts of 0 in strips', tiff({ 278: 45, 279: [0, 0] }, [band(0, 45), band(45, 45)]), ['tiff-byte-count']],
    ['a byte count past the end', tiff({ 279: 1_000_000 }), ['tiff-byte-count']],
    ['a byte count that is a fraction', tiff({ 279: 0 }).fill(TYPE.rational, 60, 61), ['tiff-byte-count']],
    ["Appendix 4's byte count", tiff({ 279: source.rows.length }), []],
    ["Appendix 4's version", tiff().fill(50, 2, 3), []],
  ])('comes from %s', async (_, file, codes) => {
    expect(await read(file)).toMatchObject({ streams: [data], codes });
  });

  it('stops a strip of unknown length at the next page', async () => {
    const first = tiff({ 279: source.rows.length });
    expect(await read(chain(first, first, tiff()))).toMatchObject({ streams: [data, data, data], codes: [] });
  });
});

it.each([
  [{ 282: 400, 283: 400 }, 400, []],
  [{ 282: 118, 283: 118, 296: 3 }, 300, []],
  [{ 282: 72, 283: 72, 296: 1 }, null, []],
  [{ 282: 298, 283: 300 }, 300, []],
  [{}, null, []],
  [{ 282: 204, 283: 98 }, null, []],
  [{ 282: 2, 283: 1, 296: 1 }, null, ['tiff-resolution']],
])('reads the resolution in %j', async (tags, dpi, codes) => {
  expect(await read(tiff(tags))).toMatchObject({ pages: [{ dpi }], codes });
});

describe('damage', () => {
  it.each([
    ['zeros in the stream', tiff({}, [data.slice().fill(0, 99, 120)]), 'image-bad-code'],
    ['a wrong height', tiff({ 257: height - 1 }), 'image-row-count'],
    ['no width', tiff({ 256: 0 }), 'image-size'],
    ['a missing strip', tiff({ 278: 45 }), 'tiff-directory'],
    ['millions of tiles', tiff({ 256: 9000, 257: 9000, 322: 1, 323: 1, 324: 0 }), 'tiff-directory'],
    ['a strip outside the file', tiff({ 273: 1_000_000 }), 'tiff-bad-data'],
    ['fax compression of grey', tiff({ 258: 8 }), 'tiff-directory'],
    ['too few plain rows', tiff({ 259: 1 }, [source.rows.subarray(0, 500)]), 'tiff-bad-data'],
    ['bad LZW', tiff({ 259: 5 }), 'tiff-bad-data'],
    ['bad Group 3', tiff({ 259: 3 }, [source.rows]), 'tiff-bad-data'],
  ])('by %s costs only its page', async (_, bad, code) => {
    const file = chain(tiff(), bad, tiff());
    const { streams, all } = await read(file);
    expect(streams).toEqual([data, null, data]);
    expect(all).toMatchObject([{ code, detail: expect.stringContaining('page 2') }]);
    expect(all[0].at).toBeGreaterThan(tiff().length);
    expect(whyNotBilevel(file)).toBeNull();
  });

  it.each([8, 1_000_000])('to the chain, by a pointer to %d, keeps the pages before it', async (pointer) => {
    const file = tiff();
    file.writeUInt32LE(pointer, nextPointer(file));
    expect(await read(file)).toMatchObject({ streams: [data], codes: ['tiff-directory'] });
  });

  it('includes one strip passed off as thousands', async () => {
    const file = tiff({ 257: 27_000, 278: 90, 273: Array(300).fill(0), 279: Array(300).fill(data.length) });
    expect(await read(file)).toMatchObject({ pages: [null], codes: ['tiff-directory'] });
  });

  it('never throws, and gives sound pages or an error', async () => {
    const good = tiff({ 278: 45 }, [band(0, 45), band(45, 45)]);
    const change = fc.tuple(fc.nat(120), fc.nat(255), fc.option(fc.nat(good.length), { freq: 2 }));
    await fc.assert(
      fc.asyncProperty(change, async ([at, byte, end]) => {
        const { pages, codes } = await read(
          Buffer.from(good)
            .fill(byte, at, at + 1)
            .subarray(0, end ?? undefined),
        );
        const [page] = pages;
        if (page?.sound) expect(checkImage(page.data, page.width, page.height, () => {})).toBe(true);
        else expect(codes.map((code) => CATALOGUE[code].severity)).toContain('error');
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

it.each([
  ['grey or colour', tiff({ 258: 8, 259: 1 })],
  ['other colours', tiff({ 262: 3, 320: [0, 65_535, 0, 0, 0, 0] })],
  ['JBIG', tiff({ 259: 34_661 })],
  ['too large', tiff({ 256: 10_000, 257: 10_000, 259: 5 })],
  ['BigTIFF', tiff().fill(43, 2, 3)],
])('tells a sound file that cannot become Group 4: %s', (words, file) => {
  expect(isTiff(file)).toBe(true);
  expect(whyNotBilevel(file)).toContain(words);
});

it('knows a TIFF by its first four bytes', () => {
  const heads = ['II*\0', 'MM\0*', 'II2\0', 'II*', 'MM*\0', 'IIII', ''];
  expect(heads.map((head) => isTiff(Buffer.from(head)))).toEqual([true, true, true, false, false, false, false]);
});
