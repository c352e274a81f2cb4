// The rows of a CSV file or of a workbook's sheets, each with the bytes that it is accounted for by.
import { CsvError, parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { csvOptions, MAX_ROW_LENGTH, SEPARATORS } from '../../codecs/table/csv.ts';
import { MAX_WORKBOOK_BYTES, sheetsOf } from '../../codecs/table/xlsx.ts';
import type { InputFile } from '../../media/input-file.ts';
import { bytesOf, type Span } from '../../model/bytes/span.ts';
import { firstBytes, Window } from '../../model/bytes/window.ts';
import { type Column, columnsOf, mayHaveHeadings } from './columns.ts';
import { encodingOf } from './encoding.ts';
import { cellText, identityIn } from './row.ts';

export interface Row {
  /** As a spreadsheet shows it, from 1. */
  number: number;
  /** Null if a quote is not closed. */
  cells: string[] | null;
  spans: Span[];
}

export interface Heading {
  /** The number of its row. */
  row: number;
  columns: Column[];
}

export const HEAD_BYTES = 64 << 10;
const HEADING_BYTES = 16 << 10;
const MAX_TITLE_ROWS = 50;
const SAMPLED_ROWS = 20;

/** The first row that names a register's columns. Without a column of offices, the numbers below must have them. */
export function headingIn(rows: (string[] | null)[]): Heading | undefined {
  for (const [at, cells] of rows.slice(0, MAX_TITLE_ROWS + 1).entries()) {
    const columns = cells && columnsOf(cells);
    if (!columns) continue;
    const isIdentified = (row: string[] | null): boolean => !!row && typeof identityIn(row, columns) !== 'string';
    const hasOffices = columns.some(({ field }) => field === 'office') && columns.some(({ field }) => field === 'kind');
    if (hasOffices || rows.slice(at + 1, at + 1 + SAMPLED_ROWS).some(isIdentified)) return { row: at + 1, columns };
  }
  return undefined;
}

function cellsOf(text: string, separator: string): string[] | null {
  try {
    const [cells = []] = parse(text, { ...csvOptions(separator), skip_records_with_error: false });
    return cells.map(cellText);
  } catch (error) {
    if (error instanceof CsvError) return null;
    throw error;
  }
}

export interface CsvLayout extends Heading {
  separator: string;
  encoding: string;
}

/** Where and how the table starts in a file's first bytes, if it is a register. */
export async function csvLayout(head: Buffer, origin: Span['origin'], asked?: string): Promise<CsvLayout | undefined> {
  const encoding = asked ?? encodingOf(head).encoding;
  if (!mayHaveHeadings(iconv.decode(head.subarray(0, HEADING_BYTES), encoding))) return undefined;
  for (const separator of SEPARATORS) {
    const rows: Row['cells'][] = [];
    for await (const { cells } of csvRows([{ data: head, origin, offset: 0 }], { separator, encoding })) {
      if (rows.push(cells) > MAX_TITLE_ROWS + SAMPLED_ROWS) break;
    }
    const heading = headingIn(rows);
    if (heading) return { ...heading, separator, encoding };
  }
  return undefined;
}

/** The first accent may come after any number of rows, so the encoding is told from the lines that have any. */
export async function linesWithAccents(file: InputFile): Promise<Buffer> {
  let sample = '';
  for await (const { text } of linesOf(file.peek(), 'latin1')) {
    if (/[\x80-\xff]/.test(text)) sample += text;
    if (sample.length > HEAD_BYTES) break;
  }
  return Buffer.from(sample, 'latin1');
}

interface Line {
  text: string;
  spans: Span[];
}

async function* linesOf(spans: AsyncIterable<Span> | Span[], encoding: string): AsyncGenerator<Line> {
  const isWide = encoding.startsWith('utf-16');
  const window = new Window(
    (async function* () {
      yield* spans;
    })(),
  );
  try {
    while (await window.fill(1)) {
      const block = await window.head(4 * MAX_ROW_LENGTH);
      // One character for each unit of the encoding, so that a line's length gives its bytes.
      const units = iconv.decode(block, isWide ? encoding : 'latin1', { stripBOM: false });
      const lengths = units.split(/(?<=\n|\r(?!\n))/).map(({ length }) => length * (isWide ? 2 : 1));
      // The last line may go on in the next block.
      if (lengths.length > 1) lengths.pop();
      else lengths[0] = block.length;
      for (const length of lengths) {
        const line = window.take(length);
        yield { text: iconv.decode(bytesOf(line), encoding).replace(/\cZ+$/, ''), spans: line };
      }
    }
  } finally {
    await window.close();
  }
}

/** A row goes on while a quote is open, but not into a line that is a row itself: a lost quote costs only one row. */
export async function* csvRows(
  spans: AsyncIterable<Span> | Span[],
  { separator, encoding, columns }: Pick<CsvLayout, 'separator' | 'encoding'> & Partial<Heading>,
): AsyncGenerator<Row> {
  let number = 0;
  let open: Line | undefined;
  const startsRow = (text: string): boolean => {
    const cells = columns && (cellsOf(text, separator) ?? cellsOf(`${text}"`, separator));
    return !!cells && typeof identityIn(cells, columns) !== 'string';
  };
  for await (const next of linesOf(spans, encoding)) {
    if (open && (open.text.length > MAX_ROW_LENGTH || startsRow(next.text))) {
      yield { number: ++number, cells: null, spans: open.spans };
      open = undefined;
    }
    const line: Line = open ? { text: open.text + next.text, spans: [...open.spans, ...next.spans] } : next;
    const cells = open && !next.text.includes('"') ? null : cellsOf(line.text, separator);
    open = cells ? undefined : line;
    if (cells) yield { number: ++number, cells, spans: line.spans };
  }
  if (open) yield { number: ++number, cells: null, spans: open.spans };
}

/** The sheets of a workbook that have anything in them. Those that are registers have a `heading`. */
export async function sheetsIn(file: InputFile): Promise<{ name: string; rows: string[][]; heading?: Heading }[]> {
  const sheets = (await sheetsOf(await firstBytes(file.peek(), MAX_WORKBOOK_BYTES))) ?? [];
  return sheets.flatMap(({ name, rows: cells }) => {
    const rows = cells.map((row) => row.map(cellText));
    return rows.length > 0 ? { name, rows, heading: headingIn(rows) } : [];
  });
}
