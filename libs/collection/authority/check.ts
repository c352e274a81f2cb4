import type { DateOrder } from '../../model/document/written-date.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import { withSpill } from '../../model/sort/spill.ts';
import type { Update } from '../../writers/st37/definition.ts';
import type { Entry } from '../../writers/st37/entry.ts';
import { type Controls, Register } from '../../writers/st37/register/register.ts';
import type { ResultFiles } from '../results.ts';
import { readPacked, someEntries } from './archive.ts';
import { type Finding, type FindingType, findingOf } from './compare.ts';
import { missingEntries, missingParts } from './declared.ts';
import { join } from './join.ts';
import { assess, isSummary } from './lack.ts';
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
  /** Not compared within a period: listed publications that neither side dates. */
  undated: number;
  /** Matched publications that are here as bibliographic data, where the file asks for no more. */
  summaries: number;
}

export interface Check {
  counts: CheckCounts;
  /** Something is listed, there is no finding but `excused`, and the list itself is whole. */
  complete: boolean;
  /** Why the authority file is not the whole list: parts are missing, or entries that it declares. */
  shortfalls: string[];
  /** What in it was not read, with the lines. */
  remarks: string[];
  /** The outcome in words, with its limits. */
  verdict: string;
}

export interface AuthorityFile {
  /** It tells whether the file is one of several. Empty if not known. */
  name: string;
  stream: AsyncIterable<Uint8Array>;
}

/**
 * Compares a collection with an office's authority file, in any form and order, plain or compressed. A faulty file
 * throws an `AuthorityFileError` before any finding is given. With `files`, it looks whether those listed are there.
 */
export async function checkCollection(
  records: AsyncIterable<DocumentRecord[]>,
  authorityFile: AuthorityFile,
  options: CheckOptions & { files?: ResultFiles } = {},
): Promise<Check> {
  return checkEntries(
    (collection) => collection.addRecords(assess(records, options.files)),
    (reading) => someEntries(readPacked(authorityFile, reading)),
    options,
  );
}

/** Whether the collection falls short of the list or departs from it. Excused publications do not count. */
export function differs({ missing, damaged, incomplete, differentlyDated, extra }: CheckCounts): boolean {
  return missing + damaged + incomplete + differentlyDated + extra > 0;
}

export async function checkEntries(
  fill: (collection: Register) => Promise<void>,
  entriesOf: (reading: Reading) => AsyncIterable<Entry[]>,
  options: CheckOptions & Controls,
): Promise<Check> {
  const { from, to, onFindings } = options;
  return withSpill(async (spill) => {
    const reading = new Reading(options.dateOrder);
    const authority = new Register(spill, { ...options, onConflict: reading.onConflict });
    await authority.addFile(entriesOf(reading));
    const collection = new Register(spill, options);
    await fill(collection);

    const counts: CheckCounts = {
      listed: 0,
      held: 0,
      matched: 0,
      missing: 0,
      excused: 0,
      damaged: 0,
      incomplete: 0,
      differentlyDated: 0,
      extra: 0,
      otherOffices: 0,
      unidentified: collection.unidentified,
      undated: 0,
      summaries: 0,
    };
    const inPeriod = (entry?: Entry): boolean =>
      Boolean(entry?.date && entry.date >= (from ?? '') && (!to || entry.date <= to));
    for await (const pairs of join(authority, collection)) {
      const findings: Finding[] = [];
      for (const pair of pairs) {
        const [listed, held] = pair;
        if ((from || to) && !inPeriod(listed) && !inPeriod(held)) {
          if (listed && !listed.date && !held?.date && !listed.exception) counts.undated++;
          continue;
        }
        if (!listed && !authority.offices.has(held.office)) {
          counts.otherOffices++;
          continue;
        }
        if (listed) counts.listed++;
        if (held) counts.held++;
        const finding = findingOf(pair);
        if (!finding && listed && held && isSummary(held)) counts.summaries++;
        if (finding) findings.push(finding);
        if (finding || listed) counts[finding?.type ?? 'matched']++;
      }
      if (findings.length > 0) await onFindings?.(findings);
    }
    const { files, remarks } = reading;
    const shortfalls = [...missingParts(files), ...missingEntries(files)];
    const complete = counts.listed > 0 && !differs(counts) && shortfalls.length === 0;
    const update = files.find(({ notes }) => notes.update !== 'full')?.notes.update;
    const verdict = complete ? inWords(counts, Boolean(from || to), update) : whyNot(counts);
    return { counts, complete, shortfalls, remarks: remarks.sentences(), verdict };
  });
}

function inWords({ summaries, undated }: CheckCounts, hasPeriod: boolean, update?: Update): string {
  const limits = [
    hasPeriod && `for this period${undated > 0 ? `, but for ${undated} listed with no date and not compared` : ''}`,
    update && `as far as this ${update} update goes`,
  ].filter(Boolean);
  const summary = ` Held as bibliographic data only, where the file lists no text: ${summaries}.`;
  return `The collection is complete${limits.length > 0 ? ` ${limits.join(', and ')}` : ''}.${summaries > 0 ? summary : ''}`;
}

function whyNot(counts: CheckCounts): string {
  if (differs(counts)) return 'The collection differs from the list.';
  if (counts.listed === 0) return 'The file lists nothing for this period.';
  return 'The authority file is not the whole list, so it cannot tell whether anything is missing.';
}
