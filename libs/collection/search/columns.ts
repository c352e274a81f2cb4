// What the index keeps of a document: for each column, values made of words that are separated by spaces.
import type { Filing } from '../../model/document/facts.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import { codeOf, wordsOf } from './words.ts';

type Values = (record: DocumentRecord) => string[];

const OWN_COLUMN = ['en', 'fr', 'de', 'es'];
/** ST.40 Appendix H pads numbers to this many places. */
const NUMBER_PLACES = 8;

export const unpadded = (number: string): string =>
  /^[1-9]/.test(number) ? number : number.replace(/^([a-z]*)0+(?=\d)/, '$1');

/** `G01V 1/38`, `G01V001:38` and `g01v 1/38` are all `g01v1/38`. */
export function symbolOf(text: string): string {
  const symbol = text.slice(0, 30).toLowerCase().replace(':', '/');
  return symbol.replace(/[^a-z\d/*?]/g, '').replace(/^([a-z]\d\d[a-z])0+(?=\d)/, '$1');
}

/** `ep0484564.a1`, in each padding with which a truncated number may start. */
function numberForms(office: string, number: string, kind = ''): string {
  const printed = codeOf(number);
  const [bare, padded] = [unpadded(printed), printed.padStart(NUMBER_PLACES, '0')];
  const [before, after] = [codeOf(office), codeOf(kind)];
  const form = (digits: string): string => `${before}${digits}.${after}`;
  return form(printed) + (bare === printed ? '' : ` ${form(bare)}`) + (padded === printed ? '' : ` ${form(padded)}`);
}

/** A check digit is no part of a number, but people copy it with the rest. */
function filingForms({ office, number }: Filing): string {
  const forms = numberForms(office, number);
  return /\.\w$/.test(number) ? `${forms} ${numberForms(office, number.slice(0, -2))}` : forms;
}

/** Appendix H's year, office and number in one: `89de3901234.` */
function priorityForms({ office, number, date }: Filing): string {
  return date ? filingForms({ office: date.slice(2, 4) + office, number, date }) : '';
}

/** US applications pad a class that is printed `29/40.5` to `029/040500`. */
function classForms(symbol: string): string {
  const [, main, subclass, decimals = ''] = /^(\d{3})\/(\d{3})(\d{3})$/.exec(symbol) ?? [];
  return codeOf(symbol) + (main ? ` ${Number(main)}${Number(subclass)}${decimals.replace(/0+$/, '')}` : '');
}

/** The year, the month and the day: `1995 199505 19950524`. */
function dateForms(date?: string | null): string {
  if (!date) return '';
  const year = date.slice(0, 4);
  const month = year + date.slice(5, 7);
  return `${year} ${month} ${month}${date.slice(8)}`;
}

const titlesIn =
  (wanted: (lang: string) => boolean): Values =>
  ({ titles = [] }) =>
    titles.filter(({ lang }) => wanted(lang)).map(({ text }) => wordsOf(text));

export const COLUMNS = {
  number: ({ office, number, kind }) => [numberForms(office, number, kind)],
  kind: ({ kind }) => [codeOf(kind)],
  office: ({ office }) => [codeOf(office)],
  published: ({ publicationDate }) => [dateForms(publicationDate)],
  application: ({ application }) => (application ? [filingForms(application)] : []),
  filed: ({ application }) => [dateForms(application?.date)],
  priority: ({ priorities = [] }) => priorities.map(filingForms),
  priorityDate: ({ priorities = [] }) => priorities.map(({ date }) => dateForms(date)),
  priorityOffice: ({ priorities = [] }) => priorities.map(({ office }) => codeOf(office)),
  priorityData: ({ priorities = [] }) => priorities.map(priorityForms),
  ipc: ({ ipc = [] }) => ipc.map(symbolOf).filter((symbol) => /^[a-z]/.test(symbol)),
  nationalClass: ({ nationalClasses = [] }) => nationalClasses.map(classForms),
  englishTitle: titlesIn((lang) => lang === 'en'),
  frenchTitle: titlesIn((lang) => lang === 'fr'),
  germanTitle: titlesIn((lang) => lang === 'de'),
  spanishTitle: titlesIn((lang) => lang === 'es'),
  otherTitle: titlesIn((lang) => !OWN_COLUMN.includes(lang)),
  applicant: ({ applicants = [] }) => applicants.map(wordsOf),
  inventor: ({ inventors = [] }) => inventors.map(wordsOf),
  representative: ({ representatives = [] }) => representatives.map(wordsOf),
  language: ({ language = '' }) => [codeOf(language)],
  state: ({ designatedStates = '' }) => [wordsOf(designatedStates)],
  status: ({ status }) => [status],
  code: ({ diagnostics }) => [...new Set(diagnostics.map(({ code }) => code))].map(codeOf),
} satisfies Record<string, Values>;

/** The abstract is not in the record. */
export type Column = keyof typeof COLUMNS | 'abstract';

export const TITLES: Column[] = ['englishTitle', 'frenchTitle', 'germanTitle', 'spanishTitle', 'otherTitle'];
/** Those in which a phrase can be looked for. */
export const TEXT_COLUMNS: Set<Column> = new Set([...TITLES, 'applicant', 'inventor', 'representative', 'abstract']);
/** Those in which nearly every document has words of its own. A query may leave out the office that they start with. */
export const NUMBER_COLUMNS: Set<Column> = new Set(['number', 'application', 'priority', 'priorityData']);
/** Those with one word at most. */
export const CODE_COLUMNS: Set<Column> = new Set(['kind', 'office', 'language', 'status']);
