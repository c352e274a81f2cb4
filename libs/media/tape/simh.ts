// SIMH tape images: each block has its length before and after it. E11 is the same without padding to an even length.
import type { Accounting } from '../../model/bytes/span.ts';
import type { Window } from '../../model/bytes/window.ts';
import { MAX_BLOCK_BYTES, SEARCH_BYTES, type TapeEvent } from './event.ts';

const WORD = 4;
const MARK = 0;
const END_OF_MEDIUM = 0xffff_ffff;
const GAP = 0xffff_fffe;
const READ_ERROR = 0x8000_0000;
/** Shorter "blocks" turn up by chance when searching, and drives treat them as noise. */
const MIN_SOUGHT_BYTES = 16;

const lengthIn = (word: number): number => word % READ_ERROR;
const isMarker = (word: number): boolean => word === MARK || word >= GAP;

/** SIMH writes the first, and programs on big-endian machines the second. */
const ORDERS = ['readUInt32LE', 'readUInt32BE'] as const;
export type Order = (typeof ORDERS)[number];

function wordAt(order: Order, bytes: Buffer, at: number): number | null {
  return at + WORD <= bytes.length ? bytes[order](at) : null;
}

/** How many bytes of padding (0 or 1) `trailer` has before the closing length. Null if that length is not `word`. */
function paddingIn(order: Order, trailer: Buffer, word: number): number | null {
  if (word % 2 === 1 && wordAt(order, trailer, 1) === word) return 1;
  return wordAt(order, trailer, 0) === word ? 0 : null;
}

function chains(order: Order, bytes: Buffer, at: number, blocks: number): boolean {
  const word = wordAt(order, bytes, at);
  if (blocks === 0 || word === null) return canStartBlock(word);
  if (isMarker(word)) return !isMarker(wordAt(order, bytes, at + WORD) ?? 1) && chains(order, bytes, at + WORD, blocks);
  const length = lengthIn(word);
  const padding = length >= MIN_SOUGHT_BYTES ? paddingIn(order, bytes.subarray(at + WORD + length), word) : null;
  return padding !== null && chains(order, bytes, at + WORD + length + padding + WORD, blocks - 1);
}

/** The first place in `bytes`, before `limit`, from which `blocks` blocks have the same length on both sides. */
function findSimhBlock(bytes: Buffer, limit: number, blocks: number, order: Order): number {
  const third = order === ORDERS[0] ? 2 : 1;
  for (let at = 0; at < limit && at + WORD <= bytes.length; at++) {
    if (bytes[at + third] === 0 && !isMarker(bytes[order](at)) && chains(order, bytes, at, blocks)) return at;
  }
  return -1;
}

/** Tells a SIMH block from two little-endian record descriptors of equal length, which record data would follow. */
function canStartBlock(word: number | null): boolean {
  return word === null || isMarker(word) || lengthIn(word) <= MAX_BLOCK_BYTES;
}

async function blockAt(order: Order, window: Window, at: number): Promise<{ word: number; padding: number } | null> {
  await window.fill(at + WORD);
  const word = wordAt(order, window.peek(at, WORD), 0);
  if (word === null || isMarker(word) || lengthIn(word) > MAX_BLOCK_BYTES) return null;
  const end = at + WORD + lengthIn(word);
  await window.fill(end + WORD + (word % 2));
  const padding = paddingIn(order, window.peek(end, WORD + 1), word);
  return padding === null ? null : { word, padding };
}

/** How many bytes of tape marks and gaps are at the start. */
async function markersAt(order: Order, window: Window): Promise<number> {
  let at = 0;
  while (at < SEARCH_BYTES && (await window.fill(at + WORD)) && isMarker(window.peek(at, WORD)[order]())) {
    at += WORD;
  }
  return at;
}

