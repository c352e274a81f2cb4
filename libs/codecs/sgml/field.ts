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

/** A loop, as `replace` with a function costs more than the rest of a short field's parsing. */
function fold(text: string, { rule }: Node): string {
  let folded = '';
  let from = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', from)) {
    folded += text.slice(from, at);
    from = at + 1;
    while (from < text.length && isIndent(text.charCodeAt(from))) from++;
    if (from === text.length || text[from] === BREAK) continue;
    if (at === 0) folded += CLASS_SYMBOL.test(rule.name) ? text.slice(text.lastIndexOf('\n', from - 1) + 1, from) : '';
    // The mask of states is one word, however it was wrapped.
    else if (text[at - 1] !== BREAK && text[at - 1] !== ' ' && rule.name !== 'B001EP') folded += ' ';
  }
  return folded + text.slice(from);
}

const isIndent = (code: number): boolean => code === 0x20 || code === 0x0a || code === 0x09;
