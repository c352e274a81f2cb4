import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { encodeG4 } from '../../libs/codecs/g4/encode.ts';
import type { Report } from '../../libs/model/diagnostics/diagnostic.ts';
import type { Frame } from '../../libs/model/document/frame.ts';
import { writeTiff } from '../../libs/writers/tiff/write.ts';

/** Packed rows: 1 is black, most significant bit first, each row padded to a byte with 0. */
export interface Picture {
  width: number;
  height: number;
  rows: Buffer;
}

export function picture(width: number, height: number, black: (x: number, y: number) => boolean): Picture {
  const stride = Math.ceil(width / 8);
  const rows = Buffer.alloc(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) if (black(x, y)) rows[y * stride + (x >> 3)] |= 0x80 >> (x & 7);
  }
  return { width, height, rows };
}

/** Clears the bits that pad each row, which other programs may leave set. */
export function pictureOfRows(width: number, height: number, rows: Buffer): Picture {
  const stride = Math.ceil(width / 8);
  for (let end = stride; end <= rows.length; end += stride) rows[end - 1] &= 0xff << (stride * 8 - width);
  return { width, height, rows };
}

export const isBlack = ({ width, rows }: Picture, x: number, y: number) =>
  (rows[y * Math.ceil(width / 8) + (x >> 3)] & (0x80 >> (x & 7))) !== 0;

/** Ripples that need every mode of Group 4 and look different under every turn and flip. */
export const ripples = (width = 203, height = 90) =>
  picture(width, height, (x, y) => y % 23 > 1 && Math.sin((x * x) / 300 + y / 5) + Math.cos((x * y) / 170) > 0.6);

export const streamFor = ({ rows, width, height }: Picture) => encodeG4(rows, width, height);

export const frameFor = (size: { width: number; height: number }, frame: Partial<Frame> = {}): Frame => ({
  page: 1,
  frame: 0,
  width: size.width,
  height: size.height,
  dpi: 300,
  rotation: 1,
  widthMm: null,
  heightMm: null,
  x: null,
  y: null,
  pageWidthMm: null,
  pageHeightMm: null,
  sections: [],
  ...frame,
});

/** Holds NULs, as the binary items of a real header do. */
export const HEADER = Uint8Array.from({ length: 252 }, (_, index) => (index + 200) % 256);

export const tiffFor = (data: Uint8Array | Uint8Array[], frame: Frame, tags: 'tiff6' | 'literal' = 'tiff6') =>
  writeTiff(
    { data, frame, identity: { office: 'XX', number: '1234567', kind: 'A1' }, date: '1995-06-07', header: HEADER },
    tags,
  );

/** A `report` that collects the diagnostics. */
export function reports() {
  const all: { code: string; at: number; detail: string }[] = [];
  const report: Report = (code, at, detail) => all.push({ code, at, detail });
  return { all, report, codes: () => all.map(({ code }) => code) };
}

/** The bytes of the first strip, as tiffdump locates it. */
export function libtiffStrip(path: string) {
  const dump = execFileSync('tiffdump', [path], { encoding: 'latin1' });
  const [at, length] = [273, 279].map((tag) => Number(dump.match(new RegExp(`\\(${tag}\\).*<(\\d+)`))?.[1]));
  return readFileSync(path).subarray(at, at + length);
}

/** The first page as libtiff decodes it, through the file `temporary`. */
export function libtiffPicture(path: string, temporary: string): Picture {
  const options = ['-c', 'none', '-s', '-r', '100000', '-f', 'msb2lsb'];
  execFileSync('tiffcp', [...options, `${path},0`, temporary], { stdio: 'pipe' });
  const dump = execFileSync('tiffdump', [temporary], { encoding: 'latin1' });
  const [width, height, photometric] = [256, 257, 262].map((tag) =>
    Number(dump.match(new RegExp(`\\(${tag}\\).*<(\\d+)`))?.[1]),
  );
  const rows = libtiffStrip(temporary);
  if (photometric === 1) for (let at = 0; at < rows.length; at++) rows[at] ^= 0xff;
  return pictureOfRows(width, height, rows);
}
