import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { Scheme } from '../g4/codings.ts';
import { blankBitmap, paint } from '../g4/read.ts';
import { checkStream, reportCheck } from '../g4/walk.ts';
import { type Field, layOut } from './layout.ts';
import type { Storage } from './storage.ts';
import { TAG, TYPE } from './tags.ts';
import type { Tile } from './tiles.ts';

/** Packed rows in which 1 is black. If they are not `sound`, they are those before a fault that has been reported. */
export interface Pixels {
  bits: Uint8Array;
  rows: number;
  sound: boolean;
}

function decodeFax(tiles: Tile[], storage: Storage, scheme: Scheme, report: Report): Pixels {
  const { width, height, tileWidth, tileHeight } = storage;
  const across = Math.ceil(width / tileWidth);
  const page = blankBitmap(width, height);
  for (const [index, { at, data, exact }] of tiles.entries()) {
    const left = (index % across) * tileWidth;
    const top = Math.floor(index / across) * tileHeight;
    const stream = { data, width: tileWidth, height: tileHeight };
    let check = checkStream(stream, scheme);
    // Tiles are always padded to full height; the last strip should not be, but sometimes is.
    if (check.fault && !storage.tiled && height - top < tileHeight) {
      check = checkStream({ ...stream, height: height - top }, scheme);
    }
    paint(stream, check, page, left, top);
    const code = check.fault && scheme !== 'M2' ? 'tiff-bad-data' : null;
    if (reportCheck(data, check, exact, (own, offset, detail) => report(code ?? own, at + offset, detail)) === null) {
      const rows = Math.min(top + (across === 1 ? check.rows : 0), height);
      return { bits: page.bits.subarray(0, rows * Math.ceil(width / 8)), rows, sound: false };
    }
  }
  return { bits: page.bits, rows: height, sound: true };
}

/** Copies the page into a minimal TIFF, so that libtiff does not meet the faults of the original file. */
function plainTiff(tiles: Tile[], storage: Storage): Uint8Array {
  const lengths = tiles.map(({ data }) => data.length);
  const offsets = [0];
  for (const length of lengths.slice(0, -1)) offsets.push((offsets.at(-1) as number) + length);
  const { tiled, tileWidth, tileHeight } = storage;
  const fields: Field[] = [
    [TAG.width, TYPE.long, storage.width],
    [TAG.height, TYPE.long, storage.height],
    [TAG.bitsPerSample, TYPE.short, 1],
    [TAG.compression, TYPE.short, storage.compression],
    [TAG.photometric, TYPE.short, 0],
    [tiled ? TAG.tileOffsets : TAG.stripOffsets, TYPE.long, offsets],
    [tiled ? TAG.tileLength : TAG.rowsPerStrip, TYPE.long, tileHeight],
    [tiled ? TAG.tileByteCounts : TAG.stripByteCounts, TYPE.long, lengths],
  ];
  if (tiled) fields.push([TAG.tileWidth, TYPE.long, tileWidth]);
  fields.sort(([a], [b]) => a - b);
  return layOut(
    fields,
    tiles.map(({ data }) => data),
  );
}

async function decodeWithSharp(tiles: Tile[], storage: Storage, report: Report): Promise<Pixels> {
  const { default: sharp } = await import('sharp');
  const { width, height, compression } = storage;
  const image = sharp(plainTiff(tiles, storage), { failOn: 'warning' }).toColourspace('b-w').raw();
  const grey = await image.toBuffer().catch(() => null);
  if (grey?.length !== width * height) {
    report(
      'tiff-bad-data',
      tiles[0]?.at ?? 0,
      `The picture data, in TIFF compression ${compression}, does not decode.`,
    );
    return { bits: new Uint8Array(), rows: 0, sound: false };
  }
  const stride = Math.ceil(width / 8);
  const rows = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = y * stride + (x >> 3);
      if (grey[y * width + x] === 0) rows[at] = (rows[at] as number) | (0x80 >> (x & 7));
    }
  }
  return { bits: rows, rows: height, sound: true };
}

export async function decodePixels(tiles: Tile[], storage: Storage, report: Report): Promise<Pixels> {
  const { scheme, inverted } = storage;
  const pixels = scheme ? decodeFax(tiles, storage, scheme, report) : await decodeWithSharp(tiles, storage, report);
  const { bits } = pixels;
  if (inverted) for (let at = 0; at < bits.length; at++) bits[at] = ~(bits[at] as number);
  return pixels;
}

export function flipTopToBottom(rows: Uint8Array, height: number): Uint8Array {
  const stride = rows.length / height;
  const flipped = new Uint8Array(rows.length);
  for (let y = 0; y < height; y++) flipped.set(rows.subarray(y * stride, (y + 1) * stride), (height - 1 - y) * stride);
  return flipped;
}
