import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { Frame, SourceTag } from '../../model/document/frame.ts';
import { encodeG4 } from '../g4/encode.ts';
import { type Group4, readFax } from '../g4/read.ts';
import { checkSize } from '../g4/walk.ts';
import { type Directory, readDirectories, VERSION, versionOf } from './directory.ts';
import { type Marks, marksOf, orientationOf, resolutionOf, sourceTagsOf, withoutThumbnails } from './marks.ts';
import { decodePixels, flipTopToBottom } from './pixels.ts';
import { obstacleOf, type Storage, storageOf } from './storage.ts';
import { TAG } from './tags.ts';
import { type Tile, TileFinder } from './tiles.ts';

export interface TiffPage extends Group4, Marks, Pick<Frame, 'width' | 'height' | 'dpi' | 'unequalDpi' | 'rotation'> {
  tags: SourceTag[];
}

/** Pages may share the value of a tag, but a small file must not become a huge one that way. */
const SHARED_TAG_BYTES = 16 << 20;

const unreported = (): void => {};
const pagesIn = (file: Uint8Array): Directory[] => withoutThumbnails(readDirectories(file, unreported), unreported);

export function isTiff(head: Uint8Array): boolean {
  return Object.values(VERSION).some((version) => version === versionOf(head));
}

/**
 * For a sound TIFF that cannot become Group 4, a sentence that says why; otherwise null. Such a file is not damaged
 * and should be kept as it is, so ask this before `readTiff`.
 */
export function whyNotBilevel(file: Uint8Array): string | null {
  if (versionOf(file) === VERSION.big) return 'The file is a BigTIFF.';
  for (const [index, directory] of pagesIn(file).entries()) {
    const obstacle = obstacleOf(directory);
    if (obstacle?.legal) return `Page ${index + 1} of the TIFF is ${obstacle.what}.`;
  }
  return null;
}

/** The naming tags of each page. No pixel is read, so this also works for a damaged or colour page. */
export function readMarks(file: Uint8Array): Marks[] {
  return versionOf(file) === VERSION.big ? [] : pagesIn(file).map(marksOf);
}

async function group4Of(tiles: Tile[], storage: Storage, flip: boolean, report: Report): Promise<Group4> {
  const { width, height, scheme, tiled, inverted } = storage;
  if (scheme === 'M2' && tiles.length === 1 && !tiled && !inverted && !flip) {
    const [{ at, data, exact }] = tiles as [Tile];
    const inFile: Report = (code, offset, detail) => report(code, at + offset, detail);
    return readFax({ data, width, height }, scheme, inFile, exact);
  }
  const { bits, rows, sound } = await decodePixels(tiles, storage, report);
  return { data: encodeG4(flip ? flipTopToBottom(bits, rows) : bits, width, rows), rows, sound };
}

/** What the pages of one file share. */
interface Source {
  finder: TileFinder;
  isAppendix4: boolean;
  /** How many more bytes of tags may be copied. */
  tagBytes: number;
}

function tagsOf(directory: Directory, source: Source, report: Report): SourceTag[] | null {
  const tags: SourceTag[] = [];
  for (const tag of source.tagBytes < 0 ? [] : sourceTagsOf(directory, report)) {
    source.tagBytes -= tag.bytes.length;
    if (source.tagBytes < 0) break;
    tags.push(tag);
  }
  if (source.tagBytes >= 0) return tags;
  report('tiff-directory', directory.at, 'The tags of the file overlap again and again.');
  return null;
}

async function readPage(directory: Directory, source: Source, report: Report): Promise<TiffPage | null> {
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
  const tiles = source.finder.find(directory, storage, report);
  const tags = tiles && tagsOf(directory, source, report);
  if (!tiles || !tags) return null;

  const marks = marksOf(directory);
  const isMarked = directory.count(TAG.st33Header) > 0 || marks.identity !== null || marks.place !== null;
  const { rotation, mirrored } = orientationOf(directory, source.isAppendix4 || isMarked);
  if (mirrored) report('tiff-mirrored', directory.at, 'The page is marked as a mirror image.');
  const image = await group4Of(tiles, storage, mirrored, report);
  return { ...image, ...marks, width, height, ...resolutionOf(directory, report), rotation, tags };
}

/**
 * Every page of a TIFF as one Group 4 stream. An error has been reported for each that is null or not `sound`.
 * `isAppendix4` says that the file came in an ST.35 record, whatever its tags show.
 */
export async function readTiff(file: Uint8Array, report: Report, isAppendix4 = false): Promise<(TiffPage | null)[]> {
  if (!isTiff(file) || versionOf(file) === VERSION.big) {
    report('tiff-directory', 0, 'The file does not begin with a TIFF header.');
    return [];
  }
  const images = readDirectories(file, report);
  const directories = withoutThumbnails(images, report);
  const source: Source = {
    finder: new TileFinder(file, images),
    isAppendix4: isAppendix4 || versionOf(file) === VERSION.appendix4,
    tagBytes: file.length + SHARED_TAG_BYTES,
  };
  const pages: (TiffPage | null)[] = [];
  for (const directory of directories) {
    const prefix = directories.length > 1 ? `TIFF page ${pages.length + 1}: ` : '';
    // Each code is reported once for a page, although every strip may have the same fault.
    const reported = new Set<string>();
    const once: Report = (code, at, detail) => {
      if (!reported.has(code)) report(code, at, prefix + detail);
      reported.add(code);
    };
    pages.push(await readPage(directory, source, once));
  }
  return pages;
}
