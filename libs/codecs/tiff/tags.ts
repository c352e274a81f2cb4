import type { Rotation } from '../../model/document/frame.ts';

/** The tags of ST.35 Appendix 4, and those of TIFF 6.0 that other writers use to lay out a bilevel image. */
export const TAG = {
  newSubfileType: 254,
  subfileType: 255,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  documentName: 269,
  imageDescription: 270,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  minSampleValue: 280,
  maxSampleValue: 281,
  xResolution: 282,
  yResolution: 283,
  t4Options: 292,
  t6Options: 293,
  resolutionUnit: 296,
  dateTime: 306,
  colorMap: 320,
  tileWidth: 322,
  tileLength: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  st33Header: 999,
} as const;

export const TYPE = { byte: 1, ascii: 2, short: 3, long: 4, rational: 5, signedRational: 10, directory: 13 } as const;
export const UNIT = { none: 1, inch: 2, centimetre: 3 } as const;
export const GROUP_4 = 4;
export const ENTRY_BYTES = 12;

/** TIFF's orientations 2 and 4 mirror the page, so Appendix 4's rotation codes cannot stand in tag 274 as they are. */
export const ORIENTATION: Readonly<Record<Rotation, number>> = { 1: 1, 2: 6, 3: 3, 4: 8 };
