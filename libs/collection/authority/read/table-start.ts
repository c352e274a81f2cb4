// Where the table begins in a file of the text form: at its first row that is a header or an entry.
import { parse } from 'csv-parse/sync';
import { csvOptions, SEPARATORS } from '../../../codecs/table/csv.ts';
import { type Columns, columnsOfData, columnsOfHeader, standardColumns } from './columns.ts';
import { invalid, notAuthorityFile, quoted } from './errors.ts';
import { type UsptoLayout, usptoLayoutOf } from './uspto.ts';

export interface TableStart {
  /** The lines before the table, each with its line end. */
  titles: string[];
  separator: string;
  columns: Columns;
  uspto?: UsptoLayout;
}

export const NO_ENTRIES =
  'it has no entry with an office, number, kind and date, separated by commas, semicolons or tabs';

const MAX_TITLE_ROWS = 50;
/** A kind code and then a date. Such a row is a faulty entry, and must not be skipped as a title. */
const LIKE_AN_ENTRY =
  /[,;\t|] *"?(?:[A-Z]\d?)"? *[,;\t|] *"?\d[\d./-]{7}|^"?[A-Z]{2}"?[,;\t|].*[,;\t|] *"?\d[\d./-]{7}/i;
/** Rows that hold no entry: empty ones, comments, Annex II's dots, and a closing total. `#REF!` is no comment. */
export const NO_ENTRY = /^(?:[\s,;|".…-]*$|[\s"]*(?:#(?!N\/A|\w+[!?])|total\b|\(?\d+ (?:rows|records|entries)\b))/i;

/**
 * A cell's value. A spreadsheet is told that a cell is text by a leading apostrophe, or by a formula such as `="007"`.
 * Annex II's examples spell out their line ends, and DOS ends a file with Ctrl-Z.
 */
export function cellValue(cell: string): string {
  const text = cell.trim();
  if (/^[\w-]*$/.test(text)) return text;
  const bare = text.replace(/<CRLF>$|\cZ/g, '').replace(/\r\n?|\n/g, ' ');
  return bare
    .trim()
    .replace(/^=?"([^"]*)"$|^'(.*?)'?$/, '$1$2')
    .trim();
}

function startAt(row: string, line: number): Omit<TableStart, 'titles'> | undefined {
  for (const separator of SEPARATORS) {
    // The row may go on in the next line, inside quotes.
    const closed = row.split('"').length % 2 === 0 ? `${row}"` : row;
    const cells = (parse(closed, csvOptions(separator))[0] ?? []).map(cellValue);
    const columns = columnsOfData(cells) ?? columnsOfHeader(cells, line);
    if (columns) return { separator, columns };
    const uspto = usptoLayoutOf(cells);
    if (uspto) return { separator, uspto, columns: { ...standardColumns(uspto.start), exceptionNamed: true } };
  }
  return undefined;
}

/** `head` is the text of the file's first bytes. Throws if no table begins there. */
export function findTableStart(head: string): TableStart {
  let titleRows = 0;
  const lines = head.split(/(?<=\n|\r(?!\n))/);
  for (const [index, line] of lines.entries()) {
    const row = line.replace(/[\r\n]+$/, '');
    if (NO_ENTRY.test(row)) continue;
    const start = startAt(row, index + 1);
    if (start) return { ...start, titles: lines.slice(0, index) };
    if (LIKE_AN_ENTRY.test(row)) {
      const order = 'the office, number, kind and date, in that order or under a header that names them';
      throw invalid(index + 1, `${quoted(row)} should hold ${order}`);
    }
    if (++titleRows > MAX_TITLE_ROWS) throw notAuthorityFile(`its first ${MAX_TITLE_ROWS} rows hold no entry`);
  }
  throw notAuthorityFile(NO_ENTRIES);
}
