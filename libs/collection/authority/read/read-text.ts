// The text form (Annex II), as offices and spreadsheets really save it.
import type { CsvError } from 'csv-parse';
import { MAX_ROW_LENGTH, rowsOf } from '../../../codecs/table/csv.ts';
import type { Entry } from '../../../writers/st37/entry.ts';
import { Cells } from './cells.ts';
import { type Columns, columnsOfHeader } from './columns.ts';
import { invalid, quoted } from './errors.ts';
import { cellValue, findTableStart, NO_ENTRY, type TableStart } from './table-start.ts';
import { inStandardOrder } from './uspto.ts';
import { hasCheckDigit, type Reading } from './values.ts';

const BATCH_ROWS = 1000;
/** Ranges make many entries of few rows. */
const BATCH_ENTRIES = 10_000;
const TOTAL = /\btotal\b|\d (?:rows|records|entries)\b/i;
const LINE_END = /\r\n?|\n/g;
/** Two stray quotation marks would make one cell of all the entries between them. */
const ENTRY_WITHIN_CELL = /[\r\n] *"?(?:[A-Z]{2}"? *[,;\t|] *"?\w{0,3}|US\w{0,2})\d/i;
const UNCLOSED_QUOTE = 'a quotation mark is never closed';

type Row = string[] | CsvError;

export async function* readText(text: AsyncIterable<string>, head: string, reading: Reading): AsyncGenerator<Entry[]> {
  const start = findTableStart(head);
  const table = new Table(start, reading);
  const rows: Row[] = [];
  for await (const row of rowsOf(without(start.titles.join('').length, text), start.separator)) {
    if (rows.push(row) === BATCH_ROWS || !Array.isArray(row)) yield* table.read(rows.splice(0));
  }
  yield* table.read(rows);
  table.end();
}

async function* without(characters: number, text: AsyncIterable<string>): AsyncGenerator<string> {
  let left = characters;
  for await (const chunk of text) {
    yield chunk.slice(left);
    left = Math.max(0, left - chunk.length);
  }
}

class Table {
  readonly #start: TableStart;
  readonly #reading: Reading;
  readonly #cells: Cells;
  #columns: Columns;
  #nextLine = 1;
  /** Whether the last row stops before its date. At the end of the file, that means it was cut there. */
  #stopsShort = false;
  /** Of the publication numbers, which is what a spreadsheet's closing total may be. */
  #sum = 0;

  constructor(start: TableStart, reading: Reading) {
    this.#start = start;
    this.#columns = start.columns;
    this.#reading = reading;
    this.#cells = new Cells(reading);
    for (const title of start.titles) {
      reading.line = this.#nextLine++;
      this.#aside(title.trim());
    }
  }

  *read(rows: Row[]): Generator<Entry[]> {
    // Looking ahead tells whether a first number that ends in `.0` has a check digit or a spreadsheet's decimal.
    const { number } = this.#columns;
    this.#reading.file.hasCheckDigits ||= rows.some((row) => Array.isArray(row) && hasCheckDigit(row[number] ?? ''));
    const entries: Entry[] = [];
    for (const row of rows) {
      for (const entry of this.#entriesIn(row)) entries.push(entry);
      if (entries.length > BATCH_ENTRIES) yield entries.splice(0);
    }
    yield entries;
  }

  end(): void {
    if (this.#stopsShort) throw invalid(this.#reading.line, 'the file is cut short within this row');
  }

  #entriesIn(row: Row): Entry[] {
    const reading = this.#reading;
    const line = this.#nextLine;
    reading.line = line;
    if (!Array.isArray(row)) {
      const isTooLong = row.code === 'CSV_MAX_RECORD_SIZE';
      const hint = Number(row.lines) > line ? `: ${UNCLOSED_QUOTE}` : '';
      throw invalid(line, isTooLong ? `a row is longer than ${MAX_ROW_LENGTH} characters${hint}` : UNCLOSED_QUOTE);
    }
    const whole = row.join(this.#start.separator);
    const lineEnds = whole.match(LINE_END)?.length ?? 0;
    this.#nextLine += 1 + lineEnds;
    if (lineEnds > 0 && ENTRY_WITHIN_CELL.test(whole)) throw invalid(line, UNCLOSED_QUOTE);
    this.#stopsShort = false;

    const cells = row.map(cellValue);
    if (NO_ENTRY.test(whole) || cells.every((cell) => cell === '')) return this.#aside(whole);
    // The header may come again where files were joined.
    const header = /\d/.test(cells[this.#columns.number] ?? '') ? undefined : columnsOfHeader(cells, line);
    if (!header) return this.#entries(this.#start.uspto ? inStandardOrder(cells, this.#start.uspto, reading) : cells);
    this.#columns = header;
    return [];
  }

  /** A title, a comment or a total. */
  #aside(row: string): [] {
    if (/^(?:[\s,;|".…#\cZ-]*|\W*sep=.*|<CRLF>)$/.test(row)) return [];
    const [figure = '', ...others] = row.match(/\d{1,3}(?:[ ,.'’\u00a0]\d{3})+\b|\d+/g) ?? [];
    const total = +figure.replace(/\D/g, '');
    const { file } = this.#reading;
    const isCount = figure && others.length === 0 && TOTAL.test(row) && total !== this.#sum;
    if (isCount) file.total = Math.max(total, file.total ?? 0);
    else this.#reading.remark('row', () => `${quoted(row)} is no entry, and is not read.`);
    return [];
  }

  #entries(cells: string[]): Entry[] {
    const columns = this.#columns;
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
