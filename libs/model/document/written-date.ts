// Dates as people and spreadsheets write them.
import { isoDate } from './date.ts';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** `date` is null for one that names no day, such as `19380900`. `fault` completes a sentence about the value. */
export type ReadDate = { date: string | null } | { fault: string; needsOrder?: true };

/** In English, German and French. */
const MONTHS = [
  'january february march april may june july august september october november december',
  'januar februar märz april mai juni juli august september oktober november dezember',
  'janvier février mars avril mai juin juillet août septembre octobre novembre décembre',
].flatMap((names) => names.split(' '));
const TIME = /(?:[T ]+\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M)?)?(?: ?(?:Z|UTC|[+-]\d\d:\d\d))?$/i;

/** The spellings that can be read only one way. Dots are used only where the day comes first. */
const SPELLINGS = [
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?:[.,]0+)?$/,
  /^(?<year>\d{4})(?:[-/.年] ?(?<month>\d\d?)(?:[-/.月] ?(?<day>\d\d?)[.日]?)?)?$/,
  /^(?<day>\d\d?)\. ?(?<month>\d\d?)\. ?(?<year>\d{4})$/,
  /^(?<day>\d\d?)(?:\.|er)?[- ](?<month>[a-zäéû]{3,9})\.?[- ](?<year>\d{4})$/i,
  /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})$/i,
];
const EITHER_ORDER = /^(\d\d?)[-/](\d\d?)[-/](\d{4})$/;

const withoutTime = (value: string): string => (value.length > 40 ? '' : value.replace(TIME, ''));

/** The order that a date such as `25/12/1985` must be in. Undefined if it may be in either, or is of another form. */
export function orderShownBy(value: string): DateOrder | undefined {
  const [, first = 0, second = 0] = EITHER_ORDER.exec(withoutTime(value)) ?? [];
  return +first > 12 ? 'dmy' : +second > 12 ? 'mdy' : undefined;
}

export function readWrittenDate(value: string, order?: DateOrder): ReadDate {
  const text = withoutTime(value);
  const [, first = '', second = '', year] = EITHER_ORDER.exec(text) ?? [];
  if (!year) {
    const parts = SPELLINGS.map((spelling) => spelling.exec(text)?.groups).find(Boolean);
    return parts ? dateOf(parts) : { fault: `${whyNoDate(text)}. Write dates as YYYY-MM-DD` };
  }
  const known = order ?? orderShownBy(text);
  if (!known && +first !== +second) {
    return { fault: 'is ambiguous, since the day or the month may come first', needsOrder: true };
  }
  return dateOf(known === 'dmy' ? { year, month: second, day: first } : { year, month: first, day: second });
}

function monthNamed(start: string): number {
  const months = new Set(MONTHS.flatMap((name, at) => (name.startsWith(start.toLowerCase()) ? (at % 12) + 1 : [])));
  return months.size === 1 ? ([...months][0] as number) : 0;
}

function dateOf({ year = '', month = '0', day = '0' }: Record<string, string>): ReadDate {
  const monthNumber = /^\d/.test(month) ? +month : monthNamed(month);
  if (+day === 0 && monthNumber <= 12) return { date: null };
  const date = isoDate(`${year}${`${monthNumber}`.padStart(2, '0')}${day.padStart(2, '0')}`);
  return date ? { date } : { fault: 'is not a day of the calendar' };
}

function whyNoDate(text: string): string {
  if (/^\d{5}(?:[.,]\d+)?$/.test(text)) return "looks like a spreadsheet's count of days, not a date";
  if (/^\d\d?[-/. ]\w{1,9}[-/. ]\d\d$/.test(text)) return 'is an ambiguous date, since its year has only two digits';
  return 'is not a date';
}
