/** The sub-documents, in the order of the prefix flags (ST.35 items 26–33, ST.33 items 22–28). */
export const SECTIONS = [
  'bibliography',
  'claims',
  'drawings',
  'amendment',
  'description',
  'abstract',
  'search-report',
  'abstract-drawing',
] as const;

export type Section = (typeof SECTIONS)[number];

/** ST.35 Appendix 4, tag 274: where the top of the picture is. 1 is 12 o'clock, 2 is 9, 3 is 6 and 4 is 3. */
export type Rotation = 1 | 2 | 3 | 4;

/** An image and its place on the paper. What the source does not state is null. */
export interface Frame {
  page: number;
  /** 0 for a whole page. */
  frame: number;
  /** In pixels, as stored, before rotation. */
  width: number;
  height: number;
  /** Null too where the pixels are not square. */
  dpi: number | null;
  /** Only where they are not: the dpi along a row and down a column. */
  unequalDpi?: { across: number; down: number };
  rotation: Rotation;
  widthMm: number | null;
  heightMm: number | null;
  /** From the page's top left corner, in tenths of a millimetre. */
  x: number | null;
  y: number | null;
  pageWidthMm: number | null;
  pageHeightMm: number | null;
  sections: Section[];
  /** By number, the text of a source TIFF's tags 269, 270, 306 and 999, where the TIFF that we write has another. */
  sourceTags?: Record<string, string>;
}

/** A descriptive or private field of a source TIFF, with its numbers little-endian. */
export interface SourceTag {
  tag: number;
  type: number;
  count: number;
  bytes: Uint8Array;
}
