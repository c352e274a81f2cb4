import { asText } from '../../media/lines/records.ts';
import type { Window } from '../../model/bytes/window.ts';
import { ENCODINGS, type Family, MARKUP_ENCODING } from '../../model/charset/encodings.ts';
import type { StreamReader } from '../reader.ts';
import { textDocuments } from './documents.ts';
import { findDocument, type Syntax } from './markup.ts';

const HEAD_BYTES = 260;

/** Reads a bare text in any family of encodings, with line ends or in line records. */
export function textStream(syntax: Syntax): StreamReader {
  /** The family of a text that has nothing but its lead before its first document. */
  function familyAtStart(window: Window): Family | undefined {
    const head = window.peek(0, HEAD_BYTES);
    const found = findDocument(head, syntax);
    const before = found && ENCODINGS[MARKUP_ENCODING[found.family]].decode(head.subarray(0, found.at));
    return before !== null && syntax.lead.test(before) ? found?.family : undefined;
  }

  return {
    isText: true,
    async starts(window) {
      await window.fill(HEAD_BYTES);
      return familyAtStart(window) !== undefined;
    },
    find: (bytes) => findDocument(bytes, syntax)?.at ?? -1,
    async *cut(window, ledger) {
      // The window holds all that was searched to find the first document.
      const family = familyAtStart(window) ?? findDocument(window.peek(0, window.length), syntax)?.family ?? 'ascii';
      const starts = (bytes: Buffer): number[] =>
        syntax.marksIn(bytes, family).flatMap(({ kind, at }) => (kind === 'start' ? [at] : []));
      yield* textDocuments(await asText(window, family, starts, ledger, !syntax.isLines), syntax, family, ledger);
    },
  };
}
