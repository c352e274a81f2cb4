import { codeUnitsOf } from '../../codecs/sgml/code-units.ts';
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { cutsCode } from './codes.ts';

/** A named line and those that continue it. A group's name is a field without a value. */
export interface Field {
  name: string;
  at: number;
  /** A table's has its lines, and any other is one line. It keeps the blanks that it starts with. */
  value: string;
}

/** The name, and the blank after it. */
const VALUE_COLUMN = 5;
/** A line that reaches this column may have been cut anywhere. */
const MARGIN = 78;
const [BLANK, FULL_STOP] = [0x20, 0x2e];
const NAME = /[A-Z][A-Z\d]{2}(?:[A-Z\d] ?| {0,2})$/y;
/** Other line ends than LF, the no-break space of a text that was pasted, and what XML forbids. */
const ODD = /[\0-\x08\v-\x1f\x85\xa0\ud800-\udfff\ufffe\uffff]/gu;
/** Matching a whole text is twice as fast as searching it. */
const PLAIN = /^[\t\n -~]*$/;

export const isTable = (name: string): boolean => name.startsWith('TBL');

/** Each character is replaced by one, so that places stay those of the source. */
function cleaned(source: string, report: Report): string {
  const text = source.includes('\r') ? source.replaceAll('\r', '\n') : source;
  if (PLAIN.test(text)) return text;
  return text.replace(ODD, (char, at: number) => {
    if (char === '\x85') return '\n';
    if (char === '\xa0') return ' ';
    // DOS ends a file with SUB.
    if (char !== '\x1a' || text.length - at > 3) {
      const code = char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
      report('sgml-forbidden-character', at, `The text holds the character U+${code}.`);
    }
    return ' ';
  });
}

/** A line's last word, if it has a full stop and so may hold part of a code. */
function lastWordWithStop(codes: Uint16Array, text: string, start: number, end: number): string {
  let [from, hasStop] = [end, false];
  for (; from > start && codes[from - 1] !== BLANK; from--) hasStop ||= codes[from - 1] === FULL_STOP;
  return hasStop ? text.slice(from, end) : '';
}

/** Blank lines and the blanks that fill up a line say nothing. */
export function fieldsOf(source: string, report: Report): Field[] {
  const text = cleaned(source, report);
  const codes = codeUnitsOf(text, FULL_STOP);
  const fields: Field[] = [];
  let field: Field | undefined;
  let inTable = false;
  let cutWord = '';
  for (let at = 0, next = 0; at < text.length; at = next) {
    let end = text.indexOf('\n', at);
    if (end < 0) end = text.length;
    next = end + 1;
    while (end > at && (codes[end - 1] as number) <= BLANK) end--;
    if (end === at) continue;

    let start = at;
    while ((codes[start] as number) <= BLANK) start++;
    const column = Math.min(end, at + VALUE_COLUMN);
    NAME.lastIndex = 0;
    if (start === at && NAME.test(text.slice(at, column))) {
      field = { name: text.slice(at, column).trimEnd(), at, value: text.slice(column, end) };
      inTable = isTable(field.name);
      fields.push(field);
    } else if (field && cutWord && start > at && cutsCode(cutWord, text.slice(start, end))) {
      field.value += text.slice(start, end);
    } else if (field && inTable) field.value += `\n${text.slice(Math.min(start, column), end)}`;
    else {
      if (start === at) report('green-book-bad-line', at, 'A line starts with neither a name nor blanks.');
      if (field) field.value += field.value ? ` ${text.slice(start, end)}` : text.slice(start, end);
      else {
        field = { name: 'PATN', at, value: text.slice(start, end) };
        fields.push(field);
      }
    }
    cutWord = end - at >= MARGIN ? lastWordWithStop(codes, text, start, end) : '';
  }
  return fields;
}
