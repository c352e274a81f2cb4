import { checkImage } from '../../codecs/g4/walk.ts';
import { readTiff, whyNotBilevel } from '../../codecs/tiff/read.ts';
import type { Picture } from '../../model/document/document.ts';
import type { Frame } from '../../model/document/frame.ts';
import { prefixOf } from '../../model/document/raw-document.ts';
import { about, frameOf, isWhole, keep, withoutImage } from '../pictures.ts';
import { Prefix } from '../prefix/prefix.ts';
import type { Reading } from '../reader.ts';
import { headerFor, type Values } from '../st33/header.ts';
import { ST35, type St35Prefix, st35Date, st35Frame } from './prefix.ts';

/** By ST.35 item 25, for what is not interpreted. */
const EXTENSIONS: Readonly<Record<string, string>> = { C: 'cgm', G: 'igs', T: 'txt', F: 'tif', 4: 'fax' };

const REVERSED_BITS = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number.parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2),
);

export async function st35Pictures({ component, identity, data, report }: Reading): Promise<Picture[]> {
  const prefix = new Prefix(ST35, prefixOf(component));
  const [type, id, dataType] = [prefix.text('componentType'), prefix.text('componentId'), prefix.text('dataType')];
  const frame = st35Frame(prefix);
  const isGroup4 = dataType === '4' && ['M2', ''].includes(prefix.text('compression'));
  const picture = { component, type, id, extension: isGroup4 ? 'tif' : (EXTENSIONS[dataType] ?? 'bin'), frame };
  const say = about(`Component ${type} ${id}`, report);
  const withImage = (frame: Frame, data: Uint8Array, header?: Uint8Array | null): Picture => ({
    ...picture,
    frame,
    image: {
      data,
      date: st35Date(prefix),
      header: header ?? headerFor(identity, frame, data.length, itemsFromSt35(prefix)),
    },
  });

  if (!isWhole(component)) return [picture];
  if (/[MD]/.test(prefix.raw('componentStatus') + prefix.raw('status')) && data.every((byte) => byte === data[0])) {
    say('component-missing', 0, 'The sender marked it as missing or deleted.');
    return [withoutImage(picture, data)];
  }
  if (isGroup4) {
    // The standard allows only M, the most significant bit first.
    const stream = prefix.raw('bitOrder') === 'L' ? data.map((byte) => REVERSED_BITS[byte] as number) : data;
    return [checkImage(stream, frame.width, frame.height, say) ? withImage(frame, stream) : picture];
  }
  const coding = dataType === '4' ? `compression is ${prefix.text('compression')}` : `data type is ${dataType}`;
  const obstacle = dataType === 'F' ? whyNotBilevel(data) : `Its ${coding}.`;
  if (obstacle) return [keep(picture, data, obstacle, say)];
  const pages = await readTiff(data, say);
  return (pages.length > 0 ? pages : [null]).map((page) =>
    page ? withImage(frameOf(page, frame), page.data, page.header) : picture,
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
