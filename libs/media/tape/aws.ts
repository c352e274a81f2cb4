// AWS and HET tape images: each block is one or more chunks behind six-byte headers, and HET may compress it.
import { inflateSync } from 'node:zlib';
import { type Accounting, bytesOf, placeOf, type Span, sizeOf } from '../../model/bytes/span.ts';
import type { Window } from '../../model/bytes/window.ts';
import { MAX_BLOCK_BYTES, SEARCH_BYTES, type TapeEvent } from './event.ts';

const HEADER_BYTES = 6;
const BEGINS = 0x80;
const MARK = 0x40;
const ENDS = 0x20;
const ZLIB = 0x01;
const BZIP2 = 0x02;
/** Two blanks in a prefix, in ASCII or EBCDIC, can look like a header with one of these lengths. */
const LENGTHS_OF_BLANKS = [0x2020, 0x4040];

interface Header {
  length: number;
  previous: number;
  flags: number;
}

function headerAt(bytes: Buffer, at: number): Header | null {
  const flags = bytes[at + 4] as number;
  if (bytes[at + 5] !== 0 || (flags !== MARK && (flags & ~(BEGINS | ENDS)) > BZIP2)) return null;
  const length = bytes.readUInt16LE(at);
  return (flags === MARK) === (length === 0) ? { length, previous: bytes.readUInt16LE(at + 2), flags } : null;
}

function chains(bytes: Buffer, at: number, links: number): boolean {
  const header = headerAt(bytes, at);
  if (!header || links === 0) return header !== null;
  const next = at + HEADER_BYTES + header.length;
  if (next === bytes.length) return header.flags === MARK || (header.flags & ENDS) !== 0;
  return headerAt(bytes, next)?.previous === header.length && chains(bytes, next, links - 1);
}

/** The first header before `limit` that is followed by `links` more, each of which repeats the length before it. */
export function findAwsHeader(bytes: Buffer, limit: number, links = 1): number {
  for (let at = 0; at < limit; at++)
    if (chains(bytes, at, links) && !LENGTHS_OF_BLANKS.includes(bytes.readUInt16LE(at))) return at;
  return -1;
}

/** Whether the chunk at the start ends where its header says. Some writers leave `previous` at 0. */
async function endsSoundly(window: Window, { length }: Header): Promise<boolean> {
  const end = HEADER_BYTES + length;
  if (!(await window.fill(end + HEADER_BYTES))) return window.length === end;
  const next = headerAt(window.peek(end, HEADER_BYTES), 0);
  if (next?.previous !== 0 || next.flags < MARK) return next?.previous === length;
  // A header after a tape mark has 0 too, and comes here if the chunk has lost as many bytes as the mark takes.
  const mark = length >= HEADER_BYTES ? headerAt(window.peek(length, HEADER_BYTES), 0) : null;
  return mark?.flags !== MARK || mark.previous !== length;
}

/** Whether only the zeros or DOS end marks that fill up a file's last block follow the header at the start. */
async function onlyPaddingFollows(window: Window): Promise<boolean> {
  if (await window.fill(SEARCH_BYTES)) return false;
  return window.peek(HEADER_BYTES, window.length).every((byte) => byte === 0 || byte === 0x1a);
}

export async function startsLikeAws(window: Window): Promise<boolean> {
  const header = headerAt(await window.head(HEADER_BYTES), 0);
  return header !== null && header.previous === 0 && header.flags >= MARK;
}

async function decompress(bytes: Buffer, method: number): Promise<Buffer> {
  if (method === ZLIB) return inflateSync(bytes, { maxOutputLength: MAX_BLOCK_BYTES });
  const { default: bzip2 } = await import('seek-bzip');
  const block: number[] = [];
  bzip2.decode(bytes, {
    writeByte(byte) {
      if (block.push(byte) > MAX_BLOCK_BYTES) throw new RangeError('The block is too long');
    },
  });
  return Buffer.from(block);
}

async function blockOf(spans: Span[], method: number, accounting: Accounting): Promise<TapeEvent> {
  if (method === 0) return { kind: 'block', spans };
  const data = await decompress(bytesOf(spans), method).catch(() => null);
  if (!data) {
    accounting.report('block-undecodable', placeOf(spans), 'A compressed tape block cannot be unpacked.');
    return { kind: 'block', spans, suspect: true };
  }
  const { origin, offset } = spans[0] as Span;
  accounting.unpacked(origin, data.length - sizeOf(spans));
  return { kind: 'block', spans: [{ data, origin, offset, packed: true }] };
}

/** How many bytes lie before the next sound header. If `found` is false, the search must go on after them. */
async function distanceToHeader(window: Window): Promise<{ distance: number; found: boolean }> {
  const bytes = await window.head(2 * SEARCH_BYTES);
  const limit = Math.min(bytes.length, SEARCH_BYTES);
  const at = findAwsHeader(bytes, limit);
  return { distance: at < 0 ? limit : at, found: at >= 0 };
}

export async function* readAws(
  window: Window,
  accounting: Accounting,
  onCompressed: () => void,
): AsyncGenerator<TapeEvent> {
  let chunks: Span[] = [];
  let size = 0;
  let method = 0;
  let unsound = false;
  let marks = 0;
  const finishBlock = (): Promise<TapeEvent> | TapeEvent => {
    const [spans, suspect] = [chunks, unsound && method === 0];
    chunks = [];
    size = 0;
    unsound = false;
    return suspect ? { kind: 'block', spans, suspect } : blockOf(spans, method, accounting);
  };

  while (await window.fill(1)) {
    const { place } = window;
    const header = headerAt(await window.head(HEADER_BYTES), 0);
    const sound = header !== null && (await endsSoundly(window, header));
    marks = header?.flags === MARK ? marks + 1 : 0;
    // Two marks end a tape. After one, zeros could be data that was overwritten.
    if (!sound && marks >= 2 && (await onlyPaddingFollows(window))) {
      accounting.framing(window.take(window.length));
      return yield { kind: 'mark' };
    }
    if (size > 0 && (!header || header.flags >= MARK)) yield finishBlock();

    if (header) {
      accounting.framing(window.take(HEADER_BYTES));
      // A header that comes sooner than promised means that bytes are missing from this chunk.
      const length = sound ? header.length : Math.min(header.length, (await distanceToHeader(window)).distance);
      if (size === 0) method = header.flags & (ZLIB | BZIP2);
      if (method !== 0) onCompressed();
      for (const span of window.take(length)) chunks.push(span);
      size += length;
      unsound ||= !sound && size > 0 && window.length > 0;
      if (header.flags === MARK) yield { kind: 'mark' };
      else if (size > 0 && (header.flags & ENDS || size > MAX_BLOCK_BYTES)) yield finishBlock();
    }
    if (sound) continue;

    accounting.report('tape-framing', place, "The tape image's block lengths do not chain here.");
    // What lies before the next sound header may still hold whole records, so it is passed on.
    for (let found = false; !found && (await window.fill(1)); ) {
      const next = await distanceToHeader(window);
      found = next.found;
      if (next.distance === 0) break;
      if (size > 0) yield finishBlock();
      yield { kind: 'loose', spans: window.take(next.distance) };
    }
  }
  if (size > 0) yield finishBlock();
}
