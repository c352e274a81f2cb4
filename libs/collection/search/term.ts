// A parsed query. It is plain data, since another thread answers it.
import type { Column } from './columns.ts';

/** Dates as digits that compare as strings: 1995 to June 1997 is `['1995', '19970699']`. */
export type Period = [from: string, to: string];

/** Words that follow one another in one value of the column, each with `*` and `?` as wildcards; or a period. */
export type Term = { column: Column; phrase: string[] } | { column: Column; period: Period };

export type Query = Term | { and: Query[] } | { or: Query[] } | { not: Query };

const partsOf = (query: { and: Query[] } | { or: Query[] }): Query[] => ('and' in query ? query.and : query.or);

export function termsOf(query: Query): Term[] {
  if ('column' in query) return [query];
  return 'not' in query ? termsOf(query.not) : partsOf(query).flatMap(termsOf);
}

/** The terms that a document is found for having, rather than for lacking. */
export function wantedTermsOf(query: Query, isWanted = true): Term[] {
  if ('column' in query) return isWanted ? [query] : [];
  if ('not' in query) return wantedTermsOf(query.not, !isWanted);
  return partsOf(query).flatMap((part) => wantedTermsOf(part, isWanted));
}
