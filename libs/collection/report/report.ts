// The facts of a report, from any reader of a result's or a collection's files. `forms.ts` writes them.

import { sha256Of } from '../../model/bytes/chunks.ts';
import type { OcrSummary } from '../../model/document/facts.ts';
import { type DocumentRecord, MANIFEST_PATH } from '../../model/result/format.ts';
import { VERSION } from '../../model/version.ts';
import { type AuthorityFile, type Check, type CheckOptions, checkCollection } from '../authority/check.ts';
import type { Finding } from '../authority/compare.ts';
import { isCollection, type Tally } from '../format.ts';
import { manifestOfResult, type ResultFiles, recordsOfResult } from '../results.ts';
import { Acceptances } from '../verdict/acceptance.ts';
import { meaningsOf } from '../verdict/rows.ts';
import { addEntry, type IndexEntry, isPartlyUndelivered, isUnresolved } from '../verdict/tally.ts';
import { type Comparison, evidenceOf, type PendingJobs, verdictOn, withJobs } from '../verdict/verdict.ts';
import type { Problem } from '../verify/listings.ts';
import type { Verification } from '../verify/verify.ts';
import type { Listing, Report, Year } from './contents.ts';
import { ResultMedia } from './result-media.ts';

/** Of each list. The totals beside them are whole. */
export const MOST_LISTED = 10_000;

export interface ReportOptions extends Pick<CheckOptions, 'from' | 'to' | 'dateOrder' | 'signal'> {
  /** What the result or collection is called. */
  name: string;
  /** `YYYY-MM-DD`; by default today. */
  date?: string;
  /** An office's authority file, or a function that compares with one. */
  against?: AuthorityFile | { name: string; check(options: CheckOptions): Promise<Check> };
  /** The outcome of `verify`. Without it, the report says that the files were not looked at. */
  verification?: Verification & { problems: Problem[] };
  /** In the service: the jobs that are not in the collection. */
  jobs?: PendingJobs;
}

const listing = <Item>(): Listing<Item> => ({ total: 0, items: [] });

function list<Item>(into: Listing<Item>, item: Item): void {
  if (into.total++ < MOST_LISTED) into.items.push(item);
}

type Lists = Pick<Report, 'damaged' | 'undelivered' | 'differing' | 'ocr'>;

export async function reportOn(files: ResultFiles, options: ReportOptions): Promise<Report> {
  const manifest = await manifestOfResult(files);
  const stored = isCollection(manifest) ? evidenceOf(manifest) : undefined;
  const { otherFiles = [], decisions = [], missingWeeks = [] } = stored ?? {};
  const years = new Years();
  const { against, comparison } = await compare(files, options, years, new Acceptances(decisions));

  const tally: Tally = { counts: {}, accepted: stored?.tally.accepted, lostFiles: stored?.tally.lostFiles };
  const lists: Lists = {
    damaged: listing(),
    undelivered: listing(),
    differing: listing(),
    ocr: { engines: [], pages: listing() },
  };
  const resultMedia = stored ? undefined : new ResultMedia(manifest);
  const mended = resultMedia && manifest.counts.damaged > 0 ? await mendedIn(files) : undefined;
  for await (const entries of recordsOfResult(files)) {
    options.signal?.throwIfAborted();
    for (const entry of entries) {
      const isDamaged = entry.status === 'damaged' && !mended?.has(recordKey(entry));
      resultMedia?.add(entry, isDamaged);
      if (entry.status === 'damaged' && !isDamaged) continue;
      addEntry(tally, entry);
      enter(entry, lists, years);
    }
  }
  const media = stored?.media ?? resultMedia?.rows() ?? [];
  const { deleted = 0, lackingImages = 0, searchable = 0, recognised = 0 } = tally.counts;
  const { verification, jobs } = options;
  const verdict = verdictOn({ ...stored, tally, media, otherFiles, missingWeeks, decisions, comparison, verification });
  return {
    name: options.name,
    type: stored ? 'collection' : 'result',
    date: options.date ?? new Date().toISOString().slice(0, 10),
    verdict: jobs ? withJobs(verdict, jobs) : verdict,
    reportedBy: VERSION,
    madeBy: manifest.unreelVersion ?? null,
    manifestSha256: await sha256Of(files.read(MANIFEST_PATH)),
    counts: { ...manifest.counts, deleted, lackingImages, searchable, recognised },
    period: tally.period ?? null,
    media,
    otherFiles,
    decisions,
    years: years.inOrder(),
    ...lists,
    missingWeeks,
    against,
    verification: verification ?? null,
  };
}

