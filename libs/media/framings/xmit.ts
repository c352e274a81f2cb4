// What TSO's TRANSMIT writes (NETDATA): records in segments of up to 255 bytes, between control records.
import { decodeEbcdic } from '../../model/charset/ebcdic.ts';
import type { Framing } from './framing.ts';

const HEADER_BYTES = 2;
const NAME_BYTES = 6;
const FLAG = { first: 0x80, last: 0x40, control: 0x20, recordNumber: 0x10, unused: 0x0f };
/** The last card, or block of cards, is filled up after the trailer. */
const MAX_FILL_BYTES = 32 << 10;

const nameAt = (bytes: Buffer, at: number): string =>
  decodeEbcdic(bytes.subarray(at + HEADER_BYTES, at + HEADER_BYTES + NAME_BYTES));

export const isXmit = (head: Buffer): boolean => nameAt(head, 0) === 'INMR01';

/** A library is sent as IEBCOPY unloads it, with a framing of its own within this one. */
export const isXmitOfLibrary = (head: Buffer): boolean => /INMR02.{4,12}IEBCOPY/s.test(decodeEbcdic(head));

export const xmit: Framing = {
  name: 'xmit',
  mayStart: async (window) => isXmit(await window.head(HEADER_BYTES + NAME_BYTES)),
  segment(bytes, at) {
    const [length = 0, flags = FLAG.unused] = [bytes[at], bytes[at + 1]];
    if (length < HEADER_BYTES || flags & FLAG.unused) return null;
    let end = at + length;
    if (flags & FLAG.control && nameAt(bytes, at) === 'INMR06') {
      while (end < at + MAX_FILL_BYTES && (bytes[end] === 0x40 || bytes[end] === 0)) end++;
    }
    if (flags & (FLAG.control | FLAG.recordNumber)) return { start: end, end, isLast: false };
    return { start: at + HEADER_BYTES, end, isFirst: (flags & FLAG.first) > 0, isLast: (flags & FLAG.last) > 0 };
  },
};
