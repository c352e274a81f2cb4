import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkImage } from '../support/group4.ts';
import { lacks } from '../support/needs.ts';
import { libtiffStrip, picture, ripples, streamFor } from '../support/pictures.ts';
import { scratchFolders } from '../support/scratch.ts';

const scratch = scratchFolders();

describe.skipIf(lacks('ppm2tiff', 'tiffdump'))('Group 4 beside libtiff', () => {
  /** A blank row before each makes it horizontal mode: a white run and a black one of the same length. */
  const runs = [...Array(64).keys(), ...Array.from({ length: 42 }, (_, index) => 64 * (index + 1)), 2623, 2624, 5200];

  it.each([
    [
      'every run code',
      () => picture(10_500, 2 * runs.length, (x, y) => y % 2 === 1 && x >= runs[y >> 1] && x < 2 * runs[y >> 1]),
    ],
    ['an empty black run', () => picture(64, 2, (x, y) => y === 0 && x > 50)],
    ['an empty white run', () => picture(64, 1, (x) => x < 50)],
    ['every mode', () => ripples(1001, 300)],
    ['noise', () => picture(333, 200, (x, y) => Math.sin(x * x * 12.9 + y * y * 78.2) > 0)],
  ])('encodes %s to the same bits, and walks them', (_, draw) => {
    const source = draw();
    const [pbm, tiff] = [join(scratch(), 'in.pbm'), join(scratch(), 'out.tif')];
    writeFileSync(pbm, Buffer.concat([Buffer.from(`P4\n${source.width} ${source.height}\n`), source.rows]));
    execFileSync('ppm2tiff', ['-c', 'g4', '-r', '100000', pbm, tiff]);
    const theirs = libtiffStrip(tiff);
    expect(theirs.equals(streamFor(source))).toBe(true);
    expect(checkImage(theirs, source.width, source.height, expect.unreachable)).toBe(true);
  });
});
