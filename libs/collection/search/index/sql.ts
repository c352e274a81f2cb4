// Answers a query in SQL. As much as possible goes to FTS5 as one expression, since it skips what a rare word rules
// out. The rest is combined step by step in temporary tables: one nested statement would overflow WebAssembly's stack.
import type { Database } from 'node-sqlite3-wasm';
import { type Column, isSection, NUMBER_COLUMNS, TEXT_COLUMNS } from '../columns.ts';
import type { Period, Query, Term } from '../term.ts';
import { isTruncated } from '../words.ts';
import { boundaryOf, TAGS } from './tokens.ts';

/** A result has two index files, so that a search of the bibliography need not wait until all its XML has been read. */
export const CONTENTS = ['bibliography', 'texts'] as const;

export type Contents = (typeof CONTENTS)[number];

/** FTS5 holds all of an expression's operands in memory at once, and a prefix takes much more than a word. */
const MAX_WEIGHT = 128;
const WEIGHT_OF_PREFIX = 10;
/** FTS5's parser has a small stack. */
const MAX_DEPTH = 12;
/** A wildcard that stands for more words or phrases than this is not written out. */
const MAX_CHOICES = 32;
/** Sorts after every character of a word. */
const LAST = '\u{10ffff}';
const EVERY_LINE = 'SELECT line FROM bibliography.documents';

/** In FTS5's syntax, which knows only whole words and prefixes. */
interface Expression {
  contents: Contents;
  text: string;
  weight: number;
  depth: number;
}

/** An expression, or a SELECT of distinct lines. */
type Matches = Expression | string;

const NO_LINE = `${EVERY_LINE} WHERE 0`;

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;
const quoted = (token: string): string => `"${token}"`;
const contentsOf = (column: Column): Contents => (isSection(column) ? 'texts' : 'bibliography');
const isPrefix = (word: string): boolean => /^[^*?]*\*$/.test(word);
const prefixOf = (column: Column, word: string): string => `${quoted(TAGS[column] + word.slice(0, -1))}*`;

function anyOf(column: Column, operands: string[]): Matches {
  if (operands.length === 0) return NO_LINE;
  const text = operands.join(' OR ');
  const prefixes = text.split('"*').length - 1;
  return { contents: contentsOf(column), text, weight: operands.length + prefixes * WEIGHT_OF_PREFIX, depth: 0 };
}

const linesOf = (contents: Contents, ids: string): string =>
  `SELECT line FROM ${contents}.documents WHERE id IN (${ids})`;

function selectOf(matches: Matches): string {
  if (typeof matches === 'string') return matches;
  const { contents, text } = matches;
  return `SELECT line FROM ${contents}.words(${literal(text)}) AS hit CROSS JOIN ${contents}.documents ON id = hit.rowid`;
}

/** Null if FTS5 cannot take them as one. */
function joined(parts: Matches[], operator: 'AND' | 'OR' | 'NOT'): Expression | null {
  const [first] = parts;
  if (typeof first !== 'object') return null;
  if (parts.length === 1) return first;
  if (!parts.every((part): part is Expression => typeof part === 'object' && part.contents === first.contents))
    return null;
  const weight = parts.reduce((sum, part) => sum + part.weight, 0);
  const depth = Math.max(...parts.map((part) => part.depth)) + 1;
  if (weight > MAX_WEIGHT || depth > MAX_DEPTH) return null;
  return { ...first, text: parts.map(({ text }) => `(${text})`).join(` ${operator} `), weight, depth };
}

/** Joins the parts that FTS5 can take as one. */
function grouped(parts: Matches[], operator: 'AND' | 'OR'): Matches[] {
  const groups: Matches[][] = [];
  for (const part of parts) {
    const group = groups.find((others) => joined([...others, part], operator));
    if (group) group.push(part);
    else groups.push([part]);
  }
  return groups.flatMap((group): Matches[] | Matches => joined(group, operator) ?? group);
}

