// The definition inside either XML form. What the DTD has as attributes the schema has as elements.
import { GROUPINGS, type Period, UPDATES } from '../../../writers/st37/definition.ts';
import { EXCEPTIONS, type ExceptionCode, KIND, oneLine } from '../../../writers/st37/entry.ts';
import type { Reading } from './values.ts';

/** Values that wait for the end of the element that they are in, by their plain names. */
const FIELDS = new Map([
  ['kind', 'kind'],
  ['patentdocumentkindcode', 'kind'],
  ['exceptioncode', 'exception'],
  ['startdate', 'start'],
  ['enddate', 'end'],
  ['beginrangenumber', 'first'],
  ['endrangenumber', 'last'],
  ['publicationnumber', 'number'],
  ['documentidentifier', 'number'],
  ['publicationdate', 'date'],
  ['documentdate', 'date'],
] as const);

type Field = typeof FIELDS extends Map<string, infer Name> ? Name : never;

export class XmlDefinition {
  readonly #reading: Reading;
  #fields: Partial<Record<Field, string>> = {};

  constructor(reading: Reading) {
    this.#reading = reading;
    reading.file.defines = true;
  }

  /** Takes an attribute, or an element that has ended, and says whether it had a place for the value. */
  read(name: string, given: string): boolean {
    const value = oneLine(given);
    const field = (FIELDS as Map<string, Field>).get(name);
    if (field) this.#fields[field] = value;
    return Boolean(field) || this.#readCoded(name, value) || this.#readNote(name, value) || this.#endRange(name);
  }

  /** Reads a description or a total, which belongs to the code before it. */
  #readCoded(name: string, value: string): boolean {
    const { notes, declared } = this.#reading.file;
    const isTotal = name === 'documenttotalquantity';
    if (!isTotal && !/codedescription(?:text)?$/.test(name)) return false;
    const [kind, exception = ''] = [this.#fields.kind?.toUpperCase(), this.#fields.exception?.toUpperCase()];
    this.#fields = {};
    const table = Object.hasOwn(EXCEPTIONS, exception) ? 'exceptions' : kind && KIND.test(kind) ? 'kinds' : undefined;
    if (!table || !value) return false;
    const code = (table === 'kinds' ? kind : exception) as ExceptionCode;
    const digits = value.replace(/[\s,.'’](?=\d{3})/g, '');
    if (!isTotal) notes[table].set(code, value);
    else if (/^\d{1,15}$/.test(digits)) declared[table].push([code, +digits]);
    else return false;
    return true;
  }

  #readNote(name: string, value: string): boolean {
    const { notes } = this.#reading.file;
    const word = value.toLowerCase();
    const [update, grouping] = [UPDATES.find((each) => each === word), GROUPINGS.find((each) => each === word)];
    if (!value) return false;
    if (/^(?:update|backup).*category$/.test(name) && update) notes.update = update;
    else if (/^group.*category$/.test(name) && grouping) notes.grouping = grouping;
    else if (name === 'groupedafindicator') {
      if (/^(?:yes|true|1)$/.test(word)) notes.grouping ??= '';
    } else if (name === 'commenttext' || name === 'additionalcomment') this.#reading.comment(value);
    else if (name === 'documentlocationuri') notes.documentUris.add(value);
    else if (name === 'datacoverageuri') notes.coverageUris.add(value);
    else return false;
    return true;
  }

  /** Finishes an element that groups others and has no text of its own. */
  #endRange(name: string): false {
    const reading = this.#reading;
    const { declared } = reading.file;
    const { first, last, number, date = '' } = this.#fields;
    if (name === 'publicationdaterange') {
      const period = this.#period();
      if (declared.period && period) reading.comment(`Also published from ${period.start} to ${period.end}`);
      declared.period ??= period;
    } else if (name === 'publicationnumberrange') {
      if (first && last) declared.numbers.push({ first, last, period: this.#period() });
      else reading.unread('a range of numbers with one end', first ?? last ?? '');
    } else if (name === 'mostrecentdocument') {
      const day = reading.date(date);
      if (number && day && !declared.mostRecent) declared.mostRecent = { number, date: day };
      else reading.comment(`Most recent document: ${number ?? ''} ${date}`);
    } else return false;
    this.#fields = {};
    return false;
  }

  #period(): Period | undefined {
    const [start, end] = [this.#fields.start, this.#fields.end].map((day) => this.#reading.date(day ?? ''));
    if (start && end) return { start, end };
    if (start || end) this.#reading.unread('a period with one end', start ?? end ?? '');
    return undefined;
  }
}
