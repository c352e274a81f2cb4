import { attribute, childrenNamed, type Node } from '../../model/text/tree.ts';
import { ANY, type AttributeForms, copyAttributes, oneOf } from './attributes.ts';
import type { Flow } from './flow.ts';
import { holds, isLayout, isPlain, outside, type Place } from './place.ts';
import { attr, element } from './xml.ts';

const TOKEN = /^[\w.-]+$/;
const RULES = { colsep: TOKEN, rowsep: TOKEN };
const ALIGN = { align: oneOf('left right center justify char') };
const VALIGN = { valign: oneOf('top middle bottom') };
const CELL = { ...RULES, ...ALIGN, colname: TOKEN, char: ANY, charoff: TOKEN };

const FORMS = {
  table: { ...RULES, frame: oneOf('top bottom topbot all sides none'), pgwide: TOKEN },
  tgroup: { ...RULES, ...ALIGN },
  colspec: { ...CELL, colnum: TOKEN, colwidth: ANY },
  row: { ...VALIGN, rowsep: TOKEN },
  entry: { ...CELL, ...VALIGN, namest: TOKEN, nameend: TOKEN, morerows: TOKEN },
} satisfies Record<string, AttributeForms>;

/** The CALS table model, as far as ST.36 takes it over. */
const PARTS: Record<string, string[]> = {
  TABLE: ['TITLE', 'TGROUP'],
  TGROUP: ['COLSPEC', 'THEAD', 'TBODY'],
  THEAD: ['ROW'],
  TBODY: ['ROW'],
  ROW: ['ENTRY'],
};

/** Whether everything in a table has a place in that model. */
function isRegular(node: Node): boolean {
  const parts = PARTS[node.rule.name];
  if (!parts) return true;
  return node.children.every((part) => isLayout(part) || (parts.includes(part.rule.name) && isRegular(part)));
}

export function writeTable(flow: Flow, table: Node, place: Place): string {
  const groups = childrenNamed(table, 'TGROUP');
  if (!holds(place.host, 'tables') || groups.length === 0 || !isRegular(table)) return asLines(flow, table, place);
  const titles = childrenNamed(table, 'TITLE');
  const title = titles.length === 1 && titles.every(isPlain) ? titles[0] : undefined;
  const before = title ? '' : flow.within(titles, place);
  const content =
    (title ? element('title', flow.content(title.children, 'heading')) : '') +
    groups.map((group) => writeGroup(flow, group)).join('');
  return (
    before + outside(place, flow.numbered('tables', element('table', content, copyAttributes(table, FORMS.table))))
  );
}

/** Where no table may stand, each row becomes a line. */
function asLines(flow: Flow, node: Node, place: Place): string {
  if (node.rule.name === 'ROW') return flow.line(node, place);
  if (!PARTS[node.rule.name]) return flow.within([node], place);
  return ` ${node.children.map((part) => asLines(flow, part, place)).join('')} `;
}

function writeGroup(flow: Flow, group: Node): string {
  const section = (name: 'thead' | 'tbody'): string => {
    const sections = childrenNamed(group, name.toUpperCase());
    const rows = sections.flatMap((part) => childrenNamed(part, 'ROW')).map((row) => writeRow(flow, row));
    if (rows.length === 0) return name === 'thead' ? '' : '<tbody><row><entry/></row></tbody>';
    return element(name, `\n${rows.join('')}`, copyAttributes(sections[0] as Node, VALIGN));
  };
  const columns = childrenNamed(group, 'COLSPEC').map((spec) =>
    element('colspec', '', copyAttributes(spec, FORMS.colspec)),
  );
  const cols = /^\d+$/.test(attribute(group, 'COLS')) ? attribute(group, 'COLS') : String(columns.length);
  const content = columns.join('') + section('thead') + section('tbody');
  return element('tgroup', content, attr('cols', cols) + copyAttributes(group, FORMS.tgroup));
}

function writeRow(flow: Flow, row: Node): string {
  const entries = childrenNamed(row, 'ENTRY').map((entry) =>
    element('entry', flow.content(entry.children, 'entry'), copyAttributes(entry, FORMS.entry)),
  );
  return `${element('row', entries.join('') || '<entry/>', copyAttributes(row, FORMS.row))}\n`;
}
