import type { SearchableText } from '../../../model/document/facts.ts';
import type { Entry } from '../entry.ts';
import { COPY, type Statement } from './statement.ts';

/** One entry of the merged list. */
export interface Merged extends Statement {
  /** What the first authority file said of it, if that was the earliest statement. */
  original?: Entry;
}

/** A document may be corrected more than once, each time under the same number and kind (ST.50). */
const CORRECTION = /^[A-Z][89]$/;

/**
 * Merges the statements about one office, number and kind, earliest first. They are about one publication, whose
 * date a later one may correct, unless an authority file lists several dates or the kind is that of a correction.
 */
export class Publication {
  /** By date. */
  readonly #held = new Map<string, Merged>();
  /** The statements of one authority file, or of one record, which take effect together. */
  readonly #pending = new Map<string, Statement>();
  #pendingFile = 0;

  add(statement: Statement): void {
    if (statement.file === 0 || statement.file !== this.#pendingFile) this.#settle();
    this.#pendingFile = statement.file;
    const date = statement.entry.date ?? '';
    const twin = this.#pending.get(date);
    this.#pending.set(date, twin ? supersede(twin, statement) : statement);
  }

  /** The entries in order of date. It is then ready for the next publication. */
  take(): Merged[] {
    this.#settle();
    const merged = [...this.#held].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, held]) => held);
    this.#held.clear();
    return merged;
  }

  #settle(): void {
    const alone = this.#pending.size === 1;
    for (const [date, statement] of this.#pending) {
      const earlier = this.#held.get(date) ?? (alone ? this.#redated(statement.entry) : undefined);
      if (earlier) this.#held.delete(earlier.entry.date ?? '');
      const merged = earlier ? supersede(earlier, statement) : first(statement);
      this.#held.set(merged.entry.date ?? '', merged);
    }
    this.#pending.clear();
  }

  /** The held entry that a lone statement with another date is about. */
  #redated({ kind, date }: Entry): Merged | undefined {
    const [held] = this.#held.values();
    if (!date) return held;
    return this.#held.size === 1 && !CORRECTION.test(kind) ? held : this.#held.get('');
  }
}

export function first({ entry, copy, made, file }: Statement): Merged {
  return { entry, copy, made, file, original: file === 1 ? entry : undefined };
}

/** The later statement wins, but what it lacks is not lost, and a poorer copy does not spoil a better one. */
function supersede(earlier: Merged, later: Statement): Merged {
  const listed = later.file > 0;
  const keepsCopy = !listed && later.copy !== COPY.none && later.copy < earlier.copy;
  const distrusted = keepsCopy && later.entry.exception === 'C';
  const [winner, loser] = distrusted ? [earlier.entry, later.entry] : [later.entry, earlier.entry];
  const { entry, copy } = keepsCopy ? earlier : later;
  return {
    entry: {
      ...winner,
      date: winner.date ?? loser.date,
      exception: entry.exception,
      application: winner.application ?? loser.application,
      priorities: winner.priorities ?? loser.priorities,
      searchable: listed
        ? (winner.searchable ?? loser.searchable)
        : union(earlier.entry.searchable, later.entry.searchable),
    },
    copy,
    made: later.made,
    file: later.file,
    original: earlier.original,
  };
}

function union(a?: SearchableText, b?: SearchableText): SearchableText | undefined {
  if (!a || !b) return a ?? b;
  return {
    abstract: [...new Set([...a.abstract, ...b.abstract])],
    description: [...new Set([...a.description, ...b.description])],
    claims: [...new Set([...a.claims, ...b.claims])],
  };
}
