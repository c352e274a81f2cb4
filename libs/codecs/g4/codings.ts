// The ways in which ITU-T T.4 and T.6 rows follow one another. No header states which is used, so each is tried.

/** Modified Huffman (Group 3, one-dimensional), Modified READ (Group 3, two-dimensional) and Group 4. */
export type Scheme = 'MH' | 'MR' | 'M2';

export interface Coding {
  scheme: Scheme;
  /** What separates one row from the next: an EOL, or zeros up to a multiple of this many bits. */
  between: 'eol' | 1 | 8 | 16;
  /** In Modified READ a bit before each row tells its kind. Without EOLs, some writers make every kth one-dimensional instead. */
  k?: number;
}

/**
 * The coding that Unreel writes, and the only one that is copied unchanged. Unlike the others, it may not begin with an
 * EOL.
 */
export const PLAIN: Coding = { scheme: 'M2', between: 1 };

/** The values of T.4, 4.2.1.1. */
const K_FACTORS = [2, 4, 6, 8, 12, 16, 24];

const CODINGS: readonly Coding[] = [
  PLAIN,
  ...(['M2', 'MR', 'MH'] as const).flatMap((scheme) =>
    (['eol', 1, 8, 16] as const).map((between) => ({ scheme, between })),
  ),
  ...K_FACTORS.flatMap((k) => ([1, 8] as const).map((between) => ({ scheme: 'MR' as const, between, k }))),
];

/** Every coding, the likeliest first. */
export function* codingsFor(stated: Scheme): Generator<Coding> {
  for (const coding of CODINGS) if (coding.scheme === stated) yield coding;
  for (const coding of CODINGS) if (coding.scheme !== stated) yield coding;
}

/** An EOL is eleven zeros and a one, and more zeros may come before it as fill. */
const EOL_ZEROS = 11;
export const NEVER = Number.POSITIVE_INFINITY;

/** The position of the first one from `bit` on, or `NEVER`. */
export function nextOne(data: Uint8Array, bit: number): number {
  for (let at = Math.floor(bit / 8), mask = 0xff >> (bit % 8); at < data.length; at++, mask = 0xff) {
    const byte = (data[at] as number) & mask;
    if (byte !== 0) return at * 8 + Math.clz32(byte) - 24;
  }
  return NEVER;
}

const isOne = (data: Uint8Array, bit: number): boolean => ((data[bit >> 3] ?? 0) & (0x80 >> (bit & 7))) !== 0;

/** The position after an EOL at `bit`, or null if there is none. */
function afterEol(data: Uint8Array, bit: number): number | null {
  const one = nextOne(data, bit);
  return one !== NEVER && one - bit >= EOL_ZEROS ? one + 1 : null;
}

/** Like `afterEol`, but skips the bits that pad a row. More stray bits than that are the remains of a damaged row. */
function afterFillAndEol(data: Uint8Array, bit: number): number | null {
  let after: number | null = null;
  for (let fill = 0; fill < 8 && after === null; fill++) after = afterEol(data, bit + fill);
  return after;
}

/** Where row `y` starts after `bit`, and whether it is one-dimensional. Null if the separator before it is absent. */
export function rowStart(
  data: Uint8Array,
  bit: number,
  y: number,
  { scheme, between, k }: Coding,
): { bit: number; runs: boolean } | null {
  let start: number | null;
  if (bit === 0) start = afterEol(data, 0) ?? 0;
  else if (between === 'eol') start = afterFillAndEol(data, bit);
  else {
    start = Math.ceil(bit / between) * between;
    if (nextOne(data, bit) < start) return null;
  }
  if (start === null) return null;
  if (k) return { bit: start, runs: y % k === 0 };
  return scheme === 'MR' ? { bit: start + 1, runs: isOne(data, start) } : { bit: start, runs: scheme === 'MH' };
}

/** Two EOLs or more end an image: EOFB, Group 3's RTC, or either after an EOL. Gives the position after them. */
export function afterEndMark(data: Uint8Array, bit: number, { scheme }: Coding): number | null {
  const skip = (from: number | null): number | null => {
    const next = from === null ? null : afterEol(data, from);
    return next !== null && scheme !== 'M2' && isOne(data, next) ? next + 1 : next;
  };
  const second = skip(skip(bit));
  if (second === null) return null;
  let last = second;
  for (let next = skip(last); next !== null; next = skip(last)) last = next;
  // Bits that only begin like a further EOL are the start of stray bytes.
  return nextOne(data, last) === NEVER ? last : second;
}

/** The position after the last bit from `bit` on, if they are at most one EOL, or ones that fill the byte. */
export function afterLooseEnd(data: Uint8Array, bit: number, { scheme }: Coding): number | null {
  const eol = afterEol(data, bit);
  let end = eol ?? bit;
  if (eol === null) while (end % 8 !== 0 && isOne(data, end)) end++;
  else if (scheme !== 'M2' && isOne(data, end)) end++;
  const cutFill = eol === null && end > bit && end % 8 !== 0;
  return !cutFill && nextOne(data, end) === NEVER ? end : null;
}
