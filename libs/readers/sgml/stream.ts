import { asText } from '../../media/lines/records.ts';
import { ENCODINGS, type Family, MARKUP_ENCODING } from '../../model/charset/encodings.ts';
import type { StreamReader } from '../reader.ts';
import { textDocuments } from './documents.ts';
import { findDocument, type Syntax } from './markup.ts';
import { isTextMisframed, textBeginsWell } from './misframed.ts';

const HEAD_BYTES = 260;

/** Reads a bare text in any family of encodings, with line ends or in line records. */
export function textStream(syntax: Syntax): StreamReader {
  /** The family of encodings of a text whose start is undamaged. */
  function familyAtStart(head: Buffer): Family | undefined {
    const found = findDocument(head, syntax);
    const before = found && ENCODINGS[MARKUP_ENCODING[found.family]].decode(head.subarray(0, found.at));
    return before !== null && syntax.lead.test(before) ? found?.family : undefined;
  }

  return {
    isText: true,
    async starts(window) {
      return familyAtStart(await window.head(HEAD_BYTES)) !== undefined;
    },
    find: (bytes) => findDocument(bytes, syntax)?.at ?? -1,
    beginsWell: (window) => textBeginsWell(window, syntax),
    isMisframed: (sample) => isTextMisframed(sample, syntax),
    async *cut(window, ledger) {
      // The window holds all that was searched to find the first document.
      const family =
        familyAtStart(window.peek(0, HEAD_BYTES)) ??
        findDocument(window.peek(0, window.length), syntax)?.family ??
        'ascii';
      const isSingleByte = family === 'ascii' || family === 'ebcdic';
      yield* textDocuments(
        isSingleByte ? await asText(window, family, syntax, ledger) : window,
        syntax,
        family,
        ledger,
      );
    },
  };
}
