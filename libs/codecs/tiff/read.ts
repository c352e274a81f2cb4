import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { isoDate } from '../../model/document/date.ts';
import type { Rotation } from '../../model/document/frame.ts';
import { encodeG4 } from '../g4/encode.ts';
import { checkImage, checkSize, walk } from '../g4/walk.ts';
import { type Directory, readDirectories, VERSION, versionOf } from './directory.ts';
import { decodePixels, flipTopToBottom } from './pixels.ts';
import { obstacleOf, type Storage, storageOf } from './storage.ts';
import { GROUP_4, TAG, UNIT } from './tags.ts';
import { type Tile, TileFinder } from './tiles.ts';

export interface TiffPage {
  /** One proved Group 4 stream, most significant bit first, in which 0 is white. */
  data: Uint8Array;
  width: number;
  height: number;
  dpi: number | null;
  rotation: Rotation;
  /** The ST.33 header in tag 999. */
  header: Uint8Array | null;
  date: string | null;
  /** From the first byte of the page's strips in the file to the last. */
  offset: number;
  length: number;
}

const HEADER_BYTES = 252;
const MAX_DPI = 100_000;
/** Offices' scans often state resolutions that differ a little, such as 298 dpi across and 300 down. */
const SQUARE_ENOUGH = 0.02;
const UNITS_PER_INCH: Readonly<Record<number, number>> = { [UNIT.inch]: 1, [UNIT.centimetre]: 2.54 };

/** By TIFF orientation. Those that mirror the page get the rotation that is left once it is flipped top to bottom. */
const ROTATIONS: Readonly<Record<number, Rotation>> = { 1: 1, 6: 2, 3: 3, 8: 4, 4: 1, 5: 2, 2: 3, 7: 4 };
const MIRRORING = [2, 4, 5, 7];

export function isTiff(head: Uint8Array): boolean {
  return Object.values(VERSION).some((version) => version === versionOf(head));
}

/**
 * For a sound TIFF that cannot become Group 4, a sentence that says why; otherwise null. Such a file is not damaged
 * and should be kept as it is, so ask this before `readTiff`.
 */
export function whyNotBilevel(file: Uint8Array): string | null {
  if (versionOf(file) === VERSION.big) return 'The file is a BigTIFF.';
  for (const [index, directory] of readDirectories(file, () => {}).entries()) {
    const obstacle = obstacleOf(directory);
    if (obstacle?.legal) return `Page ${index + 1} of the TIFF is ${obstacle.what}.`;
  }
  return null;
}

function headerOf(directory: Directory): Uint8Array | null {
  const value = directory.bytes(TAG.st33Header);
  return value?.length === HEADER_BYTES || value?.length === HEADER_BYTES + 1 ? value.subarray(0, HEADER_BYTES) : null;
}

/** Takes TIFF's `YYYY:MM:DD HH:MM:SS` and Appendix 4's 14 digits. */
function dateOf(directory: Directory): string | null {
  const text = String.fromCharCode(...(directory.bytes(TAG.dateTime)?.subarray(0, 10) ?? []));
  return isoDate(text.replace(/[-:/.]/g, '').slice(0, 8));
}

function dpiOf(directory: Directory, report: Report): number | null {
  const scale = UNITS_PER_INCH[directory.number(TAG.resolutionUnit) ?? UNIT.inch] ?? 0;
  const [across, down] = [TAG.xResolution, TAG.yResolution]
    .map((tag) => Math.round((directory.ratio(tag) ?? 0) * scale))
    .filter((dpi) => dpi > 1 && dpi <= MAX_DPI);
  if (across === undefined || down === undefined) return across ?? null;
  if (Math.abs(across / down - 1) <= SQUARE_ENOUGH) return down;
  report('tiff-resolution', directory.at, `The page has ${across} dpi across and ${down} down.`);
  return null;
}

function orientationOf(directory: Directory, file: Uint8Array): { rotation: Rotation; mirrored: boolean } {
  const value = directory.number(TAG.orientation) ?? 1;
  const appendix4 = directory.count(TAG.st33Header) > 0 || versionOf(file) === VERSION.appendix4;
  if (appendix4 && (value === 2 || value === 4)) return { rotation: value, mirrored: false };
  return { rotation: ROTATIONS[value] ?? 1, mirrored: MIRRORING.includes(value) };
}

function copyStream({ at, data, exact }: Tile, { width, height }: Storage, report: Report): Uint8Array | null {
  const inFile: Report = (code, offset, detail) => report(code, at + offset, detail);
  if (exact) return checkImage(data, width, height, inFile) ? data : null;
  const end = walk(data, width, height, inFile);
  return end === null ? null : data.subarray(0, end);
}

async function reencode(tiles: Tile[], storage: Storage, flip: boolean, report: Report): Promise<Uint8Array | null> {
  const rows = await decodePixels(tiles, storage, report);
  return rows && encodeG4(flip ? flipTopToBottom(rows, storage.height) : rows, storage.width, storage.height);
}

async function readPage(
  file: Uint8Array,
  directory: Directory,
  finder: TileFinder,
  report: Report,
): Promise<TiffPage | null> {
  const obstacle = obstacleOf(directory);
  if (obstacle) {
    report('tiff-directory', directory.at, `The page is said to be ${obstacle.what}.`);
    return null;
  }
  const storage = storageOf(directory);
  const { width, height } = storage;
  const atDirectory: Report = (code, _, detail) => report(code, directory.at, detail);
  if (!checkSize(width, height, atDirectory) || !checkSize(storage.tileWidth, storage.tileHeight, atDirectory))
    return null;
  const tiles = finder.find(directory, storage, report);
  if (!tiles) return null;

  const { rotation, mirrored } = orientationOf(directory, file);
  if (mirrored) report('tiff-mirrored', directory.at, 'The page is marked as a mirror image.');
  const first = tiles[0] as Tile;
  const asItIs =
    storage.compression === GROUP_4 && tiles.length === 1 && !storage.tiled && !storage.inverted && !mirrored;
  const data = asItIs ? copyStream(first, storage, report) : await reencode(tiles, storage, mirrored, report);
  if (!data) return null;

  const offset = tiles.reduce((least, tile) => Math.min(least, tile.at), first.at);
  const length = asItIs
    ? data.length
    : tiles.reduce((end, tile) => Math.max(end, tile.at + tile.data.length), 0) - offset;
  const dpi = dpiOf(directory, report);
  return { data, width, height, dpi, rotation, header: headerOf(directory), date: dateOf(directory), offset, length };
}

/** Every page of a TIFF as one Group 4 stream. A page is null if it is damaged, and an error has then been reported. */
export async function readTiff(file: Uint8Array, report: Report): Promise<(TiffPage | null)[]> {
  if (!isTiff(file) || versionOf(file) === VERSION.big) {
    report('tiff-directory', 0, 'The file does not begin with a TIFF header.');
    return [];
  }
  const directories = readDirectories(file, report);
  const finder = new TileFinder(file, directories);
  const pages: (TiffPage | null)[] = [];
  for (const directory of directories) {
    const prefix = directories.length > 1 ? `TIFF page ${pages.length + 1}: ` : '';
    // A quirk of one strip is a quirk of them all.
    const reported = new Set<string>();
    const once: Report = (code, at, detail) => {
      if (!reported.has(code)) report(code, at, prefix + detail);
      reported.add(code);
    };
    pages.push(await readPage(file, directory, finder, once));
  }
  return pages;
}
