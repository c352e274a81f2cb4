import { readDirectories } from '../../codecs/tiff/directory.ts';
import { type Field, layOut } from '../../codecs/tiff/layout.ts';
import { GROUP_4, ORIENTATION, TAG, TYPE, UNIT } from '../../codecs/tiff/tags.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { Frame } from '../../model/document/frame.ts';
import type { Identity } from '../../model/document/identity.ts';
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
}

const ascii = (text: string): Uint8Array => Buffer.from(text.replace(/[^ -~]/g, '?'), 'latin1');
const fourDigits = (value: number): string => String(value).padStart(4, '0');

/** The table of ST.35 Appendix 4. */
function fieldsOf({ identity, frame, date, header }: Image, stripBytes: number, literal: boolean): Field[] {
  const name = identity.office.padEnd(2) + identity.kind.padEnd(2) + identity.number.padStart(8);
  const time = date && (literal ? `${date.replaceAll('-', '')}000000` : `${date.replaceAll('-', ':')} 00:00:00`);
  return [
    [TAG.newSubfileType, TYPE.long, 0],
    [TAG.subfileType, TYPE.short, 1],
    [TAG.width, TYPE.long, frame.width],
    [TAG.height, TYPE.long, frame.height],
    [TAG.bitsPerSample, TYPE.short, 1],
    [TAG.compression, TYPE.short, GROUP_4],
    [TAG.photometric, TYPE.short, 0],
    [TAG.fillOrder, TYPE.short, 1],
    [TAG.documentName, TYPE.ascii, ascii(name)],
    [TAG.imageDescription, TYPE.ascii, ascii(fourDigits(frame.page) + fourDigits(frame.frame))],
    [TAG.stripOffsets, TYPE.long, 0],
    [TAG.orientation, TYPE.short, literal ? frame.rotation : ORIENTATION[frame.rotation]],
    [TAG.samplesPerPixel, TYPE.short, 1],
    [TAG.rowsPerStrip, TYPE.long, frame.height],
    [TAG.stripByteCounts, TYPE.long, stripBytes],
    [TAG.minSampleValue, TYPE.short, 0],
    [TAG.maxSampleValue, TYPE.short, 1],
    // 1 by 1 with no unit is how TIFF says that pixels are square and their size is unknown.
    [TAG.xResolution, TYPE.rational, frame.dpi ?? 1],
    [TAG.yResolution, TYPE.rational, frame.dpi ?? 1],
    [TAG.t6Options, TYPE.long, 0],
    [TAG.resolutionUnit, TYPE.short, frame.dpi === null ? UNIT.none : UNIT.inch],
    ...(time ? [[TAG.dateTime, TYPE.ascii, ascii(time)] satisfies Field] : []),
    [TAG.st33Header, TYPE.ascii, header],
  ];
}

/** One image as an Appendix 4 file, with the bit stream unchanged in one strip. */
export function writeTiff(image: Image, tags: Options['tiffTags']): Uint8Array {
  const pieces = Array.isArray(image.data) ? image.data : [image.data];
  const stripBytes = pieces.reduce((sum, piece) => sum + piece.length, 0);
  return layOut(fieldsOf(image, stripBytes, tags === 'literal'), pieces);
}

/** The bit stream in a file that `writeTiff` wrote. */
export function streamOf(tiff: Uint8Array): Uint8Array {
  const [directory] = readDirectories(tiff, () => {});
  const at = directory?.number(TAG.stripOffsets);
  if (at === undefined) throw new UnreelError('not-a-tiff', 'An image of the result is no longer a sound TIFF.');
  return tiff.subarray(at);
}
