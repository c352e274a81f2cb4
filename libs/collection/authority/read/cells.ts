// Turns the cells of a row into entries. Each cell is emptied as it is read, so that the unread ones can be reported.
import type { Filing, SearchableText } from '../../../model/document/facts.ts';
import { type Entry, type ExceptionCode, SECTIONS } from '../../../writers/st37/entry.ts';
import { SECTION_PREFIXES } from '../../../writers/st37/write-text.ts';
import type { Columns } from './columns.ts';
import { EMPTY_CELL, type Reading } from './values.ts';

const INDICATOR = /^(?:ABST|DESC|CLMS)-/i;
const BARE_INDICATORS = /^(?:[NU]|[a-z]{2}(?:[ ,;/]+[a-z]{2})*)$/i;
const MAX_CACHED_INDICATORS = 1000;
const LIKE_A_DATE = /\d.*\d{3}|\d\d[./-]\d/;

export class Cells {
  readonly #reading: Reading;
  /** Few combinations of indicators occur, so entries share them. */
  readonly #searchable = new Map<string, SearchableText>();
  #cells: string[] = [];

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  entries(cells: string[], columns: Columns): Entry[] {
    const reading = this.#reading;
    this.#cells = cells;
    const office = reading.office(this.#take(columns.office));
    const numbers = this.#take(columns.number);
    const kind = reading.kind(this.#take(columns.kind));
    const date = reading.date(this.#take(columns.date));
    const searchable = this.#searchableText(columns);
    const [application, ...rest] = columns.assumed
      ? this.#assumedFilings(columns, office)
      : this.#namedFilings(columns);
    const exception = this.#exception(columns);
    const claims = rest.filter((claim) => claim !== undefined);
    const priorities = claims.length > 0 ? claims : undefined;
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at];
      if (cell && !EMPTY_CELL.test(cell)) reading.unread(`column ${at + 1}`, cell);
    }
    const { line } = reading;
    return reading
      .numbers(numbers, office, exception)
      .map((number) => ({ office, number, kind, date, exception, application, priorities, searchable, line }));
  }

  #peek(index: number): string {
    return index < 0 ? '' : (this.#cells[index] ?? '');
  }

  #take(index: number): string {
    const cell = this.#peek(index);
    if (cell) this.#cells[index] = '';
    return cell;
  }

  #exception({ exception, exceptionNamed }: Columns): ExceptionCode | undefined {
    const isCode = exceptionNamed || /^[a-z]$/i.test(this.#peek(exception));
    return isCode ? this.#reading.exception(this.#take(exception)) : undefined;
  }

  #filing(office: number, number: number, date: number): Filing | undefined {
    return this.#reading.filing(this.#take(office), withCheckDigit(this.#take(number)), this.#take(date));
  }

  /** The application, and then the priorities. */
  #namedFilings(columns: Columns): (Filing | undefined)[] {
    const application = this.#filing(columns.applicationOffice, columns.applicationNumber, columns.applicationDate);
    return [application, ...columns.priorities.map((claim) => this.#filing(...claim))];
  }

  /**
   * Without a header, the application starts in its column of Annex II, or in that of the exception code. Priorities
   * may follow it.
   */
  #assumedFilings({ exception, exceptionNamed }: Columns, publisher: string): (Filing | undefined)[] {
    const skipsException = !exceptionNamed && /^[a-z]{2}$/i.test(this.#peek(exception));
    const start = skipsException ? exception : exception + 1;
    const filings: (Filing | undefined)[] = [];
    for (let at = start; at < this.#cells.length; at += 3) {
      const [office, number, date] = [this.#peek(at), this.#peek(at + 1), this.#peek(at + 2)];
      const isDated = LIKE_A_DATE.test(date);
      const hasOffice = /^[a-z]{2}$/i.test(office);
      const isFiling =
        (hasOffice || (at === start && EMPTY_CELL.test(office))) &&
        (/\d/.test(number) || (EMPTY_CELL.test(number) && (isDated || (at === start && office === publisher))));
      filings.push(isFiling ? this.#filing(at, at + 1, isDated ? at + 2 : -1) : undefined);
    }
    return filings;
  }

  /**
   * An indicator such as `DESC-en` names its section, so it is read from any column. In its own column the prefix may
   * be left out.
   */
  #searchableText(columns: Columns): SearchableText | undefined {
    let indicators = '';
    for (let at = 0; at < this.#cells.length; at++) {
      const cell = this.#peek(at);
      if (cell[4] === '-' && INDICATOR.test(cell)) indicators += ` ${this.#take(at)}`;
    }
    if (!indicators || !columns.assumed) indicators += this.#bareIndicators(columns);
    if (!indicators) return undefined;
    const known = this.#searchable.get(indicators);
    if (known) return known;
    // In `ABST-en fr`, the prefix holds for both.
    const groups = indicators.toUpperCase().split(/(?=(?:ABST|DESC|CLMS)-)/);
    const codes = (prefix: string): string[] =>
      groups.filter((group) => group.startsWith(prefix)).flatMap((group) => group.slice(5).match(/[^\s,;/]+/g) ?? []);
    const [abstract = [], description = [], claims = []] = SECTIONS.map((section) =>
      this.#reading.languages(codes(SECTION_PREFIXES[section])),
    );
    const text = { abstract, description, claims };
    if (this.#searchable.size < MAX_CACHED_INDICATORS) this.#searchable.set(indicators, text);
    return text;
  }

  /**
   * Reads language codes that lack their prefixes, and adds those. They follow the exception code, the application or
   * the date.
   */
  #bareIndicators(columns: Columns): string {
    const isBare = (index: number): boolean => BARE_INDICATORS.test(this.#peek(index));
    const { assumed, exception, exceptionNamed, applicationDate } = columns;
    const places = [exception + 1, applicationDate + 1, ...(exceptionNamed ? [] : [applicationDate, exception])];
    const first = places.find((index) => assumed && isBare(index) && isBare(index + 1) && isBare(index + 2));
    let indicators = '';
    SECTIONS.forEach((section, place) => {
      const index = first === undefined ? columns[section] : first + place;
      if (isBare(index)) indicators += ` ${SECTION_PREFIXES[section]}-${this.#take(index)}`;
    });
    return indicators;
  }
}

/** Spreadsheets take an application number with a check digit, 97310001.1, for a decimal, and write it their way. */
function withCheckDigit(number: string): string {
  if (!/^(?:\d+,|\d{1,3}(?:[\s,.'’]\d{3})+[.,])\d$/.test(number)) return number;
  return `${number.slice(0, -2).replace(/\D/g, '')}.${number.slice(-1)}`;
}
