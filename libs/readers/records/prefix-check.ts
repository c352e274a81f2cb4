// Finds noise and zeros in a prefix. Its items are characters, but some senders fill unused items with zeros, or put
// binary data in those reserved for their own use. An oddity that two records in a row share is taken as the sender's
// habit, not as damage.
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';
import type { Item } from '../prefix/prefix.ts';
import { isVersion2, ST33, ST33_VERSION_1 } from '../st33/prefix.ts';
import { ST35 } from '../st35/prefix.ts';
import type { RecordPrefix } from './find-prefix.ts';

/** Even a sender who fills with zeros has a value for these. */
const ALWAYS_USED = new Set(['originatingOffice', 'productionDate', 'shortDate', 'status']);

interface Field {
  name: string;
  start: number;
  end: number;
  /** For the sender's own use, or reserved. */
  isFree: boolean;
}

/** The items that hold characters, in their order. */
function fieldsOf(layout: Record<string, Item>): Field[] {
  const fields: Field[] = [];
  for (const [name, [, position, length, type]] of Object.entries(layout).sort((a, b) => a[1][1] - b[1][1])) {
    const [start, end] = [position - 1, position - 1 + length];
    if (type === 'C') fields.push({ name, start, end, isFree: /Use\d*$/.test(name) });
  }
  return fields;
}

function checksOf(layout: Record<string, Item>): { fields: Field[]; clean: RegExp } {
  const fields = fieldsOf(layout);
  const classes = Array<string>(PREFIX_BYTES).fill('[^]');
  for (const { start, end } of fields) classes.fill('[ -~]', start, end);
  return { fields, clean: new RegExp(`^${classes.join('')}`) };
}

const CHECKS = { st33: checksOf(ST33), st33Version1: checksOf(ST33_VERSION_1), st35: checksOf(ST35) };

function isOdd({ name, isFree }: Field, value: string, fillsWithBlanks: boolean): boolean {
  if ((isFree ? /[\x01-\x1f\x7f-\x9f]/ : /[^\0 -~]/).test(value)) return true;
  if (!value.includes('\0')) return false;
  if (/^\0+$/.test(value)) return fillsWithBlanks ? !isFree : ALWAYS_USED.has(name);
  // Zeros may pad a value, but not a date, which has no room for padding.
  return fillsWithBlanks || name.endsWith('Date');
}

function oddFields({ format, prefix }: RecordPrefix): Field[] {
  const { chars } = prefix;
  const { fields, clean } = CHECKS[format === 'st33' && !isVersion2(prefix) ? 'st33Version1' : format];
  if (clean.test(chars)) return [];
  const values = fields.map(({ start, end }) => chars.slice(start, end));
  const fillsWithBlanks = values.some((value) => /^ {6,}$/.test(value));
  return fields.filter((field, index) => isOdd(field, values[index] as string, fillsWithBlanks));
}

/** Checks the prefixes of one data set, in order. */
export class PrefixCheck {
  readonly #habits = new Set<Field>();

  /** What is wrong with the prefix of `record`, or null. */
  faultOf(record: RecordPrefix, next: RecordPrefix | null): string | null {
    const unusual = oddFields(record).filter((field) => !this.#habits.has(field));
    if (unusual.length === 0) return null;
    const alike = next ? oddFields(next) : [];
    const damaged = unusual.filter((field) => !alike.includes(field));
    const [first, last] = [damaged[0], damaged.at(-1)];
    if (first && last) return `The prefix holds noise or zeros within its bytes ${first.start + 1} to ${last.end}.`;
    for (const field of unusual) this.#habits.add(field);
    return null;
  }
}
