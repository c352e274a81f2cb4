// A mainframe stores text as one record for each line, without line ends. This puts them back.
import type { Span } from '../../model/bytes/span.ts';
import { Window } from '../../model/bytes/window.ts';
import { type Charset, decodeIn } from '../../model/charset/ebcdic.ts';
import type { Ledger } from '../../model/ledger.ts';
import { type Cutter, MAX_RECORD_BYTES } from './cutter.ts';
import { fixedCutter } from './fixed.ts';
import { BLANK, countLineEnds, LINE_END, wrapLength } from './line-ends.ts';
import { variableCutter } from './variable.ts';

/** What the format of a text says about its lines. */
export interface LineSyntax {
  /** Matches what a document, or what leads up to one, begins with. It has the flag `g`. */
  opening: RegExp;
  /** It is made of lines and not of tags, so no line was cut to fit a record, and a document has no end mark. */
  isLines?: boolean;
}

const FIRST_LOOK_BYTES = 4096;
const SAMPLE_BYTES = 4 * MAX_RECORD_BYTES;
/** Where long lines were cut at the record length, this many blanks at the end of a record are text, not padding. */
const MAX_CUT_BLANKS = 8;
/** Suspect lines wait for at most this many more, so that memory stays bounded. */
const MAX_HELD_LINES = 10_000;

/** Most texts show at once that they have line ends and no padding. A stream's first documents then need not wait. */
async function isPlainText(window: Window, charset: Charset): Promise<boolean> {
  for (let size = FIRST_LOOK_BYTES; size <= SAMPLE_BYTES; size *= 2) {
    const text = decodeIn(charset, await window.head(size));
    if (text.includes('\0')) return false;
    if (countLineEnds(text) > (text.match(/[^\s\x85] {3,}(?=[^\s\x85])/g)?.length ?? 0)) return true;
  }
  return false;
}

/** The sample's sound records, each as long as its line and with the line's end. */
function soundLines(sample: Buffer, cutter: Cutter, charset: Charset, { opening }: LineSyntax): string[] {
  const text = decodeIn(charset, sample);
  const isLast = sample.length < SAMPLE_BYTES;
  // Fixed records after the last document's start may be shifted without our knowing yet.
  const lastOpening = [...text.matchAll(opening)].at(-1)?.index ?? 0;
  const limit = isLast || lastOpening < text.length / 2 ? text.length : lastOpening;
  return [...cutter.records(sample, isLast)]
    .filter(({ end, isDamaged, isFiller }) => end <= limit && !isDamaged && !isFiller)
    .map(({ start, end, extraBytes = 0 }) => text.slice(start + extraBytes, end))
    .map((line) => (cutter.isPadded ? line.trimEnd() : line));
}

/** The text in `window` with line ends. That is `window` itself, unless the text is in line records. */
export async function asText(window: Window, charset: Charset, syntax: LineSyntax, ledger: Ledger): Promise<Window> {
  if (await isPlainText(window, charset)) return window;
  const sample = await window.head(SAMPLE_BYTES);
  const { origin } = window.next;
  const stated = origin.dataSet?.recordFormat?.startsWith('F') ? origin.dataSet.recordLength : null;
  const cutter = variableCutter(sample) ?? fixedCutter(sample, stated, charset, syntax.opening);
  if (!cutter) return window;

  ledger.accountOf(origin).detected.framing ??= cutter.framing;
  const wrapAt = wrapLength(soundLines(sample, cutter, charset, syntax), !syntax.isLines);
  return new Window(withDamageLocated(linesOf(window, cutter, wrapAt, charset, ledger)));
}

interface Line {
  spans: Span[];
  isDamaged: boolean;
  /** Some of its record lies in a tape block of the wrong length. */
  isSuspect: boolean;
}

/** Gives the lines in batches. A record of `wrapAt` characters or more gets no line end. */
async function* linesOf(
  window: Window,
  cutter: Cutter,
  wrapAt: number,
  charset: Charset,
  ledger: Ledger,
): AsyncGenerator<Line[]> {
  while (await window.fill(1)) {
    const bytes = await window.head(SAMPLE_BYTES);
    const isLast = bytes.length < SAMPLE_BYTES;
    const lines: Line[] = [];
    let at = 0;
    for (const { start, end, isDamaged = false, isFiller, extraBytes = 0 } of cutter.records(bytes, isLast)) {
      let textEnd = end;
      while (cutter.isPadded && textEnd > start && bytes[textEnd - 1] === BLANK[charset]) textEnd--;
      if (wrapAt <= end - start && end - textEnd <= MAX_CUT_BLANKS) textEnd = end;
      const { origin, offset } = window.next;
      const [descriptors, spans, padding] = [
        window.take(start - at),
        window.take(textEnd - start),
        window.take(end - textEnd),
      ];
      const framing = descriptors.concat(padding);
      ledger.framing(framing);
      const isSuspect = framing.some(({ suspect }) => suspect) || spans.some(({ suspect }) => suspect);
      if (!isFiller && textEnd - start - extraBytes < wrapAt) {
        ledger.restored(origin);
        spans.push({ data: LINE_END[charset], origin, offset, packed: true });
      }
      lines.push({ spans, isDamaged, isSuspect });
      at = end;
      if (!isLast && at >= SAMPLE_BYTES - MAX_RECORD_BYTES) break;
    }
    yield lines;
  }
}

/** A tape image shows only which blocks have the wrong length. If their records show where, the other lines are sound. */
async function* withDamageLocated(batches: AsyncIterable<Line[]>): AsyncGenerator<Span> {
  const held: Line[] = [];
  const marked = ({ spans, isDamaged }: Line): Span[] =>
    isDamaged ? spans.map((span) => ({ ...span, unreadable: true })) : spans;
  function* release(): Generator<Span> {
    const isLocated = held.some(({ isDamaged }) => isDamaged);
    for (const span of held.splice(0).flatMap(marked)) yield { ...span, suspect: !isLocated };
  }
  for await (const lines of batches) {
    for (const line of lines) {
      if (held.length > 0 && (!line.isSuspect || held.length >= MAX_HELD_LINES)) yield* release();
      if (line.isSuspect) held.push(line);
      else for (const span of marked(line)) yield span;
    }
  }
  yield* release();
}
