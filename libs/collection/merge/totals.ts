// What a range of the indexes adds to the manifest.
import { addCounts, type CodeCounts } from '../../model/diagnostics/log.ts';
import { LIMITS } from '../../model/limits.ts';
import { allFilesOf, type NumberEntries } from '../entries.ts';
import type { CollectedRecord, Difference, HistoryRecord, OpenPublication, Tally } from '../format.ts';
import { meaningsOf } from '../verdict/rows.ts';
import { addEntry, addTally, isConflicting, isUnresolved } from '../verdict/tally.ts';

/** Counts of readings, by the checksums of their media. */
type ByMedium = Record<string, number>;

export interface Totals {
  tally: Tally;
  diagnosticCounts: CodeCounts;
  differences: Difference[];
  open: OpenPublication[];
  unresolved: ByMedium;
  accepted: ByMedium;
  lost: ByMedium;
  acceptedLost: ByMedium;
}

export function emptyTotals(): Totals {
  return {
    tally: { counts: {} },
    diagnosticCounts: {},
    differences: [],
    open: [],
    unresolved: {},
    accepted: {},
    lost: {},
    acceptedLost: {},
  };
}

function addPublication(totals: Totals, entry: CollectedRecord): void {
  const { id, diagnostics, differences = [], conflicts = [] } = entry;
  addEntry(totals.tally, entry);
  for (const { code } of diagnostics) addCounts(totals.diagnosticCounts, { [code]: 1 });
  for (const variants of differences) totals.differences.push({ id, variants });
  const faults = [
    ...(isUnresolved(entry) ? ['It is damaged.', ...meaningsOf(diagnostics)] : []),
    ...(isConflicting(entry) ? conflicts.map(({ message }) => message) : []),
  ];
  if (faults.length > 0) totals.open.push({ id, message: faults.join(' ') });
}

function addReading(totals: Totals, entry: HistoryRecord): void {
  const { wanting, accepted, lost, isLossAccepted, medium, damagedOn = [medium] } = entry;
  for (const sha256 of wanting ? damagedOn : [])
    addCounts(totals[accepted ? 'accepted' : 'unresolved'], { [sha256]: 1 });
  if (lost) addCounts(totals[isLossAccepted ? 'acceptedLost' : 'lost'], { [medium]: 1 });
  if (!isLossAccepted) return;
  const paths = allFilesOf(entry).flatMap(({ path, sha256 }) => (lost?.includes(sha256) ? path : []));
  totals.tally.lostFiles = [...(totals.tally.lostFiles ?? []), ...paths];
}

export function addNumber(totals: Totals, { current, history }: NumberEntries): void {
  for (const entry of current) addPublication(totals, entry);
  for (const entry of history) addReading(totals, entry);
  const accepted = new Set(
    [...current, ...history].flatMap((entry) => (entry.accepted || 'isLossAccepted' in entry ? entry.id : [])),
  );
  if (accepted.size > 0) totals.tally.accepted = [...(totals.tally.accepted ?? []), ...accepted];
}

export function sumOf(all: Totals[]): Totals {
  const sum = emptyTotals();
  for (const totals of all) {
    addTally(sum.tally, totals.tally);
    for (const name of ['diagnosticCounts', 'unresolved', 'accepted', 'lost', 'acceptedLost'] as const)
      addCounts(sum[name], totals[name]);
    sum.differences.push(...totals.differences.slice(0, LIMITS.listed - sum.differences.length));
    sum.open.push(...totals.open.slice(0, LIMITS.listed - sum.open.length));
  }
  for (const list of ['accepted', 'lostFiles'] as const) {
    const items = all.flatMap(({ tally }) => tally[list] ?? []);
    if (items.length > 0) sum.tally[list] = items;
  }
  return sum;
}
