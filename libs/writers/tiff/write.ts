import { readDirectories } from '../../codecs/tiff/directory.ts';
import { type Field, layOut } from '../../codecs/tiff/layout.ts';
import { GROUP_4, ORIENTATION, TAG, TYPE, UNIT } from '../../codecs/tiff/tags.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { Frame, SourceTag } from '../../model/document/frame.ts';
import { documentId, type Identity } from '../../model/document/identity.ts';
import type { Options } from '../../model/result/options.ts';

interface Image {
  /** The Group 4 stream, whole or in pieces. */
  data: Uint8Array | Uint8Array[];
  identity: Identity;
  frame: Frame;
  /** The production date, `YYYY-MM-DD`. */
  date: string | null;
  /** The 252-byte ST.33 header. */
  header: Uint8Array;
  /** The descriptive and private tags of the TIFF that it came from. */
  tags?: SourceTag[];
}

const ascii = (text: string): Uint8Array => Buffer.from(text.replace(/[^ -~]/g, '?'), 'latin1');
const fourDigits = (value: number): string => String(value).padStart(4, '0');

/** These are never copied from a source TIFF. A tag 306 that holds no date would make the file invalid. */
const NAMING_TAGS: readonly number[] = [TAG.documentName, TAG.imageDescription, TAG.dateTime, TAG.st33Header];

const byTag = (a: Field, b: Field): number => a[0] - b[0];

/** The tags of ST.35 Appendix 4 that name the page. */
function namesOf({ identity, frame, date, header }: Image, literal: boolean): Map<number, Uint8Array> {
  const name = identity.office.padEnd(2) + identity.kind.padEnd(2) + identity.number.padStart(8);
  const time = date && (literal ? `${date.replaceAll('-', '')}000000` : `${date.replaceAll('-', ':')} 00:00:00`);
  const names = new Map<number, Uint8Array>([
    [TAG.documentName, ascii(name)],
    [TAG.imageDescription, ascii(fourDigits(frame.page) + fourDigits(frame.frame))],
    [TAG.st33Header, header],
  ]);
  return time ? names.set(TAG.dateTime, ascii(time)) : names;
}

/** The other tags of ST.35 Appendix 4, which describe how the image is stored. */
function formOf(frame: Frame, stripBytes: number, literal: boolean): Field[] {
  const { across, down } = frame.unequalDpi ?? { across: frame.dpi, down: frame.dpi };
  return [
    [TAG.newSubfileType, TYPE.long, 0],
    [TAG.subfileType, TYPE.short, 1],
    [TAG.width, TYPE.long, frame.width],
    [TAG.height, TYPE.long, frame.height],
    [TAG.bitsPerSample, TYPE.short, 1],
    [TAG.compression, TYPE.short, GROUP_4],
    [TAG.photometric, TYPE.short, 0],
    [TAG.fillOrder, TYPE.short, 1],
    [TAG.stripOffsets, TYPE.long, 0],
    [TAG.orientation, TYPE.short, literal ? frame.rotation : ORIENTATION[frame.rotation]],
    [TAG.samplesPerPixel, TYPE.short, 1],
    [TAG.rowsPerStrip, TYPE.long, frame.height],
    [TAG.stripByteCounts, TYPE.long, stripBytes],
    [TAG.minSampleValue, TYPE.short, 0],
    [TAG.maxSampleValue, TYPE.short, 1],
    // 1 by 1 with no unit is how TIFF says that pixels are square and their size is unknown.
    [TAG.xResolution, TYPE.rational, across ?? 1],
    [TAG.yResolution, TYPE.rational, down ?? 1],
    [TAG.t6Options, TYPE.long, 0],
    [TAG.resolutionUnit, TYPE.short, down === null ? UNIT.none : UNIT.inch],
  ];
}

/** One image as an Appendix 4 file, with the bit stream unchanged in one strip. */
export function writeTiff(image: Image, tags: Options['tiffTags']): Uint8Array {
  const pieces = Array.isArray(image.data) ? image.data : [image.data];
  const stripBytes = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const fields = formOf(image.frame, stripBytes, tags === 'literal');
  const names = namesOf(image, tags === 'literal');
  for (const [tag, text] of names) fields.push([tag, TYPE.ascii, text]);
  for (const kept of image.tags ?? []) {
    if (NAMING_TAGS.includes(kept.tag)) continue;
    // TIFF 6.0 requires text to end in a NUL, which `layOut` adds to plain bytes.
    const lacksNul = kept.type === TYPE.ascii && kept.bytes.at(-1) !== 0;
    fields.push([kept.tag, kept.type, lacksNul ? kept.bytes : kept]);
  }
  return layOut(fields.sort(byTag), pieces);
}

/** The source's text in the tags that `writeTiff` replaces or leaves out, with one character for each byte. */
export function displacedTags(image: Image, tags: Options['tiffTags']): Frame['sourceTags'] {
  if (!image.tags?.length) return undefined;
  const textOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1').replace(/\0$/, '');
  const names = namesOf(image, tags === 'literal');
  const displaced = image.tags.flatMap(({ tag, bytes }) => {
    const [theirs, ours] = [textOf(bytes), names.get(tag)];
    const isSame = ours && (Buffer.from(ours).equals(bytes) || Buffer.from(ours).toString('latin1') === theirs);
    return !NAMING_TAGS.includes(tag) || isSame || theirs.trim() === '' ? [] : [[tag, theirs]];
  });
  return displaced.length > 0 ? Object.fromEntries(displaced) : undefined;
}

/** The first rows of a damaged image. It says so in tag 270, and has none of the tags that would make it a page. */
export function writePartialTiff(
  { data, rows }: { data: Uint8Array; rows: number },
  identity: Identity,
  frame: Frame,
): Uint8Array {
  const place = `${documentId(identity)}, page ${frame.page}, frame ${frame.frame}`;
  const note = `PARTIAL: ${rows} of ${frame.height} rows of a damaged image (${place}). The last of them may be wrong.`;
  const fields = formOf({ ...frame, height: rows }, data.length, false);
  fields.push([TAG.imageDescription, TYPE.ascii, ascii(note)]);
  return layOut(fields.sort(byTag), [data]);
}

/** The bit stream in a file that `writeTiff` wrote. */
export function streamOf(tiff: Uint8Array): Uint8Array {
  const [directory] = readDirectories(tiff, () => {});
  const at = directory?.number(TAG.stripOffsets);
  if (at === undefined) throw new UnreelError('not-a-tiff', 'An image of the result is no longer a sound TIFF.');
  return tiff.subarray(at);
}
