// A parsed query. It is plain data, since another thread answers it.
import type { Column } from './columns.ts';

/** Dates as digits that compare as strings: 1995 to June 1997 is `['1995', '19970699']`. */
export type Period = [from: string, to: string];

/** Words that follow one another in one value of the column, each with `*` and `?` as wildcards; or a period. */
export type Term = { column: Column; phrase: string[] } | { column: Column; period: Period };

export type Query = Term | { and: Query[] } | { or: Query[] } | { not: Query };

export function usesColumn(query: Query, column: Column): boolean {
  if ('column' in query) return query.column === column;
  if ('not' in query) return usesColumn(query.not, column);
  return ('and' in query ? query.and : query.or).some((part) => usesColumn(part, column));
}
