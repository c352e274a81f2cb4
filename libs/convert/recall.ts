// A checksum that fails marks the documents that it may touch: at once if they are still at hand, or else in the index.
import type { Checksums, Flaw, Recall } from '../model/bytes/checksums.ts';
import { diagnostic } from '../model/diagnostics/diagnostic.ts';
import type { RawDocument } from '../model/document/raw-document.ts';
import type { DocumentRecord } from '../model/result/format.ts';
import { parseIndex } from '../model/result/parse.ts';
import type { Tally } from './tally.ts';

/** Tells the checksums over a document's bytes of it, and adds to its faults what they already know. */
export function heedChecksums(document: RawDocument, number: number): void {
  let flaw: Flaw | undefined;
  for (const { records } of document.components) {
    const ranges = new Map<Checksums, { start: number; end: number }>();
    for (const record of records) {
      for (const { origin, offset, data } of record) {
        if (!origin.checksums) continue;
        const { start = offset, end = 0 } = ranges.get(origin.checksums) ?? {};
        ranges.set(origin.checksums, { start: Math.min(start, offset), end: Math.max(end, offset + data.length) });
      }
    }
    for (const [checksums, { start, end }] of ranges) flaw = checksums.note(number, start, end) ?? flaw;
  }
  if (flaw) document.faults.unshift(flaw);
}

function mark(record: DocumentRecord, { code, place, detail }: Flaw, { counts, diagnosticCounts }: Tally): void {
  if (record.diagnostics.some((found) => found.code === code)) return;
  const isHere = place.input === record.source.input && place.member === record.source.member;
  record.diagnostics.unshift({ ...diagnostic(code, place.offset, detail), ...(!isHere && place) });
  diagnosticCounts[code] = (diagnosticCounts[code] ?? 0) + 1;
  if (record.status !== 'damaged') counts.damaged++;
  record.status = 'damaged';
}

/** The records of an index, with the recalled ones marked as damaged, and counted as such in `tally`. */
export async function* recalled(
  index: AsyncIterable<Uint8Array>,
  recalls: Recall[],
  tally: Tally,
): AsyncGenerator<DocumentRecord[]> {
  const coming = recalls.toSorted((a, b) => b.first - a.first);
  let number = 0;
  for await (const records of parseIndex(index)) {
    for (const record of records) {
      while ((coming.at(-1)?.last ?? number) < number) coming.pop();
      const recall = coming.at(-1);
      if (recall && recall.first <= number) mark(record, recall.flaw, tally);
      number++;
    }
    yield records;
  }
}
