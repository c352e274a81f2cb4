import { asText } from '../../media/lines/records.ts';
import { looksLike } from '../../media/looks-like.ts';
import type { DataProbe } from '../../media/tape/event.ts';
import type { Span } from '../../model/bytes/span.ts';
import { Window } from '../../model/bytes/window.ts';
import { ENCODINGS, type Family, MARKUP_ENCODING } from '../../model/charset/encodings.ts';
import type { RawDocument } from '../../model/document/raw-document.ts';
import type { Ledger } from '../../model/ledger.ts';
import { PREFIX_BYTES } from '../../readers/prefix/prefix.ts';
import { recordDocuments } from '../../readers/records/documents.ts';
import { findPrefix, prefixFrom } from '../../readers/records/find-prefix.ts';
import { RecordReader } from '../../readers/records/records.ts';
import { sgmlDocuments } from '../../readers/sgml/documents.ts';
import { findDocument } from '../../readers/sgml/markup.ts';

const SEARCH_BYTES = 256 << 10;
/** Searches overlap by more than a record, so that text is not taken for bare SGML just before the next prefix. */
const OVERLAP_BYTES = 64 << 10;

/** `records`, or the family of bare SGML. */
type Content = 'records' | Family;

/** What an undamaged data set is, from its first bytes alone. */
async function contentAtStart(window: Window): Promise<Content | null> {
  if (await prefixFrom(window, 0)) return 'records';
  const head = window.peek(0, 260);
  const found = findDocument(head);
  if (!found) return null;
  const before = ENCODINGS[MARKUP_ENCODING[found.family]].decode(head.subarray(0, found.at));
  return /^(\xef\xbb\xbf)?\s*(<[?!].*)?$/s.test(before) ? found.family : null;
}

export const DATA_PROBE: DataProbe = {
  isAtStart: async (window) => (await contentAtStart(window)) !== null,
  startsWithin: async (window, bytes) => findPrefix(await window.head(bytes - 1 + PREFIX_BYTES)) !== null,
  isText: (block) => findPrefix(block) === null && findDocument(block) !== null,
};

/** The documents in one data set of a tape, or in a plain file. */
export async function* dataSetDocuments(spans: AsyncIterable<Span>, ledger: Ledger): AsyncGenerator<RawDocument> {
  const window = new Window(spans);
  let content = await contentAtStart(window);
  if (!content && window.length > 0) content = await skipToContent(window, ledger);
  if (content === 'records') yield* recordDocuments(new RecordReader(window, ledger).read());
  else if (content) yield* sgmlDocuments(await asText(window, content, ledger), content, ledger);
}

/** The start of a data set may be destroyed and the rest sound, so all of it is searched before it is given up. */
async function skipToContent(window: Window, ledger: Ledger): Promise<Content | null> {
  const { origin } = window.next;
  const head = await window.head(SEARCH_BYTES);
  const skipped = ledger.keep('rejected');
  let content: Content | null = null;
  while (!content && (await window.fill(1))) {
    const bytes = await window.head(SEARCH_BYTES);
    const step = bytes.length < SEARCH_BYTES ? bytes.length : SEARCH_BYTES - OVERLAP_BYTES;
    const markup = findDocument(bytes);
    content = findPrefix(bytes) ? 'records' : markup && markup.at < step ? markup.family : null;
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
