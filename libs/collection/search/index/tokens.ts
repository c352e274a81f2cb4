// SQLite is given one text for each document. Every word in it starts with a character that stands for its column, so
// that a column's words sort together and a search need not look at where a word stands.
import { hash } from 'node:crypto';
import type { DocumentRecord } from '../../../model/result/format.ts';
import { COLUMNS, type Column, NUMBER_COLUMNS, SECTIONS, TEXT_COLUMNS } from '../columns.ts';
import type { Paragraph } from '../paragraphs.ts';
import { wordsOf } from '../words.ts';

/** Raise it when the same document would get other tokens, or the tables change. */
const REVISION = 4;

const OF_ENTRY = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];
const ALL: Column[] = [...OF_ENTRY, ...SECTIONS];

export const TAGS = Object.fromEntries(ALL.map((column, at) => [column, at.toString(36)])) as Record<Column, string>;

/** An index of another layout is of no use. */
export const LAYOUT: string = hash('sha256', `${REVISION} ${ALL}`).slice(0, 8);

/** Splits at spaces alone, given what `words.ts` and `columns.ts` leave in a word. */
export const TOKENIZER = "ascii tokenchars './*?'";

/** The token around each title, name or paragraph. It keeps a phrase from running on into the next. */
export const boundaryOf = (column: Column): string => `.${TAGS[column]}`;

/** Turns documents into tokens, and gathers the vocabulary that wildcards are looked up in. */
export class Tokenizer {
  readonly #words = new Map<Column, Set<string>>(ALL.map((column) => [column, new Set()]));

  ofEntry(entry: DocumentRecord): string {
    return OF_ENTRY.map((column) => this.#tokens(column, COLUMNS[column](entry))).join('');
  }

  ofText(paragraphs: Paragraph[]): string {
    const wordsIn = (column: Column): string[] =>
      paragraphs.filter(({ section }) => section === column).map(({ text }) => wordsOf(text));
    return SECTIONS.map((column) => this.#tokens(column, wordsIn(column))).join('');
  }

  /** Numbers are too many to list a second time, so of them it has only the offices. */
  vocabulary(): string[] {
    return [...this.#words].flatMap(([column, words]) => [...words].map((word) => TAGS[column] + word));
  }

  #tokens(column: Column, values: string[]): string {
    const known = this.#words.get(column) as Set<string>;
    const before = ` ${TAGS[column]}`;
    const boundary = TEXT_COLUMNS.has(column) ? ` ${boundaryOf(column)}` : '';
    let tokens = '';
    for (const value of values) {
      if (value === '') continue;
      const words = value.split(' ');
      if (!NUMBER_COLUMNS.has(column)) for (const word of words) known.add(word);
      else if (/^[a-z]{2}/.test(value)) known.add(value.slice(0, 2));
      tokens += before + words.join(before) + boundary;
    }
    return tokens && boundary + tokens;
  }
}
