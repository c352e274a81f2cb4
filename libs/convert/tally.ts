import { addCounts, type CodeCounts, warningsIn } from '../model/diagnostics/log.ts';
import { isTiffPath } from '../model/result/file.ts';
import type { Counts } from '../model/result/format.ts';
import type { ConvertedDocument } from './document.ts';

/** Totals for some converted documents. It is plain JSON, as it comes back from threads and other machines. */
export interface Tally {
  counts: Counts;
  diagnosticCounts: CodeCounts;
  /** The number of documents that got a PDF. */
  pdfs: number;
  /** By account: bytes that planning passed as sound and that converting rejected. */
  rejectedBytes: Partial<Record<number, number>>;
}

export function emptyTally(): Tally {
  return {
    counts: { documents: 0, images: 0, damaged: 0, warnings: 0 },
    diagnosticCounts: {},
    pdfs: 0,
    rejectedBytes: {},
  };
}

export function addDocument(tally: Tally, { entry, rejected, diagnosticCounts }: ConvertedDocument): void {
  const { counts, rejectedBytes } = tally;
  counts.documents++;
  counts.images += entry.files.filter((file) => isTiffPath(file.path)).length;
  if (entry.files.some((file) => file.path.endsWith('.pdf'))) tally.pdfs++;
  counts.warnings += warningsIn(diagnosticCounts);
  if (entry.status === 'damaged') counts.damaged++;
  addCounts(tally.diagnosticCounts, diagnosticCounts);
  for (const { origin, data } of rejected.flatMap(({ records }) => records.flat())) {
    rejectedBytes[origin.account] = (rejectedBytes[origin.account] ?? 0) + data.length;
  }
}

export function addTally(sum: Tally, more: Tally): void {
  sum.pdfs += more.pdfs;
  addCounts(sum.counts, more.counts);
  addCounts(sum.diagnosticCounts, more.diagnosticCounts);
  addCounts(sum.rejectedBytes, more.rejectedBytes);
}
