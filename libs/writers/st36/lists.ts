import { attribute, isBlankText, makeNode, type Node } from '../../model/text/tree.ts';
import { type Context, hasOnlyHighlights, mayHold, outsideHighlights } from './context.ts';
import type { Flow } from './flow.ts';
import { attr, element, optionalAttr } from './xml.ts';

/** The items of a list. Whatever stands between them is an item too. */
const itemsOf = (list: Node): Node[] => list.children.filter((node) => !isBlankText(node));

const contentOf = (item: Node): readonly Node[] => (/^(LI|DT|DD)$/.test(item.rule.name) ? item.children : [item]);

/** The marks that ST.36 has a name for. Any other goes ahead of each item's text. */
const LIST_STYLES = new Map(
  Object.entries({ '•': 'bullet', '●': 'bullet', '·': 'bullet', '-': 'dash', '–': 'dash', '—': 'dash' }),
);

export function writeList(flow: Flow, list: Node, context: Context): string {
  const items = itemsOf(list);
  if (items.length === 0) return ' ';
  const isList = mayHold(context.host, 'ul');
  const mark = attribute(list, 'ST') || attribute(list, 'PREFIX');
  const named = isList && list.rule.name === 'UL' ? LIST_STYLES.get(mark) : undefined;
  const marked = (item: Node): readonly Node[] =>
    mark && !named && item.rule.name === 'LI' ? [makeNode('#TEXT', `${mark} `), ...item.children] : contentOf(item);
  if (!isList) return items.map((item) => flow.step({ ...item, children: marked(item) }, context)).join('');

  const name = list.rule.name === 'DL' && mayHold(context.host, 'dl') ? 'dl' : list.rule.name === 'OL' ? 'ol' : 'ul';
  const { id } = flow.next(name, list);
  if (list.parent?.rule.name === 'LST') flow.pointers.target(list.parent, id);
  const style = {
    dl: optionalAttr('tsize', attribute(list, 'TSIZE')),
    ol: attr('ol-style', attribute(list, 'NUMSTYLE')),
    ul: attr('list-style', named ?? 'none'),
  }[name];
  const content = flow.lines();
  if (name === 'dl') content.add(definitions(flow, items));
  else for (const item of items) content.add(`${element('li', flow.content(marked(item), 'li'))}\n`);
  const compact = attribute(list, 'COMPACT') && ' compact="compact"';
  return outsideHighlights(context, element(name, `\n${content}`, attr('id', id) + style + compact));
}

/** The DTD wants terms and definitions strictly in pairs, and only highlights in a term. */
function definitions(flow: Flow, items: Node[]): string {
  let xml = '';
  let term: string | null = null;
  for (const item of items) {
    if (item.rule.name === 'DT' && term !== null) {
      xml += `${element('dt', term)}<dd/>\n`;
      term = null;
    }
    if (item.rule.name === 'DT' && hasOnlyHighlights(item)) term = flow.content(item.children, 'heading');
    else {
      xml += `${element('dt', term ?? '')}\n${element('dd', flow.content(contentOf(item), 'dd'))}\n`;
      term = null;
    }
  }
  return term === null ? xml : `${xml}${element('dt', term)}<dd/>\n`;
}
