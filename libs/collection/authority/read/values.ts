// The values of an entry as people and spreadsheets write them. All three forms are read through here.
import type { Filing } from '../../../model/document/facts.ts';
import { emptyNotes, type Notes } from '../../../writers/st37/definition.ts';
import { EXCEPTIONS, type ExceptionCode, KIND, NUMBER, OFFICE, oneLine } from '../../../writers/st37/entry.ts';
import { type DateOrder, readDate } from './dates.ts';
import { invalid, quoted } from './errors.ts';

const DATES_REMEMBERED = 20_000;
const LONGEST_FILING_NUMBER = 100;
/** What databases and spreadsheets write for an empty cell. */
export const NOTHING = /^(?:|-+|n\/a|#n\/a|null|none|nan|\\N)$/i;
const EXPONENT = /^(\d)(?:[.,](\d+)E\+?|E\+)(\d+)$/i;

/** The state of reading authority files: where it is, and what it has learnt besides the entries. */
export class Reading {
  line = 0;
  readonly notes: Notes = emptyNotes();
  /** Dates that name no day, and so are taken as unknown. */
  partialDates = 0;
  readonly #dateOrder?: DateOrder;
  /** An office publishes on few days, so most dates have been seen before. */
  readonly #dates = new Map<string, string>();

  constructor(dateOrder?: DateOrder) {
    this.#dateOrder = dateOrder;
  }

  office(value: string): string {
    if (OFFICE.test(value)) return value;
    const office = value.toUpperCase();
    return OFFICE.test(office) ? office : this.#refuse(value, "an office's two-letter code");
  }

  /** Separators go (paragraph 10), and so does the office's code in front. Padding stays. */
  number(value: string, office: string): string {
    if (/^\d{1,32}$/.test(value)) return value;
    const bare = this.#inFull(value)
      .toUpperCase()
      .replace(/^(\d+)[.,]00?$/, '$1')
      .replace(/(?!^)[\s.,/'’_-]/g, '');
    const number = bare.startsWith(office) ? bare.slice(2) : bare;
    return NUMBER.test(number) && /\d/.test(number) ? number : this.#refuse(value, 'a publication number');
  }

  kind(value: string): string {
    if (KIND.test(value)) return value;
    if (NOTHING.test(value)) return '';
    const kind = value.toUpperCase();
    return KIND.test(kind) ? kind : this.#refuse(value, 'a kind code');
  }

  date(value: string): string | null {
    const known = this.#dates.get(value);
    if (known) return known;
    if (NOTHING.test(value) || /^[-0]+$/.test(value)) return null;
    const date = readDate(value, this.line, this.#dateOrder);
    if (this.#dates.size === DATES_REMEMBERED) this.#dates.clear();
    if (date) this.#dates.set(value, date);
    else this.partialDates++;
    return date;
  }

  exception(value: string): ExceptionCode | undefined {
    if (NOTHING.test(value)) return undefined;
    const code = value.toUpperCase();
    return Object.hasOwn(EXCEPTIONS, code) ? (code as ExceptionCode) : this.#refuse(value, 'an exception code');
  }

  filing(office: string, number: string, date: string): Filing {
    if (number.length > LONGEST_FILING_NUMBER || number.includes('\ufffd')) {
      this.#refuse(number, 'an application number');
    }
    return {
      office: NOTHING.test(office) ? '' : this.office(office),
      number: oneLine(this.#inFull(number)),
      date: this.date(date),
    };
  }

  /** N is no language. Version 2's U, for unknown, is the empty one, as is saying nothing. */
  languages(values: string[]): string[] {
    const codes = new Set(values.map((value) => value.toLowerCase()));
    if (codes.size === 0) return [''];
    codes.delete('n');
    return [...codes].map((code) => {
      if (code === 'u') return '';
      return /^[a-z]{2}$/.test(code) ? code : this.#refuse(code, 'a two-letter language code, nor N');
    });
  }

  /** Undoes a spreadsheet's 1.667425E+06, provided that all the digits are still there. */
  #inFull(value: string): string {
    const [, first, rest = '', exponent] = EXPONENT.exec(value) ?? [];
    if (!exponent) return value;
    if (rest.length === +exponent) return first + rest;
    if (rest.length > +exponent) return `${first}${rest.slice(0, +exponent)}.${rest.slice(+exponent)}`;
    throw invalid(this.line, `a spreadsheet has rounded the number ${quoted(value)}. Format its column as text`);
  }

  #refuse(value: string, wanted: string): never {
    if (value === '') throw invalid(this.line, `${wanted} is missing`);
    const encoding = value.includes('\ufffd') ? ". The file's encoding is not UTF-8: save it as UTF-8" : '';
    throw invalid(this.line, `${quoted(value)} is not ${wanted}${encoding}`);
  }
}
