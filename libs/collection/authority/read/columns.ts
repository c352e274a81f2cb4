// Finds which cell of a row holds what: from the names in a header, or else by Annex II's order.
import { invalid, quoted } from './errors.ts';

/** Each is tried in turn on a header cell's letters, in lower case and without accents. */
const NAMES = {
  priorityDate: /prior.*(?:date|datum|tag)|date.*prior/,
  priorityOffice: /prior.*(?:office|country|auth|cc|land)|(?:office|country|administration|pays).*prior/,
  priorityNumber: /prior.*(?:n[or]$|num)|num.*prior/,
  ignored: /prior|update|modif/,
  abstract: /abst|abreg/,
  description: /^(?:code(?:de)?)?desc|(?:search|recherch).*desc/,
  claims: /clms|claims|revendic/,
  exception: /exc|ausnahme|^code$/,
  applicationDate: /(?:appl?|fil(?:ing|ed)|depot|anmelde).*(?:date|datum|tag)|date.*(?:appl|filing|depot)/,
  applicationOffice: /(?:appl?|filing).*(?:office|country|auth|cc)|(?:office|country|administration).*(?:filing|depot)/,
  applicationNumber: /(?:appl?|filing|anmelde).*(?:n[or]$|num)|num.*(?:appl|demande)/,
  date: /date|datum|fecha|^pd$|^published$/,
  kind: /kind|type|^kc$|^kd$|^(?:dokument(?:en)?|schriften)?art$/,
  number: /number|numero|nummer|^(?:pub|doc|pat)[a-z]*(?:n[or]|num)$|^(?:pn|num|no|nr)$/,
  office: /office|country|auth|administration|^(?:cc|cy|ipo|pays|land|amt)$/,
};

const LIKE_A_NUMBER = /^(?!.*[a-z]{5})\S{0,5} ?\d/i;

type Name = keyof typeof NAMES;

/** Indexes of cells; -1 for a column that the file does not have. */
export type Columns = Record<Exclude<Name, 'ignored' | `priority${string}`>, number> & {
  priorities: [office: number, number: number, date: number][];
  /**
   * No header names the optional columns. They are assumed to be in Annex II's order, and may turn out to be stray
   * cells.
   */
  assumed: boolean;
  /** Whether a header says that `exception` holds exception codes, so that anything else there is a fault. */
  exceptionNamed: boolean;
};

/** Annex II's order, from the office's column on. */
export function standardColumns(office: number): Columns {
  return {
    office,
    number: office + 1,
    kind: office + 2,
    date: office + 3,
    exception: office + 4,
    applicationOffice: office + 5,
    applicationNumber: office + 6,
    applicationDate: office + 7,
    abstract: -1,
    description: -1,
    claims: -1,
    priorities: [],
    assumed: true,
    exceptionNamed: false,
  };
}

/** The columns of a row of data: it has an office's code, then a number, then a kind code or nothing. */
export function columnsOfData(cells: string[]): Columns | undefined {
  const office = cells.findIndex(
    (cell, at) => /^[a-z]{2}$/i.test(cell) && LIKE_A_NUMBER.test(cells[at + 1] ?? '') && isShort(cells[at + 2]),
  );
  return office < 0 ? undefined : standardColumns(office);
}

function isShort(cell?: string): boolean {
  return cell !== undefined && cell.length <= 4;
}

/**
 * The columns that a header names. A row that does not name the four mandatory ones (ST.37 paragraph 7) is taken for a
 * title.
 */
export function columnsOfHeader(cells: string[], line: number): Columns | undefined {
  const names = cells.map(nameOf);
  const all = (name: Name): number[] => names.flatMap((each, index) => (each === name ? [index] : []));
  const candidates = (name: Name): number[] => {
    const found = all(name);
    const surest = found.filter((index) => (name === 'kind' ? /kind/i : /pub/i).test(cells[index] ?? ''));
    return surest.length > 0 ? surest : found;
  };
  // Of two with one name, such as `Row number` and `Number`, the one after the office is meant.
  const at = (name: Name): number => {
    const found = candidates(name);
    return found.find((index) => index >= names.indexOf('office')) ?? found[0] ?? -1;
  };
  const [office, number, kind, date] = [at('office'), at('number'), at('kind'), at('date')];
  if (Math.min(office, number, kind, date) < 0) return undefined;
  const dates = candidates('date').map((index) => quoted(cells[index] ?? ''));
  if (dates.length > 1) {
    throw invalid(line, `${dates[0]} or ${dates[1]} may hold the date. Name the right column "Publication date"`);
  }
  const exceptionNamed = names.includes('exception');
  const exception = exceptionNamed ? at('exception') : cells.findIndex((cell) => /^(?:status|reason)$/i.test(cell));
  const inOrder = number === office + 1 && kind === office + 2 && date === office + 3;
  const restUnnamed = cells.every((cell, index) => index <= date || index === exception || cell === '');
  if (inOrder && restUnnamed && (exception < 0 || exception === date + 1)) {
    return { ...standardColumns(office), exceptionNamed };
  }
  const [offices, numbers, days] = [all('priorityOffice'), all('priorityNumber'), all('priorityDate')];
  const length = Math.max(offices.length, numbers.length, days.length);
  return {
    priorities: Array.from({ length }, (_, n) => [offices[n] ?? -1, numbers[n] ?? -1, days[n] ?? -1]),
    office,
    number,
    kind,
    date,
    exception,
    applicationOffice: at('applicationOffice'),
    applicationNumber: at('applicationNumber'),
    applicationDate: at('applicationDate'),
    abstract: at('abstract'),
    description: at('description'),
    claims: at('claims'),
    assumed: false,
    exceptionNamed,
  };
}

function nameOf(cell: string): Name | undefined {
  const letters = cell
    .slice(0, 80)
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^a-z]/g, '');
  return (Object.keys(NAMES) as Name[]).find((name) => NAMES[name].test(letters));
}
