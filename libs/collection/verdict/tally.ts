// Counts the publications of an index for the verdict. A merge stores the tally, and a report counts it afresh.
import { addCounts } from '../../model/diagnostics/log.ts';
import type { SearchableText } from '../../model/document/facts.ts';
import { isTiffPath } from '../../model/result/file.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { CollectedRecord, Tally, TallyCount } from '../format.ts';

/** An entry of a result's or a collection's index. */
export type IndexEntry = DocumentRecord & Partial<CollectedRecord>;

export const isUnresolved = ({ status, accepted }: IndexEntry): boolean => status === 'damaged' && !accepted?.damage;
export const isConflicting = ({ conflicts, accepted }: IndexEntry): boolean =>
  Boolean(conflicts?.length) && !accepted?.conflicts;
export const isPartlyUndelivered = ({ exception, marked }: IndexEntry): boolean =>
  !exception && (marked ?? []).some(({ status }) => status === 'M');

const hasBody = (text: SearchableText | undefined): boolean => Boolean(text?.description.length || text?.claims.length);

function countsOf(entry: IndexEntry): Record<TallyCount, number | boolean> {
  const { status, exception, files, searchable, ocr, diagnostics, differences, conflicts } = entry;
  return {
    documents: true,
    images: files.filter(({ path }) => isTiffPath(path)).length,
    damaged: status === 'damaged',
    deleted: exception === 'D',
    searchable: exception !== 'D' && (hasBody(searchable) || hasBody(ocr?.searchable)),
    recognised: exception !== 'D' && hasBody(ocr?.searchable),
    unresolved: isUnresolved(entry),
    conflicting: isConflicting(entry),
    outvoted: Boolean(differences?.length) && !conflicts?.length,
    undelivered: exception === 'M',
    partlyUndelivered: isPartlyUndelivered(entry),
    lackingImages: diagnostics.some(({ code }) => code === 'st36-image-absent'),
  };
}

function widen(tally: Tally, first: string, last: string): void {
  tally.period ??= { first, last };
  if (first < tally.period.first) tally.period.first = first;
  if (last > tally.period.last) tally.period.last = last;
}

export function addEntry(tally: Tally, entry: IndexEntry): void {
  for (const [name, count] of Object.entries(countsOf(entry)) as [TallyCount, number | boolean][]) {
    if (count) tally.counts[name] = (tally.counts[name] ?? 0) + Number(count);
  }
  if (entry.publicationDate) widen(tally, entry.publicationDate, entry.publicationDate);
}

export function addTally(tally: Tally, { counts, period }: Tally): void {
  addCounts(tally.counts, counts);
  if (period) widen(tally, period.first, period.last);
}
