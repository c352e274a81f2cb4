import { unframed } from '../../media/framings/unframe.ts';
import { looksLike } from '../../media/looks-like.ts';
import type { DataProbe } from '../../media/tape/event.ts';
import { bytesOf, type Span } from '../../model/bytes/span.ts';
import { glance, Window } from '../../model/bytes/window.ts';
import type { RawDocument } from '../../model/document/raw-document.ts';
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';
import type { Ledger } from '../../model/ledger.ts';
import type { StreamReader } from '../../readers/reader.ts';
import { STREAM_READERS } from '../../readers/readers.ts';

const SEARCH_BYTES = 256 << 10;
/** Searches overlap by more than a record, so that text is not taken for bare text just before the next prefix. */
const OVERLAP_BYTES = 64 << 10;
const MISFRAMED = 'Stray bytes recur after every record or block, which means an unknown framing rather than damage.';

/** The reader of an undamaged data set, from its first bytes alone. */
async function readerAtStart(window: Window): Promise<StreamReader | undefined> {
  for (const reader of STREAM_READERS) if (await reader.starts(window)) return reader;
  return undefined;
}

/** The first reader that finds something in `bytes`. Text counts only if it begins before `textBefore`. */
function readerOf(bytes: Buffer, textBefore = bytes.length): StreamReader | undefined {
  return STREAM_READERS.find(({ find, isText }) => {
    const at = find(bytes);
    return at >= 0 && (!isText || at < textBefore);
  });
}

export const DATA_PROBE: DataProbe = {
  find: (bytes) => readerOf(bytes)?.find(bytes) ?? -1,
  isAtStart: async (window) => (await readerAtStart(window)) !== undefined,
  startsWithin: async (window, bytes) => readerOf(await window.head(bytes - 1 + PREFIX_BYTES), 0) !== undefined,
  isText: (block) => readerOf(block)?.isText ?? false,
};

/** The reader that finds something near the start of a file. */
export const contentOf = (spans: AsyncIterable<Span>): Promise<StreamReader | undefined> =>
  glance(
    spans,
    async (start) => readerOf(await start.head(SEARCH_BYTES >> 4)) ?? readerOf(await start.head(SEARCH_BYTES)),
  );

export const holdsDocuments = (spans: AsyncIterable<Span>): Promise<boolean> =>
  glance(spans, async (window) => {
    for (; await window.fill(1); window.take(SEARCH_BYTES - OVERLAP_BYTES)) {
      if (readerOf(await window.head(SEARCH_BYTES))) return true;
    }
    return false;
  });

/** The documents in one data set of a tape, or in a plain file. */
export async function* dataSetDocuments(spans: AsyncIterable<Span>, ledger: Ledger): AsyncGenerator<RawDocument> {
  const window = await unframed(new Window(spans), DATA_PROBE, ledger);
  if (!(await window.fill(1))) return;
  const atStart = await readerAtStart(window);
  // The first documents of a stream should not wait for a whole sample. A file is read alike, to get the same outcome.
  if (atStart && (await atStart.beginsWell(window))) return yield* judgedLater(window, atStart, ledger);
  const sample = await window.head(SEARCH_BYTES);
  const found = atStart ?? readerOf(sample);
  // A framing may have cut every prefix, so that the records' text passes for bare text.
  const suspects = STREAM_READERS.filter((reader) => reader === found || (!atStart && !reader.isText));
  if (suspects.some((reader) => reader.isMisframed(sample))) {
    ledger.accountOf(window.next.origin).looksLike ??= 'patent data in an unknown framing';
    return ledger.reject(window.rest(), 'framing-unknown', MISFRAMED);
  }
  const reader = atStart ?? (await skipToContent(window, ledger));
  if (reader) yield* reader.cut(window, ledger);
}

/** Gives the documents at once, and recalls them if their first bytes turn out to have been in an unknown framing. */
async function* judgedLater(window: Window, reader: StreamReader, ledger: Ledger): AsyncGenerator<RawDocument> {
  const { place } = window;
  const sample: Span[] = [];
  let size = 0;
  async function* sampled(): AsyncGenerator<Span> {
    for await (const span of window.rest()) {
      if (size < SEARCH_BYTES) sample.push(span);
      size += span.data.length;
      yield span;
    }
  }
  const [seen, watched] = [window.length, new Window(sampled())];
  await watched.fill(seen);
  const first = ledger.documents;
  let last = first - 1;
  for await (const document of reader.cut(watched, ledger)) {
    last++;
    yield document;
  }
  if (!reader.isMisframed(bytesOf(sample).subarray(0, SEARCH_BYTES))) return;
  ledger.report('framing-unknown', place, MISFRAMED);
  if (last >= first) ledger.recalls.push({ first, last, flaw: { code: 'framing-unknown', place, detail: MISFRAMED } });
}

/** The start of a data set may be destroyed and the rest sound, so all of it is searched before it is given up. */
async function skipToContent(window: Window, ledger: Ledger): Promise<StreamReader | undefined> {
  const { origin } = window.next;
  const head = await window.head(SEARCH_BYTES);
  const skipped = ledger.keep('rejected');
  let content: StreamReader | undefined;
  while (!content && (await window.fill(1))) {
    const bytes = await window.head(SEARCH_BYTES);
    const step = bytes.length < SEARCH_BYTES ? bytes.length : SEARCH_BYTES - OVERLAP_BYTES;
    content = readerOf(bytes, step);
    if (!content) await skipped.add(window.take(step));
  }

  const { place, bytes } = await skipped.end();
  if (place && content) ledger.report('stray-bytes', place, `The first ${bytes} bytes cannot be read.`);
  else if (place) {
    const looks = await looksLike(head);
    const name = origin.dataSet?.name;
    ledger.accountOf(origin).looksLike ??= looks;
    ledger.report('unrecognised-data', place, `${name ? `Data set ${name}` : 'This'} looks like ${looks}.`);
  }
  return content;
}
