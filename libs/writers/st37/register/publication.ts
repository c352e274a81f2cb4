import type { SearchableText } from '../../../model/document/facts.ts';
import { groupBy } from '../../../model/group.ts';
import type { Entry } from '../entry.ts';
import { COPY, isMarked, MARK, NO_TEXT, type Statement } from './statement.ts';

/** One entry of the merged list. */
export interface Merged extends Statement {
  /** What the first authority file said of it, if that was the earliest statement. */
  original?: Entry;
  /** The statements that went into it, earliest first, less those that were too damaged to be believed. */
  sources: Statement[];
}

/** A document may be corrected more than once, each time under the same number and kind (ST.50). */
const CORRECTION = /^[A-Z][89]$/;

/**
 * The rules by which updates are applied, for authority files and collections alike. Takes the statements about one
 * office and number, earliest first, and gives its entries in order of kind and date.
 */
export function mergeNumber(statements: Statement[]): Merged[] {
  const kinds = [...groupBy(followKinds(statements), ({ entry }) => entry.kind)].sort(([a], [b]) => (a < b ? -1 : 1));
  return kinds.flatMap(([, ofKind]) => {
    if (ofKind.length === 1) return ofKind.map(first);
    const publication = new Publication();
    for (const statement of ofKind) publication.add(statement);
    return publication.take();
  });
}

/** A publication that is given another kind takes its past with it, and leaves the old kind deleted (EBD 7.1). */
function followKinds(statements: Statement[]): Statement[] {
  let followed: Statement[] = [];
  for (const statement of statements) {
    const { becomes, entry } = statement;
    if (!becomes) {
      followed.push(statement);
      continue;
    }
    const past = followed.filter((earlier) => earlier.entry.kind === entry.kind && !earlier.becomes);
    const date = entry.date ?? past.findLast((earlier) => earlier.entry.date)?.entry.date ?? null;
    followed = followed.flatMap((earlier) => {
      if (!past.includes(earlier)) return [earlier];
      const moved = { ...earlier, entry: { ...earlier.entry, kind: becomes }, file: 0 };
      return earlier.file > 0 ? [earlier, moved] : [moved];
    });
    if (past.length > 0 || date) followed.push({ ...statement, entry: { ...entry, date } });
  }
  return followed;
}

/**
 * Merges the statements about one office, number and kind, earliest first. They are about one publication, whose
 * date a later one may correct, unless an authority file lists several dates or the kind is that of a correction.
 */
class Publication {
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
    this.#pending.set(date, twin ? supersede(first(twin), statement) : statement);
  }

  /** The entries in order of date. */
  take(): Merged[] {
    this.#settle();
    const merged = [...this.#held].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, held]) => held);
    for (const { entry, file, sources } of merged) {
      if (entry.exception === 'D' && file === 0 && sources.length > 1) entry.searchable = NO_TEXT;
    }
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

export function first(statement: Statement): Merged {
  const { entry, copy, made, file } = statement;
  return { entry, copy, made, file, original: file === 1 ? entry : undefined, sources: [statement] };
}

/** The later statement wins, but what it lacks is not lost, and a poorer copy does not spoil a better one. */
function supersede(earlier: Merged, later: Statement): Merged {
  const { made, file } = later;
  const sources = [...earlier.sources, later];
  const wasDeleted = earlier.entry.exception === 'D';
  if (isMarked(later, MARK.mention)) {
    const exception = later.entry.exception ?? (wasDeleted ? undefined : earlier.entry.exception);
    const entry = { ...earlier.entry, date: later.entry.date ?? earlier.entry.date, exception };
    return { ...earlier, entry, copy: exception === 'D' ? COPY.none : earlier.copy, made, file, sources };
  }

  const listed = file > 0;
  // EBD goes on reporting the application of a deleted publication (6.2.10).
  const staysDeleted = wasDeleted && isMarked(later, MARK.change) && later.copy < COPY.damagedWhole;
  const keepsCopy = staysDeleted || (!listed && later.copy !== COPY.none && later.copy < earlier.copy);
  const distrusted = keepsCopy && later.entry.exception === 'C';
  const [winner, loser] = distrusted ? [earlier.entry, later.entry] : [later.entry, earlier.entry];
  const { entry, copy } = keepsCopy ? earlier : later;
  const losesPriorities = !distrusted && isMarked(later, MARK.noPriorities);
  // Damaged text counts only for as long as the publication is known as damaged.
  const isMended = earlier.entry.exception === 'C' && entry.exception !== 'C';
  const sound = sources.filter((source) => source.entry.exception !== 'C');
  let searchable = union(earlier.entry.searchable, later.entry.searchable);
  if (listed || distrusted) searchable = winner.searchable ?? loser.searchable;
  else if (isMarked(later, MARK.noText)) searchable = NO_TEXT;
  else if (isMended) searchable = sound.map((source) => source.entry.searchable).reduce(union, undefined);
  return {
    entry: {
      ...winner,
      date: (isMarked(later, MARK.part) && earlier.entry.date) || (winner.date ?? loser.date),
      exception: entry.exception,
      application: winner.application ?? loser.application,
      priorities: winner.priorities ?? (losesPriorities || distrusted ? undefined : loser.priorities),
      searchable,
    },
    copy,
    made,
    file,
    original: earlier.original,
    sources: distrusted ? earlier.sources : sources,
  };
}

/** A document has one description, and abstracts and claims in any number of languages. */
function union(a?: SearchableText, b?: SearchableText): SearchableText | undefined {
  if (!a || !b) return a ?? b;
  return {
    abstract: [...new Set([...a.abstract, ...b.abstract])],
    description: b.description.length > 0 ? b.description : a.description,
    claims: [...new Set([...a.claims, ...b.claims])],
  };
}
