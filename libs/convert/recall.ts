// When an archive's checksum fails, the documents under it are marked as damaged. Those that have already been
// converted are "recalled": their index entries are changed at the end of the run.
import type { Checksums, Flaw, Recall } from '../model/bytes/checksums.ts';
import { diagnostic } from '../model/diagnostics/diagnostic.ts';
import type { RawDocument } from '../model/document/raw-document.ts';
import type { DocumentRecord } from '../model/result/format.ts';
import { parseIndex } from '../model/result/parse.ts';
import type { Tally } from './tally.ts';

/** Registers a document with the checksums that cover its bytes. If one has already failed, that becomes a fault. */
export function applyChecksums(document: RawDocument, number: number): void {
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

function markDamaged(entry: DocumentRecord, { code, place, detail }: Flaw, { counts, diagnosticCounts }: Tally): void {
  if (entry.diagnostics.some((found) => found.code === code)) return;
  const isHere = place.input === entry.source.input && place.member === entry.source.member;
  entry.diagnostics.unshift({ ...diagnostic(code, place.offset, detail), ...(!isHere && place) });
  diagnosticCounts[code] = (diagnosticCounts[code] ?? 0) + 1;
  if (entry.status !== 'damaged') counts.damaged++;
  entry.status = 'damaged';
}

/** The entries of an index, with the recalled ones marked as damaged, and counted as such in `tally`. */
export async function* recalled(
  index: AsyncIterable<Uint8Array>,
  recalls: Recall[],
  tally: Tally,
): AsyncGenerator<DocumentRecord[]> {
  const remaining = recalls.toSorted((a, b) => b.first - a.first);
  let number = 0;
  for await (const entries of parseIndex(index)) {
    for (const entry of entries) {
      while ((remaining.at(-1)?.last ?? number) < number) remaining.pop();
      const recall = remaining.at(-1);
      if (recall && recall.first <= number) markDamaged(entry, recall.flaw, tally);
      number++;
    }
    yield entries;
  }
}
