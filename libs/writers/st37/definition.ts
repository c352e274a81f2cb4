// What an authority file says about itself (paragraphs 16 to 18).
import { currentCode, type Entry, EXCEPTIONS, type ExceptionCode } from './entry.ts';

export const UPDATES = ['full', 'incremental', 'differential'] as const;
export type Update = (typeof UPDATES)[number];

export const SPLITS = ['year', 'kind'] as const;
export type Split = (typeof SPLITS)[number];

/** The part of a definition that cannot be worked out from the entries. */
export interface Notes {
  update: Update;
  comments: Set<string>;
  /** The office's own words for its exception codes and kind codes. */
  exceptions: Map<string, string>;
  kinds: Map<string, string>;
}

export function emptyNotes(update: Update = 'full'): Notes {
  return { update, comments: new Set(), exceptions: new Map(), kinds: new Map() };
}

export interface Definition extends Notes {
  office: string;
  /** The day the file was produced. */
  date: string;
  split?: Split;
  coverage: Coverage;
}

/** Ranges and totals of the entries added, which must come in order. */
export class Coverage {
  total = 0;
  firstNumber = '';
  lastNumber = '';
  dates?: { start: string; end: string; mostRecentNumber: string };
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
    this.dates ??= { start: date, end: date, mostRecentNumber: number };
    if (date < this.dates.start) this.dates.start = date;
    if (date >= this.dates.end) {
      this.dates.end = date;
      this.dates.mostRecentNumber = number;
    }
  }

  kinds(): [string, number][] {
    return inOrder(this.#kinds);
  }

  years(): [string, number][] {
    return inOrder(this.#years);
  }

  /** Each code as it is written, with its total and what it means in this file. */
  exceptions(ownWords: Notes['exceptions']): { code: ExceptionCode; total: number; meaning: string }[] {
    const written = new Map<ExceptionCode, { total: number; meanings: string[] }>();
    for (const [code, total] of inOrder(this.#exceptions)) {
      const before = written.get(currentCode(code)) ?? { total: 0, meanings: [] };
      const meanings = [...before.meanings, ownWords.get(code) ?? EXCEPTIONS[code]];
      written.set(currentCode(code), { total: before.total + total, meanings });
    }
    return inOrder(written).map(([code, { total, meanings }]) => ({ code, total, meaning: meanings.join('; or: ') }));
  }
}

function count<Key>(totals: Map<Key, number>, key: Key): void {
  totals.set(key, (totals.get(key) ?? 0) + 1);
}

function inOrder<Key extends string, Value>(map: Map<Key, Value>): [Key, Value][] {
  return [...map].sort(([a], [b]) => (a < b ? -1 : 1));
}
