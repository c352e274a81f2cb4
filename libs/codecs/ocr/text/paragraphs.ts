// Joins lines into paragraphs, across columns and pages.
import { EXTRA_SPACE, type Line } from '../layout/lines.ts';

export interface PageLine extends Line {
  /** The position of its page among those that were given. */
  page: number;
}

export interface Paragraph {
  text: string;
  /** The position of the page on which it begins. */
  page: number;
  isHeading: boolean;
  /** As the EPO and the USPTO print it, `[0012]`, but without the brackets. It is no longer in `text`. */
  number?: string;
}

const PARAGRAPH_NUMBER = /^[[(]\s?(\d{4})\s?[\])]\s*/;
/** In ems. */
const INDENT = 0.6;
const SHORT_LINE = 3;

export const endsSentence = ({ text }: Line): boolean => /[.:;!?。]["'”’)]?$/.test(text);

export const followsSpace = ({ distance }: Line): boolean => distance !== null && distance > EXTRA_SPACE;

export const isShort = ({ shortfall }: Line): boolean => shortfall > SHORT_LINE;

export const isInCapitals = ({ text }: { text: string }): boolean =>
  /\p{Lu}{4}/u.test(text) && !/\p{Ll}{2}/u.test(text);

function startsParagraph(line: Line, before: Line, after: Line | undefined): boolean {
  if (PARAGRAPH_NUMBER.test(line.text) || followsSpace(line)) return true;
  if (isInCapitals(line) !== isInCapitals(before))
    return isInCapitals(before) ? isShort(before) || before.indent > INDENT : endsSentence(before);
  if (!endsSentence(before)) return false;
  const isIndented =
    line.indent > INDENT && (line.indent > before.indent + INDENT || line.indent > (after?.indent ?? 0) + INDENT);
  return isIndented || isShort(before);
}

export function groupLines<Item extends Line>(lines: Item[]): Item[][] {
  const groups: Item[][] = [];
  lines.forEach((line, index) => {
    const before = lines[index - 1];
    if (!before || startsParagraph(line, before, lines[index + 1])) groups.push([]);
    groups.at(-1)?.push(line);
  });
  return groups;
}

/** Joins the text of some lines, undoing the hyphens that only split a word. */
export type Joiner = (lines: Line[]) => string;

/**
 * A hyphen at the end of a line usually splits a word, but may belong to it, as in "gray-scale". How the rest of the
 * document spells the word decides.
 */
export function joinerFor(document: Line[]): Joiner {
  const counts = new Map<string, number>();
  for (const { text } of document) {
    for (const word of text.toLowerCase().match(/\p{L}+(?:-\p{L}+)*/gu) ?? []) {
      const parts = word.split('-');
      const forms = [...parts, ...parts.slice(1).map((part, index) => `${parts[index]}-${part}`)];
      for (const form of forms) counts.set(form, (counts.get(form) ?? 0) + 1);
    }
  }
  const countOf = (form: string): number => counts.get(form.toLowerCase()) ?? 0;

  function joint(before: string, after: string): string {
    if (/\p{Lo}$/u.test(before) && /^\p{Lo}/u.test(after)) return before;
    if (!/\S-$/.test(before)) return `${before} `;
    // German leaves out the end that two compounds share: "Räder- und Kufenfahrzeuge".
    if (/^(und|oder|bzw|and|or|et|ou)[\s./]/.test(after)) return `${before} `;
    const [start, end] = [/\p{L}{2,}(?=-$)/u.exec(before)?.[0], /^\p{L}+/u.exec(after)?.[0]];
    if (!start || !end) return before;
    const isSameCase = /^\p{Ll}/u.test(end) || isInCapitals({ text: start + end });
    return isSameCase && countOf(`${start}-${end}`) <= countOf(start + end) ? before.slice(0, -1) : before;
  }

  return (lines) =>
    lines.map(({ text }, index) => (lines[index + 1] ? joint(text, lines[index + 1]?.text ?? '') : text)).join('');
}

const MOST_WORDS_IN_A_HEADING = 12;

export function paragraphsOf(lines: PageLine[], join: Joiner): Paragraph[] {
  return groupLines(lines).map((group) => {
    const joined = join(group);
    const [label = '', number] = PARAGRAPH_NUMBER.exec(joined) ?? [];
    const text = joined.slice(label.length);
    const isBrief = text.split(' ').length <= MOST_WORDS_IN_A_HEADING && !/[.,;:]$/.test(text);
    const isHeading = !number && isBrief && isInCapitals({ text });
    return { text, page: group[0]?.page ?? 0, isHeading, ...(number && { number }) };
  });
}
