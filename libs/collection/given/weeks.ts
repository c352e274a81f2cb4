// The EPO's bibliographic data and the USPTO's files come once a week, so a week between two others can be missed.
import type { DocumentRecord } from '../../model/result/format.ts';
import type { Medium, MissingWeeks } from '../format.ts';

const DAY_MS = 86_400_000;
const WEEK_MS = 7 * DAY_MS;
/** The first of January 1970 was a Thursday, and a week belongs to the year of its Thursday (ISO 8601). */
const weekOf = (date: string): number => Math.round(Date.parse(date) / WEEK_MS);
const dayAt = (time: number): string => new Date(time).toISOString().slice(0, 10);

function bulletinNumber(week: number): string {
  const year = new Date(week * WEEK_MS).getUTCFullYear();
  const number = Math.floor((week * WEEK_MS - Date.UTC(year, 0, 1)) / WEEK_MS) + 1;
  return `${year}${String(number).padStart(2, '0')}`;
}

/** The office whose weekly data a record belongs to. The EPO's full text is a series of its own. */
export function weeklyOffice({ form, office, application, searchable }: DocumentRecord): string | undefined {
  if (form !== 'text') return undefined;
  if (office === 'US') return office;
  const isEpo = office === 'EP' || application?.office === 'EP';
  return isEpo && !searchable?.description.length ? 'EP' : undefined;
}

/** A hole of up to so many weeks counts between any two. */
const SHORT_HOLE_WEEKS = 2;
/** In a series, a longer hole counts if it is at most so many times the weeks that are held on each side of it. */
const HOLE_PER_WEEK_HELD = 4;

/** Among scattered publications a few weeks adjoin by chance. In a series, at least half of them do. */
function isWeeklySeries(days: string[]): boolean {
  const weeks = new Set(days.map(weekOf));
  const adjoining = [...weeks].filter((week) => weeks.has(week - 1) || weeks.has(week + 1));
  return 2 * adjoining.length >= weeks.size;
}

/** One record and a later change to it are no weekly series, nor is a series prolonged by one late change. */
function isMissing(hole: number, days: string[], daysBefore: number): boolean {
  if (hole <= SHORT_HOLE_WEEKS) return hole > 0;
  return isWeeklySeries(days) && hole <= HOLE_PER_WEEK_HELD * Math.min(daysBefore, days.length - daysBefore);
}

export function missingWeeks(media: Medium[]): MissingWeeks[] {
  const offices = [...new Set(media.flatMap(({ weeks }) => Object.keys(weeks)))].sort();
  return offices.flatMap((office) => {
    const days = [...new Set(media.flatMap(({ weeks }) => weeks[office] ?? []))].sort();
    return days.slice(1).flatMap((next, index) => {
      const held = days[index] as string;
      const count = weekOf(next) - weekOf(held) - 1;
      if (!isMissing(count, days, index + 1)) return [];
      const [from, to] = [weekOf(held) + 1, weekOf(next) - 1].map(bulletinNumber) as [string, string];
      const [fromDate, toDate] = [dayAt(Date.parse(held) + WEEK_MS), dayAt(Date.parse(held) + count * WEEK_MS)];
      return [{ office, from, to, fromDate, toDate, count }];
    });
  });
}
