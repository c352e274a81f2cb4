// The text form (Annex II), as offices and spreadsheets really save it.
import type { Entry } from '../../../writers/st37/entry.ts';
import { Cells } from './cells.ts';
import { type Columns, columnsOfData, columnsOfHeader } from './columns.ts';
import { invalid, notAuthorityFile, quoted } from './errors.ts';
import { cellsOf, LONGEST_ROW, linesOf } from './rows.ts';
import type { Reading } from './values.ts';

const SEPARATORS = [',', ';', '\t', '|'];
const MOST_TITLE_ROWS = 50;
const MOST_LINES_IN_A_ROW = 50;
const BATCH_ENTRIES = 10_000;
/** A kind code and then a date. Such a row is a faulty entry, and must not be skipped as a title. */
const LIKE_AN_ENTRY =
  /[,;\t|] *"?(?:[A-Z]\d?)"? *[,;\t|] *"?\d[\d./-]{7}|^"?[A-Z]{2}"?[,;\t|].*[,;\t|] *"?\d[\d./-]{7}/i;
/** Rows that hold no entry: empty ones, comments, Annex II's dots, and a closing total. `#REF!` is no comment. */
const NO_ENTRY = /^(?:[\s,;|".…-]*$|[\s"]*(?:#(?!N\/A|\w+[!?])|total\b|\(?\d+ (?:rows|records|entries)\b))/i;
const TOTAL = /\btotal\b|\d (?:rows|records|entries)\b/i;

export async function* readText(chunks: AsyncIterable<string>, reading: Reading): AsyncGenerator<Entry[]> {
  const table = new Table(reading);
  let count = 0;
  for await (const lines of linesOf(chunks)) {
    const entries: Entry[] = [];
    for (const line of lines) {
      for (const entry of table.read(line, ++count) ?? []) entries.push(entry);
      // Ranges make many entries of few lines.
      if (entries.length > BATCH_ENTRIES) yield entries.splice(0);
    }
    yield entries;
  }
  table.end();
}

interface Dialect {
  separator: string;
  columns: Columns;
}

class Table {
  readonly #reading: Reading;
  #dialect?: Dialect;
  #titleRows = 0;
  /** The start of a row that has a line end inside quotes. */
  #unfinished = '';
  /** Whether the last line read was a row that stops before its date. With no line end, the file was cut there. */
  #stopsShort = false;
  readonly #cells: Cells;
  /** Of the publication numbers, which is what a spreadsheet's closing total may be. */
  #sum = 0;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#cells = new Cells(reading);
  }

  read(line: string, count: number): Entry[] | undefined {
    if (!this.#unfinished) this.#reading.line = count;
    // Two stray quotation marks would otherwise make one cell of all the entries between them.
    else if (count - this.#reading.line > MOST_LINES_IN_A_ROW || this.#isEntry(line)) this.end();
    this.#stopsShort = false;
    // Annex II's examples spell out their line ends, and DOS ends a file with Ctrl-Z.
    const row = this.#unfinished + (/[>\p{Cc}]$/u.test(line) ? line.replace(/<CRLF>$|\cZ/g, '') : line);
    if (row.length > LONGEST_ROW) {
      const cause = `a row is longer than ${LONGEST_ROW} characters`;
      throw this.#dialect ? invalid(this.#reading.line, cause) : notAuthorityFile(cause);
    }
    if (!this.#unfinished && NO_ENTRY.test(row)) return void this.#aside(row);
    const dialect = this.#dialect ?? this.#begin(row);
    if (!dialect) return undefined;
    const cells = cellsOf(row, dialect.separator);
    this.#unfinished = cells ? '' : `${row} `;
    if (!cells) return undefined;
    // The header comes this way too, and may come again where files were joined.
    const header = /\d/.test(cells[dialect.columns.number] ?? '') ? undefined : columnsOfHeader(cells, count);
    if (header) dialect.columns = header;
    return header ? undefined : this.#entries(cells, dialect.columns);
  }

  end(): void {
    if (this.#unfinished) throw invalid(this.#reading.line, 'a quotation mark is never closed');
    if (this.#stopsShort) throw invalid(this.#reading.line, 'the file is cut short within this row');
  }

  #isEntry(line: string): boolean {
    const { separator, columns } = this.#dialect as Dialect;
    const cells = cellsOf(line.replaceAll('"', ''), separator) ?? [];
    return /^[a-z]{2}$/i.test(cells[columns.office] ?? '') && /\d/.test(cells[columns.number] ?? '');
  }

  /** Finds separator and columns in the first row that is a header or an entry. Rows before it are titles. */
  #begin(row: string): Dialect | undefined {
    for (const separator of SEPARATORS) {
      const cells = cellsOf(row, separator) ?? cellsOf(`${row}"`, separator) ?? [];
      const columns = columnsOfData(cells) ?? columnsOfHeader(cells, this.#reading.line);
      if (columns) this.#dialect ??= { separator, columns };
    }
    if (this.#dialect) return this.#dialect;
    if (LIKE_AN_ENTRY.test(row)) {
      const order = 'the office, number, kind and date, in that order or under a header that names them';
      throw invalid(this.#reading.line, `${quoted(row)} should hold ${order}`);
    }
    if (++this.#titleRows > MOST_TITLE_ROWS) throw notAuthorityFile(`its first ${MOST_TITLE_ROWS} rows hold no entry`);
    this.#aside(row);
    return undefined;
  }

  /** A title, a comment or a total. */
  #aside(row: string): void {
    if (/^(?:[\s,;|".…#-]*|\W*sep=.*)$/.test(row)) return;
    const [figure = '', ...others] = row.match(/\d{1,3}(?:[ ,.'’\u00a0]\d{3})+\b|\d+/g) ?? [];
    const total = +figure.replace(/\D/g, '');
    const { part } = this.#reading;
    const isCount = figure && others.length === 0 && TOTAL.test(row) && total !== this.#sum;
    if (isCount) part.total = Math.max(total, part.total ?? 0);
    else this.#reading.remark('row', () => `${quoted(row)} is no entry, and is not read.`);
  }

  #entries(cells: string[], columns: Columns): Entry[] {
    if (cells.length <= columns.kind) {
      this.#reading.office(cells[columns.office] ?? '');
      throw invalid(this.#reading.line, 'the row is cut short');
    }
    this.#stopsShort = cells.length <= columns.date;
    const entries = this.#cells.entries(cells, columns);
    this.#sum += Number(entries[0]?.number) || 0;
    return entries;
  }
}
