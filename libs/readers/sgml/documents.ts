import { StrayBytes } from '../../media/stray-bytes.ts';
import { placeOf, type Span } from '../../model/bytes/span.ts';
import type { Window } from '../../model/bytes/window.ts';
import { ENCODINGS, type Family, MARKUP_ENCODING } from '../../model/charset/encodings.ts';
import { PREFIX_BYTES, type RawDocument, rawDocument } from '../../model/document/raw-document.ts';
import type { Ledger } from '../../model/ledger.ts';
import { LIMITS } from '../../model/limits.ts';
import { MAX_MARK_BYTES, type Syntax } from './markup.ts';

/** How much is searched at once. Larger strings are much slower to allocate. */
const SEARCH_BYTES = 64 << 10;
/** How much to read before each search: several lines, but not so much that a stream has to wait. */
const STEP_BYTES = 4096;
const HEAD_BYTES = 2048;

/** White space, comments, byte-order marks, the DOS end mark and EBCDIC's line end, the last also as UTF-8 bytes. */
const FILLER = /[\s\x1a\x85\ufeff]+|\xef\xbb\xbf|\xc2\x85|<[!\]|]--[^<]*?-->/g;

const STATE_AFTER = { start: 'document', end: 'gap', header: 'gap', declaration: 'prolog', doctype: 'prolog' } as const;

/**
 * Whether the bytes between two documents are only filler. A long run of zeros is not, since it may be a wiped
 * document.
 */
export function isFiller(bytes: Buffer, { headers }: Syntax, family: Family): boolean {
  const rest = ENCODINGS[MARKUP_ENCODING[family]]
    .decode(bytes)
    .replace(headers ?? '', '')
    .replace(FILLER, '');
  return rest === '' || (rest.length < PREFIX_BYTES && /^\0+$/.test(rest));
}

/** A document whose identity will be read from its first bytes, once its encoding is known. */
function unnamed(window: Window, startTagAt: number, end: number): RawDocument {
  const document = rawDocument({ office: '', number: '', kind: '' }, window.place);
  document.head = window.peek(startTagAt, Math.min(HEAD_BYTES, end - startTagAt));
  return document;
}

/** Takes the window's first `count` bytes as a document, whose start tag is at `startTagAt`. */
export function takeSgml(
  window: Window,
  startTagAt: number,
  count: number,
  family: Family,
  ledger: Ledger,
): RawDocument {
  const document = unnamed(window, startTagAt, count);
  const spans = window.take(count);
  ledger.count(spans, 'converted');
  document.family = family;
  const bad = spans.findIndex((span) => span.unreadable || span.suspect);
  const records = bad > 0 ? [spans.slice(0, bad), spans.slice(bad)] : [spans];
  document.components.push({ format: 'sgml', records, sound: bad === 0 ? 0 : 1, isText: true });
  if (bad >= 0) {
    const detail = 'The text is misread or has lost bytes from here on.';
    document.faults.push({ code: 'record-damaged', place: placeOf(spans.slice(bad)), detail });
  }
  return document;
}

/** How many of the window's bytes come before the zeros that fill up a last block. */
function unpadded(window: Window, family: Family): number {
  const tail = window.peek(Math.max(0, window.length - SEARCH_BYTES), SEARCH_BYTES);
  const zeros = tail.length - 1 - tail.findLastIndex((byte) => byte !== 0);
  return window.length - (family.startsWith('utf-16') ? zeros - (zeros % 2) : zeros);
}

/** Cuts a bare text into documents. Each runs from its start, or the declarations before that, to its end. */
export async function* textDocuments(
  window: Window,
  syntax: Syntax,
  family: Family,
  ledger: Ledger,
): AsyncGenerator<RawDocument> {
  const strays = new StrayBytes(ledger, (bytes) => isFiller(bytes, syntax, family));
  // What the window starts with; in a document, `startTagAt` is where its start tag is.
  let state = 'gap' as 'gap' | 'prolog' | 'document';
  let startTagAt = 0;
  let searched = 0;

  const take = (count: number): Span[] => {
    searched -= count;
    return window.take(count);
  };
  const document = (count: number, isClosed: boolean): RawDocument => {
    ledger.noteFormat(window.next.origin, syntax.format);
    searched -= count;
    const taken = takeSgml(window, startTagAt, count, family, ledger);
    if (!isClosed) for (const text of taken.components) text.unclosed = true;
    return taken;
  };

  for (let more = true; more; ) {
    more = await window.fill(searched + STEP_BYTES);
    const bytes = window.peek(searched, SEARCH_BYTES);
    let reached = 0;
    for (const mark of syntax.marksIn(bytes, family)) {
      const at = searched + mark.at;
      reached = mark.end;
      if (state === 'prolog' && mark.kind === 'start') [state, startTagAt] = ['document', at];
      else if (state === 'prolog' && mark.kind === 'doctype') continue;
      else {
        const count = mark.kind === 'end' ? searched + mark.end : at;
        if (state === 'document') yield document(count, mark.kind === 'end');
        else if (count > 0) await strays.add(take(count));
        state = STATE_AFTER[mark.kind];
        startTagAt = 0;
      }
      if (state === 'document') await strays.end();
    }
    searched += Math.max(reached, bytes.length - MAX_MARK_BYTES);

    if (state === 'document' && searched > LIMITS.textBytes) {
      const refused = unnamed(window, startTagAt, searched);
      const detail = `The text is longer than ${LIMITS.textBytes >> 20} MiB.`;
      yield { ...refused, family, faults: [{ code: 'document-too-large', place: refused.place, detail }] };
      strays.isTooLarge = true;
      state = 'gap';
    }
    if (state !== 'document' && searched > (state === 'gap' ? SEARCH_BYTES : LIMITS.textBytes)) {
      await strays.add(take(searched));
      state = 'gap';
    }
  }
  if (state === 'document') yield document(syntax.isLines ? unpadded(window, family) : window.length, false);
  if (window.length > 0) await strays.add(take(window.length));
  await strays.end();
}
