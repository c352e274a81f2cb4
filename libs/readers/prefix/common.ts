// What the ST.35 and ST.33 prefixes have in common, under the same names in both tables.
import { type Frame, type Rotation, SECTIONS, type Section } from '../../model/document/frame.ts';
import type { Identity } from '../../model/document/identity.ts';
import type { Prefix } from './prefix.ts';

/** What is needed to put a record in its document, in either format. */
export interface RecordHead {
  identity: Identity;
  /** Items that all records of one document share, besides its identity. */
  signature: string;
  /** Its status and revision mark, which tell apart documents with the same identity. */
  edition: string;
  /** The page number, if the record belongs to a whole page rather than a frame. */
  wholePage?: number;
  /** Names the component (ST.35) or frame (ST.33) within the document. */
  component: string;
  sequence: number;
  /** The stated totals of records, in the component and in the document. */
  componentRecords: number | null;
  documentRecords: number | null;
  /** Whether a document can start, and end, with this record. */
  opens: boolean;
  closes: boolean;
  /** It replaces an earlier component of the same name. */
  replaces: boolean;
}

/** Lines per millimetre, as ST.33 item 34 rounds them. */
export const DPI_BY_RESOLUTION: ReadonlyMap<number, number> = new Map([
  [8, 200],
  [12, 300],
  [16, 400],
]);

type FrameItem =
  | 'sections'
  | 'resolution'
  | 'heightMm'
  | 'widthMm'
  | 'height'
  | 'width'
  | 'rotation'
  | 'x'
  | 'y'
  | 'pageHeightMm'
  | 'pageWidthMm';

/** Blank items stand for a new document that is no revision. */
export const editionOf = (prefix: Pick<Prefix<'status' | 'revisory'>, 'raw'>): string =>
  (/[RD]/.exec(prefix.raw('status'))?.[0] ?? 'N') + (prefix.raw('revisory') === '1' ? '1' : '0');

export function sectionsIn(flags: string): Section[] {
  return SECTIONS.filter((_, index) => flags[index] === '1');
}

export function frameIn(prefix: Pick<Prefix<FrameItem>, 'number' | 'raw'>, page: number, frame: number): Frame {
  const resolution = prefix.number('resolution');
  const rotation = prefix.number('rotation') ?? 1;
  return {
    page,
    frame,
    width: prefix.number('width') ?? 0,
    height: prefix.number('height') ?? 0,
    dpi: resolution ? (DPI_BY_RESOLUTION.get(resolution) ?? Math.round(resolution * 25.4)) : null,
    rotation: rotation >= 1 && rotation <= 4 ? (rotation as Rotation) : 1,
    widthMm: prefix.number('widthMm') || null,
    heightMm: prefix.number('heightMm') || null,
    x: prefix.number('x'),
    y: prefix.number('y'),
    pageWidthMm: prefix.number('pageWidthMm') || null,
    pageHeightMm: prefix.number('pageHeightMm') || null,
    sections: sectionsIn(prefix.raw('sections')),
  };
}

const ERAS: Readonly<Record<string, string>> = { 1: 'M', 2: 'T', 3: 'S', 4: 'H' };

/** A Japanese number as the EPO writes it: the era's letter, a two-digit year and the serial, as in H0191858. */
export function eraNumber(office: string, era: string, number: string): string | null {
  const letter = office === 'JP' ? ERAS[era] : undefined;
  if (!letter || !/^\d{1,8}$/.test(number)) return null;
  // There is no year 00, so a leading pair of zeros is padding.
  return letter + number.replace(/^0+(?=0)/, '').replace(/^(\d\d)0+(?=\d)/, '$1');
}
