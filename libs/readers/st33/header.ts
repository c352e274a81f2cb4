// The ST.33 header that goes in TIFF tag 999 (ST.35 Appendix 4): characters in ASCII, binary items as they are.
import { type Frame, SECTIONS } from '../../model/document/frame.ts';
import type { Identity } from '../../model/document/identity.ts';
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';
import { DPI_BY_RESOLUTION } from '../prefix/common.ts';
import { encodePrefix } from '../prefix/prefix.ts';
import { isVersion2, ST33, type St33Prefix } from './prefix.ts';

export type Values = Partial<Record<keyof typeof ST33, string | number | null>>;

const BINARY_ITEMS = Object.values(ST33).filter(([, , , type]) => type === 'B');

export function headerFromSt33(prefix: St33Prefix): Buffer {
  const header = Buffer.from(prefix.chars, 'latin1');
  for (const item of BINARY_ITEMS) {
    if (item === ST33.imageLength && !isVersion2(prefix)) continue;
    const [, position, length] = item;
    for (let at = position - 1; at < position - 1 + length; at++) header[at] = prefix.bytes[at] as number;
  }
  return header;
}

/** A version 2 header for an image that has none, as one record. What is not known stays blank. */
export function headerFor(identity: Identity, frame: Frame, imageBytes: number, known: Values = {}): Buffer {
  const { page, frame: frameNumber, width, height, widthMm, heightMm, x, y, pageWidthMm, pageHeightMm } = frame;
  const digits = /^\d+$/.test(identity.number) ? identity.number : '';
  const values: Values = {
    length: PREFIX_BYTES + imageBytes,
    office: identity.office,
    kind: identity.kind.padEnd(2),
    number: identity.number.slice(-8),
    page,
    frame: frameNumber,
    sequence: 1,
    ninthDigit: digits.at(-9),
    tenthDigit: digits.at(-10),
    fullNumber: identity.number,
    frameRecords: 1,
    pageHeightMm,
    pageWidthMm,
    sections: frame.sections.length > 0 ? flagsOf(frame) : null,
    dataType: 'I',
    compression: 'M2',
    kFactor: 99,
    resolution: String([...DPI_BY_RESOLUTION].find(([, dpi]) => dpi === frame.dpi)?.[0] ?? ''),
    heightMm,
    widthMm,
    height,
    width,
    rotation: frame.rotation,
    x,
    y,
    version: 'V20',
    imageLength: imageBytes,
    dataLength: imageBytes,
  };
  return encodePrefix(ST33, { ...values, ...known }, 'ascii');
}

/** ST.33 has no flag for the abstract drawing. */
function flagsOf({ sections }: Frame): string {
  const flagged = SECTIONS.slice(0, ST33.sections[2]);
  return flagged.map((section) => (sections.includes(section) ? '1' : '0')).join('');
}
