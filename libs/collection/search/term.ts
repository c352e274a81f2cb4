// What a query comes down to. It is plain data, since another thread answers it.
import type { Column } from './columns.ts';

/** The digits with which the first day starts, and the last day padded with nines. */
export type Period = [from: string, to: string];

/** Words that follow one another in one value of the column, each with `*` and `?` as wildcards; or a period. */
export type Term = { column: Column; phrase: string[] } | { column: Column; period: Period };

export type Query = Term | { and: Query[] } | { or: Query[] } | { not: Query };

export function usesColumn(query: Query, column: Column): boolean {
  if ('column' in query) return query.column === column;
  if ('not' in query) return usesColumn(query.not, column);
  return ('and' in query ? query.and : query.or).some((part) => usesColumn(part, column));
}
