import type { Filing, SearchableText } from '../../../model/document/facts.ts';
import type { DocumentRecord } from '../../../model/result/format.ts';
import { type Entry, KIND, NUMBER, OFFICE, oneLine } from '../entry.ts';

/** How good a copy of the publication lies behind a statement, worst first. A summary is bibliography and abstract. */
export const COPY = { none: 0, damagedSummary: 1, summary: 2, missing: 3, damagedWhole: 4, whole: 5 } as const;

/** What one document's record, or one entry of an authority file, says of a publication. */
export interface Statement {
  entry: Entry;
  /** One of `COPY`. */
  copy: number;
  /** The day it was made, or empty. */
  made: string;
  /** Which authority file it is from, counting from 1; 0 for a document's record. */
  file: number;
  /** What it does besides stating `entry`: letters of `MARK`. */
  marks?: string;
  /** What was said of the entry's kind until now belongs to this kind. */
  becomes?: string;
  /** For the caller, to tell which record it came from. */
  record?: number;
}

export const MARK = {
  /** It reports a change, and so does not bring back what was deleted. */
  change: 'c',
  /** It comes from the record of another publication, and gives only a date or a deletion. */
  mention: 'm',
  /** It adds to a document, or replaces some of its pages, and so neither dates it nor makes it good. */
  part: 't',
  noPriorities: 'p',
  noText: 'x',
} as const;

export const isMarked = ({ marks }: Statement, mark: string): boolean => marks?.includes(mark) ?? false;

/** The day on which a record takes effect, or empty. */
export const madeOn = (record: DocumentRecord): string => record.recordDate ?? '';

/** Within one day a publication comes before the changes to it. */
export function rankInDay(statement: Statement): number {
  if (statement.file > 0) return 0;
  return statement.entry.exception === 'D' || statement.marks ? 1 : 0;
}

export const NO_TEXT: SearchableText = { abstract: [], description: [], claims: [] };

/** It withdraws the text component, and brings no other (ST.35 item 16). */
export const deletesText = ({ form, status, marked = [] }: DocumentRecord): boolean =>
  form === 'facsimile' &&
  status === 'converted' &&
  marked.some((mark) => mark.status === 'D' && mark.page === 0 && mark.frame === 0);

/** None for a document that ST.37 cannot list, because it has no usable office or number. */
export function recordStatements(record: DocumentRecord): Statement[] {
  const number = NUMBER.test(record.number) ? record.number : record.number.replace(/[^\p{L}\d]/gu, '');
  if (!OFFICE.test(record.office) || !NUMBER.test(number)) return [];
  const { abstract, description, claims } = record.searchable ?? NO_TEXT;
  const entry: Entry = {
    office: record.office,
    number,
    kind: KIND.test(record.kind) ? record.kind : '',
    // A revision's date is its own, and not that of the publication.
    date: record.revision ? null : record.publicationDate,
    exception: record.status === 'damaged' ? 'C' : record.exception,
    application: record.application?.number.trim() || record.application?.date ? filing(record.application) : undefined,
    priorities: record.priorities?.length ? record.priorities.map(filing) : undefined,
    searchable: { abstract: languages(abstract), description: languages(description), claims: languages(claims) },
  };
  const isPart = isPartOnly(record);
  const copy = entry.exception === 'M' ? COPY.missing : copyBehind(entry, record.form === 'facsimile' && !isPart);
  const marks =
    (record.recordStatus === 'R' || isPart ? MARK.change : '') +
    (isPart ? MARK.part : '') +
    (record.deletesPriorities ? MARK.noPriorities : '') +
    (deletesText(record) ? MARK.noText : '');
  const own: Statement = { entry, copy, made: madeOn(record), file: 0, marks };
  const { deletesKind, kindChange, cancels, searchReportDate } = record;
  return deletesKind || kindChange || cancels || searchReportDate ? withEffects(own, record) : [own];
}

/** Components that simply count up are taken for pages. */
const spot = (page: number, frame: number): string => (page === 0 ? `${frame}.0` : `${page}.${frame}`);

function isPartOnly({ revision, form, recordStatus, marked, exception, files, stated }: DocumentRecord): boolean {
  if (revision) return true;
  if (form !== 'facsimile' || exception || (recordStatus !== 'R' && !marked?.some(({ status }) => status !== 'M')))
    return false;
  const images = files.flatMap(({ image }) => image ?? []);
  // A record that only deletes, or only replaces images of a document that it does not itself replace.
  const amending = recordStatus === 'R' ? /D/ : /[RD]/;
  const amended = new Set(
    marked?.flatMap(({ page, frame, status }) => (amending.test(status) ? spot(page, frame) : [])),
  );
  if (images.every(({ page, frame }) => amended.has(spot(page, frame)))) return true;
  const pages = new Set(images.map(({ page }) => page));
  const total = Number(stated?.prefix?.pages ?? stated?.tag999?.pages) || 0;
  return Math.max(total, ...pages) > pages.size;
}

/** What a record does to other publications of its number. */
function withEffects(own: Statement, record: DocumentRecord): Statement[] {
  const { entry } = own;
  const mention = (kind: string, date: string | null, exception?: 'D'): Statement => ({
    entry: { ...entry, kind, date, exception, searchable: NO_TEXT },
    copy: COPY.none,
    made: own.made,
    file: 0,
    marks: MARK.mention,
  });
  const statements = [own];
  // A record that is cut short may have lost the tag that gives these another meaning.
  const { kindChange, cancels, searchReportDate } = record.status === 'damaged' ? ({} as DocumentRecord) : record;
  if (cancels) statements[0] = { ...own, entry: { ...entry, date: cancels, exception: 'D' }, copy: COPY.none };
  if (kindChange && KIND.test(kindChange.from) && KIND.test(kindChange.to)) {
    const { from, to } = kindChange;
    const isOwn = entry.kind === from || entry.kind === to;
    if (isOwn) statements[0] = { ...own, entry: { ...entry, kind: to }, marks: own.marks || MARK.change };
    statements.unshift({ ...mention(from, isOwn ? entry.date : null, 'D'), becomes: to });
  }
  if (searchReportDate) statements.push(mention('A3', searchReportDate));
  if (record.deletesKind && KIND.test(record.deletesKind)) statements.push(mention(record.deletesKind, null, 'D'));
  return statements;
}

export function copyBehind({ exception, searchable }: Entry, facsimile = false): number {
  const whole = facsimile || Boolean(searchable?.description.length);
  if (exception === 'C') return whole ? COPY.damagedWhole : COPY.damagedSummary;
  if (exception) return COPY.none;
  return whole ? COPY.whole : COPY.summary;
}

function filing({ office, number, date }: Filing): Filing {
  return { office: OFFICE.test(office) ? office : '', number: oneLine(number), date };
}

function languages(codes: string[]): string[] {
  const known = codes.map((code) => (/^[a-z]{2}$/.test(code) ? code : ''));
  return known.length > 1 ? [...new Set(known)] : known;
}
