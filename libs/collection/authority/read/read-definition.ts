// A definition file that comes beside the text form. Annex I gives only an example, so any line that is not
// recognised is kept as a comment.

import { MAX_ROW_LENGTH } from '../../../codecs/table/csv.ts';
import { isoDate } from '../../../model/document/date.ts';
import { type Period, UPDATES } from '../../../writers/st37/definition.ts';
import { type Entry, EXCEPTIONS, type ExceptionCode, oneLine } from '../../../writers/st37/entry.ts';
import { DEFINITION_TITLE, HEADINGS } from '../../../writers/st37/write-definition.ts';
import { invalid } from './errors.ts';
import type { Reading } from './values.ts';

const MAX_CHARACTERS = 2_000_000;
const CALLED_DEFINITION = /d.{1,2}finition/i;
const AN_ENTRY = /^\W{0,2}[A-Z]{2}"?[,;\t|] *"?\w*\d\w*"?[,;\t|] *"?(?:[A-Z]\w{0,2})?"?[,;\t|]/im;
const DAYS = /\b\d{4}-\d\d-\d\d\b/g;
const COUNT = /^(?:\d{1,3}(?:[\s,.'’]\d{3})+|\d+)$/;

type Table = 'kinds' | 'exceptions' | 'years';

/** What the rows under a heading are, by a word in it. */
const TABLES: [Table, RegExp][] = [
  ['exceptions', /exception|ausnahme/i],
  ['kinds', /\bkind|type de doc|document type|dokumentenart/i],
  ['years', /\byear|année|\bjahr/i],
];

/** A definition file says so in its name or its first line, and holds no entries. */
export function isDefinition(name: string, head: string): boolean {
  const called = [name.split('/').at(-1), /\S.*/.exec(head)?.[0]].some((text) => CALLED_DEFINITION.test(text ?? ''));
  return called && !AN_ENTRY.test(head);
}

export async function* readDefinition(chunks: AsyncIterable<string>, reading: Reading): AsyncGenerator<Entry[]> {
  const definition = new TextDefinition(reading);
  let text = '';
  for await (const chunk of chunks) {
    text += chunk;
    if (text.length > MAX_CHARACTERS) throw invalid(1, `a definition file may have ${MAX_CHARACTERS} characters`);
  }
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    reading.line = index + 1;
    if (line.length > MAX_ROW_LENGTH) throw invalid(reading.line, `a line is longer than ${MAX_ROW_LENGTH} characters`);
    if (/[\p{L}\d]/u.test(line)) definition.read(line);
  }
  yield [];
}

class TextDefinition {
  readonly #reading: Reading;
  /** Set in a file that Unreel wrote, whose fixed wording is no comment. */
  #heading?: string;
  #table?: Table;

  constructor(reading: Reading) {
    this.#reading = reading;
    reading.file.defines = true;
    reading.file.office = /(?:^|\/)([A-Z]{2})_[^/]*$/.exec(reading.file.name)?.[1];
  }

  read(raw: string): void {
    const { file } = this.#reading;
    const line = raw.trim().replace(/(^|[,;"])'( *[=+@-])/g, '$1$2');
    file.office ??= /\b([A-Z]{2})\\?_AF/.exec(line)?.[1];
    if (line.includes('\ufffd')) this.#reading.remark('A character is not UTF-8, and is lost.');
    const ownOffice = this.#reading.line === 1 && new RegExp(`^${DEFINITION_TITLE} ([A-Z]{2}) \\(WIPO`).exec(line)?.[1];
    if (ownOffice) [file.office, this.#heading] = [ownOffice, ''];
    else if (this.#heading !== undefined && Object.values(HEADINGS).includes(raw.replace(/:$/, ''))) {
      this.#heading = line.slice(0, -1);
      this.#noteTable(line);
    } else if (!this.#readOwn(line) && !this.#readRow(line)) this.#readProse(line);
  }

  #noteTable(heading: string): void {
    this.#table = TABLES.find(([, word]) => word.test(heading))?.[0] ?? this.#table;
  }

  #readOwn(line: string): boolean {
    const { notes, declared, files } = this.#reading.file;
    switch (this.#heading) {
      case HEADINGS.files: {
        const [, name, entries = ''] = /^(.+): (\d+) entries$/.exec(line) ?? [];
        if (name) files.set(name, +entries);
        return Boolean(name);
      }
      case HEADINGS.update:
        notes.update = UPDATES.find((update) => line.startsWith(update)) ?? notes.update;
        return true;
      case HEADINGS.coverage: {
        const [, first, last = ''] = /^Numbers (\S+) to ([^\s,]+)/.exec(line) ?? [];
        const [, number, date = ''] = /^Most recent document: [A-Z]{2} (.+) of (\d{4}-\d\d-\d\d)$/.exec(line) ?? [];
        if (first) declared.numbers.push({ first, last, period: periodIn(line) });
        else if (number) declared.mostRecent = { number, date };
        else if (line.startsWith('Details: ')) notes.coverageUris.add(oneLine(line.slice('Details: '.length)));
        else if (periodIn(line)) declared.period = periodIn(line);
        else return line.startsWith('No entry');
        return true;
      }
      case HEADINGS.documents:
        notes.documentUris.add(oneLine(line));
        return true;
      case HEADINGS.remarks:
        this.#reading.comment(line);
        return true;
      default:
        return [HEADINGS.date, HEADINGS.elements, HEADINGS.numbering].includes(this.#heading ?? '');
    }
  }

  /** A code, with a total or a meaning or both, in any order. */
  #readRow(line: string): boolean {
    const { notes, declared } = this.#reading.file;
    const separator = /\t|\||\s{2}/.test(line) ? /[\t|]|\s{2,}/ : line.includes(';') ? ';' : /,(?!\d{3}\b)/;
    const cells = line.split(separator).flatMap((cell) => oneLine(cell.replace(/<\/?b>|\*\*|^"|"$/g, '')) || []);
    const isCode = (cell: string): boolean => {
      if (this.#table === 'exceptions') return Object.hasOwn(EXCEPTIONS, cell);
      return (this.#table === 'years' ? /^(?:1[789]|20)\d\d$/ : /^[A-Z][A-Z\d]{0,2}$/).test(cell);
    };
    const at = cells.findIndex(isCode);
    if (!this.#table || at < 0 || cells.length < 2) return false;
    const [code = ''] = cells.splice(at, 1);
    const [count, ...moreCounts] = cells.filter((cell) => COUNT.test(cell));
    const meaning = cells.filter((cell) => !COUNT.test(cell)).join(', ');
    // A table by both year and kind, for one, has no place in a definition but as a comment.
    if (moreCounts.length > 0 || (this.#table === 'years' && meaning)) return false;
    const total = +(count ?? '').replace(/\D/g, '');
    if (total > 0) declared[this.#table].push([code as ExceptionCode, total]);
    if (meaning && this.#table !== 'years') notes[this.#table].set(code, meaning);
    return true;
  }

  #readProse(line: string): void {
    const { notes, declared } = this.#reading.file;
    this.#noteTable(line);
    declared.period ??= periodIn(line);
    const uri = /https?:\/\/[^\s<>"]*[^\s<>".,)]/.exec(line)?.[0];
    if (uri && /cover|couver/i.test(line)) notes.coverageUris.add(oneLine(uri));
    this.#reading.comment(line);
  }
}

function periodIn(line: string): Period | undefined {
  const [start, end, ...more] = (line.match(DAYS) ?? []).map((day) => isoDate(day.replaceAll('-', '')));
  return start && end && start <= end && more.length === 0 ? { start, end } : undefined;
}
