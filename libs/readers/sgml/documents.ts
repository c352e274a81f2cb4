import { Strays } from '../../media/strays.ts';
import { placeOf, type Span } from '../../model/bytes/span.ts';
import type { Window } from '../../model/bytes/window.ts';
import { ENCODINGS, type Family, MARKUP_ENCODING } from '../../model/charset/encodings.ts';
import { PREFIX_BYTES, type RawDocument, rawDocument } from '../../model/document/raw-document.ts';
import type { Ledger } from '../../model/ledger.ts';
import { LIMITS } from '../../model/limits.ts';
import { MAX_MARK_BYTES, type Syntax } from './markup.ts';

/** Larger strings are not kept in the young heap, and cost ten times as much. */
const SEARCH_BYTES = 64 << 10;
/** Enough that line records are not searched one by one, and little enough not to hold a stream back. */
const STEP_BYTES = 4096;
const HEAD_BYTES = 2048;

/** White space, comments, byte-order marks, the DOS end mark and EBCDIC's line end, the last also as UTF-8 bytes. */
const FILLER = /[\s\x1a\x85\ufeff]+|\xef\xbb\xbf|\xc2\x85|<[!\]|]--[^<]*?-->/g;

const STATE_AFTER = { start: 'document', end: 'gap', header: 'gap', declaration: 'prolog', doctype: 'prolog' } as const;

/** Whether what lies between two documents says nothing. So many zeros that they may have wiped one out do. */
export function isFiller(bytes: Buffer, { headers }: Syntax, family: Family): boolean {
  const rest = ENCODINGS[MARKUP_ENCODING[family]]
    .decode(bytes)
    .replace(headers ?? '', '')
    .replace(FILLER, '');
  return rest === '' || (rest.length < PREFIX_BYTES && /^\0+$/.test(rest));
}

/** A document that will be named by its head, once its encoding is known. */
function unnamed(window: Window, patdoc: number, end: number): RawDocument {
  const document = rawDocument({ office: '', number: '', kind: '' }, window.place);
  document.head = window.peek(patdoc, Math.min(HEAD_BYTES, end - patdoc));
  return document;
}

/** Takes the window's first `count` bytes as a document, whose start tag is at `patdoc`. */
export function takeSgml(window: Window, patdoc: number, count: number, family: Family, ledger: Ledger): RawDocument {
  const document = unnamed(window, patdoc, count);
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
  const strays = new Strays(ledger, (bytes) => isFiller(bytes, syntax, family));
  // What the window starts with; in a document, `patdoc` is where its start tag is.
  let state = 'gap' as 'gap' | 'prolog' | 'document';
  let patdoc = 0;
  let searched = 0;

  const take = (count: number): Span[] => {
    searched -= count;
    return window.take(count);
  };
  const document = (count: number, isClosed: boolean): RawDocument => {
    ledger.noteFormat(window.next.origin, syntax.format);
    searched -= count;
    const taken = takeSgml(window, patdoc, count, family, ledger);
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
      if (state === 'prolog' && mark.kind === 'start') [state, patdoc] = ['document', at];
      else if (state === 'prolog' && mark.kind === 'doctype') continue;
      else {
        const count = mark.kind === 'end' ? searched + mark.end : at;
        if (state === 'document') yield document(count, mark.kind === 'end');
        else if (count > 0) await strays.add(take(count));
        state = STATE_AFTER[mark.kind];
        patdoc = 0;
      }
      if (state === 'document') await strays.end();
    }
    searched += Math.max(reached, bytes.length - MAX_MARK_BYTES);

    if (state === 'document' && searched > LIMITS.textBytes) {
      const refused = unnamed(window, patdoc, searched);
      const detail = `The text is longer than ${LIMITS.textBytes >> 20} MiB.`;
      yield { ...refused, family, faults: [{ code: 'document-too-large', place: refused.place, detail }] };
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
