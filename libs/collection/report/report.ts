// The facts of a report, from any reader of a result's or a collection's files. `forms.ts` writes them.

import { sha256Of } from '../../model/bytes/chunks.ts';
import { type DocumentRecord, MANIFEST_PATH } from '../../model/result/format.ts';
import { VERSION } from '../../model/version.ts';
import { type AuthorityFile, type Check, type CheckOptions, checkCollection } from '../authority/check.ts';
import type { Finding } from '../authority/compare.ts';
import { isCollection } from '../format.ts';
import { manifestOfResult, type ResultFiles, recordsOfResult } from '../results.ts';
import type { Problem } from '../verify/listings.ts';
import type { Verification } from '../verify/verify.ts';
import type { Listing, Report, Year } from './contents.ts';
import { meaningsOf, ResultMedia, rowOfMedium } from './media.ts';
import { verdictOn } from './verdict.ts';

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
}

const listing = <Item>(): Listing<Item> => ({ total: 0, items: [] });

function list<Item>(into: Listing<Item>, item: Item): void {
  if (into.total++ < MOST_LISTED) into.items.push(item);
}

export async function reportOn(files: ResultFiles, options: ReportOptions): Promise<Report> {
  const manifest = await manifestOfResult(files);
  const years = new Years();
  const report: Omit<Report, 'verdict'> = {
    name: options.name,
    type: isCollection(manifest) ? 'collection' : 'result',
    date: options.date ?? new Date().toISOString().slice(0, 10),
    reportedBy: VERSION,
    madeBy: manifest.unreelVersion ?? null,
    manifestSha256: await sha256Of(files.read(MANIFEST_PATH)),
    counts: { ...manifest.counts, deleted: 0, lackingImages: 0 },
    media: [],
    years: [],
    damaged: listing(),
    undelivered: listing(),
    differing: listing(),
    missingWeeks: isCollection(manifest) ? manifest.collection.missingWeeks : [],
    against: await compare(files, options, years),
    verification: options.verification ?? null,
  };
  const media = isCollection(manifest) ? undefined : new ResultMedia(manifest);
  const madeGood = media && manifest.counts.damaged > 0 ? await madeGoodIn(files) : undefined;
  for await (const records of recordsOfResult(files)) {
    options.signal?.throwIfAborted();
    for (const record of records) {
      const isWanting = record.status === 'damaged' && !madeGood?.has(recordKey(record));
      media?.add(record, isWanting);
      enter(record, isWanting, report, years);
    }
  }
  const rows = isCollection(manifest) ? manifest.inputs.map(rowOfMedium) : (media?.rows() ?? []);
  report.media = rows.sort((a, b) => Number(a.action === 'none') - Number(b.action === 'none'));
  report.years = years.inOrder();
  const { name, type, date, ...rest } = report;
  return { name, type, date, verdict: verdictOn(report), ...rest };
}

function enter(record: DocumentRecord, isWanting: boolean, report: Omit<Report, 'verdict'>, years: Years): void {
  const { id, publicationDate, diagnostics, exception } = record;
  const medium = record.source.input;
  if (isWanting) {
    const damagedOn = diagnostics.find(({ severity }) => severity === 'error')?.input ?? medium;
    list(report.damaged, { id, publicationDate, medium: damagedOn, reasons: meaningsOf(diagnostics) });
    years.of(publicationDate).damaged++;
  } else if (exception === 'M') {
    list(report.undelivered, { id, publicationDate, medium });
    years.of(publicationDate).missing++;
  } else if (exception === 'D') report.counts.deleted++;
  else if (record.status === 'converted') years.of(publicationDate).sound++;
  if (diagnostics.some(({ code }) => code === 'st36-image-absent')) report.counts.lackingImages++;
  const difference = diagnostics.find(({ code }) => code === 'readings-differ');
  if (difference) list(report.differing, { id, message: difference.message });
}

async function compare(files: ResultFiles, options: ReportOptions, years: Years): Promise<Report['against']> {
  const { against, from, to, dateOrder, signal } = options;
  if (!against) return null;
  const findings = listing<Finding>();
  const onFindings = (batch: Finding[]): void => {
    for (const finding of batch) {
      if (finding.type !== 'excused') list(findings, finding);
      // What the sender marked as missing is counted with the records.
      if (finding.type === 'missing' && finding.collection?.exception !== 'M')
        years.of(finding.authority?.date).missing++;
    }
  };
  const wanted = { from, to, dateOrder, signal, onFindings };
  const check = await ('check' in against
    ? against.check(wanted)
    : checkCollection(recordsOfResult(files), against, { ...wanted, files }));
  return { name: against.name, ...check, findings };
}

/** The same record, as another reading would give it. */
const recordKey = ({ office, number, kind, form, recordDate }: DocumentRecord): string =>
  JSON.stringify([office, number, kind, form, recordDate]);

/** In a result, a second reading is a second document. These are the damaged ones that have a sound twin. */
async function madeGoodIn(files: ResultFiles): Promise<Set<string>> {
  const [damaged, madeGood] = [new Set<string>(), new Set<string>()];
  for await (const records of recordsOfResult(files)) {
    for (const record of records) if (record.status === 'damaged' && record.number) damaged.add(recordKey(record));
  }
  for await (const records of recordsOfResult(files)) {
    for (const record of records) {
      if (record.status === 'converted' && !record.exception && damaged.has(recordKey(record)))
        madeGood.add(recordKey(record));
    }
  }
  return madeGood;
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
