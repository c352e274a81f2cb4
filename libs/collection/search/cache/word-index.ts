// The words of one result, in SQLite's FTS5. A row stands for a line of documents.ndjson, and is known by that line's
// hash. Rows are only ever added. Those whose line has changed or gone are ignored, and once that is true of most
// rows the index is built again.
import type { Database } from 'node-sqlite3-wasm';
import { type Column, NUMBER_COLUMNS } from '../columns.ts';
import { pacer } from '../pace.ts';
import { type IndexFile, openIndexFile, saveIndexFile } from './files.ts';
import { type Row, TAGS, TOKENIZER } from './tokens.ts';

/** How much FTS5 gathers in memory before it writes. */
const PENDING_BYTES = 4 * 2 ** 20;
/** A copy is saved again once this share of the rows is not in it. */
const UNSAVED_SHARE = 0.1;
/** Sorts after every character of a word. */
const LAST = '\u{10ffff}';
const COMMA = 0x2c;
const ZERO = 0x30;

/**
 * Reading `terms` means reading every place of every word, so `words` lists them again for wildcards. Numbers are too
 * many for that and each has one place, so of them it lists only the offices.
 */
const TABLES = `
  CREATE VIRTUAL TABLE documents USING fts5(text, content='', columnsize=0, tokenize="${TOKENIZER}");
  INSERT INTO documents(documents, rank) VALUES ('hashsize', ${PENDING_BYTES});
  CREATE VIRTUAL TABLE terms USING fts5vocab(documents, row);
  CREATE VIRTUAL TABLE places USING fts5vocab(documents, instance);
  CREATE TABLE words(term TEXT PRIMARY KEY, rows INTEGER) WITHOUT ROWID;
  CREATE TABLE batches(hashes BLOB, tokens BLOB)`;

const vocabularyOf = (column: Column): string => (NUMBER_COLUMNS.has(column) ? 'terms' : 'words');

