// What an authority file says about itself (paragraphs 16 to 18).
import { currentCode, type Entry, EXCEPTIONS, type ExceptionCode } from './entry.ts';

export const UPDATES = ['full', 'incremental', 'differential'] as const;
export type Update = (typeof UPDATES)[number];

export const SPLITS = ['year', 'kind'] as const;
export type Split = (typeof SPLITS)[number];

export const GROUPINGS = ['date', 'publication-level', 'document-kind'] as const;
export type Grouping = (typeof GROUPINGS)[number];

export interface Period {
  start: string;
  end: string;
}

/** What a list covers, as a definition puts it. An office may leave any of it out. */
export interface Declared {
  period?: Period;
  numbers: { first: string; last: string; period?: Period }[];
  mostRecent?: { number: string; date: string };
  /** Totals of entries. */
  kinds: [kind: string, total: number][];
  years: [year: string, total: number][];
  exceptions: [code: ExceptionCode, total: number][];
}

export const nothingDeclared = (): Declared => ({ numbers: [], kinds: [], years: [], exceptions: [] });

/** The part of a definition that cannot be worked out from the entries. */
export interface Notes {
  update: Update;
  comments: Set<string>;
  /** The office's own words for its exception codes and kind codes. */
  exceptions: Map<string, string>;
  kinds: Map<string, string>;
  /** Where the office keeps its documents, and the details of its coverage. */
  documentUris: Set<string>;
  coverageUris: Set<string>;
  /** Set where the file is one of several; empty where it does not say by what they are divided. */
  grouping?: Grouping | '';
  /** The office's own statement of coverage, which is written in place of the one worked out. */
  declared?: Declared;
}

export function emptyNotes(update: Update = 'full'): Notes {
  const uris = { documentUris: new Set<string>(), coverageUris: new Set<string>() };
  return { update, comments: new Set(), exceptions: new Map(), kinds: new Map(), ...uris };
}

export interface Definition extends Notes {
  office: string;
  /** The day the file was produced. */
  date: string;
  split?: Split;
  coverage: Coverage;
}

export function groupingOf({ split, grouping }: Definition): Notes['grouping'] {
  return split ? ({ year: 'date', kind: 'document-kind' } as const)[split] : grouping;
}

/** What the office declared, completed from the entries. Version 2's codes are counted under X. */
export function declaredIn({ declared, coverage }: Pick<Definition, 'declared' | 'coverage'>): Declared {
  const found = coverage.declared();
  const own = declared ?? found;
  const either = <Item>(stated: Item[], workedOut: Item[]): Item[] => (stated.length > 0 ? stated : workedOut);
  return {
    period: own.period ?? found.period,
    numbers: either(own.numbers, found.numbers),
    mostRecent: own.mostRecent ?? found.mostRecent,
    kinds: either(own.kinds, found.kinds),
    years: either(own.years, found.years),
    exceptions: summed(either(own.exceptions, found.exceptions).map(([code, total]) => [currentCode(code), total])),
  };
}

/** The meaning of each exception code that the entries use or that the office has described. */
export function meaningsIn({ coverage, exceptions }: Definition): [code: ExceptionCode, meaning: string][] {
  const used = coverage.declared().exceptions.map(([code]) => code);
  const meanings = new Map<ExceptionCode, string>();
  for (const code of new Set([...used, ...(exceptions.keys() as Iterable<ExceptionCode>)])) {
    const both = [meanings.get(currentCode(code)), exceptions.get(code) ?? EXCEPTIONS[code]];
    meanings.set(currentCode(code), both.filter(Boolean).join('; or: '));
  }
  return inOrder(meanings);
}

/** Adds up the totals under each key. */
export function summed<Key extends string>(totals: [Key, number][]): [Key, number][] {
  const sums = new Map<Key, number>();
  for (const [key, total] of totals) sums.set(key, (sums.get(key) ?? 0) + total);
  return inOrder(sums);
}

type Dates = Period & { mostRecentNumber: string };

/** A coverage as plain data. */
export type CoverageTotals = Pick<Declared, 'kinds' | 'years' | 'exceptions'> &
  Pick<Coverage, 'total' | 'firstNumber' | 'lastNumber' | 'dates' | 'hasApplications' | 'hasSearchable'>;

/** Ranges and totals of the entries added. The range of numbers is right if they come in order. */
export class Coverage {
  total = 0;
  firstNumber = '';
  lastNumber = '';
  dates?: Dates;
  hasApplications = false;
  hasSearchable = false;
  readonly #kinds = new Map<string, number>();
  readonly #years = new Map<string, number>();
  readonly #exceptions = new Map<ExceptionCode, number>();

  add({ number, kind, date, exception, application, searchable }: Entry): void {
    this.total++;
    this.firstNumber ||= number;
    this.lastNumber = number;
    if (kind) count(this.#kinds, kind);
    if (exception) count(this.#exceptions, exception);
    if (application) this.hasApplications = true;
    if (searchable) this.hasSearchable = true;
    if (!date) return;
    count(this.#years, date.slice(0, 4));
    this.#addDates({ start: date, end: date, mostRecentNumber: number });
  }

  /** Adds the entries that another has counted, which come after its own. */
  addAll(other: CoverageTotals): void {
    this.total += other.total;
    this.firstNumber ||= other.firstNumber;
    this.lastNumber = other.lastNumber || this.lastNumber;
    this.hasApplications ||= other.hasApplications;
    this.hasSearchable ||= other.hasSearchable;
    for (const [kind, total] of other.kinds) count(this.#kinds, kind, total);
    for (const [year, total] of other.years) count(this.#years, year, total);
    for (const [code, total] of other.exceptions) count(this.#exceptions, code, total);
    if (other.dates) this.#addDates(other.dates);
  }

  #addDates({ start, end, mostRecentNumber }: Dates): void {
    this.dates ??= { start, end, mostRecentNumber };
    if (start < this.dates.start) this.dates.start = start;
    if (end < this.dates.end) return;
    this.dates.end = end;
    this.dates.mostRecentNumber = mostRecentNumber;
  }

  toJSON(): CoverageTotals {
    const { total, firstNumber, lastNumber, dates, hasApplications, hasSearchable } = this;
    const { kinds, years, exceptions } = this.declared();
    return { total, firstNumber, lastNumber, dates, hasApplications, hasSearchable, kinds, years, exceptions };
  }

  declared(): Declared {
    const { dates, firstNumber: first, lastNumber: last } = this;
    const period = dates && { start: dates.start, end: dates.end };
    return {
      period,
      numbers: period ? [{ first, last, period }] : [],
      mostRecent: dates && { number: dates.mostRecentNumber, date: dates.end },
      kinds: inOrder(this.#kinds),
      years: inOrder(this.#years),
      exceptions: inOrder(this.#exceptions),
    };
  }
}

function count<Key>(totals: Map<Key, number>, key: Key, more = 1): void {
  totals.set(key, (totals.get(key) ?? 0) + more);
}

function inOrder<Key extends string, Value>(map: Map<Key, Value>): [Key, Value][] {
  return [...map].sort(([a], [b]) => (a < b ? -1 : 1));
}
