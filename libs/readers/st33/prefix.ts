import { isoDate } from '../../model/document/date.ts';
import type { Frame } from '../../model/document/frame.ts';
import { type Identity, identityOf } from '../../model/document/identity.ts';
import { editionOf, eraNumber, frameIn, type RecordHead } from '../prefix/common.ts';
import type { Layout, Prefix } from '../prefix/prefix.ts';

/**
 * ST.33 Appendix II, with the widths of ST.40 Appendix E. Items 9.x, 20.x and 43.x exist in version 2 only; our copy
 * of the standard names them without their widths, and no original record was at hand to check these.
 */
export const ST33 = {
  length: ['1', 1, 5, 'C'],
  office: ['2', 6, 2, 'C'],
  kind: ['3', 8, 2, 'C'],
  number: ['4', 10, 8, 'C'],
  page: ['5', 18, 4, 'C'],
  frame: ['6', 22, 4, 'C'],
  sequence: ['7', 26, 2, 'B'],
  ninthDigit: ['8', 28, 1, 'C'],
  tenthDigit: ['9.1', 29, 1, 'C'],
  correction: ['9.2', 30, 4, 'C'],
  fullNumber: ['9.3', 34, 12, 'C'],
  exchangeUse: ['9.4', 46, 2, 'C'],
  domesticUse: ['10', 48, 20, 'C'],
  originatingOffice: ['11', 68, 2, 'C'],
  shortDate: ['12', 70, 6, 'C'],
  status: ['13', 76, 1, 'C'],
  pages: ['14', 77, 4, 'C'],
  lastFrame: ['15', 81, 4, 'C'],
  frameRecords: ['16', 85, 2, 'B'],
  revisory: ['17', 87, 1, 'C'],
  pageHeightMm: ['18', 88, 3, 'C'],
  pageWidthMm: ['19', 91, 3, 'C'],
  fullDate: ['20.1', 94, 8, 'C'],
  publicationDate: ['20.2', 102, 8, 'C'],
  exchangeUse2: ['20.3', 110, 4, 'C'],
  domesticUse2: ['21', 114, 20, 'C'],
  sections: ['22–28', 134, 7, 'C'],
  exchangeUse3: ['29', 141, 20, 'C'],
  domesticUse3: ['30', 161, 20, 'C'],
  dataType: ['31', 181, 1, 'C'],
  compression: ['32', 182, 2, 'C'],
  kFactor: ['33', 184, 2, 'C'],
  resolution: ['34', 186, 2, 'C'],
  heightMm: ['35', 188, 3, 'C'],
  widthMm: ['36', 191, 3, 'C'],
  height: ['37', 194, 4, 'C'],
  width: ['38', 198, 4, 'C'],
  rotation: ['39', 202, 1, 'C'],
  x: ['40', 203, 4, 'C'],
  y: ['41', 207, 4, 'C'],
  frameStatus: ['42', 211, 1, 'C'],
  version: ['43.1', 212, 3, 'C'],
  imageLength: ['43.2', 215, 4, 'B'],
  exchangeUse4: ['43.3', 219, 12, 'C'],
  domesticUse4: ['44', 231, 20, 'C'],
  dataLength: ['45', 251, 2, 'B'],
} as const satisfies Layout<string>;

/** In version 1, items 9, 20 and 43 are each one free field. */
export const ST33_VERSION_1: Layout<string> = {
  ...Object.fromEntries(Object.entries(ST33).filter(([, [item]]) => !item.includes('.'))),
  exchangeUse: ['9', 29, 19, 'C'],
  exchangeUse2: ['20', 94, 20, 'C'],
  exchangeUse4: ['43', 212, 19, 'C'],
};

export type St33Prefix = Prefix<keyof typeof ST33>;

/** Checks that items 2, 5, 6 and 31 are well formed. Item 1 may be blank, as a disc's page may be too long for it. */
export const ST33_SHAPE = /^[\d ]{5}[A-Z]{2}[ -~\0]{10}[\d ]{3}\d[\d ]{4}.{155}[I1]/s;

/** The standard defines only V20, but V30 occurs with the same layout. */
export const isVersion2 = (prefix: St33Prefix): boolean => /^V[2-9]\d$/.test(prefix.raw('version'));

export function st33Identity(prefix: St33Prefix): Identity {
  const office = prefix.text('office');
  const [ninth, last8] = [prefix.text('ninthDigit'), prefix.text('number')];
  const [tenth, full] = isVersion2(prefix) ? [prefix.text('tenthDigit'), prefix.text('fullNumber')] : ['', ''];
  const era = tenth === '' ? eraNumber(office, ninth, full || last8) : null;
  const digits = tenth || ninth ? tenth + (ninth || '0') + last8.padStart(8, '0') : last8;
  return identityOf(office, era ?? (full || digits), prefix.text('kind'));
}

/** A sender may fill the item with zeros where there is no correction. */
export const st33Correction = (prefix: St33Prefix): string =>
  isVersion2(prefix) ? prefix.text('correction').replace(/^0+$/, '') : '';

export function st33Head(prefix: St33Prefix): RecordHead {
  const [page, frame] = [prefix.number('page') ?? 0, prefix.number('frame') ?? 0];
  const sequence = prefix.number('sequence') || 1;
  const componentRecords = prefix.number('frameRecords') || null;
  return {
    identity: st33Identity(prefix),
    signature: prefix.raw('status') + prefix.raw('revisory') + prefix.raw('pages'),
    edition: editionOf(prefix) + st33Correction(prefix),
    wholePage: frame === 0 ? page : undefined,
    component: `page ${prefix.raw('page')} frame ${prefix.raw('frame')}`,
    sequence,
    componentRecords,
    documentRecords: null,
    opens: sequence === 1 && page <= 1 && frame <= 1,
    // Paragraph 15: the last record of the last frame of the last page.
    closes:
      sequence >= (componentRecords ?? 0) &&
      frame >= (prefix.number('lastFrame') ?? 0) &&
      page >= (prefix.number('pages') || Number.POSITIVE_INFINITY),
    replaces: prefix.raw('frameStatus') === 'R',
  };
}

export function st33Frame(prefix: St33Prefix): Frame {
  return frameIn(prefix, prefix.number('page') ?? 0, prefix.number('frame') ?? 0);
}

/** The day the record was drawn up. */
export function st33Date(prefix: St33Prefix): string | null {
  const short = prefix.text('shortDate');
  const full = isVersion2(prefix) ? isoDate(prefix.text('fullDate')) : null;
  return full ?? isoDate((short >= '70' ? '19' : '20') + short);
}

export function st33PublicationDate(prefix: St33Prefix): string | null {
  return isVersion2(prefix) ? isoDate(prefix.text('publicationDate')) : null;
}

/** Item 43.2 occurs in either byte order. */
export function statesImageLength(prefix: St33Prefix, bytes: number): boolean {
  const stated = isVersion2(prefix) ? prefix.number('imageLength') : null;
  return !stated || stated === bytes || prefix.bytes.readUInt32LE(ST33.imageLength[1] - 1) === bytes;
}
