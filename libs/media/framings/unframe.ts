import type { Span } from '../../model/bytes/span.ts';
import { Window } from '../../model/bytes/window.ts';
import { type Charset, decodeIn } from '../../model/charset/ebcdic.ts';
import type { Ledger } from '../../model/ledger.ts';
import { BLANK, LINE_END, wrapLength } from '../lines/line-ends.ts';
import type { DataProbe } from '../tape/event.ts';
import type { Framing, Segment } from './framing.ts';
import { ftpBlocks } from './ftp.ts';
import { ISO_1001 } from './iso-1001.ts';
import { spanned } from './spanned.ts';
import { xmit } from './xmit.ts';

/** The first framing whose segments follow each other from the start of a data set is removed from it. */
const FRAMINGS: readonly Framing[] = [xmit, spanned, ...ISO_1001, ftpBlocks];

const SAMPLE_BYTES = 512 << 10;
const MAX_SEGMENT_BYTES = 100 << 10;
/** This many headers in a row are no accident. */
const PROOF_SEGMENTS = 6;
/** ST.35 and ST.33 records have a zero byte within this many bytes, and text has none. */
const TEXT_TEST_BYTES = 256;

const isEmpty = ({ start, end, isLast }: Segment): boolean => start === end && !isLast;

/** The segments that follow each other from `from`, up to `most`. */
function chainAt({ segment }: Framing, bytes: Buffer, from: number, most: number): Segment[] {
  const chain: Segment[] = [];
  let isOpen: boolean | undefined;
  for (let next = segment(bytes, from); next && chain.length < most; next = segment(bytes, next.end)) {
    if (next.end - next.start > MAX_SEGMENT_BYTES || (next.isFirst !== undefined && next.isFirst === isOpen)) break;
    if (!isEmpty(next)) isOpen = !next.isLast;
    chain.push(next);
  }
  return chain;
}

const isProof = (chain: Segment[], bytes: Buffer): boolean =>
  chain.length >= PROOF_SEGMENTS || chain.at(-1)?.end === bytes.length;

function findChain(framing: Framing, bytes: Buffer, from: number, limit: number): number {
  for (let at = from; at < limit; at++) {
    const first = framing.segment(bytes, at);
    if (first && !isEmpty(first) && isProof(chainAt(framing, bytes, at, PROOF_SEGMENTS), bytes)) return at;
  }
  return limit;
}

function recordsOf(chain: Segment[], bytes: Buffer): Buffer[] {
  const records: Buffer[][] = [[]];
  for (const { start, end, isLast } of chain) {
    records.at(-1)?.push(bytes.subarray(start, end));
    if (isLast) records.push([]);
  }
  return records.map((pieces) => Buffer.concat(pieces));
}

/** Tells EBCDIC from ASCII by which of them has more blanks, letters and digits at the start of `text`. */
function charsetOfText(text: Buffer): Charset {
  const start = text.subarray(0, 4096);
  const ebcdic = start.filter((byte) => byte === BLANK.ebcdic || (byte >= 0x81 && byte <= 0xf9));
  const ascii = start.filter((byte) => byte === BLANK.ascii || (byte >= 0x30 && byte <= 0x7a));
  return ebcdic.length > ascii.length ? 'ebcdic' : 'ascii';
}

/**
 * Set if the records are lines of text: the line end to add, and the length from which a record continues in the next.
 */
type Lines = { lineEnd: Buffer; wrapAt: number } | null;

function linesIn(records: Buffer[], data: Buffer): Lines {
  if (data.subarray(0, TEXT_TEST_BYTES).includes(0)) return null;
  const charset = charsetOfText(data);
  const lines = records.filter(({ length }) => length > 0).map((record) => decodeIn(charset, record));
  return { lineEnd: LINE_END[charset], wrapAt: wrapLength(lines) };
}

/**
 * Gives the data of the segments. A segment is trusted only if a header follows it; other bytes are marked as
 * unreadable.
 */
async function* dataOf(window: Window, framing: Framing, lines: Lines, ledger: Ledger): AsyncGenerator<Span> {
  let recordBytes = 0;
  while (await window.fill(1)) {
    const bytes = await window.head(SAMPLE_BYTES);
    const limit = bytes.length < SAMPLE_BYTES ? bytes.length : SAMPLE_BYTES - 2 * MAX_SEGMENT_BYTES;
    for (let at = 0; at < limit; ) {
      const segment = framing.segment(bytes, at);
      const isSound = segment && (segment.end === bytes.length || framing.segment(bytes, segment.end) !== null);
      if (!isSound || segment.end > bytes.length) {
        const start = segment && segment.start < limit ? segment.start : at;
        const end = findChain(framing, bytes, Math.max(start, at + 1), limit);
        ledger.framing(window.take(start - at));
        for (const span of window.take(end - start)) yield { ...span, unreadable: true };
        at = end;
        continue;
      }
      const { start, end, isFirst, isLast, isSuspect } = segment;
      const { origin, offset } = window.next;
      // Segments are missing if a record begins within another, or continues without having begun.
      const isWithinRecord = recordBytes > 0;
      const isOutOfSequence = isWithinRecord ? isFirst === true : isFirst === false;
      const unreadable = isSuspect || isOutOfSequence;
      ledger.framing(window.take(start - at));
      for (const span of window.take(end - start)) yield unreadable ? { ...span, unreadable } : span;
      at = end;
      recordBytes += end - start;
      if (!isLast) continue;
      if (lines && recordBytes < lines.wrapAt) {
        ledger.restored(origin);
        yield { data: lines.lineEnd, origin, offset, packed: true };
      }
      recordBytes = 0;
    }
  }
}

/** The data in `window` without its framing, or `window` itself if it has none of these. */
export async function unframed(window: Window, data: DataProbe, ledger: Ledger): Promise<Window> {
  // An ST.35 or ST.33 prefix also starts with a length in digits, and must not be taken for such a framing.
  if (!(await window.fill(1)) || data.find(await window.head(TEXT_TEST_BYTES)) === 0) return window;
  for (const framing of FRAMINGS) {
    const isLabelled = framing.recordFormat?.test(window.next.origin.dataSet?.recordFormat ?? '') ?? false;
    if (!isLabelled && !(await framing.mayStart(window))) continue;
    const bytes = await window.head(SAMPLE_BYTES);
    const from = isLabelled ? findChain(framing, bytes, 0, Math.min(bytes.length, MAX_SEGMENT_BYTES)) : 0;
    const chain = chainAt(framing, bytes, from, Number.POSITIVE_INFINITY);
    if (!isProof(chain, bytes) || (!isLabelled && framing.isProved?.(chain) === false)) continue;
    const records = recordsOf(chain, bytes);
    const joined = Buffer.concat(records);
    if (data.find(joined) < 0) continue;
    ledger.accountOf(window.next.origin).detected.framing ??= framing.name;
    return new Window(dataOf(window, framing, linesIn(records, joined), ledger));
  }
  return window;
}
