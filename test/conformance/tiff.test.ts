import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { readTiff, whyNotBilevel } from '../../libs/codecs/tiff/read.ts';
import { lacks, shared } from '../support/needs.ts';
import {
  frameFor,
  libtiffPicture,
  libtiffStrip,
  picture,
  reports,
  ripples,
  streamFor,
  tiffFor,
} from '../support/pictures.ts';
import { scratchFolders } from '../support/scratch.ts';

const scratch = scratchFolders();
const temporary = () => join(scratch(), 'image.tif');
const source = ripples();
const data = streamFor(source);

function saved(bytes: Uint8Array) {
  const path = temporary();
  writeFileSync(path, bytes);
  return path;
}

const complaints = (path: string) =>
  spawnSync('tiffinfo', ['-D', path], { encoding: 'latin1' })
    .stderr.split('\n')
    .filter((line) => line && !line.includes('999'));

describe('sharp', () => {
  async function shown(tiff: Uint8Array) {
    const { data: grey, info } = await sharp(tiff)
      .autoOrient()
      .toColourspace('b-w')
      .raw()
      .toBuffer({ resolveWithObject: true });
    return picture(info.width, info.height, (x, y) => grey[y * info.width + x] === 0);
  }

  it('reads our files, with or without a resolution', async () => {
    for (const dpi of [300, null]) expect(await shown(tiffFor(data, frameFor(source, { dpi })))).toEqual(source);
  });

  it.each([1, 2, 3, 4, 5, 6, 7, 8])(
    'shows a foreign file of orientation %d as it shows our copy',
    async (orientation) => {
      const foreign = Buffer.from(tiffFor(data, frameFor(source)));
      foreign.writeUInt16LE(orientation, foreign.indexOf(Buffer.from('1201030001000000', 'hex')) + 8);
      foreign.writeUInt16LE(998, foreign.indexOf(Buffer.from('e7030200', 'hex')));
      for (const mark of ['XXA1', '00010000']) foreign.write('....', foreign.indexOf(mark));
      const [page] = await readTiff(foreign, () => {});
      expect(await shown(tiffFor(page.data, frameFor(page, { rotation: page.rotation })))).toEqual(
        await shown(foreign),
      );
    },
  );

  it('writes a colour file that we do not take for damage', async () => {
    const colour = await sharp({ create: { width: 9, height: 9, channels: 3, background: 'teal' } })
      .tiff()
      .toBuffer();
    expect(whyNotBilevel(colour)).toContain('colour');
  });
});

describe.skipIf(lacks('tiffcp', 'tiffinfo', 'tiffdump'))('libtiff', () => {
  it.each(['tiff6', 'literal'] as const)('finds every tag of Appendix 4 and the pixels, with %s tags', (tags) => {
    const path = saved(tiffFor(data, frameFor(source), tags));
    const dump = execFileSync('tiffdump', [path], { encoding: 'latin1' });
    const found = [...dump.matchAll(/^(?:\w+ \((\d+)\)|(\d+) \(0x\w+\)) \w+ \((\d)\)/gm)].map(
      (tag) => `${tag[1] ?? tag[2]}:${tag[3]}`,
    );
    expect(found.join(' ')).toBe(
      '254:4 255:3 256:4 257:4 258:3 259:3 262:3 266:3 269:2 270:2 273:4 274:3 277:3 278:4 279:4 280:3 281:3 282:5 283:5 293:4 296:3 306:2 999:2',
    );
    expect(complaints(path)).toEqual([]);
    expect(libtiffPicture(path, temporary())).toEqual(source);
  });

  it.each([
    '-c g4 -r 7',
    '-c g4 -B',
    '-c g4 -f lsb2msb -r 1',
    '-c g4 -t -w 64 -l 32',
    '-c g4 -t -w 256 -l 256',
    '-c none',
    '-c none -f lsb2msb -B -r 9',
    '-c packbits -r 16',
    '-c lzw',
    '-c lzw -t -w 64 -l 32',
    '-c zip',
    '-c g3:1d',
    '-c g3:1d:fill -r 1',
    '-c g3:2d -t -w 64 -l 32',
    '-c g3:2d:fill -f lsb2msb -r 20',
  ])('writes with %s two pages that we read exactly', async (options) => {
    const [plain, path] = [saved(tiffFor(data, frameFor(source))), temporary()];
    execFileSync('tiffcp', [...options.split(' '), plain, plain, path], { stdio: 'pipe' });
    const pages = await readTiff(readFileSync(path), expect.unreachable);
    expect(pages.map((page) => Uint8Array.from(page.data))).toEqual([data, data]);
  });

  it.each(['g3:1d', 'g3:2d', 'lzw', 'zip'])(
    'writes %s in which we find an overwritten stretch',
    async (compression) => {
      const path = temporary();
      execFileSync('tiffcp', ['-c', compression, saved(tiffFor(data, frameFor(source))), path], { stdio: 'pipe' });
      const { report, codes } = reports();
      expect(await readTiff(readFileSync(path).fill(0xfe, 300, 364), report)).toMatchObject([{ sound: false }]);
      expect(codes()).toEqual(['tiff-bad-data']);
    },
  );
});

describe.skipIf(lacks('shared', 'tiffcp', 'tiffinfo', 'tiffdump'))('real files', () => {
  it.each([
    ['real/pages', 16, []],
    ['real/epo-images/EP1667425A1', 11, []],
    ['real/odd-tiffs', 5, ['tiff-byte-count']],
  ])('in %s keep their pixels', async (folder, count, warnings) => {
    const paths = readdirSync(shared(folder)).map((name) => shared(`${folder}/${name}`));
    expect(paths).toHaveLength(count);
    const { report, codes } = reports();
    for (const path of paths) {
      const [page] = await readTiff(readFileSync(path), report);
      const ours = saved(tiffFor(page.data, frameFor(page, { dpi: page.dpi })));
      expect(complaints(ours), path).toEqual([]);
      expect(libtiffPicture(ours, temporary()).rows.equals(libtiffPicture(path, temporary()).rows), path).toBe(true);
      if (!folder.includes('odd')) expect(libtiffStrip(ours).equals(libtiffStrip(path)), path).toBe(true);
    }
    expect(codes()).toEqual(warnings);
  });
});
