import { attribute, type Node } from '../../model/text/tree.ts';
import type { Flow } from './flow.ts';
import { holds, isLayout, isPlain, outside, type Place } from './place.ts';
import { attr, element } from './xml.ts';

/** The items of a list. Whatever stands between them is an item too. */
const itemsOf = (list: Node): Node[] => list.children.filter((node) => !isLayout(node));

const contentOf = (item: Node): readonly Node[] => (/^(LI|DT|DD)$/.test(item.rule.name) ? item.children : [item]);

export function writeList(flow: Flow, list: Node, place: Place): string {
  const items = itemsOf(list);
  if (items.length === 0) return ' ';
  if (!holds(place.host, 'ul')) {
    return items.map((item) => flow.step({ ...item, children: contentOf(item) }, place)).join('');
  }
  const compact = attribute(list, 'COMPACT') && ' compact="compact"';
  if (list.rule.name === 'DL' && holds(place.host, 'dl')) {
    const { id } = flow.next('dl');
    return outside(place, element('dl', `\n${definitions(flow, items)}`, id + compact));
  }
  const name = list.rule.name === 'OL' ? 'ol' : 'ul';
  // ST.32 leaves an item's mark in its text, so no list asks for another.
  const style = name === 'ol' ? attr('ol-style', attribute(list, 'NUMSTYLE')) : ' list-style="none"';
  const { id } = flow.next(name);
  const content = items.map((item) => `${element('li', flow.content(contentOf(item), 'li'))}\n`).join('');
  return outside(place, element(name, `\n${content}`, id + style + compact));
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
    if (item.rule.name === 'DT' && isPlain(item)) term = flow.content(item.children, 'heading');
    else {
      xml += `${element('dt', term ?? '')}${element('dd', flow.content(contentOf(item), 'dd'))}\n`;
      term = null;
    }
  }
  return term === null ? xml : `${xml}${element('dt', term)}<dd/>\n`;
}
