import type { DocumentRecord } from '../../model/result/format.ts';
import type { Entry } from '../../writers/st37/entry.ts';
import { type Controls, Register } from '../../writers/st37/register/register.ts';
import { withSpill } from '../../writers/st37/register/spill.ts';
import { readPacked } from './archive.ts';
import { type Finding, type FindingType, findingOf } from './compare.ts';
import { join } from './join.ts';
import type { DateOrder } from './read/dates.ts';
import { Reading } from './read/values.ts';

export interface CheckOptions {
  /** Compare only what was published from this day on, or up to this day (`YYYY-MM-DD`), according to either side. */
  from?: string;
  to?: string;
  /** How to read a date such as 01/02/2003, which is otherwise an error. */
  dateOrder?: DateOrder;
  /** Takes the findings in batches, in the order of their numbers. The check waits for it, and ends if it throws. */
  onFindings?(findings: Finding[]): void | Promise<void>;
  signal?: AbortSignal;
}

export interface CheckCounts extends Record<FindingType, number> {
  /** Publications compared: the authority file's, the collection's, and those on which the two agree. */
  listed: number;
  held: number;
  matched: number;
  /** Not compared: publications of offices that the file does not list, and documents with no office or number. */
  otherOffices: number;
  unidentified: number;
}

/**
 * Compares a collection with an office's authority file, in any form and order, plain or compressed. A faulty file
 * throws an `AuthorityFileError` before any finding is given.
 */
export async function checkCollection(
  records: AsyncIterable<DocumentRecord[]>,
  authorityFile: AsyncIterable<Uint8Array>,
  options: CheckOptions = {},
): Promise<CheckCounts> {
  const entries = readPacked({ name: '', stream: authorityFile }, new Reading(options.dateOrder));
  return checkEntries((collection) => collection.addRecords(records), entries, options);
}

/** Whether the collection falls short of the list or departs from it. Excused publications do not count. */
export function differs({ missing, damaged, differentlyDated, extra }: CheckCounts): boolean {
  return missing + damaged + differentlyDated + extra > 0;
}

export async function checkEntries(
  fill: (collection: Register) => Promise<void>,
  entries: AsyncIterable<Entry[]>,
  options: CheckOptions & Controls,
): Promise<CheckCounts> {
  const { from, to, onFindings } = options;
  return withSpill(async (spill) => {
    const authority = new Register(spill, options);
    await authority.addFile(entries);
    const collection = new Register(spill, options);
    await fill(collection);

    const counts: CheckCounts = {
      listed: 0,
      held: 0,
      matched: 0,
      missing: 0,
      excused: 0,
      damaged: 0,
      differentlyDated: 0,
      extra: 0,
      otherOffices: 0,
      unidentified: collection.unidentified,
    };
    const inPeriod = (entry?: Entry): boolean =>
      Boolean(entry?.date && entry.date >= (from ?? '') && (!to || entry.date <= to));
    for await (const pairs of join(authority, collection)) {
      const findings: Finding[] = [];
      for (const pair of pairs) {
        const [listed, held] = pair;
        if ((from || to) && !inPeriod(listed) && !inPeriod(held)) continue;
        if (!listed && !authority.offices.has(held.office)) {
          counts.otherOffices++;
          continue;
        }
        if (listed) counts.listed++;
        if (held) counts.held++;
        const finding = findingOf(pair);
        if (finding) findings.push(finding);
        if (finding || listed) counts[finding?.type ?? 'matched']++;
      }
      if (findings.length > 0) await onFindings?.(findings);
    }
    return counts;
  });
}
