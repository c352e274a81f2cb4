// Takes documents' records and authority files' entries to the rules for updates, and the outcome back to entries.
import type { Filing, SearchableText } from '../../../model/document/facts.ts';
import { withRecognised } from '../../../model/document/ocr.ts';
import type { DocumentRecord } from '../../../model/result/format.ts';
import { by } from '../../../model/sort/by.ts';
import { applyAll } from '../../../model/updates/apply.ts';
import { isSt16Kind } from '../../../model/updates/kinds.ts';
import { type Origin, sectionsIn, updatesOf } from '../../../model/updates/of-record.ts';
import {
  damagedSources,
  lacksPages,
  type Publication,
  searchableIn,
  sourcesOf,
} from '../../../model/updates/publication.ts';
import type { Update } from '../../../model/updates/update.ts';
import { type Entry, type ExceptionCode, NUMBER, OFFICE, oneLine, type Priority } from '../entry.ts';

/** In a check, a record comes with what its entry's `lack` is to be. */
export type AssessedRecord = DocumentRecord & Pick<Entry, 'lack'>;

/** What one document's record says. */
interface Recorded extends Pick<Entry, 'office' | 'number' | 'lack'> {
  updates: Update[];
}

/** An entry of an authority file. `stage` counts the files from 1. */
interface Listed {
  entry: Entry;
  stage: number;
}

export type Statement = Recorded | Listed;

/** One entry of the merged list. */
export interface Merged {
  entry: Entry;
  /** What the first authority file lists under its number. */
  base: Entry[];
  /** The day of its latest record since the last authority file, or empty. */
  issued: string;
  /** What went into it. An entry that needed no merging has no update. */
  sources: { update?: Update; lack?: number }[];
  lacksPages?: boolean;
}

/** None for a document that ST.37 cannot list, because it has no usable office or number. */
export function statementOf(record: AssessedRecord, origin: Origin): Recorded | undefined {
  const { office, lack } = record;
  const number = NUMBER.test(record.number) ? record.number : record.number.replace(/[^\p{L}\d]/gu, '');
  if (!OFFICE.test(office) || !NUMBER.test(number)) return undefined;
  return { office, number, lack, updates: updatesOf(record, origin) };
}

/** The entries of one office and number, in order of kind and date. The statements are in the order they were given. */
export function mergeNumber(statements: Statement[]): Merged[] {
  const base = statements.flatMap((each) => ('entry' in each && each.stage === 1 ? each.entry : []));
  const [only] = statements;
  // Most numbers of an authority file have one entry, which needs no merging.
  if (only && statements.length === 1 && 'entry' in only && only.entry.priorities?.length !== 0) {
    return [{ entry: only.entry, base, issued: '', sources: [{}] }];
  }
  const updates = statements.flatMap((each, source) =>
    'entry' in each ? listing(each, source) : each.updates.map((update) => Object.assign(update, { source })),
  );
  const merged = applyAll(updates).map(({ publication, updates }): Merged => {
    const last = updates.at(-1) as Update;
    const statement = statements[last.source] as Statement;
    const { office, number, line }: Pick<Entry, 'office' | 'number' | 'line'> =
      'entry' in statement ? statement.entry : statement;
    const isListed = updates.some(({ action }) => action === 'list');
    const days = updates.flatMap((each) => (each.stage === last.stage ? [each.issued, each.produced] : []));
    return {
      entry: { office, number, ...stated(publication, isListed), line },
      base,
      issued: days.sort().at(-1) ?? '',
      lacksPages: lacksPages(publication),
      sources: updates.map((update) => ({ update, lack: (statements[update.source] as Recorded).lack })),
    };
  });
  return merged.sort(by(({ entry }) => entry.kind));
}

/** The entries of one number's index entries in a collection. */
export function entriesOf(records: DocumentRecord[]): Entry[] {
  const statements = records.flatMap(
    (record, position) => statementOf(record, { source: 0, medium: '', position, stage: 0 }) ?? [],
  );
  return mergeNumber(statements).map(({ entry }) => entry);
}

function listing({ entry, stage }: Listed, source: number): Update {
  const { kind, date, exception, application, priorities, searchable } = entry;
  const place = { source, produced: '', issued: '', isReport: false, medium: '', position: source, stage };
  const facts = { kind, date, exception, application, priorities, sections: searchable && sectionsIn(searchable) };
  return { ...place, ...facts, action: 'list', form: 'text', isKindExact: kind !== '', images: [] };
}

/** An office may list kinds of its own. Of a document, a kind that is not ST.16's is unknown (paragraph 12). */
function stated(publication: Publication, isListed: boolean): Omit<Entry, 'office' | 'number'> {
  const { kind, date, exception, application, priorities } = publication;
  const recognised = sourcesOf(publication).findLast((update) => update.recognised)?.recognised;
  const searchable = withRecognised(searchableIn(publication), recognised);
  return {
    kind: isListed || isSt16Kind(kind) ? kind : '',
    date,
    exception: damagedSources(publication).length > 0 ? 'C' : (exception as ExceptionCode | undefined),
    application: application && writable(application),
    priorities: priorities?.length ? priorities.map(writable) : undefined,
    searchable: searchable && inKnownLanguages(searchable),
  };
}

const writable = (filing: Filing): Priority => ({
  ...filing,
  office: OFFICE.test(filing.office) ? filing.office : '',
  number: oneLine(filing.number),
});

function inKnownLanguages({ abstract, description, claims }: SearchableText): SearchableText {
  const known = (codes: string[]): string[] => [...new Set(codes.map((code) => (/^[a-z]{2}$/.test(code) ? code : '')))];
  return { abstract: known(abstract), description: known(description), claims: known(claims) };
}
