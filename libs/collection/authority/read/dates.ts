import { isoDate } from '../../../model/document/date.ts';
import { AuthorityFileError, invalid, quoted } from './errors.ts';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const TIME = /(?:[T ]+\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M)?)?(?: ?(?:Z|UTC|[+-]\d\d:\d\d))?$/i;

/** The spellings that can be read only one way. Dots are used only where the day comes first. */
const SPELLINGS = [
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?:[.,]0+)?$/,
  /^(?<year>\d{4})(?:[-/.年] ?(?<month>\d\d?)(?:[-/.月] ?(?<day>\d\d?)[.日]?)?)?$/,
  /^(?<day>\d\d?)\. ?(?<month>\d\d?)\. ?(?<year>\d{4})$/,
  /^(?<day>\d\d?)\.?[- ](?<month>[a-z]{3,9})\.?[- ](?<year>\d{4})$/i,
  /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})$/i,
];
const EITHER_ORDER = /^(\d\d?)[-/](\d\d?)[-/](\d{4})$/;

/** A date as `YYYY-MM-DD`, or null for one that names no day, such as `19380900`: none is made up for it. */
export function readDate(value: string, line: number, order?: DateOrder): string | null {
  const text = value.length > 40 ? '' : value.replace(TIME, '');
  const parts = SPELLINGS.map((spelling) => spelling.exec(text)?.groups).find(Boolean) ?? inOrder(text, line, order);
  if (!parts) throw invalid(line, `${quoted(value)} ${whyNoDate(text)}. Write dates as YYYY-MM-DD`);
  const { year = '', month = '0', day = '0' } = parts;
  const monthNumber = /^\d/.test(month) ? +month : MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  if (+day === 0 && monthNumber <= 12) return null;
  const date = isoDate(`${year}${`${monthNumber}`.padStart(2, '0')}${day.padStart(2, '0')}`);
  if (!date) throw invalid(line, `${quoted(value)} is not a day of the calendar`);
  return date;
}

function inOrder(text: string, line: number, order?: DateOrder): Record<string, string> | undefined {
  const [, first, second, year] = EITHER_ORDER.exec(text) ?? [];
  if (!first || !second || !year) return undefined;
  if (!order && +first <= 12 && +second <= 12 && +first !== +second) {
    const remedy = 'Write dates as YYYY-MM-DD, or give the date order (--date-order dmy or mdy).';
    const cause = `the date ${quoted(text)} is ambiguous, since the day or the month may come first. ${remedy}`;
    throw new AuthorityFileError('ambiguous-date', line, cause);
  }
  const dayFirst = order ? order === 'dmy' : +first > 12;
  return dayFirst ? { year, month: second, day: first } : { year, month: first, day: second };
}

function whyNoDate(text: string): string {
  if (/^\d{5}(?:[.,]\d+)?$/.test(text)) return "looks like a spreadsheet's count of days, not a date";
  if (/^\d\d?[-/. ]\w{1,9}[-/. ]\d\d$/.test(text)) return 'is an ambiguous date, since its year has only two digits';
  return 'is not a date';
}
