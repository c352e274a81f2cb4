// Records that follow their length in digits: ISO 1001's format D, its spanned format S, and variants of these.
import type { Framing, Segment } from './framing.ts';

/** The circumflex that fills up a block, in ASCII and in the two places that EBCDIC has for it. */
const FILL = new Set([0x5e, 0x5f, 0xb0]);
const MAX_FILL_BYTES = 32 << 10;
const LENGTH_DIGITS = 4;
const SEGMENT = { whole: 0, first: 1, middle: 2, last: 3 };

function numberAt(bytes: Buffer, at: number, digits: number): number | null {
  const zero = (bytes[at] as number) >= 0xf0 ? 0xf0 : 0x30;
  let value = 0;
  for (let index = at; index < at + digits; index++) {
    const digit = (bytes[index] ?? 0) - zero;
    if (digit < 0 || digit > 9) return null;
    value = 10 * value + digit;
  }
  return value;
}

/**
 * Allows two things before a segment: the fill that ends a block, and the next block's length, which some systems
 * write.
 */
function inBlocks(name: string, segment: Framing['segment']): Framing {
  const startsBlock = (bytes: Buffer, at: number): boolean => {
    const end = at + (numberAt(bytes, at, LENGTH_DIGITS) ?? 0);
    let next = at + LENGTH_DIGITS;
    do next = segment(bytes, next)?.end ?? Number.POSITIVE_INFINITY;
    while (next < end);
    return next === end;
  };
  return {
    name,
    mayStart: async (window) => numberAt(await window.head(LENGTH_DIGITS), 0, LENGTH_DIGITS) !== null,
    segment(bytes, at) {
      let end = at;
      while (end < at + MAX_FILL_BYTES && FILL.has(bytes[end] as number)) end++;
      if (end > at) return { start: end, end, isLast: false };
      return segment(bytes, startsBlock(bytes, at) ? at + LENGTH_DIGITS : at);
    },
  };
}

function counted(digits: number, countsItself: boolean): Framing {
  const isD = digits === LENGTH_DIGITS && countsItself;
  return inBlocks(isD ? 'iso-1001-d' : `digits-${digits}${countsItself ? '' : '-excluding-itself'}`, (bytes, at) => {
    const length = numberAt(bytes, at, digits);
    if (length === null || (countsItself && length < digits)) return null;
    return { start: at + digits, end: at + length + (countsItself ? 0 : digits), isLast: true };
  });
}

function spanned(bytes: Buffer, at: number): Segment | null {
  const [indicator, length] = [numberAt(bytes, at, 1), numberAt(bytes, at + 1, LENGTH_DIGITS)];
  if (indicator === null || indicator > SEGMENT.last || length === null || length <= LENGTH_DIGITS) return null;
  const [isFirst, isLast] = [
    indicator === SEGMENT.whole || indicator === SEGMENT.first,
    indicator === SEGMENT.whole || indicator === SEGMENT.last,
  ];
  return { start: at + 1 + LENGTH_DIGITS, end: at + length, isFirst, isLast };
}

export const ISO_1001: Framing[] = [
  { ...counted(LENGTH_DIGITS, true), recordFormat: /^D(?!.*S)/ },
  { ...inBlocks('iso-1001-s', spanned), recordFormat: /^(S|D.*S)/ },
  counted(LENGTH_DIGITS, false),
  ...[5, 6, 8].flatMap((digits) => [counted(digits, true), counted(digits, false)]),
];
