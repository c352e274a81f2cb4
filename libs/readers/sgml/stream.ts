import { MAX_HEADER_BYTES, MIN_HEADERS } from '../../media/framings/limits.ts';
import { isTextMisframed } from '../../media/framings/unknown.ts';
import { variableCutter } from '../../media/lines/cutters.ts';
import { asText } from '../../media/lines/records.ts';
import { ENCODINGS, type Family, MARKUP_ENCODING } from '../../model/charset/encodings.ts';
import type { StreamReader } from '../reader.ts';
import { isFiller, textDocuments } from './documents.ts';
import { findDocument, type Mark, type Syntax } from './markup.ts';

const HEAD_BYTES = 260;

/** Reads a bare text in any family of encodings, with line ends or in line records. */
export function textStream(syntax: Syntax): StreamReader {
  /** The family of a text that has nothing but its lead before its first document. */
  function familyAtStart(head: Buffer): Family | undefined {
    const found = findDocument(head, syntax);
    const before = found && ENCODINGS[MARKUP_ENCODING[found.family]].decode(head.subarray(0, found.at));
    return before !== null && syntax.lead.test(before) ? found?.family : undefined;
  }

  function haveStraysBetween(sample: Buffer, marks: Mark[], family: Family): boolean {
    const gaps = marks.flatMap(({ at }, index) => {
      const last = marks[index - 1];
      return last?.kind === 'end' ? sample.subarray(last.end, at) : [];
    });
    const isStray = (gap: Buffer): boolean => gap.length <= MAX_HEADER_BYTES && !isFiller(gap, syntax, family);
    return gaps.length >= MIN_HEADERS && gaps.every(isStray);
  }

  return {
    isText: true,
    async starts(window) {
      return familyAtStart(await window.head(HEAD_BYTES)) !== undefined;
    },
    find: (bytes) => findDocument(bytes, syntax)?.at ?? -1,
    isMisframed(sample) {
      const { family = 'ascii' } = findDocument(sample.subarray(0, 4096), syntax) ?? findDocument(sample, syntax) ?? {};
      const marks = syntax.marksIn(sample, family);
      const start = marks[0]?.at ?? 0;
      const hasLead = !isFiller(sample.subarray(0, start), syntax, family);
      // Line records have descriptors between all documents, but also before the first.
      const isInRecords = variableCutter(sample) !== null;
      if (isInRecords && hasLead) return false;
      if (!isInRecords && haveStraysBetween(sample, marks, family)) return true;
      // UTF-16 is half zeros.
      return !family.startsWith('utf-16') && isTextMisframed(sample, hasLead ? start : 0);
    },
    async *cut(window, ledger) {
      // The window holds all that was searched to find the first document.
      const family =
        familyAtStart(window.peek(0, HEAD_BYTES)) ??
        findDocument(window.peek(0, window.length), syntax)?.family ??
        'ascii';
      const starts = (bytes: Buffer): number[] =>
        syntax.marksIn(bytes, family).flatMap(({ kind, at }) => (kind === 'start' ? [at] : []));
      yield* textDocuments(await asText(window, family, starts, ledger, !syntax.isLines), syntax, family, ledger);
    },
  };
}
