import { spacesAround } from '../../model/text/formula.ts';
import { floatsIn } from '../../model/text/plain.ts';
import { child, childrenNamed, type Node, textOf } from '../../model/text/tree.ts';
import { allows, type Context, outsideHighlights } from './context.ts';
import type { Flow } from './flow.ts';
import { GAP } from './pointers.ts';
import { element, optionalAttr } from './xml.ts';

/** As the EPO has it: serial, book or web. */
const LITERATURE: Record<string, string> = { ARTCIT: 's', BOOKCIT: 'b', DBASECIT: 'w' };

/** A citation within a sentence keeps its words in their order. */
export function writeCitation(flow: Flow, node: Node, context: Context): string {
  const [before, after] = spacesAround(node).map((space) => space || GAP);
  const [number, ...more] = childrenNamed(node, 'DNUM');
  const isPatent = node.rule.name === 'CIT';
  const hasImage = floatsIn(node).some(({ rule }) => rule.name !== 'FOO');
  if (!allows(context, 'patcit') || hasImage || (isPatent && !number))
    return GAP + flow.within(node.children, context) + GAP;
  if (!isPatent) {
    const text = element('othercit', flow.content(node.children, 'othercit').replace(/[ \uffff]{2,}/g, ' '));
    return (
      before +
      outsideHighlights(context, element('nplcit', text, optionalAttr('npl-type', LITERATURE[node.rule.name] ?? ''))) +
      after
    );
  }
  const parts = more.length > 0 ? [] : [child(node, 'CTRY'), number, child(node, 'KIND')];
  const dnum = parts
    .map(textOf)
    .join('')
    .replace(/[^A-Z\d]/gi, '');
  return (
    GAP +
    outsideHighlights(context, element('patcit', element('text', flow.plain(node)), optionalAttr('dnum', dnum))) +
    GAP
  );
}