function enterOcr(id: string, { engine, lowConfidence, unread }: OcrSummary, { engines, pages }: Report['ocr']): void {
  const name = engine ?? 'an unnamed engine of the sender';
  if (!engines.includes(name)) engines.push(name);
  for (const page of lowConfidence) list(pages, { id, ...page });
  for (const file of unread) list(pages, { id, file, confidence: null });
}

function enter(entry: IndexEntry, lists: Lists, years: Years): void {
  const { id, status, publicationDate, diagnostics, exception, conflicts = [] } = entry;
  const medium = entry.source.input;
  if (entry.ocr) enterOcr(id, entry.ocr, lists.ocr);
  if (exception === 'M' || isPartlyUndelivered(entry)) list(lists.undelivered, { id, publicationDate, medium });
  if (status === 'damaged') {
    const damagedOn = diagnostics.find(({ severity }) => severity === 'error')?.input ?? medium;
    const accepted = !isUnresolved(entry);
    list(lists.damaged, { id, publicationDate, medium: damagedOn, reasons: meaningsOf(diagnostics), accepted });
    years.of(publicationDate).damaged++;
  } else if (exception === 'M') years.of(publicationDate).missing++;
  else if (exception !== 'D') years.of(publicationDate).sound++;
  const differences = conflicts.length > 0 ? conflicts : diagnostics.filter(({ code }) => code === 'readings-differ');
  if (differences.length > 0)
    list(lists.differing, { id, message: differences.map(({ message }) => message).join(' ') });
}

async function compare(
  files: ResultFiles,
  { against, from, to, dateOrder, signal }: ReportOptions,
  years: Years,
  acceptances: Acceptances,
): Promise<{ against: Report['against']; comparison?: Comparison }> {
  if (!against) return { against: null };
  const findings = listing<Finding>();
  const open = { missing: 0, incomplete: 0 };
  const accepted = new Set<string>();
  const onFindings = (batch: Finding[]): void => {
    for (const finding of batch) {
      const { type, collection, authority } = finding;
      if (type !== 'excused') list(findings, finding);
      // What the sender marked as missing is counted with the index entries.
      if (type === 'missing' && collection?.exception !== 'M') years.of(authority?.date).missing++;
      if (type !== 'missing' && type !== 'incomplete') continue;
      const acceptance = acceptances.ofListed(finding);
      if (acceptance) accepted.add(acceptance.id);
      else open[type]++;
    }
  };
  const wanted = { from, to, dateOrder, signal, onFindings };
  const check = await ('check' in against
    ? against.check(wanted)
    : checkCollection(recordsOfResult(files), against, { ...wanted, files }));
  return {
    against: { name: against.name, from, to, ...check, findings },
    comparison: { counts: { ...check.counts, ...open }, shortfalls: check.shortfalls, accepted },
  };
}

/** The same record, as another reading would give it. */
const recordKey = ({ office, number, kind, form, recordDate }: DocumentRecord): string =>
  JSON.stringify([office, number, kind, form, recordDate]);

/** In a result, a second reading is a second document. These are the damaged ones that have a sound copy. */
async function mendedIn(files: ResultFiles): Promise<Set<string>> {
  const [damaged, mended] = [new Set<string>(), new Set<string>()];
  for await (const records of recordsOfResult(files)) {
    for (const record of records) if (record.status === 'damaged' && record.number) damaged.add(recordKey(record));
  }
  for await (const records of recordsOfResult(files)) {
    for (const record of records) {
      if (record.status === 'converted' && !record.exception && damaged.has(recordKey(record)))
        mended.add(recordKey(record));
    }
  }
  return mended;
}

class Years {
  readonly #years = new Map<number | null, Year>();

  of(date?: string | null): Year {
    const year = date ? Number(date.slice(0, 4)) : null;
    const row = this.#years.get(year) ?? { year, sound: 0, damaged: 0, missing: 0 };
    this.#years.set(year, row);
    return row;
  }

  inOrder(): Year[] {
    const place = ({ year }: Year): number => year ?? Number.MAX_SAFE_INTEGER;
    return [...this.#years.values()].sort((a, b) => place(a) - place(b));
  }
}
