// From the cells of one row to its publication and bibliography.
import type { Identity } from '../../model/document/identity.ts';
import type { RegisterRow } from '../../model/document/raw-document.ts';
import { type DateOrder, orderShownBy, readWrittenDate } from '../../model/document/written-date.ts';
import { ipcSymbol } from '../../model/publication/classes.ts';
import { parsePrintedNumber, standardNumber } from '../../model/publication/number.ts';
import { isOffice } from '../../model/publication/offices.ts';
import type { Column, Field } from './columns.ts';

/** A comma divides nothing, since it is also part of `Fenwick, Tomas`. */
const listIn = (cell: string): string[] => (cell ? cell.split(/\s*[;|\n]\s*/) : []);
const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();
const quoted = (value: string): string => `"${oneLine(value).slice(0, 60)}"`;

const NO_VALUE = /^(?:[-–—]*|n\/a|null)$/i;
/** What a spreadsheet shows in place of a value, and a long number that it has rounded. */
const LOST_VALUE = /^(?:#+|#[A-Z/\d]+[!?]|#N\/A|\d(?:[.,]\d+)?E\+\d+)$/i;
const NO_CHARACTER = /[\0-\x08\x0e-\x1f\x7f-\x9f\ufffd-\uffff]|\p{Cs}/gu;
const DATE_IN_TEXT =
  /(?<![\w/.-])(?:\d{4}[-/.]\d\d[-/.]\d\d|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?\.? \p{L}{3,9}\.? \d{4}|(?<=\d\S*[ ,(]+)[12]\d{3}[01]\d[0-3]\d)(?![\w/.-])/u;
const DATE_FIELDS: (Field | undefined)[] = ['date', 'applicationDate', 'priorityDate', 'priorities'];
const PARTIES = { applicants: 'B710/+B711', inventors: 'B720/+B721', owners: 'B730/+B731', agents: 'B740/+B741' };

/** A spreadsheet is told that a cell is text by a formula such as `="007"`. */
export const cellText = (cell: string): string =>
  cell
    .replace(/\r\n?/g, '\n')
    .trim()
    .replace(/^="([^"]*)"$/, '$1');

function cellOf(field: Field, cells: string[], columns: Column[]): string {
  const cell = cells[columns.findIndex((column) => column.field === field)] ?? '';
  return NO_VALUE.test(cell) ? '' : cell.normalize('NFKC').replace(/^'/, '').toUpperCase();
}

/** The publication that a row is about, or else why it has none. The number's cell may hold the office and kind too. */
export function identityIn(cells: string[], columns: Column[]): Identity | string {
  const written = cellOf('number', cells, columns);
  const printed = parsePrintedNumber(written);
  const office = cellOf('office', cells, columns) || printed?.office || '';
  const kind = cellOf('kind', cells, columns) || printed?.kind || '';
  if (!isOffice(office)) return office ? `${quoted(office)} is not an office's two-letter code` : 'it names no office';
  if (!/^(?:[A-Z]\d?)?$/.test(kind)) return `${quoted(kind)} is not a kind code`;
  if (printed?.kind && printed.kind !== kind) return `${quoted(written)} is not of kind ${kind}`;
  // A spreadsheet may give a number decimals. Any but zeros are no part of a publication's number.
  const whole = printed?.office === office ? printed.number : written.replace(/[.,]00?$/, '');
  const number = !/[.,]\d\d?$|^\d{4}-\d\d-\d\d$/.test(whole) && standardNumber({ office, number: whole, kind });
  if (number) return { office, number, kind };
  return written ? `${quoted(written)} is not a publication number` : 'it has no number';
}

/** The orders of day and month that a row's dates prove. */
export function dateOrdersIn(cells: string[], columns: Column[]): DateOrder[] {
  const dates = cells.filter((_, at) => DATE_FIELDS.includes(columns[at]?.field)).flatMap(listIn);
  return dates.flatMap((text) => orderShownBy(DATE_IN_TEXT.exec(text)?.[0] ?? '') ?? []);
}

interface Cell extends Column {
  text: string;
}

/** Reads a row's values into ST.32's tags. A value that cannot be read is set aside under its heading, as a fault. */
export class RowReader {
  readonly row: RegisterRow = { tags: [], unread: [] };
  readonly faults: string[] = [];
  readonly #cells: Cell[];
  readonly #order: DateOrder | undefined;

  constructor(cells: string[], columns: Column[], order: DateOrder | undefined) {
    this.#order = order;
    const isShifted = cells.slice(columns.length).some(Boolean);
    if (isShifted) this.faults.push('it has more cells than there are headings, so a value may lack its quotes');
    this.#cells = cells.map((text, at) => {
      const { heading, field, lang } = columns[at] ?? {};
      return this.#checked({
        heading: heading ?? `Column ${at + 1}`,
        field: isShifted ? undefined : field,
        lang,
        text,
      });
    });
    for (const cell of this.#cells) if (!cell.field && cell.text) this.#setAside(cell);

    for (const cell of this.#filled('date')) this.#tag('B100/B140/DATE', this.#date(cell));
    for (const { text } of this.#filled('applicationNumber')) this.#tag('B200/B210', text);
    for (const cell of this.#filled('applicationDate')) this.#tag('B200/B220/DATE', this.#date(cell));
    this.#priorities();
    this.#classes();
    for (const { lang = '', text } of this.#filled('title')) {
      this.#tag('B500/B540/B541', lang);
      this.#tag('B500/B540/B542', text);
    }
    for (const [field, path] of Object.entries(PARTIES)) {
      const names = this.#filled(field as Field).flatMap(({ text }) => listIn(text));
      for (const name of names) this.#tag(`B700/${path}/SNM`, name);
    }
  }

  #checked(cell: Cell): Cell {
    const text = cell.text.replace(NO_CHARACTER, '\ufffd');
    if (text.includes('\ufffd')) {
      this.faults.push(`${cell.heading} ${quoted(text)} has bytes that are no text in the file's encoding`);
    }
    // Excel makes a date of a number such as 12/85.
    const isLost = LOST_VALUE.test(text) || (cell.field?.endsWith('Number') && /^\d{4}-\d\d-\d\d$/.test(text));
    if (!cell.field || !isLost) return { ...cell, text: cell.field && NO_VALUE.test(text) ? '' : text };
    this.#setAside(cell, 'is what a spreadsheet shows for a value that it has lost');
    return { ...cell, text: '' };
  }

  /** Numbered columns are in the order of their numbers. */
  #all(field: Field): Cell[] {
    const count = ({ heading }: Cell): number => Number(/(\d+)\D*$/.exec(heading)?.[1] ?? 0);
    return this.#cells.filter((cell) => cell.field === field).sort((a, b) => count(a) - count(b));
  }

  #filled(field: Field): Cell[] {
    return this.#all(field).filter(({ text }) => text);
  }

  #tag(path: string, text: string): void {
    if (text) this.row.tags.push([path, oneLine(text)]);
  }

  #setAside({ heading, text }: Cell, fault?: string): void {
    this.row.unread.push([heading, text]);
    if (fault) this.faults.push(`${heading} ${quoted(text)} ${fault}`);
  }

  /** `YYYYMMDD`, or empty. */
  #date(cell: Cell): string {
    if (NO_VALUE.test(cell.text)) return '';
    const read = readWrittenDate(cell.text.normalize('NFKC').replace(/^'/, ''), this.#order);
    if ('fault' in read) this.#setAside(cell, read.fault + (read.needsOrder ? '. Write dates as YYYY-MM-DD' : ''));
    else if (read.date) return read.date.replaceAll('-', '');
    else this.#setAside(cell);
    return '';
  }

  #classes(): void {
    const symbolsIn = ({ text }: Cell): string[] => text.split(/\s*[;|\n]\s*|[\s,]+(?=[A-H] ?\d\d ?[A-Z])/);
    const unnamed = this.#filled('classes').flatMap(symbolsIn);
    const ipc = [...this.#filled('ipc').flatMap(symbolsIn), ...unnamed.filter(ipcSymbol)].flatMap((symbols) => {
      // In `G11B 15/60, 15/28` the subclass holds for both.
      const [first = '', ...groups] = symbols.split(/,\s*(?=\d+\/\d)/);
      return [first, ...groups.map((group) => `${first.replace(/\s*\d+\/.*/, '')} ${group}`)];
    });
    const national = [
      ...this.#filled('nationalClasses').flatMap(({ text }) => listIn(text)),
      ...unnamed.filter((symbol) => !ipcSymbol(symbol)),
    ];
    for (const [at, symbol] of ipc.entries()) this.#tag(`B500/B510/${at === 0 ? 'B511' : 'B512'}`, symbol);
    for (const [at, symbol] of national.entries()) this.#tag(`B500/B520/${at === 0 ? 'B521' : 'B522'}`, symbol);
  }

  /** The nth column of numbers goes with the nth of dates and of offices, and each cell may hold a list. */
  #priorities(): void {
    const columns = [this.#all('priorityNumber'), this.#all('priorityDate'), this.#all('priorityOffice')];
    // Beside columns of dates or offices, one that is only called `Priority` holds the numbers.
    columns[0]?.push(...this.#all('priorities'));
    for (let nth = 0; columns.some((cells) => cells[nth]); nth++) {
      const cells = columns.map((each) => each[nth] ?? { heading: '', text: '' }) as [Cell, Cell, Cell];
      const lists = cells.map(({ text }) => listIn(text.replace(/[;|\s]+$/, '')));
      const [numbers = [], dates = [], offices = []] = lists;
      const count = Math.max(...lists.map(({ length }) => length));
      const isPaired = lists.every(
        (list) => [0, count].includes(list.length) || (list === offices && list.length === 1),
      );
      if (!isPaired) {
        for (const cell of cells)
          if (cell.text) this.#setAside(cell, 'cannot be paired with the other priority columns');
        continue;
      }
      for (let at = 0; at < count; at++) {
        const texts = [numbers[at], dates[at], offices[at] ?? offices[0]];
        this.#priority(...(cells.map((cell, part) => ({ ...cell, text: texts[part] ?? '' })) as typeof cells));
      }
    }
  }

  /** The number's cell may hold the rest too: `GB 7920417 1979-06-12`, `12.06.1979 GB 7920417`. */
  #priority(number: Cell, date: Cell, office: Cell): void {
    const ownDate = date.text ? '' : (DATE_IN_TEXT.exec(number.text)?.[0] ?? '');
    const trimmed = (text: string): string => text.replace(/\(\s*\)/, '').replace(/^[\s,:]+|[\s,:]+$/g, '');
    const rest = trimmed(number.text.replace(ownDate, ''));
    const [found = '', first, last] = /^([A-Z]{2})(?![A-Za-z])|[\s,(]+([A-Z]{2})\)?$/.exec(rest) ?? [];
    const ownOffice = !office.text && isOffice(first ?? last ?? '') ? (first ?? last) : undefined;
    const code = ownOffice ?? office.text.toUpperCase();
    if (code && !isOffice(code)) this.#setAside(office, "is not an office's two-letter code");
    const day = this.#date(ownDate ? { ...number, text: ownDate } : date);
    // B310 starts a priority, even one without a number.
    this.row.tags.push(['B300/B310', oneLine(ownOffice ? trimmed(rest.replace(found, '')) : rest)]);
    this.#tag('B300/+B320/DATE', day);
    this.#tag('B300/+B330/CTRY', isOffice(code) ? code : '');
  }
}