async function startsIn(order: Order, window: Window): Promise<boolean> {
  const at = await markersAt(order, window);
  const block = await blockAt(order, window, at);
  if (!block) return false;
  const next = at + WORD + lengthIn(block.word) + block.padding + WORD;
  await window.fill(next + WORD);
  return canStartBlock(wordAt(order, window.peek(next, WORD), 0));
}

/** The byte order of the image that starts here, if one does. */
export async function simhOrder(window: Window): Promise<Order | undefined> {
  for (const order of ORDERS) if (await startsIn(order, window)) return order;
  return undefined;
}

/** The byte order of an image whose first block may be damaged. */
export const simhOrderWithin = (bytes: Buffer): Order | undefined =>
  ORDERS.find((order) => findSimhBlock(bytes, SEARCH_BYTES, 3, order) >= 0);

export const startsLikeSimh = async (window: Window): Promise<boolean> => (await simhOrder(window)) !== undefined;

const isLength = (word: number | null): word is number => word !== null && word >= MIN_SOUGHT_BYTES && word <= 0xffff;

/**
 * Where the data lies in a damaged block, and where its closing length ends. Length words that survived are still
 * framing: passed on as data, they would damage the sound lines of text beside them.
 */
function dataIn(
  order: Order,
  bytes: Buffer,
  opens: boolean,
  closes: boolean,
): { start: number; end: number; closed: number } {
  const opening = opens ? wordAt(order, bytes, 0) : null;
  const start = isLength(opening) ? WORD : 0;
  // A tape mark may follow.
  const closed = bytes.length - (bytes.length >= WORD && wordAt(order, bytes, bytes.length - WORD) === MARK ? WORD : 0);
  const closing = closes && closed - WORD > start ? wordAt(order, bytes, closed - WORD) : null;
  if (!isLength(closing) || closed - start === opening) return { start, end: bytes.length, closed: bytes.length };
  const padding = closing % 2 === 1 && bytes[closed - WORD - 1] === 0 ? 1 : 0;
  return { start, end: closed - WORD - padding, closed };
}

export async function* readSimh(
  window: Window,
  order: Order,
  accounting: Accounting,
  onUnpadded: () => void,
): AsyncGenerator<TapeEvent> {
  let lost = false;
  while (await window.fill(1)) {
    // Zeros are tape marks only if something sound follows them; otherwise they are damage.
    const markers = await markersAt(order, window);
    const block = await blockAt(order, window, markers);
    if (!block && (lost || markers === 0 || (window.length > markers && markers < SEARCH_BYTES))) {
      if (!lost) accounting.report('tape-framing', window.place, "The tape image's block lengths do not chain here.");
      const bytes = await window.head(2 * SEARCH_BYTES);
      const limit = Math.min(bytes.length, SEARCH_BYTES);
      const next = findSimhBlock(bytes, limit, 1, order);
      const { start, end, closed } = dataIn(order, bytes.subarray(0, next > 0 ? next : limit), !lost, next > 0);
      accounting.framing(window.take(start));
      if (end > start) yield { kind: 'loose', spans: window.take(end - start) };
      accounting.framing(window.take(closed - end));
      lost = true;
      continue;
    }
    lost = false;

    const words = window.peek(0, markers);
    accounting.framing(window.take(markers));
    for (let at = 0; at < markers; at += WORD) {
      const word = words[order](at);
      if (word === MARK) yield { kind: 'mark' };
      if (word === END_OF_MEDIUM) break;
    }
    if (!block) continue;

    const length = lengthIn(block.word);
    const unreadable = block.word >= READ_ERROR;
    if (unreadable)
      accounting.report('read-error', window.place, `The drive flagged a block of ${length} bytes as misread.`);
    if (length % 2 > block.padding) onUnpadded();
    accounting.framing(window.take(WORD));
    const spans = window.take(length).map((span) => (unreadable ? { ...span, unreadable } : span));
    accounting.framing(window.take(block.padding + WORD));
    if (length > 0) yield { kind: 'block', spans };
  }
}
