import type { Scheme } from '../g4/codings.ts';
import type { Directory } from './directory.ts';
import { GROUP_4, TAG } from './tags.ts';

/** How a bilevel page is stored. A strip is a tile as wide as the page. */
export interface Storage {
  width: number;
  height: number;
  compression: number;
  /** Null unless it is a fax compression. */
  scheme: Scheme | null;
  /** A set bit is white. */
  inverted: boolean;
  lowBitFirst: boolean;
  tiled: boolean;
  tileWidth: number;
  tileHeight: number;
}

const GROUP_3 = 3;
const SCHEMES: Readonly<Record<number, Scheme>> = { 2: 'MH', [GROUP_3]: 'MH', [GROUP_4]: 'M2', 32771: 'MH' };
/** None, LZW, Deflate, PackBits and the older Deflate. */
const GENERAL = [1, 5, 8, 32_773, 32_946];
const JBIG = [9, 10, 34_661];

const PHOTOMETRIC = { whiteIsZero: 0, blackIsZero: 1, palette: 3 } as const;
/** The reds, greens and blues of the palettes that stand for `whiteIsZero` and `blackIsZero`. */
const PALETTES = ['255,0,255,0,255,0', '0,255,0,255,0,255'];

/**
 * A3 at 600 dpi. The limit is lower than for fax codings, since other compressions are decoded to a byte for each
 * pixel.
 */
const MAX_DECODED_PIXELS = 72_000_000;

function photometricOf(directory: Directory): number {
  const photometric = directory.number(TAG.photometric) ?? PHOTOMETRIC.whiteIsZero;
  if (photometric !== PHOTOMETRIC.palette) return photometric;
  const palette = Array.from({ length: 6 }, (_, index) => (directory.number(TAG.colorMap, index) ?? 0) >> 8);
  return PALETTES.includes(palette.join()) ? PALETTES.indexOf(palette.join()) : photometric;
}

export function storageOf(directory: Directory): Storage {
  const width = directory.number(TAG.width) ?? 0;
  const height = directory.number(TAG.height) ?? 0;
  const tiled = directory.count(TAG.tileOffsets) > 0;
  const compression = directory.number(TAG.compression) ?? 1;
  const twoDimensional = compression === GROUP_3 && (directory.number(TAG.t4Options) ?? 0) % 2 === 1;
  return {
    width,
    height,
    compression,
    scheme: twoDimensional ? 'MR' : (SCHEMES[compression] ?? null),
    inverted: photometricOf(directory) === PHOTOMETRIC.blackIsZero,
    lowBitFirst: directory.number(TAG.fillOrder) === 2,
    tiled,
    tileWidth: tiled ? (directory.number(TAG.tileWidth) ?? 0) : width,
    tileHeight: tiled
      ? (directory.number(TAG.tileLength) ?? 0)
      : Math.min(directory.number(TAG.rowsPerStrip) || height, height),
  };
}

/** Why a page cannot become Group 4, and whether TIFF allows such a page; null if it can. */
export function obstacleOf(directory: Directory): { what: string; legal: boolean } | null {
  const { width, height, compression, scheme, tileWidth, tileHeight } = storageOf(directory);
  const fax = scheme !== null;
  if ((directory.number(TAG.bitsPerSample) ?? 1) !== 1 || (directory.number(TAG.samplesPerPixel) ?? 1) !== 1) {
    return { what: fax ? 'in grey or colour, yet fax-compressed' : 'in grey or colour', legal: !fax };
  }
  const photometric = photometricOf(directory);
  if (photometric > PHOTOMETRIC.blackIsZero) {
    return { what: 'in other colours than black and white', legal: photometric === PHOTOMETRIC.palette };
  }
  if (JBIG.includes(compression)) return { what: 'compressed with JBIG', legal: true };
  if (!fax && !GENERAL.includes(compression)) return { what: `in unknown compression ${compression}`, legal: false };
  if (!fax && Math.max(width, tileWidth) * Math.max(height, tileHeight) > MAX_DECODED_PIXELS) {
    return { what: `too large to re-encode (${width} × ${height} pixels)`, legal: true };
  }
  return null;
}
