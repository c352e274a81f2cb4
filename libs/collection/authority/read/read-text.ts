// The text form (Annex II), as offices and spreadsheets really save it.
import type { Filing, SearchableText } from '../../../model/document/facts.ts';
import { type Entry, SECTIONS } from '../../../writers/st37/entry.ts';
import { SECTION_PREFIXES } from '../../../writers/st37/write-text.ts';
import { type Columns, columnsOfData, columnsOfHeader } from './columns.ts';
import { invalid, notAuthorityFile, quoted } from './errors.ts';
import { cellsOf, LONGEST_ROW, linesOf } from './rows.ts';
import { NOTHING, type Reading } from './values.ts';

const SEPARATORS = [',', ';', '\t', '|'];
const MOST_TITLE_ROWS = 50;
const MOST_LINES_IN_A_ROW = 50;
const INDICATOR = /^(?:ABST|DESC|CLMS)-/i;
const BARE_INDICATORS = /^(?:[NU]|[a-z]{2}(?: [a-z]{2})*)$/i;
/** A kind code and then a date. Such a row is a faulty entry, and must not be skipped as a title. */
const LIKE_AN_ENTRY =
  /[,;\t|] *"?(?:[A-Z]\d?)"? *[,;\t|] *"?\d[\d./-]{7}|^"?[A-Z]{2}"?[,;\t|].*[,;\t|] *"?\d[\d./-]{7}/i;
const INDICATORS_REMEMBERED = 1000;
/** Rows that hold no entry: empty ones, comments, Annex II's dots, and a closing total. `#REF!` is no comment. */
const NO_ENTRY = /^(?:[\s,;|".…-]*$|[\s"]*(?:#(?!N\/A|\w+[!?])|total\b|\(?\d+ (?:rows|records|entries)\b))/i;

export async function* readText(chunks: AsyncIterable<string>, reading: Reading): AsyncGenerator<Entry[]> {
  const table = new Table(reading);
  let count = 0;
  for await (const lines of linesOf(chunks)) {
    const entries: Entry[] = [];
    for (const line of lines) {
      const entry = table.read(line, ++count);
      if (entry) entries.push(entry);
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
  /** Few combinations of indicators occur, so entries share them. */
  readonly #searchable = new Map<string, SearchableText>();

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  read(line: string, count: number): Entry | undefined {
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
    if (!this.#unfinished && NO_ENTRY.test(row)) return undefined;
    const dialect = this.#dialect ?? this.#begin(row);
    if (!dialect) return undefined;
    const cells = cellsOf(row, dialect.separator);
    this.#unfinished = cells ? '' : `${row} `;
    if (!cells) return undefined;
    // The header comes this way too, and may come again where files were joined.
    const header = /\d/.test(cells[dialect.columns.number] ?? '') ? undefined : columnsOfHeader(cells, count);
    if (header) dialect.columns = header;
    return header ? undefined : this.#entry(cells, dialect.columns);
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
    return undefined;
  }

  #entry(cells: string[], columns: Columns): Entry {
    const reading = this.#reading;
    const cell = (index: number): string => (index < 0 ? '' : (cells[index] ?? ''));
    const office = reading.office(cell(columns.office));
    if (cells.length <= columns.kind) throw invalid(reading.line, 'the row is cut short');
    this.#stopsShort = cells.length <= columns.date;
    const exception = cell(columns.exception);
    return {
      office,
      number: reading.number(cell(columns.number), office),
      kind: reading.kind(cell(columns.kind)),
      date: reading.date(cell(columns.date)),
      exception: columns.exceptionNamed || /^[a-z]$/i.test(exception) ? reading.exception(exception) : undefined,
      application: this.#application(cell, columns),
      priorities: undefined,
      searchable: this.#searchableText(cells, columns),
    };
  }

  #application(cell: (index: number) => string, columns: Columns): Filing | undefined {
    const office = cell(columns.applicationOffice);
    const number = withCheckDigit(cell(columns.applicationNumber));
    const date = cell(columns.applicationDate);
    if (NOTHING.test(number)) return undefined;
    if (!columns.assumed) return this.#reading.filing(office, number, date);
    if (!/\d/.test(number) || !/^(?:[a-z]{2})?$/i.test(office)) return undefined;
    return this.#reading.filing(office, number, /\d/.test(date) ? date : '');
  }

  /** An indicator says which section it is for, so it is found in any column. In its own it need not say. */
  #searchableText(cells: string[], columns: Columns): SearchableText | undefined {
    let indicators = '';
    for (const cell of cells) if (cell[4] === '-' && INDICATOR.test(cell)) indicators += ` ${cell}`;
    indicators ||= bareIndicators(cells, columns);
    if (!indicators) return undefined;
    const known = this.#searchable.get(indicators);
    if (known) return known;
    const words = indicators.toUpperCase().split(/\s+/);
    const languages = (prefix: string): string[] =>
      this.#reading.languages(words.filter((word) => word.startsWith(prefix)).map((word) => word.slice(5)));
    const { abstract, description, claims } = SECTION_PREFIXES;
    const text = { abstract: languages(abstract), description: languages(description), claims: languages(claims) };
    if (this.#searchable.size < INDICATORS_REMEMBERED) this.#searchable.set(indicators, text);
    return text;
  }
}

/** Languages without their prefixes, which it adds. Annex II has them after the exception code or the application. */
function bareIndicators(cells: string[], columns: Columns): string {
  const isBare = (index: number): boolean => BARE_INDICATORS.test(cells[index] ?? '');
  const first = [columns.applicationOffice, columns.applicationDate + 1].find(
    (index) => columns.assumed && index < cells.length && isBare(index) && isBare(index + 1) && isBare(index + 2),
  );
  let indicators = '';
  SECTIONS.forEach((section, place) => {
    const index = first === undefined ? columns[section] : first + place;
    if (index >= 0 && isBare(index)) indicators += cells[index]?.replace(/\w+/g, ` ${SECTION_PREFIXES[section]}-$&`);
  });
  return indicators;
}

/** Spreadsheets take an application number with a check digit, 97310001.1, for a decimal, and write it their way. */
function withCheckDigit(number: string): string {
  if (!/^(?:\d+,|\d{1,3}(?:[\s,.'’]\d{3})+[.,])\d$/.test(number)) return number;
  return `${number.slice(0, -2).replace(/\D/g, '')}.${number.slice(-1)}`;
}
