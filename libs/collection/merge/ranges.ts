// `ranges.json` cuts the indexes into ranges of numbers, each with its totals, so that a merge parses only the ranges
// that it changes and copies the others. It is derived: without it, a merge derives every publication again.
import { hash } from 'node:crypto';
import type { CoverageTotals } from '../../writers/st37/definition.ts';
import type { Layout } from '../../writers/st37/writer.ts';
import type { Sighting } from '../given/gaps.ts';
import type { Totals } from './totals.ts';

/** A range has this many numbers on average. */
const NUMBERS_IN_RANGE = 128;

/** By office: what a range has of its authority files. */
export type AuthorityRange = Record<string, { coverage: CoverageTotals; layout: Layout; bytes: number[] }>;

/** One authority file of a version. `form` is its place among the files of its office. */
export interface StoredAuthorityFile {
  path: string;
  office: string;
  form: number;
  headBytes: number;
}

export interface Range {
  /** The key of its last number. It starts after the last of the range before it. */
  last: string;
  /** Its length in `documents.ndjson` and in `history.ndjson`. */
  indexBytes: number;
  historyBytes: number;
  authority: AuthorityRange;
  totals: Totals;
}

/** The lowest and the highest of some keys. */
export type KeySpan = [first: string, last: string];

export interface RangeTable {
  /** The checksum of the history that it describes. */
  history: string;
  ranges: Range[];
  authority: StoredAuthorityFile[];
  /** Where each medium has readings. */
  spans: [medium: string, ...KeySpan][];
  /** Every reading of the documents that lie around a gap. */
  sightings: Sighting[];
}

/** It depends on the key alone, so the same media give the same ranges in any order. */
export const endsRange = (key: string): boolean =>
  Number.parseInt(hash('sha256', key).slice(0, 4), 16) % NUMBERS_IN_RANGE === 0;

/** Whether the range at `index` may hold keys of any of the spans. */
export function overlapsAny(ranges: Range[], index: number, spans: KeySpan[]): boolean {
  const [after, end] = [ranges[index - 1]?.last, (ranges[index] as Range).last];
  return spans.some(([first, last]) => first <= end && (after === undefined || last > after));
}

/** JSON with a line for each item, so that two versions have most of their lines in common. */
export function rangeTableText({ history, ...lists }: RangeTable): string {
  const fields = Object.entries(lists).map(
    ([name, items]) => `"${name}": [\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]`,
  );
  return `{${fields.join(',\n')},\n"history": "${history}"}\n`;
}
