import { type DateOrder, readWrittenDate } from '../../../model/document/written-date.ts';
import { AuthorityFileError, invalid, quoted } from './errors.ts';

/** A date as `YYYY-MM-DD`, or null for one that names no day, such as `19380900`: none is made up for it. */
export function readDate(value: string, line: number, order?: DateOrder): string | null {
  const read = readWrittenDate(value, order);
  if ('date' in read) return read.date;
  if (!read.needsOrder) throw invalid(line, `${quoted(value)} ${read.fault}`);
  const remedy = 'Write dates as YYYY-MM-DD, or give the date order: dmy for the day first, mdy for the month first.';
  throw new AuthorityFileError('ambiguous-date', line, `the date ${quoted(value)} ${read.fault}. ${remedy}`);
}
