// What the tags of a TIFF page say besides its pixels.
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { isoDate } from '../../model/document/date.ts';
import type { Frame, Rotation, SourceTag } from '../../model/document/frame.ts';
import { type Identity, identityOf } from '../../model/document/identity.ts';
import type { Directory } from './directory.ts';
import { TAG, TYPE, UNIT } from './tags.ts';

/** The tags of ST.35 Appendix 4 that name a page. Each is null unless it has the appendix's form. */
export interface Marks {
  /** Tag 269. */
  identity: Identity | null;
  /** Tag 270. */
  place: Pick<Frame, 'page' | 'frame'> | null;
  /** The ST.33 header in tag 999. */
  header: Uint8Array | null;
  /** Tag 306. */
  date: string | null;
}

const HEADER_BYTES = 252;
const RDW_BYTES = 4;
const MAX_DPI = 100_000;
/** Offices' scans often state resolutions that differ a little, such as 298 dpi across and 300 down. */
const SQUARE_ENOUGH = 0.02;
const UNITS_PER_INCH: Readonly<Record<number, number>> = { [UNIT.inch]: 1, [UNIT.centimetre]: 2.54 };

/** By TIFF orientation. Those that mirror the page get the rotation that is left once it is flipped top to bottom. */
const ROTATIONS: Readonly<Record<number, Rotation>> = { 1: 1, 6: 2, 3: 3, 8: 4, 4: 1, 5: 2, 2: 3, 7: 4 };
const MIRRORING = [2, 4, 5, 7];

const MARK_TAGS: readonly number[] = [TAG.documentName, TAG.imageDescription, TAG.dateTime, TAG.st33Header];
/** These describe how the source stored its pixels: planes, free space, predictor, sample formats and JPEG's tables. */
const STORAGE_TAGS: ReadonlySet<number> = new Set([
  ...Object.values(TAG).filter((tag) => !MARK_TAGS.includes(tag)),
  ...[284, 288, 289, 317, 338, 339, 340, 341, 347, 512, 515, 517, 518, 519, 520, 521, 32_995, 32_996, 32_997, 32_998],
]);
/** Offsets, which would point at nothing in another file: sub-images, fax profile, JPEG, Exif, GPS and the like. */
const POINTER_TAGS = [330, 400, 513, 514, 34_665, 34_853, 40_965];
const LONGEST_MARK = 64;

function textOf(directory: Directory, tag: number): string {
  const bytes = directory.bytes(tag)?.subarray(0, LONGEST_MARK) ?? [];
  return (String.fromCharCode(...bytes).split('\0')[0] as string).trimEnd();
}

/** The ST.33 header in tag 999, which may have an RDW before it and a NUL after it. */
function headerOf(directory: Directory): Uint8Array | null {
  const value = directory.bytes(TAG.st33Header) ?? new Uint8Array();
  const start = [0, RDW_BYTES].find((start) => [0, 1].includes(value.length - start - HEADER_BYTES));
  return start === undefined ? null : value.subarray(start, start + HEADER_BYTES);
}

/** Reads TIFF's `YYYY:MM:DD HH:MM:SS`, Appendix 4's 14 digits, and any other date that starts with its year. */
function dateIn(text: string): string | null {
  const [, ...fields] = /^(\d{4})[-:/.](\d\d?)[-:/.](\d\d?)/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)/.exec(text) ?? [];
  return isoDate(fields.map((field) => field.padStart(2, '0')).join(''));
}

export function marksOf(directory: Directory): Marks {
  const name = /^([A-Z]{2})([A-Z][\d ]| {2})(?=.{5}) *([A-Z]{0,2}\d+)$/.exec(textOf(directory, TAG.documentName));
  const [, office = '', kind = '', number = ''] = name ?? [];
  const [, page, frame] = /^(\d{4})(\d{4})$/.exec(textOf(directory, TAG.imageDescription)) ?? [];
  return {
    identity: name && identityOf(office, number, kind.trim()),
    place: Number(page) > 0 ? { page: Number(page), frame: Number(frame) } : null,
    header: headerOf(directory),
    date: dateIn(textOf(directory, TAG.dateTime)),
  };
}

export function resolutionOf(directory: Directory, report: Report): Pick<Frame, 'dpi' | 'unequalDpi'> {
  const scale = UNITS_PER_INCH[directory.number(TAG.resolutionUnit) ?? UNIT.inch];
  const [across, down] = [TAG.xResolution, TAG.yResolution]
    .map((tag) => Math.round((directory.ratio(tag) ?? 0) * (scale ?? 1)))
    .filter((dpi) => dpi > (scale ? 1 : 0) && dpi <= MAX_DPI);
  if (across === undefined || down === undefined || Math.abs(across / down - 1) <= SQUARE_ENOUGH) {
    return { dpi: scale ? (down ?? across ?? null) : null };
  }
  if (scale) return { dpi: null, unequalDpi: { across, down } };
  report('tiff-resolution', directory.at, `The page has ${across} pixels across for ${down} down.`);
  return { dpi: null };
}

/** In a file that follows Appendix 4, tag 274's 2 and 4 are rotation codes. To TIFF they are mirror images. */
export function orientationOf(directory: Directory, isAppendix4: boolean): { rotation: Rotation; mirrored: boolean } {
  const value = directory.number(TAG.orientation) ?? 1;
  if (isAppendix4 && (value === 2 || value === 4)) return { rotation: value, mirrored: false };
  return { rotation: ROTATIONS[value] ?? 1, mirrored: MIRRORING.includes(value) };
}

/** The descriptive and private tags, one at a time, so that the caller can stop at a limit. */
export function* sourceTagsOf(directory: Directory, report: Report): Generator<SourceTag> {
  const pointers: number[] = [];
  for (const tag of directory.tags()) {
    if (STORAGE_TAGS.has(tag)) continue;
    const field = directory.field(tag);
    if (POINTER_TAGS.includes(tag) || field.type === TYPE.directory) pointers.push(tag);
    else yield field;
  }
  if (pointers.length > 0) report('tiff-left-out', directory.at, `Tag ${pointers.join(', ')} points into the file.`);
}

/**
 * A file's pages without its thumbnails. Some programs mark full pages as reduced, so a thumbnail must also be small.
 */
export function withoutThumbnails(directories: Directory[], report: Report): Directory[] {
  const isReduced = (image: Directory): boolean =>
    (image.number(TAG.newSubfileType) ?? 0) % 2 === 1 || image.number(TAG.subfileType) === 2;
  const pixels = (image: Directory): number => (image.number(TAG.width) ?? 0) * (image.number(TAG.height) ?? 0);
  const largest = directories.reduce((most, image) => (isReduced(image) ? most : Math.max(most, pixels(image))), 0);
  const thumbnails = new Set(directories.filter((image) => isReduced(image) && pixels(image) <= largest / 2));
  const [first] = thumbnails;
  if (first) report('tiff-left-out', first.at, `Thumbnails in the TIFF, which are no pages: ${thumbnails.size}.`);
  return directories.filter((image) => !thumbnails.has(image));
}