/** The condition for the tokens that a word stands for. The plus keeps SQLite from deriving a range of its own. */
function standsFor(column: Column, word: string): string {
  const pattern = TAGS[column] + word;
  const [start = ''] = pattern.split(/[*?]/);
  return `term >= ${literal(start)} AND term < ${literal(start + LAST)} AND +term GLOB ${literal(pattern)}`;
}

const termsLike = (column: Column, word: string): string =>
  `SELECT term FROM ${contentsOf(column)}.vocabulary WHERE ${standsFor(column, word)}`;

/** For a wildcard that stands for many words. */
function byVocabulary(column: Column, word: string): string {
  const contents = contentsOf(column);
  const ids = NUMBER_COLUMNS.has(column)
    ? `SELECT doc FROM ${contents}.places WHERE ${standsFor(column, word)}`
    : `SELECT hit.rowid FROM (${termsLike(column, word)}) CROSS JOIN ${contents}.words('"' || term || '"') AS hit`;
  return linesOf(contents, ids);
}

class Matcher {
  readonly #database: Database;
  #tables = 0;

  constructor(database: Database) {
    this.#database = database;
  }

  matches(query: Query): Matches {
    if ('column' in query) return this.#term(query);
    if ('or' in query) return this.#any(this.#each(query.or));
    const parts = 'and' in query ? query.and : [query];
    const wanted = this.#each(parts.filter((part) => !('not' in part)));
    if (wanted.includes(NO_LINE)) return NO_LINE;
    const [first = EVERY_LINE, ...others] = grouped(wanted, 'AND');
    const unwanted = this.#any(this.#each(parts.flatMap((part) => ('not' in part ? part.not : []))));
    const without = unwanted === NO_LINE ? first : joined([first, unwanted], 'NOT');
    if (without && others.length === 0) return without;
    const table = this.#tableOf([without ?? first]);
    for (const other of others) this.#database.exec(`DELETE FROM ${table} WHERE line NOT IN (${selectOf(other)})`);
    if (!without) this.#database.exec(`DELETE FROM ${table} WHERE line IN (${selectOf(unwanted)})`);
    return `SELECT line FROM ${table}`;
  }

