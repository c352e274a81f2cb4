// The definition file (Annex I), which goes with the text form. The XML forms hold their own.
import { type Definition, declaredIn, meaningsIn, summed } from './definition.ts';
import { defuse } from './write-text.ts';

const UPDATE_MEANINGS = {
  full: 'every publication is listed',
  incremental: 'only publications that are new since the last update are listed',
  differential: 'only publications that are new or have changed since the last update are listed',
};

export const DEFINITION_TITLE = 'Definition file for the authority file of';

/** The headings, by which the file is also read back. */
export const HEADINGS = {
  files: 'Files',
  date: 'Date of production',
  update: 'Update',
  coverage: 'Data coverage',
  kinds: 'Entries by kind code (WIPO ST.16)',
  years: 'Entries by year of publication',
  exceptions: 'Entries by exception code',
  elements: 'Optional elements',
  numbering: 'Numbering',
  documents: 'Location of the documents',
  remarks: 'Remarks',
};

/** Describes the files of one office, which share all of their definition but the coverage. */
export function definitionText(shared: Definition, files: { name: string; definition: Definition }[]): string {
  const { office, date, update, comments, kinds, declared, coverageUris, documentUris } = shared;
  const coverages = files.map(({ definition }) => definition.coverage);
  const parts = files.map(({ definition }) => declaredIn(definition));
  const days = parts.flatMap(({ period }) => (period ? [period.start, period.end] : [])).sort();
  const recent = parts.flatMap(({ mostRecent }) => mostRecent ?? []).sort((a, b) => a.date.localeCompare(b.date));
  const given = (has: boolean): string => (has ? 'given where known' : 'not given');
  const sections: Record<string, string[]> = {
    [HEADINGS.files]: files.map(({ name, definition }) => `${name}: ${definition.coverage.total} entries`),
    [HEADINGS.date]: [date],
    [HEADINGS.update]: [`${update}: ${UPDATE_MEANINGS[update]}`],
    [HEADINGS.coverage]: [
      days.length > 0 ? `Published from ${days[0]} to ${days.at(-1)}` : 'No entry has a publication date',
      ...recent.slice(-1).map(({ number, date }) => `Most recent document: ${office} ${defuse(number)} of ${date}`),
      ...(declared?.numbers ?? []).map(({ first, last, period }) =>
        defuse(`Numbers ${first} to ${last}${period ? `, published from ${period.start} to ${period.end}` : ''}`),
      ),
      ...[...coverageUris].map((uri) => `Details: ${defuse(uri)}`),
    ],
    [HEADINGS.kinds]: table(
      parts.flatMap((part) => part.kinds),
      kinds,
    ),
    [HEADINGS.years]: table(parts.flatMap((part) => part.years)),
    [HEADINGS.exceptions]: table(
      parts.flatMap((part) => part.exceptions),
      new Map(files.flatMap(({ definition }) => meaningsIn(definition))),
    ),
    [HEADINGS.elements]: [
      `Applications: ${given(coverages.some(({ hasApplications }) => hasApplications))}`,
      'Priorities: not given',
      `Searchable abstract, description and claims: ${given(coverages.some(({ hasSearchable }) => hasSearchable))}`,
    ],
    [HEADINGS.numbering]: [
      'Publication numbers have no separators. Application numbers are as their source gives them.',
    ],
    [HEADINGS.documents]: [...documentUris].map(defuse),
    [HEADINGS.remarks]: [...comments].map(defuse),
  };
  const body = Object.entries(sections)
    .filter(([, lines]) => lines.length > 0)
    .flatMap(([title, lines]) => ['', `${title}:`, ...lines.map((line) => `  ${line}`)]);
  return `${[`${DEFINITION_TITLE} ${office} (WIPO ST.37 version 3.0)`, ...body].join('\r\n')}\r\n`;
}

/** A code that is described but not used has a total of 0. */
function table(totals: [string, number][], meanings = new Map<string, string>()): string[] {
  return summed([...totals, ...[...meanings.keys()].map((key): [string, number] => [key, 0])]).map(([key, total]) =>
    `${key.padEnd(4)} ${`${total}`.padStart(10)}  ${defuse(meanings.get(key) ?? '')}`.trimEnd(),
  );
}
