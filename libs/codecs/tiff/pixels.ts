import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { RowVisitor } from '../g4/rows.ts';
import { checkImage, walk } from '../g4/walk.ts';
import { type Field, layOut } from './layout.ts';
import type { Storage } from './storage.ts';
import { GROUP_4, TAG, TYPE } from './tags.ts';
import type { Tile } from './tiles.ts';

/** Sets the bits from `from` up to `to`. */
function paint(row: Uint8Array, from: number, to: number): void {
  if (from >= to) return;
  const [first, last] = [from >> 3, (to - 1) >> 3];
  const head = 0xff >> (from & 7);
  const tail = 0xff80 >> ((to - 1) & 7);
  row[first] = (row[first] as number) | (first === last ? head & tail : head);
  if (first < last) row.fill(0xff, first + 1, last)[last] = tail;
}

function decodeGroup4(tiles: Tile[], storage: Storage, report: Report): Uint8Array | null {
  const { width, height, tileWidth, tileHeight } = storage;
  const stride = Math.ceil(width / 8);
  const across = Math.ceil(width / tileWidth);
  const rows = new Uint8Array(stride * height);
  for (const [index, { at, data, exact }] of tiles.entries()) {
    const left = (index % across) * tileWidth;
    const top = Math.floor(index / across) * tileHeight;
    const visit: RowVisitor = (changes, y) => {
      if (top + y >= height) return;
      const row = rows.subarray((top + y) * stride, (top + y + 1) * stride);
      for (let change = 0; (changes[change] as number) < tileWidth; change += 2) {
        paint(row, left + (changes[change] as number), Math.min(left + (changes[change + 1] as number), width));
      }
    };
    // Tiles are always padded to full height; the last strip should not be, but sometimes is.
    const remaining = height - top;
    const padded = storage.tiled || remaining >= tileHeight || walk(data, tileWidth, tileHeight, () => {}) !== null;
    const inFile: Report = (code, offset, detail) => report(code, at + offset, detail);
    if (!(exact ? checkImage : walk)(data, tileWidth, padded ? tileHeight : remaining, inFile, visit)) return null;
  }
  return rows;
}

/** The page alone in a plain TIFF, so that libtiff meets none of its file's quirks. */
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
  if (storage.compression === 3) fields.push([TAG.t4Options, TYPE.long, storage.t4Options]);
  fields.sort(([a], [b]) => a - b);
  return layOut(
    fields,
    tiles.map(({ data }) => data),
  );
}

async function decodeWithSharp(tiles: Tile[], storage: Storage, report: Report): Promise<Uint8Array | null> {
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
    return null;
  }
  const stride = Math.ceil(width / 8);
  const rows = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = y * stride + (x >> 3);
      if (grey[y * width + x] === 0) rows[at] = (rows[at] as number) | (0x80 >> (x & 7));
    }
  }
  return rows;
}

/** A page as packed rows in which 1 is black, or null after reporting its damage. */
export async function decodePixels(tiles: Tile[], storage: Storage, report: Report): Promise<Uint8Array | null> {
  const rows = await (storage.compression === GROUP_4 ? decodeGroup4 : decodeWithSharp)(tiles, storage, report);
  if (rows && storage.inverted) for (let at = 0; at < rows.length; at++) rows[at] = ~(rows[at] as number);
  return rows;
}

export function flipTopToBottom(rows: Uint8Array, height: number): Uint8Array {
  const stride = rows.length / height;
  const flipped = new Uint8Array(rows.length);
  for (let y = 0; y < height; y++) flipped.set(rows.subarray(y * stride, (y + 1) * stride), (height - 1 - y) * stride);
  return flipped;
}