  #any(parts: Matches[]): Matches {
    const operands = grouped(
      parts.filter((part) => part !== NO_LINE),
      'OR',
    );
    return operands.length > 1 ? `SELECT line FROM ${this.#tableOf(operands)}` : (operands[0] ?? NO_LINE);
  }

  #newTable(definition: string): string {
    const table = `step${this.#tables++}`;
    this.#database.exec(`CREATE TEMP TABLE ${table}${definition}`);
    return table;
  }

  #tableOf(parts: Matches[]): string {
    const table = this.#newTable('(line INTEGER PRIMARY KEY)');
    for (const part of parts) this.#database.exec(`INSERT OR IGNORE INTO ${table} ${selectOf(part)}`);
    return table;
  }

  /** For a phrase that FTS5 cannot be asked: takes the places at which it may start, and rules them out word by word. */
  #byPlaces(column: Column, phrase: string[]): Matches {
    const contents = contentsOf(column);
    const whole = phrase.filter((word) => !isTruncated(word)).map((word) => quoted(TAGS[column] + word));
    const candidates = `SELECT rowid FROM ${contents}.words(${literal(whole.join(' '))})`;
    const starts = (at: number, terms: string): string =>
      `SELECT doc, offset - ${at} FROM ${contents}.places WHERE term IN (${terms})
        ${whole.length > 0 ? `AND doc IN (${candidates})` : ''}`;
    const anchor = Math.max(
      0,
      phrase.findIndex((word) => word !== '*'),
    );
    const table = this.#newTable('(doc, start, PRIMARY KEY (doc, start)) WITHOUT ROWID');
    let left = this.#database.run(
      `INSERT INTO ${table} ${starts(anchor, termsLike(column, phrase[anchor] ?? ''))}`,
    ).changes;
    for (const [at, word] of phrase.entries()) {
      if (at === anchor || left === 0) continue;
      // Beside another word, a lone * is anything but a boundary, which is much quicker to test.
      const ruledOut =
        word === '*'
          ? starts(at, literal(boundaryOf(column)))
          : `SELECT doc, start FROM ${table} EXCEPT ${starts(at, termsLike(column, word))}`;
      left -= this.#database.run(`DELETE FROM ${table} WHERE (doc, start) IN (${ruledOut})`).changes;
    }
    return linesOf(contents, `SELECT doc FROM ${table}`);
  }

  #each(queries: Query[]): Matches[] {
    return queries.map((query) => this.matches(query));
  }

  #term(term: Term): Matches {
    if ('period' in term) return this.#period(term.column, term.period);
    const { column, phrase } = term;
    if (phrase.length > 1) return this.#phrase(column, phrase);
    const [word = ''] = phrase;
    const mayLackOffice = NUMBER_COLUMNS.has(column) && !word.startsWith('*');
    const offices = ['', ...(mayLackOffice ? this.#listed(column) : [])];
    return this.#any(offices.map((office) => this.#word(column, office + word)));
  }

  #word(column: Column, word: string): Matches {
    if (word === '*' && TEXT_COLUMNS.has(column)) return anyOf(column, [quoted(boundaryOf(column))]);
    const choices = this.#choices(column, word, WEIGHT_OF_PREFIX);
    return choices.length > MAX_CHOICES ? byVocabulary(column, word) : anyOf(column, choices);
  }

  #phrase(column: Column, words: string[]): Matches {
    if (words.includes('*')) return this.#byPlaces(column, words);
    let phrases: string[][] = [[]];
    for (const word of words) {
      const choices = this.#choices(column, word, 1);
      phrases = phrases.flatMap((start) => choices.map((next) => [...start, next]));
      if (phrases.length > MAX_CHOICES) return this.#byPlaces(column, words);
    }
    const matches = anyOf(
      column,
      phrases.map((phrase) => phrase.join(' + ')),
    );
    return typeof matches === 'object' && matches.weight > MAX_WEIGHT ? this.#byPlaces(column, words) : matches;
  }

  /** A date is indexed as its year, its month and its day, so a period takes only the largest that lie within it. */
  #period(column: Column, [from, to]: Period): Matches {
    const isWithin = (digits: string): boolean => digits.length >= 4 && digits >= from && digits.padEnd(8, '9') <= to;
    const largest = this.#listed(column).filter((digits) => isWithin(digits) && !isWithin(digits.slice(0, -2)));
    return anyOf(
      column,
      largest.map((digits) => quoted(TAGS[column] + digits)),
    );
  }

  /** The operands for a word, up to one too many. A prefix stays one if it stands for more than `mostSpelt` words. */
  #choices(column: Column, word: string, mostSpelt: number): string[] {
    if (!isTruncated(word)) return [quoted(TAGS[column] + word)];
    const all = NUMBER_COLUMNS.has(column)
      ? `SELECT term FROM bibliography.terms WHERE ${standsFor(column, word)}`
      : termsLike(column, word);
    const tokens = this.#terms(`${all} LIMIT ${MAX_CHOICES + 1}`);
    return isPrefix(word) && tokens.length > mostSpelt ? [prefixOf(column, word)] : tokens.map(quoted);
  }

  /** All that the vocabulary has of a column, without the tag. */
  #listed(column: Column): string[] {
    return this.#terms(termsLike(column, '*')).map((token) => token.slice(1));
  }

  #terms(select: string): string[] {
    return JSON.parse(String(this.#database.get(`SELECT json_group_array(term) AS list FROM (${select})`)?.list));
  }
}

/** A SELECT of the lines of documents.ndjson that match. `database` has the index files attached under the names of their contents. */
export const sqlOf = (query: Query, database: Database): string => selectOf(new Matcher(database).matches(query));