/** Where `value` is in `sorted`, or would be. */
function rankIn(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] as number) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class WordIndex {
  /** For each row its line, or -1. */
  lineOfRow: Int32Array = new Int32Array();
  lines = 0;
  readonly #savedAs: string | null;
  #file: IndexFile;
  #rows = 0;
  #savedRows = 0;

  private constructor(file: IndexFile, savedAs: string | null) {
    this.#file = file;
    this.#savedAs = savedAs;
    this.#start();
  }

  static async open(savedAs: string | null): Promise<WordIndex> {
    return new WordIndex(await openIndexFile(savedAs), savedAs);
  }

  get #database(): Database {
    return this.#file.database;
  }

  #start(): void {
    if (!this.#database.get('SELECT 1 FROM sqlite_schema')) this.#database.exec(TABLES);
    this.#rows = Number(this.#database.get('SELECT total(length(hashes)) / 8 AS rows FROM batches')?.rows);
    this.#savedRows = this.#rows;
  }

  /** One number for each row. */
  #stored(what: 'hashes' | 'tokens'): Float64Array {
    const all = new Uint8Array(this.#rows * 8);
    let at = 0;
    for (const { bytes } of this.#database.all(`SELECT ${what} AS bytes FROM batches ORDER BY rowid`)) {
      all.set(bytes as Uint8Array, at);
      at += (bytes as Uint8Array).length;
    }
    return new Float64Array(all.buffer);
  }

  /** Switches to the version of the result whose lines have these hashes. Gives the lines that are still to be added. */
  async switchTo(hashes: Float64Array): Promise<Uint32Array> {
    // An empty index has no rows to look up, so it needs no lookup tables.
    const sought = this.#rows > 0 ? hashes : new Float64Array();
    const sorted = sought.toSorted();
    const lineOfRank = new Int32Array(sought.length);
    sought.forEach((hash, line) => {
      lineOfRank[rankIn(sorted, hash)] = line;
    });
    const isHeld = new Uint8Array(hashes.length);
    const lineOfRow = new Int32Array(this.#rows + hashes.length).fill(-1);
    let held = 0;
    this.#stored('hashes').forEach((hash, row) => {
      const rank = rankIn(sorted, hash);
      const line = lineOfRank[rank] as number;
      if (sorted[rank] !== hash || isHeld[line]) return;
      lineOfRow[row] = line;
      isHeld[line] = 1;
      held++;
    });
    if (held < this.#rows / 2) {
      await this.close();
      this.#file = await openIndexFile(null);
      this.#start();
      return this.switchTo(hashes);
    }
    const missing = new Uint32Array(hashes.length - held);
    for (let line = 0, at = 0; line < hashes.length; line++) if (!isHeld[line]) missing[at++] = line;
    lineOfRow.set(missing, this.#rows);
    this.lineOfRow = lineOfRow.subarray(0, this.#rows + missing.length);
    this.lines = hashes.length;
    return missing;
  }

  /** Adds the next of the lines that `switchTo` found to be missing. */
  add(hashes: number[], rows: Row[], offices: Iterable<string> = []): void {
    const database = this.#database;
    if (!database.inTransaction) database.exec('BEGIN');
    const insert = database.prepare('INSERT INTO documents(rowid, text) VALUES (?, ?)');
    try {
      // As bytes, since the binding would encode a string in JavaScript.
      for (const { text } of rows) insert.run([this.#rows++, Buffer.from(text || ' ')]);
    } finally {
      insert.finalize();
    }
    const blobs = [hashes, rows.map(({ tokens }) => tokens)].map((all) => new Uint8Array(new Float64Array(all).buffer));
    database.run('INSERT INTO batches VALUES (?, ?)', blobs);
    for (const office of offices) database.run('INSERT OR IGNORE INTO words(term) VALUES (?)', office);
  }

  /** Makes what was added searchable, and gives the size of the file. */
  async commit(mostSavedBytes: number): Promise<number> {
    const database = this.#database;
    if (database.inTransaction) {
      database.exec('COMMIT');
      const pause = pacer();
      for (const [column, tag] of Object.entries(TAGS)) {
        if (NUMBER_COLUMNS.has(column as Column)) continue;
        database.run('INSERT OR REPLACE INTO words SELECT term, doc FROM terms WHERE term > ? AND term < ?', [
          tag,
          tag + LAST,
        ]);
        await pause();
      }
    }
    if (this.#savedAs !== null && this.#rows - this.#savedRows > this.#rows * UNSAVED_SHARE) {
      // Without a copy, the next process only takes longer.
      await saveIndexFile(this.#savedAs, this.#file, mostSavedBytes).catch(() => {});
      this.#savedRows = this.#rows;
    }
    return (await this.#file.handle.stat()).size;
  }

  async close(): Promise<void> {
    if (this.#database.isOpen) this.#database.close();
    await this.#file.handle.close();
  }

  has(column: Column, token: string): boolean {
    return this.#database.get(`SELECT 1 FROM ${vocabularyOf(column)} WHERE term = ?`, token) !== null;
  }

  /** The first tokens after `after` that match a pattern, which starts with its column's tag. */
  tokensLike(column: Column, pattern: string, after: string, most: number): string[] {
    const [start = ''] = pattern.split(/[*?]/);
    // The plus keeps SQLite from taking the start of the range from the pattern.
    const sql = `SELECT term FROM ${vocabularyOf(column)}
      WHERE term >= ?1 AND term < ?2 AND +term GLOB ?3 AND term != ?4 ORDER BY term LIMIT ?5`;
    return this.#database
      .all(sql, [after || start, start + LAST, pattern, after, most])
      .map(({ term }) => String(term));
  }

  /** In a column with one code to a row: the other codes, if every row has one and most have this. */
  otherCodesOf(column: Column, token: string): string[] | null {
    const sql = 'SELECT term, rows FROM words WHERE term > ? AND term < ?';
    const codes = this.#database.all(sql, [TAGS[column], TAGS[column] + LAST]);
    const others = codes.filter(({ term }) => term !== token);
    const rowsOf = (some: typeof codes): number => some.reduce((sum, { rows }) => sum + Number(rows), 0);
    const isMost = rowsOf(codes) === this.#rows && rowsOf(others) < this.#rows / 2;
    return isMost ? others.map(({ term }) => String(term)) : null;
  }

  /** All that `words` has of a column, without the tag. */
  listed(column: Column): string[] {
    const sql = 'SELECT group_concat(substr(term, 2)) AS list FROM words WHERE term > ? AND term < ?';
    const list = this.#database.get(sql, [TAGS[column], TAGS[column] + LAST])?.list;
    return list ? String(list).split(',') : [];
  }

  /** Calls `visit` with each row that an expression in FTS5's syntax finds. */
  eachRow(expression: string, visit: (row: number) => void): void {
    this.#eachNumber('rowid', 'documents WHERE documents MATCH ?', expression, visit);
  }

  /** Calls `visit` with each place of a token: the row, and how many tokens come before it there. */
  eachPosition(token: string, visit: (row: number, offset: number) => void): void {
    let row = -1;
    this.#eachNumber("doc || ',' || offset", 'places WHERE term = ?', token, (number) => {
      if (row >= 0) visit(row, number);
      row = row < 0 ? number : -1;
    });
  }

  /** How many tokens each row has. */
  tokenCounts(): Float64Array {
    return this.#stored('tokens');
  }

  /** One long list crosses from WebAssembly many times faster than its rows would. */
  #eachNumber(what: string, from: string, value: string, visit: (number: number) => void): void {
    const list = this.#database.get(`SELECT CAST(group_concat(${what}) AS BLOB) AS list FROM ${from}`, value)?.list;
    if (!(list instanceof Uint8Array)) return;
    let number = 0;
    for (let at = 0; at < list.length; at++) {
      const byte = list[at] as number;
      if (byte === COMMA) visit(number);
      number = byte === COMMA ? 0 : number * 10 + byte - ZERO;
    }
    visit(number);
  }
}
