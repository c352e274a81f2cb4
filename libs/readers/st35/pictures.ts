import type { Group4 } from '../../codecs/g4/read.ts';
import { readTiff, type TiffPage, whyNotBilevel } from '../../codecs/tiff/read.ts';
import type { Picture } from '../../model/document/document.ts';
import type { Frame } from '../../model/document/frame.ts';
import { prefixOf } from '../../model/document/raw-document.ts';
import {
  about,
  checkIdentity,
  faxOf,
  frameOf,
  isWhole,
  keep,
  schemeOf,
  unreported,
  withImage,
  withoutImage,
} from '../pictures.ts';
import { Prefix } from '../prefix/prefix.ts';
import type { Reading } from '../reader.ts';
import { headerFor, type Values } from '../st33/header.ts';
import { asciiHeaderIn } from '../st33/tiff-headers.ts';
import { ST35, type St35Prefix, st35Date, st35Frame } from './prefix.ts';

/** File extensions by data type (ST.35 item 25), for components that are kept without being interpreted. */
const EXTENSIONS: Readonly<Record<string, string>> = { C: 'cgm', G: 'igs', T: 'txt', F: 'tif', 4: 'fax' };

const REVERSED_BITS = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number.parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2),
);

export async function st35Pictures({ component, identity, data, report }: Reading): Promise<Picture[]> {
  const prefix = new Prefix(ST35, prefixOf(component));
  const [type, id, dataType] = [prefix.text('componentType'), prefix.text('componentId'), prefix.text('dataType')];
  const frame = st35Frame(prefix);
  const scheme = dataType === '4' ? schemeOf(prefix.text('compression')) : undefined;
  const picture = { component, type, id, extension: scheme ? 'tif' : (EXTENSIONS[dataType] ?? 'bin'), frame };
  const whole = isWhole(component);
  const say = whole ? about(`Component ${type} ${id}`, report) : unreported;
  const pictureOf = (frame: Frame, image: Group4, tiff?: TiffPage): Picture =>
    withImage({ ...picture, frame }, image, () => ({
      date: st35Date(prefix) ?? tiff?.date ?? null,
      header: asciiHeaderIn(tiff) ?? headerFor(identity, frame, image.data.length, itemsFromSt35(prefix)),
      tags: tiff?.tags,
    }));

  const isMarked = /[MD]/.test(prefix.raw('componentStatus') + prefix.raw('status'));
  if (whole && isMarked && data.every((byte) => byte === data[0])) {
    say('component-missing', 0, 'The sender marked it as missing or deleted.');
    return [withoutImage(picture, data)];
  }
  if (scheme) {
    // The standard allows only M, the most significant bit first.
    const stream = prefix.raw('bitOrder') === 'L' ? data.map((byte) => REVERSED_BITS[byte] as number) : data;
    return [pictureOf(frame, faxOf(stream, frame, scheme, say))];
  }
  const coding = dataType === '4' ? `compression is ${prefix.text('compression')}` : `data type is ${dataType}`;
  const obstacle = dataType === 'F' ? whyNotBilevel(data) : `Its ${coding}.`;
  if (obstacle) return [whole ? keep(picture, data, obstacle, say) : picture];
  const pages = await readTiff(data, say, true);
  checkIdentity(
    pages.map((page) => page?.identity),
    identity,
    say,
  );
  // Item 8 may be a plain counter, and can number only one page of several. Tag 270 is then used instead.
  const placed = (page: TiffPage): Frame =>
    frame.page === 0 || pages.length > 1 ? { ...frame, ...page.place } : frame;
  return (pages.length > 0 ? pages : [null]).map((page) =>
    page ? pictureOf(frameOf(page, placed(page)), page, page) : picture,
  );
}

/**
 * The items of an ST.35 prefix that ST.33 also has and a `Frame` does not. Item 46 is not among them: its M is the
 * bit order, and in the same place in ST.33 it would say that the frame is missing.
 */
function itemsFromSt35(prefix: St35Prefix): Values {
  return {
    length: prefix.number('length'),
    number: prefix.raw('number'),
    ...(prefix.text('era') && { ninthDigit: prefix.text('era') }),
    originatingOffice: prefix.raw('originatingOffice'),
    shortDate: prefix.raw('productionDate').slice(2),
    fullDate: prefix.raw('productionDate'),
    status: prefix.raw('status'),
    lastFrame: prefix.raw('lastFrame'),
    frameRecords: prefix.number('componentRecords'),
    revisory: prefix.raw('revisory'),
    frameStatus: prefix.raw('componentStatus') === 'R' ? 'R' : null,
    dataLength: prefix.number('dataLength'),
  };
}
