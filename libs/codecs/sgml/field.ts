import { plainTextWithNotes } from '../../model/text/plain.ts';
import { type Node, withChildren } from '../../model/text/tree.ts';

/** Stands for BR while the line ends of the source are folded; the text itself never holds a CR. */
const BREAK = '\r';

/** A class symbol is laid out by position, so a space at its start is no indentation. */
const CLASS_SYMBOL = /^B5[128]\d/;

/** The value of a field: BR is a line feed, while a line end of the source is a space between words or nothing. */
export function fieldValue(field: Node): string {
  if (field.children.length > 0)
    return fold(plainTextWithNotes(withChildren(field, field.children), BREAK), field).replaceAll(BREAK, '\n');
  const lineEnd = field.text.indexOf('\n');
  if (lineEnd < 0) return field.text;
  return lineEnd === field.text.length - 1 ? field.text.slice(0, lineEnd) : fold(field.text, field);
}

/** Reads the fields around a node anew, after it has changed. */
export function refreshFields(node: Node | null): void {
  for (let open = node; open; open = open.parent) {
    if (open.rule.content === 'field' && open.children.length > 0) open.text = fieldValue(open);
  }
}

function fold(text: string, { rule }: Node): string {
  return text.replace(/\n[\n\t ]*/g, (space: string, at: number) => {
    const [before, after] = [text[at - 1], text[at + space.length]];
    if (after === undefined || after === BREAK) return '';
    if (before === undefined) return CLASS_SYMBOL.test(rule.name) ? space.slice(space.lastIndexOf('\n') + 1) : '';
    // The mask of states is one word, however it was wrapped.
    return before === BREAK || before === ' ' || rule.name === 'B001EP' ? '' : ' ';
  });
}
