import { plainTextWithNotes } from '../../model/text/plain.ts';
import { type Node, withChildren } from '../../model/text/tree.ts';

/** Stands for BR while the line ends of the source are removed; the text itself never holds a CR. */
const BREAK = '\r';

/** A class symbol is laid out by position, so a space at its start is not indentation. */
const CLASS_SYMBOL = /^B5[128]\d/;

/** The value of a field: BR is a line feed, while a line end of the source is a space between words or nothing. */
export function fieldValue(field: Node): string {
  const text = field.children.length > 0 ? plainTextWithNotes(withChildren(field, field.children), BREAK) : field.text;
  return text.includes('\n') || text.includes(BREAK) ? joinLines(text, field).replaceAll(BREAK, '\n') : text;
}

/** Recomputes the value of every field around a node that has changed. */
export function refreshFields(node: Node | null): void {
  for (let open = node; open; open = open.parent) {
    if (open.rule.content === 'field' && open.children.length > 0) open.text = fieldValue(open);
  }
}

function joinLines(text: string, { rule }: Node): string {
  return text.replace(/\n[ \n\t]*/g, (lineEnd, at: number) => {
    const next = text[at + lineEnd.length];
    if (next === undefined || next === BREAK) return '';
    if (at === 0) return CLASS_SYMBOL.test(rule.name) ? lineEnd.slice(lineEnd.lastIndexOf('\n') + 1) : '';
    // B001EP, the mask of states, is one word however it was wrapped.
    return text[at - 1] === BREAK || text[at - 1] === ' ' || rule.name === 'B001EP' ? '' : ' ';
  });
}
