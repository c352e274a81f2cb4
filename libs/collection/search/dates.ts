import { isoDate } from '../../model/document/date.ts';
import type { Period } from './term.ts';
import { badQuery } from './words.ts';

/** Appendix H writes years with two digits. Those from this one on are taken as 19YY. */
const CENTURY_PIVOT = '50';

/** A year as YYYY, a month as YYYYMM, or a day as YYYYMMDD. */
function digitsOf(text: string): string {
  const full = /^\d{6}$/.test(text) ? (text >= CENTURY_PIVOT ? '19' : '20') + text : text;
  const digits = /^(?:\d{8}|\d{4}(?:-\d\d){0,2})$/.test(full) ? full.replaceAll('-', '') : '';
  if (digits && isoDate(digits + '0101'.slice(digits.length - 4))) return digits;
  throw badQuery(`"${text}" is not a date. Write 1995, 1995-05, 1995-05-24, 19950524 or 950524.`);
}

/** One year, month or day, or `first..last`, where either end may be left out. */
export function periodOf(text: string): Period {
  const [first = '', last = first, ...more] = text.split('..');
  if (more.length > 0 || first + last === '') throw badQuery(`"${text}" is not a period. Write 1995..1997-06.`);
  const from = first && digitsOf(first);
  const to = (last && digitsOf(last)).padEnd(8, '9');
  if (from > to) throw badQuery(`The period from ${first} to ${last} ends before it starts.`);
  return [from, to];
}
