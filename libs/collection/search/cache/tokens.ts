// SQLite is given one text for each document. Every word in it starts with a character that stands for its column, so
// that a column's words sort together and a search need not look at where a word stands.
import { createHash } from 'node:crypto';
import type { DocumentRecord } from '../../../model/result/format.ts';
import { COLUMNS, type Column, NUMBER_COLUMNS, TEXT_COLUMNS } from '../columns.ts';
import { wordsOf } from '../words.ts';

/** Raise it when the same index entry would get other tokens, or the tables change. */
const REVISION = 3;

const OF_RECORD = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];
const ALL: Column[] = [...OF_RECORD, 'abstract'];

export const TAGS = Object.fromEntries(ALL.map((column, at) => [column, at.toString(36)])) as Record<Column, string>;

/** A saved index of another layout is of no use. */
export const LAYOUT: string = createHash('sha256').update(`${REVISION} ${ALL}`).digest('hex').slice(0, 8);

/** Splits at spaces alone, given what `words.ts` and `columns.ts` leave in a word. */
export const TOKENIZER = "ascii tokenchars './*?'";

/** The token after each text, which keeps a phrase from running on into the next, and shows that there is one. */
export const endOf = (column: Column): string => `.${TAGS[column]}`;

export interface Row {
  text: string;
  tokens: number;
}

function addTo(row: Row, column: Column, values: string[]): void {
  if (values.length === 0) return;
  const before = ` ${TAGS[column]}`;
  const isText = TEXT_COLUMNS.has(column);
  for (const value of values) {
    if (value === '') continue;
    const tagged = value.includes(' ') ? value.replaceAll(' ', before) : value;
    row.text += isText ? `${before}${tagged} ${endOf(column)}` : before + tagged;
    // Each space has gained one character.
    row.tokens += tagged.length - value.length + (isText ? 2 : 1);
  }
}

/** Adds to `offices` the start of each number's token, as far as its office. */
export function rowOfRecord(record: DocumentRecord, offices: Set<string>): Row {
  const row = { text: '', tokens: 0 };
  for (const column of OF_RECORD) {
    const values = COLUMNS[column](record);
    addTo(row, column, values);
    if (!NUMBER_COLUMNS.has(column)) continue;
    for (const value of values) if (/^[a-z]{2}/.test(value)) offices.add(TAGS[column] + value.slice(0, 2));
  }
  return row;
}

export function rowOfAbstracts(abstracts: string[]): Row {
  const row = { text: '', tokens: 0 };
  addTo(row, 'abstract', abstracts.map(wordsOf));
  return row;
}
