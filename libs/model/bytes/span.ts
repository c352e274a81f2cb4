import type { DiagnosticCode } from '../diagnostics/catalogue.ts';
import type { DataSet, Place } from '../place.ts';
import type { Checksums } from './checksums.ts';

/** The file that bytes came from. */
export interface Origin {
  input: string;
  member?: string;
  /** The ledger's account that they are counted in. */
  account: number;
  /** The input that holds them unchanged at their offset, or null if they had to be unpacked. */
  source: number | null;
  dataSet?: DataSet;
  /** For bare text on a tape image: which block of the data set, or null once broken framing has upset the count. */
  block?: number | null;
  /** The checksums of the innermost wrapper that has any. */
  checksums?: Checksums;
}

/** A run of bytes that knows where it was. Every stage passes these on, so offsets survive to the diagnostics. */
export interface Span {
  data: Buffer;
  origin: Origin;
  offset: number;
  /**
   * The bytes are not in the input as they are, as in a compressed tape block. `offset` then stands for all of them.
   */
  packed?: boolean;
  /** The drive flagged a read error, or the framing of bare text is broken here. */
  unreadable?: boolean;
  /** From a tape block of the wrong length: bytes were lost or gained somewhere in that block. */
  suspect?: boolean;
}

/** Where a reader of framing accounts for the bytes that it does not pass on. */
export interface Accounting {
  framing(spans: Span[]): void;
  /** Decompression made the input this many bytes longer. */
  unpacked(origin: Origin, bytes: number): void;
  report(code: DiagnosticCode, place: Place, detail: string): void;
}

export function sizeOf(spans: readonly Span[]): number {
  let size = 0;
  for (const span of spans) size += span.data.length;
  return size;
}

/**
 * Copies `data` to `at`, and returns the end. It uses `fill`, since `copy` and `set` are slow in memory that threads
 * share.
 */
export function copyTo(target: Buffer, at: number, data: Uint8Array): number {
  if (data.length > 0) target.fill(data, at, at + data.length);
  return at + data.length;
}

/** The bytes of `spans` as one buffer, which is a copy only if there are several. */
export function bytesOf(spans: readonly Span[]): Buffer {
  if (spans.length === 1 && spans[0]) return spans[0].data;
  const bytes = Buffer.allocUnsafe(sizeOf(spans));
  let at = 0;
  for (const { data } of spans) at = copyTo(bytes, at, data);
  return bytes;
}

export function sliceOf(span: Span, start: number, end?: number): Span {
  const { data, origin, offset, packed, unreadable, suspect } = span;
  return {
    data: data.subarray(start, end),
    origin,
    offset: packed ? offset : offset + start,
    packed,
    unreadable,
    suspect,
  };
}

export function withoutFirst(spans: readonly Span[], count: number): Span[] {
  const rest: Span[] = [];
  let left = count;
  for (const span of spans) {
    if (left < span.data.length) rest.push(left > 0 ? sliceOf(span, left) : span);
    left = Math.max(0, left - span.data.length);
  }
  return rest;
}

export function placeIn({ input, member }: Origin, offset: number): Place {
  return member === undefined ? { input, offset } : { input, member, offset };
}

/** Where byte `at` of the joined spans was in the input. */
export function placeOf(spans: readonly Span[], at = 0): Place {
  let left = at;
  for (const [index, span] of spans.entries()) {
    if (left < span.data.length || index === spans.length - 1) {
      return placeIn(span.origin, span.offset + (span.packed ? 0 : Math.min(left, span.data.length)));
    }
    left -= span.data.length;
  }
  throw new RangeError('An empty list of spans has no place in the input');
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export async function* spansOf(chunks: AsyncIterable<Uint8Array>, origin: Origin, start = 0): AsyncGenerator<Span> {
  let offset = start;
  for await (const chunk of chunks) {
    yield { data: asBuffer(chunk), origin, offset };
    offset += chunk.length;
  }
}
