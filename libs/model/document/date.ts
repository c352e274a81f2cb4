const DAYS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** `YYYYMMDD` as `YYYY-MM-DD`, or null unless it is a day of the calendar: `19380900` gets no day made up for it. */
export function isoDate(digits: string): string | null {
  if (!/^[12]\d{7}$/.test(digits)) return null;
  const [year, month, day] = [digits.slice(0, 4), digits.slice(4, 6), digits.slice(6)];
  const leap = +year % 4 === 0 && (+year % 100 !== 0 || +year % 400 === 0);
  const last = +month === 2 && !leap ? 28 : (DAYS[+month - 1] ?? 0);
  return +day >= 1 && +day <= last ? `${year}-${month}-${day}` : null;
}
