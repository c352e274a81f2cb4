// Brings an index file up to date with a result. Only a private draft is ever written, so it needs no journal.
import sqlite, { type Database } from 'node-sqlite3-wasm';
import type { DocumentRecord } from '../../../model/result/format.ts';
import { paragraphsOf, type StoredText } from '../paragraphs.ts';
import { TOKENIZER, Tokenizer } from './tokens.ts';

/**
 * `documents` says on which line of documents.ndjson each row of `words` now is. `terms` could list the words for
 * wildcards, but reads every place of every word to do so; `vocabulary` lists them directly.
 */
const TABLES = `
  CREATE TABLE documents(id INTEGER PRIMARY KEY AUTOINCREMENT, key TEXT UNIQUE, line INTEGER);
  CREATE VIRTUAL TABLE words USING fts5(text, content='', contentless_delete=1, tokenize="${TOKENIZER}");
  INSERT INTO words(words, rank) VALUES ('hashsize', ${16 * 2 ** 20});
  CREATE VIRTUAL TABLE terms USING fts5vocab(words, row);
  CREATE VIRTUAL TABLE places USING fts5vocab(words, instance);
  CREATE TABLE vocabulary(term TEXT PRIMARY KEY) WITHOUT ROWID`;

export interface Listed {
  /** Changes whenever the document does. */
  key: string;
  line: number;
}

export type NewDocument = Listed & ({ entry: DocumentRecord } | { text: StoredText });

function inTransaction<Outcome>(path: string, work: (database: Database) => Outcome): Outcome {
  const database = new sqlite.Database(path);
  try {
    database.exec('PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -16000; BEGIN');
    const outcome = work(database);
    database.exec('COMMIT');
    return outcome;
  } finally {
    database.close();
  }
}

/** From here on, a document has no line until `keep` or `add` gives it one. */
export function begin(path: string): void {
  inTransaction(path, (database) => {
    if (!database.get('SELECT 1 FROM sqlite_schema')) database.exec(TABLES);
    database.exec('UPDATE documents SET line = NULL');
  });
}

/** Notes the lines of the documents that the index already has, and returns those lines. */
export function keep(path: string, listed: Listed[]): number[] {
  const sql = `UPDATE documents SET line = listed.value ->> 'line' FROM json_each(?) AS listed
    WHERE documents.key = listed.value ->> 'key' RETURNING line`;
  return inTransaction(path, (database) => database.all(sql, JSON.stringify(listed)).map(({ line }) => Number(line)));
}

export function add(path: string, documents: NewDocument[]): void {
  inTransaction(path, (database) => {
    const tokenizer = new Tokenizer();
    const list = database.prepare('INSERT INTO documents(key, line) VALUES (?, ?)');
    const index = database.prepare('INSERT INTO words(rowid, text) VALUES (?, ?)');
    try {
      for (const one of documents) {
        const tokens = 'entry' in one ? tokenizer.ofEntry(one.entry) : tokenizer.ofText(paragraphsOf(one.text));
        // As bytes, since the binding would encode a string in JavaScript.
        index.run([list.run([one.key, one.line]).lastInsertRowid, Buffer.from(tokens || ' ')]);
      }
    } finally {
      list.finalize();
      index.finalize();
    }
    const terms = Buffer.from(JSON.stringify(tokenizer.vocabulary().sort()));
    database.run('INSERT OR IGNORE INTO vocabulary SELECT value FROM json_each(CAST(? AS TEXT))', [terms]);
  });
}

/** Drops the documents that have changed or gone. */
export function finish(path: string): void {
  inTransaction(path, (database) =>
    database.exec(`DELETE FROM words WHERE rowid IN (SELECT id FROM documents WHERE line IS NULL);
      DELETE FROM documents WHERE line IS NULL`),
  );
}
