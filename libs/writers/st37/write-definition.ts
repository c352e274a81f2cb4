// The definition file (Annex I), which goes with the text form. The XML forms hold their own.
import type { Coverage, Definition } from './definition.ts';
import { defuse } from './write-text.ts';

const UPDATE_MEANINGS = {
  full: 'every publication is listed',
  incremental: 'only publications that are new since the last update are listed',
  differential: 'only publications that are new or have changed since the last update are listed',
};

/** Describes the files of one office, which share all of their definition but the coverage. */
export function definitionText(
  { office, date, update, comments, kinds, exceptions }: Definition,
  files: { name: string; coverage: Coverage }[],
): string {
  const coverages = files.map(({ coverage }) => coverage);
  const days = coverages.flatMap(({ dates }) => (dates ? [dates.start, dates.end] : [])).sort();
  const mostRecent = coverages.findLast(({ dates }) => dates && dates.end === days.at(-1))?.dates;
  const codes = coverages.flatMap((coverage) => coverage.exceptions(exceptions));
  const meanings = new Map<string, string>(codes.map(({ code, meaning }) => [code, meaning]));
  const given = (has: boolean): string => (has ? 'given where known' : 'not given');
  const sections: Record<string, string[]> = {
    Files: files.map(({ name, coverage }) => `${name}: ${coverage.total} entries`),
    'Date of production': [date],
    Update: [`${update}: ${UPDATE_MEANINGS[update]}`],
    'Data coverage': mostRecent
      ? [
          `Published from ${days[0]} to ${mostRecent.end}`,
          `Most recent document: ${office} ${mostRecent.mostRecentNumber} of ${mostRecent.end}`,
        ]
      : ['No entry has a publication date'],
    'Entries by kind code (WIPO ST.16)': table(
      coverages.flatMap((coverage) => coverage.kinds()),
      kinds,
    ),
    'Entries by year of publication': table(coverages.flatMap((coverage) => coverage.years())),
    'Entries by exception code': table(
      codes.map(({ code, total }) => [code, total]),
      meanings,
    ),
    'Optional elements': [
      `Applications: ${given(coverages.some(({ hasApplications }) => hasApplications))}`,
      'Priorities: not given',
      `Searchable abstract, description and claims: ${given(coverages.some(({ hasSearchable }) => hasSearchable))}`,
    ],
    Numbering: ['Publication numbers have no separators. Application numbers are as their source gives them.'],
    Remarks: [...comments].map(defuse),
  };
  const body = Object.entries(sections)
    .filter(([, lines]) => lines.length > 0)
    .flatMap(([title, lines]) => ['', `${title}:`, ...lines.map((line) => `  ${line}`)]);
  return `${[`Definition file for the authority file of ${office} (WIPO ST.37 version 3.0)`, ...body].join('\r\n')}\r\n`;
}

function table(counts: [string, number][], meanings?: Map<string, string>): string[] {
  const totals = new Map<string, number>();
  for (const [key, count] of counts) totals.set(key, (totals.get(key) ?? 0) + count);
  return [...totals]
    .map(([key, total]) => `${key.padEnd(4)} ${`${total}`.padStart(10)}  ${defuse(meanings?.get(key) ?? '')}`.trimEnd())
    .sort();
}
