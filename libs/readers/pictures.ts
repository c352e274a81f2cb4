// Turns a document's components, other than its text, into the images and files that they hold.

import { checkImage } from '../codecs/g4/walk.ts';
import { readTiff, type TiffPage, whyNotBilevel } from '../codecs/tiff/read.ts';
import { bytesOf, placeOf, type Span } from '../model/bytes/span.ts';
import type { Report } from '../model/diagnostics/diagnostic.ts';
import type { DiagnosticLog } from '../model/diagnostics/log.ts';
import type { Frame } from '../model/document/frame.ts';
import type { Identity } from '../model/document/identity.ts';
import { dataOf, prefixOf, type RawComponent } from '../model/document/raw-document.ts';
import { Prefix } from './prefix/prefix.ts';
import { headerFor, headerFromSt33, itemsFromSt35 } from './st33/header.ts';
import { ST33, ST33_SHAPE, st33Date, st33Frame, statesImageLength } from './st33/prefix.ts';
import { ST35, st35Date, st35Frame } from './st35/prefix.ts';

/** One file to be. It has neither `image` nor `kept` if it is damaged or missing. */
export interface Picture {
  component: RawComponent;
  /** ST.35 items 7 and 8. */
  type: string;
  id: string;
  extension: string;
  frame: Frame;
  /** A proved Group 4 stream, with what its TIFF needs. */
  image?: { data: Uint8Array; date: string | null; header: Uint8Array };
  /** Bytes that are passed on as they are. */
  kept?: Buffer;
  /** The sender says that it is not there. */
  missing?: boolean;
  /** A later frame stands in for it. */
  replaced?: boolean;
}

/** By ST.35 item 25, for what is not interpreted. */
const EXTENSIONS: Readonly<Record<string, string>> = { C: 'cgm', G: 'igs', T: 'txt', F: 'tif', 4: 'fax' };

const REVERSED_BITS = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number.parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2),
);

interface Reading {
  component: RawComponent;
  identity: Identity;
  data: Buffer;
  report: Report;
}

/** `nextPage` numbers the pages of a disc's TIFF where neither the index nor the file does. */
export async function picturesOf(
  component: RawComponent,
  identity: Identity,
  nextPage: number,
  log: DiagnosticLog,
): Promise<Picture[]> {
  const spans = dataOf(component);
  const report: Report = (code, at, detail) =>
    log.add(code, detail, () => (spans.length > 0 ? placeOf(spans, at) : placeOf(component.records[0] as Span[])));
  const reading = { component, identity, data: bytesOf(spans), report };
  if (component.format === 'st33') return [fromSt33(reading)];
  return component.format === 'st35' ? fromSt35(reading) : fromDiscTiff(reading, nextPage);
}

const isWhole = ({ sound, records }: RawComponent): boolean => sound === records.length;

/** Says which image a diagnostic is about. */
const about =
  (name: string, report: Report): Report =>
  (code, at, detail) =>
    report(code, at, `${name}: ${detail}`);

function fromSt33({ component, data, report }: Reading): Picture {
  const prefix = new Prefix(ST33, prefixOf(component));
  const frame = st33Frame(prefix);
  const picture = { component, type: 'EMI', id: '', extension: 'tif', frame };
  const say = about(`Page ${frame.page}${frame.frame > 0 ? `, frame ${frame.frame}` : ''}`, report);
  if (!isWhole(component)) return picture;
  if (prefix.raw('frameStatus') === 'M' || (prefix.raw('status') === 'D' && data.length === 0)) {
    say(
      'component-missing',
      0,
      `The sender marked it as ${prefix.raw('frameStatus') === 'M' ? 'missing' : 'deleted'}.`,
    );
    // A stand-in page may have been sent with it.
    if (!checkImage(data, frame.width, frame.height, () => {})) return withoutImage(picture, data);
  }
  if (!['M2', ''].includes(prefix.text('compression'))) {
    return keep({ ...picture, extension: 'fax' }, data, `Its compression is ${prefix.text('compression')}.`, say);
  }
  if (!statesImageLength(prefix, data.length))
    say('total-disagrees', 0, `The prefix does not give its ${data.length} bytes.`);
  if (!checkImage(data, frame.width, frame.height, say)) return picture;
  return { ...picture, image: { data, date: st33Date(prefix), header: headerFromSt33(prefix) } };
}

/** Whatever fills a record that is marked missing is kept, unless it is only padding. */
function withoutImage(picture: Picture, data: Buffer): Picture {
  const padding = data.every((byte) => byte === data[0]);
  return { ...picture, missing: true, ...(!padding && { extension: 'bin', kept: data }) };
}

function keep(picture: Picture, data: Buffer, why: string, report: Report): Picture {
  if (picture.component.short) {
    report('records-missing', data.length, 'Its last records are missing.');
    return picture;
  }
  report('component-kept', 0, why);
  return { ...picture, kept: data };
}

async function fromSt35({ component, identity, data, report }: Reading): Promise<Picture[]> {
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

/** The TIFF knows its pixels best; the rest comes from what is stated outside it, where it is. */
function frameOf({ width, height, dpi, rotation }: TiffPage, stated: Frame): Frame {
  const resolution = dpi ?? stated.dpi;
  const mm = (pixels: number): number | null => resolution && Math.round((pixels * 25.4) / resolution);
  return {
    ...stated,
    width,
    height,
    dpi: resolution,
    rotation: rotation === 1 ? stated.rotation : rotation,
    widthMm: stated.widthMm ?? mm(width),
    heightMm: stated.heightMm ?? mm(height),
  };
}

const UNSTATED = { width: 0, height: 0, dpi: null, rotation: 1, widthMm: null, heightMm: null } as const;
const UNPLACED = { x: null, y: null, pageWidthMm: null, pageHeightMm: null } as const;

async function fromDiscTiff({ component, identity, data, report }: Reading, nextPage: number): Promise<Picture[]> {
  const { page: listedPage = 0, frame = 0, sections = [] } = component.listed ?? {};
  const listed = (index: number): Frame => ({
    page: (listedPage || nextPage) + index,
    frame,
    ...UNSTATED,
    ...UNPLACED,
    sections,
  });
  const picture = (index: number): Picture => ({
    component,
    type: 'EMI',
    id: '',
    extension: 'tif',
    frame: listed(index),
  });
  if (!isWhole(component)) return [picture(0)];
  const obstacle = whyNotBilevel(data);
  if (obstacle) return [keep(picture(0), data, obstacle, report)];

  const pages = await readTiff(data, report);
  return (pages.length > 0 ? pages : [null]).map((page, index) => {
    if (!page) return picture(index);
    const own = page.header && new Prefix(ST33, Buffer.from(page.header));
    // One line of an index cannot say which of several pages holds which sub-document.
    const stated = pages.length > 1 ? { ...listed(index), sections: [] } : listed(index);
    const frame = frameOf(page, own && ST33_SHAPE.test(own.chars) ? st33Frame(own) : stated);
    const header = page.header ?? headerFor(identity, frame, page.data.length);
    return { ...picture(index), frame, image: { data: page.data, date: page.date, header } };
  });
}
