// The values of an entry as people and spreadsheets write them. All three forms are read through here.
import type { Filing } from '../../../model/document/facts.ts';
import type { DateOrder } from '../../../model/document/written-date.ts';
import {
  type Entry,
  EXCEPTIONS,
  type ExceptionCode,
  KIND,
  NUMBER,
  OFFICE,
  oneLine,
} from '../../../writers/st37/entry.ts';
import { readDate } from './dates.ts';
import { invalid, quoted } from './errors.ts';
import { ListFile } from './list-file.ts';
import { Remarks } from './remarks.ts';

const MAX_CACHED_DATES = 20_000;
const MAX_FILING_NUMBER_LENGTH = 100;
/** What databases and spreadsheets write for an empty cell. */
export const EMPTY_CELL = /^(?:|-+|n\/a|#n\/a|null|none|nan|\\N)$/i;
const EXPONENT = /^(\d)(?:[.,](\d+)E\+?|E\+)(\d+)$/i;
/** A whole number that a spreadsheet shows with decimals: 900001.00, or 900.001,00. */
const ZERO_DECIMALS = /^(\d+|\d{1,3}(?:[\s,.'’]\d{3})+)[.,]00?$|^(\d{4,})[.,]0+$/;
const TWO_NUMBERS = /^([A-Z]*)(\d+) *(?:[-–—~]|\.\.+|…| TO | À | BIS ) *(?:\1)?(\d+)$/;
const MAX_RANGE_LENGTH = 100_000n;
const MAX_NUMBERS_IN_RANGES = 10_000_000;
const MAX_COMMENTS = 1000;

/** As in 85100002.3, where the digit cannot be a spreadsheet's zero decimal. */
export const hasCheckDigit = (number: string): boolean => /\d{3}[.,][1-9X]\s*$/i.test(number);

/** A spreadsheet takes the date 19980721 for a number, and may show it as 19,980,721 or 1.9980721E+07. */
const asPlainDigits = (date: string): string =>
  /^\d\d(?:[\s,.'’]\d{3}){2}$|^\d[.,]\d{7}E\+?0*7$/i.test(date) ? date.replace(/E.*|\D/gi, '') : date;

/** The state of reading authority files: the current file and line, and the definitions and remarks found so far. */
export class Reading {
  line = 0;
  /** The files read so far, and the one being read. */
  readonly files: ListFile[] = [];
  file = new ListFile('');
  readonly remarks = new Remarks();
  #inRanges = 0;
  readonly #dateOrder?: DateOrder;
  /** An office publishes on few days, so most dates have been seen before. */
  readonly #dates = new Map<string, string>();

  constructor(dateOrder?: DateOrder) {
    this.#dateOrder = dateOrder;
  }

  begin(name: string): void {
    this.file = new ListFile(name);
    this.files.push(this.file);
  }

  /** Notes that something in the current line is skipped or changed. */
  remark(topic: string, sentence?: () => string): void {
    this.remarks.add(this.file.name, this.line, topic, sentence);
  }

  unread(place: string, value: string): void {
    this.remark(place, () => `${quoted(value)} in ${place} is not read.`);
  }

  readonly onConflict = (earlier: Entry, { office, number, kind, line = 0 }: Entry): void => {
    const repeat = `${office}${number}${kind} is listed in line ${earlier.line} too, with details that this one replaces.`;
    this.remarks.add('', line, 'repeat', () => repeat);
  };

  comment(text: string): void {
    const { comments } = this.file.notes;
    if (comments.size < MAX_COMMENTS) comments.add(oneLine(text));
    else this.remark(`Only the first ${MAX_COMMENTS} comments are kept.`);
  }

  /** The numbers of an entry. One with code N may be a range of them (paragraph 24). */
  numbers(value: string, office: string, exception?: ExceptionCode): string[] {
    const [, series = '', low = '', high = ''] = (!/^\d+$/.test(value) && TWO_NUMBERS.exec(value.toUpperCase())) || [];
    const length = low ? BigInt(high) - BigInt(low) + 1n : 0n;
    const rollsOver = high.length === low.length + 1 && high[0] === '1' && low[0] === '9';
    // With few digits, as in 2004-2010, it is more likely a year and a serial.
    const isRange = length > 0n && (low.length === high.length || rollsOver) && (exception === 'N' || low.length > 4);
    if (!isRange) {
      const number = this.number(value, office);
      if (low && exception === 'N') this.remark('range', () => `${quoted(value)} is read as one number, not a range.`);
      return [number];
    }
    const range = `${quoted(value)} is a range of numbers`;
    if (exception !== 'N') throw invalid(this.line, `${range}, which only code N allows. Give each number a line`);
    this.#inRanges += Number(length);
    if (length > MAX_RANGE_LENGTH || this.#inRanges > MAX_NUMBERS_IN_RANGES) {
      throw invalid(this.line, `${range}. One may hold ${MAX_RANGE_LENGTH}, and all together ${MAX_NUMBERS_IN_RANGES}`);
    }
    return Array.from({ length: Number(length) }, (_, step) =>
      this.number(series + `${BigInt(low) + BigInt(step)}`.padStart(low.length, '0'), office),
    );
  }

  office(value: string): string {
    if (OFFICE.test(value)) return value;
    const office = value.toUpperCase();
    return OFFICE.test(office) ? office : this.#refuse(value, "an office's two-letter code");
  }

  /** Removes separators (paragraph 10) and a leading office code. Leading zeros stay. */
  number(value: string, office: string): string {
    if (/^\d{1,32}$/.test(value)) return value;
    const full = this.#inFull(value).toUpperCase();
    const whole = this.#withoutDecimals(full);
    const bare = whole.replace(/(?!^)[\s.,/'’_-]/g, '');
    const number = bare.startsWith(office) ? bare.slice(2) : bare;
    return NUMBER.test(number) && /\d/.test(number) ? number : this.#refuse(value, 'a publication number');
  }

  kind(value: string): string {
    if (KIND.test(value)) return value;
    if (EMPTY_CELL.test(value)) return '';
    const kind = value.toUpperCase();
    return KIND.test(kind) ? kind : this.#refuse(value, 'a kind code');
  }

  date(value: string): string | null {
    const known = this.#dates.get(value);
    if (known) return known;
    if (EMPTY_CELL.test(value) || /^[-0]+$/.test(value)) return null;
    const date = readDate(asPlainDigits(value), this.line, this.#dateOrder);
    if (this.#dates.size === MAX_CACHED_DATES) this.#dates.clear();
    if (date) this.#dates.set(value, date);
    else this.remark('date', () => `The date ${quoted(value)} names no day, and is left empty.`);
    return date;
  }

  exception(value: string): ExceptionCode | undefined {
    if (EMPTY_CELL.test(value)) return undefined;
    const code = value.toUpperCase();
    return Object.hasOwn(EXCEPTIONS, code) ? (code as ExceptionCode) : this.#refuse(value, 'an exception code');
  }

  /** Any part may be missing (paragraph 20). With none, there is no filing. */
  filing(office: string, number: string, date: string): Filing | undefined {
    if (number.length > MAX_FILING_NUMBER_LENGTH || number.includes('\ufffd')) {
      this.#refuse(number, 'an application number');
    }
    const filing = {
      office: EMPTY_CELL.test(office) ? '' : this.office(office),
      number: EMPTY_CELL.test(number) ? '' : oneLine(this.#inFull(number)),
      date: this.date(date),
    };
    return filing.office || filing.number || filing.date ? filing : undefined;
  }

  /** N means no searchable text. Version 2's U (unknown) and a lack of any code both become the empty language. */
  languages(values: string[]): string[] {
    const codes = new Set(values.map((value) => value.toLowerCase()));
    if (codes.size === 0) return [''];
    const vague = codes.size > 1 && (codes.has('n') || codes.has('u'));
    if (vague) this.remark('A section has several indicators. N and U among them are left out.');
    codes.delete('n');
    return [...codes].map((code) => {
      if (code === 'u') return '';
      return /^[a-z]{2}$/.test(code) ? code : this.#refuse(code, 'a two-letter language code, nor N');
    });
  }

  /** A final `.0` is a check digit in a file whose other numbers have one, and otherwise a spreadsheet's decimal. */
  #withoutDecimals(number: string): string {
    const { file } = this;
    file.hasCheckDigits ||= hasCheckDigit(number);
    if (file.hasCheckDigits && file.droppedZeroAt) {
      const cause = `this number ends in ".0", which is a check digit if that of ${quoted(number)} in line ${this.line} is one`;
      throw invalid(file.droppedZeroAt, `${cause}. Write the numbers without a full stop`);
    }
    const mayBeCheckDigit = /[.,]0$/.test(number);
    if (mayBeCheckDigit && file.hasCheckDigits) return number;
    const whole = number.replace(ZERO_DECIMALS, '$1$2');
    if (mayBeCheckDigit && whole !== number) {
      file.droppedZeroAt ??= this.line;
      this.remark('.0', () => `${quoted(number)} is read as ${whole}.`);
    }
    return whole;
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
