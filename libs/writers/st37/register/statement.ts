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
}

const NO_TEXT: SearchableText = { abstract: [], description: [], claims: [] };

/** None for a document that ST.37 cannot list, because it has no usable office or number. */
export function recordStatements(record: DocumentRecord): Statement[] {
  const number = NUMBER.test(record.number) ? record.number : record.number.replace(/[^\p{L}\d]/gu, '');
  if (!OFFICE.test(record.office) || !NUMBER.test(number)) return [];
  const { abstract, description, claims } = record.searchable ?? NO_TEXT;
  const entry: Entry = {
    office: record.office,
    number,
    kind: KIND.test(record.kind) ? record.kind : '',
    date: record.publicationDate,
    exception: record.status === 'damaged' ? 'C' : record.exception,
    application: record.application?.number.trim() ? filing(record.application) : undefined,
    priorities: record.priorities?.length ? record.priorities.map(filing) : undefined,
    searchable: { abstract: languages(abstract), description: languages(description), claims: languages(claims) },
  };
  const copy = entry.exception === 'M' ? COPY.missing : copyBehind(entry, record.form === 'facsimile');
  const own: Statement = { entry, copy, made: record.recordDate ?? '', file: 0 };
  const kind = record.deletesKind;
  if (!kind || !KIND.test(kind)) return [own];
  const deleted: Entry = { ...entry, kind, date: null, exception: 'D', searchable: NO_TEXT };
  return [own, { ...own, entry: deleted, copy: COPY.none }];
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
