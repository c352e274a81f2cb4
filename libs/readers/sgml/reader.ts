import { parseSgml } from '../../codecs/sgml/parse.ts';
import { asText } from '../../media/lines/records.ts';
import type { Window } from '../../model/bytes/window.ts';
import { ENCODINGS, type Family, MARKUP_ENCODING } from '../../model/charset/encodings.ts';
import { ST32 } from '../../model/text/st32.ts';
import type { Reader } from '../reader.ts';
import { sgmlDocuments } from './documents.ts';
import { identify } from './identify.ts';
import { findDocument, marksIn } from './markup.ts';

const HEAD_BYTES = 260;

/** The family of a text that has nothing but declarations before its first document. */
function familyAtStart(window: Window): Family | undefined {
  const head = window.peek(0, HEAD_BYTES);
  const found = findDocument(head);
  const before = found && ENCODINGS[MARKUP_ENCODING[found.family]].decode(head.subarray(0, found.at));
  return before !== null && /^(\xef\xbb\xbf)?\s*(<[?!\]|].*)?$/s.test(before) ? found?.family : undefined;
}

export const sgml: Reader = {
  name: 'sgml',
  label: 'ST.32 SGML',
  stream: {
    isText: true,
    async starts(window) {
      await window.fill(HEAD_BYTES);
      return familyAtStart(window) !== undefined;
    },
    find: (bytes) => findDocument(bytes)?.at ?? -1,
    async *cut(window, ledger) {
      // The window holds all that was searched to find the first document.
      const family = familyAtStart(window) ?? findDocument(window.peek(0, window.length))?.family ?? 'ascii';
      const starts = (bytes: Buffer): number[] =>
        marksIn(bytes, family).flatMap(({ kind, at }) => (kind === 'start' ? [at] : []));
      yield* sgmlDocuments(await asText(window, family, starts, ledger), family, ledger);
    },
  },
  text: { matches: () => true, identify, parse: (text, report) => parseSgml(text, ST32, report) },
};
