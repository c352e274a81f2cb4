// The USPTO's own authority files, which are older than ST.37. They have no header, and office and number in one field.
//   Layout 1: number, kind, exception code
//   Layout 2: number, kind, date, exception code, and the searchable languages of abstract, description and claims
import type { Reading } from './values.ts';

const OFFICE_AND_NUMBER = /^US ?[A-Z]{0,2} *\d[\d,/ ]*$/i;
const KIND_OR_NOTHING = /^(?:[A-Z]\d?)?$/i;

/** How many stray columns come before the first field; -1 if this is no row of those files. */
const startOfUsptoRow = (cells: string[]): number =>
  cells.findIndex((cell, at) => OFFICE_AND_NUMBER.test(cell) && KIND_OR_NOTHING.test(cells[at + 1] ?? '?'));

export interface UsptoLayout {
  start: number;
  hasDates: boolean;
}

export function usptoLayoutOf(cells: string[]): UsptoLayout | undefined {
  const start = startOfUsptoRow(cells);
  return start < 0 ? undefined : { start, hasDates: /\d/.test(cells[start + 2] ?? '') };
}

/** The row with its cells in the order, and with the codes, of ST.37 Annex II. */
export function inStandardOrder(cells: string[], { start, hasDates }: UsptoLayout, reading: Reading): string[] {
  const [id = '', ...rest] = cells.slice(start);
  // A withdrawn publication of layout 2 may have no date, even in the first row.
  const lacksDateCell = !hasDates && !/\d/.test(rest[1] ?? '') && rest.slice(2).every((cell) => cell === '');
  if (lacksDateCell && rest.length > 0) rest.splice(1, 0, '');
  const code = rest[2]?.toUpperCase();
  // MA: the office lacks the images. MC: it has the document, and only its classification system does not list it.
  if (code === 'MA') rest[2] = 'M';
  else if (code === 'MC') {
    rest[2] = '';
    reading.remark('Code MC (not in the classification system) is left out, as the USPTO has the document.');
  }
  return [...cells.slice(0, start), id.slice(0, 2), id.slice(2).trim(), ...rest];
}
