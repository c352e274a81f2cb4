// What is searchable in an index entry. Each column gives a list of values, and a value is words separated by spaces.
import type { Filing } from '../../model/document/facts.ts';
import { nationalClass } from '../../model/publication/classes.ts';
import { standardNumber } from '../../model/publication/number.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import { codeOf, wordsOf } from './words.ts';

type Values = (record: DocumentRecord) => string[];

const LANGUAGES_WITH_A_COLUMN = ['en', 'fr', 'de', 'es'];
/** ST.40 Appendix H pads numbers to this many places. */
const NUMBER_PLACES = 8;

export const unpadded = (number: string): string =>
  /^[1-9]/.test(number) ? number : number.replace(/^([a-z]*)0+(?=\d)/, '$1');

/** `G01V 1/38`, `G01V001:38` and `g01v 1/38` are all `g01v1/38`. */
export function symbolOf(text: string): string {
  const symbol = text.slice(0, 30).toLowerCase().replace(':', '/');
  return symbol.replace(/[^a-z\d/*?]/g, '').replace(/^([a-z]\d\d[a-z])0+(?=\d)/, '$1');
}

/** `ep0484564.a1`, once for each way of padding it, so that `0484*`, `484*` and `00484*` all find it. */
function numberForms(office: string, number: string, kind = ''): string {
  const printed = codeOf(number);
  const [bare, padded] = [unpadded(printed), printed.padStart(NUMBER_PLACES, '0')];
  const [before, after] = [codeOf(office), codeOf(kind)];
  const form = (digits: string): string => `${before}${digits}.${after}`;
  return form(printed) + (bare === printed ? '' : ` ${form(bare)}`) + (padded === printed ? '' : ` ${form(padded)}`);
}

/** A source may spell its own number otherwise than the standard way, which is what a printed number is parsed to. */
function publicationForms({ office, number, kind }: DocumentRecord): string {
  const spellings = new Set([number, standardNumber({ office, number, kind }) ?? number]);
  return [...spellings].map((spelling) => numberForms(office, spelling, kind)).join(' ');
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

/** As the source writes it and as it is printed: `029/040500` and `29/40.5`. */
const classForms = (office: string, symbol: string): string =>
  [...new Set([codeOf(symbol), codeOf(nationalClass(office, symbol))])].join(' ');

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
  number: (record) => [publicationForms(record)],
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
  nationalClass: ({ office, nationalClasses = [] }) => nationalClasses.map((symbol) => classForms(office, symbol)),
  englishTitle: titlesIn((lang) => lang === 'en'),
  frenchTitle: titlesIn((lang) => lang === 'fr'),
  germanTitle: titlesIn((lang) => lang === 'de'),
  spanishTitle: titlesIn((lang) => lang === 'es'),
  otherTitle: titlesIn((lang) => !LANGUAGES_WITH_A_COLUMN.includes(lang)),
  applicant: ({ applicants = [] }) => applicants.map(wordsOf),
  inventor: ({ inventors = [] }) => inventors.map(wordsOf),
  representative: ({ representatives = [] }) => representatives.map(wordsOf),
  language: ({ language = '' }) => [codeOf(language)],
  state: ({ designatedStates = '' }) => [wordsOf(designatedStates)],
  status: ({ status }) => [status],
  code: ({ diagnostics }) => [...new Set(diagnostics.map(({ code }) => code))].map(codeOf),
} satisfies Record<string, Values>;

/** The columns that are read from a document's XML, and not from its index entry: see paragraphs.ts. */
export const SECTIONS = ['abstract', 'description', 'claims', 'other'] as const;

export type Section = (typeof SECTIONS)[number];
export type Column = keyof typeof COLUMNS | Section;

export const isSection = (column: Column): boolean => SECTIONS.includes(column as Section);

export const TITLES: Column[] = ['englishTitle', 'frenchTitle', 'germanTitle', 'spanishTitle', 'otherTitle'];
/** The columns in which a phrase can be searched for. */
export const TEXT_COLUMNS: Set<Column> = new Set([...TITLES, 'applicant', 'inventor', 'representative', ...SECTIONS]);
/** The columns whose values are nearly all distinct. Each starts with an office, which a query may leave out. */
export const NUMBER_COLUMNS: Set<Column> = new Set(['number', 'application', 'priority', 'priorityData']);
