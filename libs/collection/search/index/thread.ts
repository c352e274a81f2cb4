// What the search threads run. No call leaves anything open, so any thread can take any call, and may be stopped.
import sqlite from 'node-sqlite3-wasm';
import { paragraphsOf, type StoredText } from '../paragraphs.ts';
import { type Passage, passagesOf } from '../passages.ts';
import type { Query } from '../term.ts';
import { type Contents, sqlOf } from './sql.ts';
import { add, begin, finish, keep } from './write.ts';

export interface Question {
  query: Query;
  /** The first line that may be given, and how many. */
  from: number;
  most: number;
}

export interface Answer {
  total: number;
  found: number[];
}

function search(files: [Contents, path: string][], { query, from, most }: Question): Answer {
  const database = new sqlite.Database();
  try {
    for (const [contents, path] of files) database.run(`ATTACH ? AS ${contents}`, path);
    // Outside a transaction, each statement would take the files' locks again.
    database.exec('BEGIN');
    const sql = `WITH hits AS MATERIALIZED (${sqlOf(query, database)})
      SELECT (SELECT count(*) FROM hits) AS total, json_group_array(line ORDER BY line) AS found
      FROM (SELECT line FROM hits WHERE line >= ? ORDER BY line LIMIT ?)`;
    const row = database.get(sql, [from, most]);
    return { total: Number(row?.total), found: JSON.parse(String(row?.found)) };
  } finally {
    database.close();
  }
}

const passages = (texts: StoredText[], query: Query): Passage[][] =>
  texts.map((text) => passagesOf(paragraphsOf(text), query));

const calls = { begin, keep, add, finish, search, passages };

export type Calls = typeof calls;

export default ({ name, args }: { name: keyof Calls; args: unknown[] }): unknown =>
  Reflect.apply(calls[name], null, args);
