// A mainframe stores text as one record for each line, and no line ends. This puts them back.
import type { Span } from '../../model/bytes/span.ts';
import { Window } from '../../model/bytes/window.ts';
import { decodeIn } from '../../model/charset/ebcdic.ts';
import type { Family } from '../../model/charset/encodings.ts';
import type { Ledger } from '../../model/ledger.ts';
import { type Cutter, fixedCutter, MAX_LINE_BYTES, type Starts, variableCutter } from './cutters.ts';

const SAMPLE_BYTES = 4 * MAX_LINE_BYTES;
/** Longer lines of just the same length were cut by a program. */
const MAX_TYPED_LINE = 255;
/** Where lines are cut at a fixed length, so few blanks at the end of a record are text, not padding. */
const MAX_CUT_BLANKS = 8;
const LINE_END = /[\r\n\x85]/;
export const CHARACTERS = {
  ascii: { blank: 0x20, lineEnd: Buffer.of(0x0a) },
  ebcdic: { blank: 0x40, lineEnd: Buffer.of(0x15) },
};

/** From which length a record goes on in the next one, rather than ending a line. */
export function wrapLength(lines: string[]): number {
  if (lines.filter((line) => LINE_END.test(line)).length > lines.length / 100) return 0;
  const longest = lines.reduce((most, line) => Math.max(most, line.length), 0);
  const full = lines.filter((line) => line.length === longest);
  const cut = (longest > MAX_TYPED_LINE && full.length > 1) || full.some((line) => /<\/?\w*$/.test(line.slice(-12)));
  return cut ? longest : Number.POSITIVE_INFINITY;
}

/** Line ends and no descriptors settle it early, so that a stream's first documents do not wait for a whole sample. */
async function isPlainText(window: Window, family: keyof typeof CHARACTERS): Promise<boolean> {
  for (let size = SAMPLE_BYTES >> 6; size <= SAMPLE_BYTES; size *= 2) {
    const head = await window.head(size);
    if (head.includes(0)) return false;
    if (LINE_END.test(decodeIn(family, head))) return true;
  }
  return false;
}

/** `window` itself, unless its text is in line records. Unless it `mayWrap`, each record is a whole line. */
export async function asText(
  window: Window,
  family: Family,
  starts: Starts,
  ledger: Ledger,
  mayWrap = true,
): Promise<Window> {
  if ((family !== 'ascii' && family !== 'ebcdic') || (await isPlainText(window, family))) return window;
  const sample = await window.head(SAMPLE_BYTES);
  const { origin } = window.next;
  const text = decodeIn(family, sample);
  const stated = origin.dataSet?.recordFormat?.startsWith('F') ? origin.dataSet.recordLength : null;
  const cutter = variableCutter(sample) ?? (LINE_END.test(text) ? null : fixedCutter(text, stated, family, starts));
  if (!cutter) return window;

  const lines: string[] = [];
  for (let at = 0; at < sample.length; ) {
    const { start, end, broken } = cutter.cut(sample, at);
    if (!broken) lines.push(cutter.padded ? text.slice(start, end).trimEnd() : text.slice(start, end));
    at = end;
  }
  ledger.accountOf(origin).detected.framing ??= cutter.framing;
  return new Window(textOf(window, cutter, mayWrap ? wrapLength(lines) : Number.POSITIVE_INFINITY, family, ledger));
}

async function* textOf(
  window: Window,
  cutter: Cutter,
  wrapAt: number,
  family: keyof typeof CHARACTERS,
  ledger: Ledger,
): AsyncGenerator<Span> {
  const { blank, lineEnd } = CHARACTERS[family];
  while (await window.fill(1)) {
    const bytes = await window.head(SAMPLE_BYTES);
    const limit = bytes.length < SAMPLE_BYTES ? bytes.length : SAMPLE_BYTES - MAX_LINE_BYTES;
    for (let at = 0; at < limit; ) {
      const { start, end, broken, short } = cutter.cut(bytes, at);
      if (short) ledger.report('record-damaged', window.place, 'The document that ends here has lost or gained bytes.');
      let last = end;
      while (cutter.padded && last > start && bytes[last - 1] === blank) last--;
      if (wrapAt <= end - start && end - last <= MAX_CUT_BLANKS) last = end;
      const { origin, offset } = window.next;
      ledger.framing(window.take(start - at));
      for (const span of window.take(last - start)) yield broken ? { ...span, unreadable: true } : span;
      ledger.framing(window.take(end - last));
      at = end;
      if (broken || last - start >= wrapAt) continue;
      ledger.restored(origin);
      yield { data: lineEnd, origin, offset, packed: true };
    }
  }
}
