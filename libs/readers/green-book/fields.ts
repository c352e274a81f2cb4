import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { StringBuilder } from '../../model/text/string-builder.ts';
import { cutsCode } from './codes.ts';

/** A named line and those that continue it. A group's name is a field without a value. */
export interface Field {
  name: string;
  at: number;
  /** A table keeps its line ends, and any other value is joined into one line. Leading blanks are kept. */
  value: string;
}

/** A name of four letters, such as INVT, and the fields under it. */
export interface Group {
  name: string;
  at: number;
  fields: Field[];
}

export const LINE_LENGTH = 80;
/** The name, and the blank after it. */
const VALUE_COLUMN = 5;
/** A line that reaches this column may have been cut anywhere, even within a word. */
const MARGIN = 78;
const BLANK = 0x20;
/** A field's name, in the first five columns of a line. */
const NAME = /^[A-Z][A-Z\d]{2}(?:[A-Z\d] ?| {0,2})$/;
/** The no-break space of a text that was pasted, and what XML forbids. */
const UNUSUAL = /[\0-\x08\v-\x1f\xa0\ud800-\udfff\ufffe\uffff]/gu;

export const isTable = (name: string): boolean => name.startsWith('TBL');

export const valueIn = (fields: Field[], name: string): string =>
  fields.find((field) => field.name === name)?.value.trim() ?? '';

/** Each character is replaced by one, so that positions stay those of the source. */
function cleaned(source: string, report: Report): string {
  const text = source.replace(/[\r\x85]/g, '\n');
  return text.replace(UNUSUAL, (char, at: number) => {
    const isDosEndMark = char === '\x1a' && source.length - at <= 3;
    if (char !== '\xa0' && !isDosEndMark) {
      const code = char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
      report('sgml-forbidden-character', at, `The text holds the character U+${code}.`);
    }
    return ' ';
  });
}

/** A line's last word, if it has a full stop and so may hold part of a code. */
function lastWordWithStop(line: string): string {
  const word = line.slice(line.lastIndexOf(' ') + 1);
  return word.includes('.') ? word : '';
}

/** Blank lines, and the blanks that fill up a line, are dropped. */
export function fieldsOf(source: string, report: Report): Field[] {
  const text = cleaned(source, report);
  const fields: Field[] = [];
  let field: Field | undefined;
  let value = new StringBuilder();
  let isEmpty = true;
  const startField = (name: string, at: number, firstLine: string): Field => {
    if (field) field.value = value.toString();
    value = new StringBuilder();
    value.add(firstLine);
    isEmpty = firstLine === '';
    const started = { name, at, value: '' };
    fields.push(started);
    return started;
  };
  /** The word at the margin of the line before. */
  let cutWord = '';
  for (let at = 0, next = 0; at < text.length; at = next) {
    let end = text.indexOf('\n', at);
    if (end < 0) end = text.length;
    next = end + 1;
    while (end > at && text.charCodeAt(end - 1) <= BLANK) end--;
    if (end === at) continue;

    let start = at;
    while (text.charCodeAt(start) <= BLANK) start++;
    const isIndented = start > at;
    const words = text.slice(start, end);
    const column = Math.min(end, at + VALUE_COLUMN);
    if (!isIndented && NAME.test(text.slice(at, column))) {
      field = startField(text.slice(at, column).trimEnd(), at, text.slice(column, end));
    } else if (field && cutWord && isIndented && cutsCode(cutWord, words)) value.add(words);
    else if (field && isTable(field.name)) value.add(`\n${text.slice(Math.min(start, column), end)}`);
    else {
      if (!isIndented) report('green-book-bad-line', at, 'A line starts with neither a name nor blanks.');
      if (field) value.add(isEmpty ? words : ` ${words}`);
      else field = startField('PATN', at, words);
      isEmpty = false;
    }
    cutWord = end - at >= MARGIN ? lastWordWithStop(words) : '';
  }
  if (field) field.value = value.toString();
  return fields;
}
