import type { StringBuilder } from '../../model/text/string-builder.ts';
import {
  attribute,
  childrenNamed,
  contentOf,
  isBlankText,
  lowerCaseAttribute,
  makeNode,
  type Node,
} from '../../model/text/tree.ts';
import { ANY, type AttributeForms, copyAttributes, oneOf, NAME as TOKEN } from './attributes.ts';
import { type Context, hasOnlyHighlights, mayHold, outsideHighlights } from './context.ts';
import type { Flow } from './flow.ts';
import { Tab } from './tab.ts';
import { attr, element } from './xml.ts';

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

/** ST.36 lacks CALS's `spanspec`, `tfoot` and `entrytbl`, so they become named columns, last rows and lines. */
export function writeTable(flow: Flow, source: Node, context: Context): string {
  if (!mayHold(context.host, 'tables')) {
    return mayHold(context.host, 'br') ? flow.postpone(source, context) : ` ${flow.plain(source)} `;
  }
  const tab = source.rule.name === 'TAB' ? new Tab(source) : undefined;
  const table = tab?.heading ?? source;
  const before = flow.postponed;
  flow.postponed = [];

  const first = table.children.findIndex(({ rule }) => rule.name === 'TGROUP');
  const heading = table.children.slice(0, first < 0 ? undefined : first);
  const title = heading.flatMap((node) => (node.rule.name === 'TITLE' ? node.children : [node]));
  const isTitle = hasOnlyHighlights(makeNode('TITLE', title));
  const titleText = flow.content(title, isTitle ? 'heading' : 'entry');
  const groups = table.children
    .slice(heading.length)
    .filter((node) => !isBlankText(node))
    .map((node) =>
      node.rule.name === 'TGROUP' ? writeGroup(flow, node) : oneColumnGroup([flow.content([node], 'entry')]),
    );
  if (tab) groups.push(tab.writeGroup(flow));
  if (!isTitle || groups.length === 0) groups.unshift(oneColumnGroup([isTitle ? '' : titleText]));

  // Footnotes become the table's last rows. A nested table stays postponed, and follows this one.
  const notes: Node[] = [];
  const noteTexts: string[] = [];
  flow.writePostponed((node, content) => {
    if (node.rule.name !== 'FOO') before.push(node);
    else {
      notes.push(node);
      noteTexts.push(flow.content(content, 'entry'));
    }
    return '';
  });
  if (notes.length > 0) groups.push(oneColumnGroup(noteTexts));
  flow.postponed = before;

  const content = (isTitle && titleText ? `${element('title', titleText)}\n` : '') + groups.join('');
  const xml = flow.numbered('tables', element('table', content, copyAttributes(table, FORMS.table)), source);
  const whole = source.parent?.rule.name.endsWith('-US') ? [source.parent] : [];
  for (const node of [...notes, ...whole]) flow.pointers.alias(node, source, '');
  return outsideHighlights(context, `\n${xml}`);
}

const oneColumnGroup = (entries: string[]): string =>
  `<tgroup cols="1"><tbody>\n${entries.map((entry) => `<row>${element('entry', entry)}</row>\n`).join('')}</tbody></tgroup>`;

/** The children with those names. Any misplaced child is wrapped in an element of the first name. */
function childrenAs(parent: Node, ...names: [string, ...string[]]): Node[] {
  return parent.children
    .filter((node) => !isBlankText(node) && node.rule.name !== 'COLSPEC' && node.rule.name !== 'SPANSPEC')
    .map((node) => (names.includes(node.rule.name) ? node : makeNode(names[0], [node])));
}

function sectionsOf(group: Node): { head: Node[]; body: Node[] } {
  const all = childrenAs(group, 'TBODY', 'THEAD', 'TFOOT');
  const named = (name: string): Node[] => all.filter(({ rule }) => rule.name === name);
  return { head: named('THEAD'), body: [...named('TBODY'), ...named('TFOOT')] };
}

function writeGroup(flow: Flow, group: Node): string {
  const columns = childrenNamed(group, 'COLSPEC');
  const spans = new Map(childrenNamed(group, 'SPANSPEC').map((span) => [lowerCaseAttribute(span, 'SPANNAME'), span]));

  const writeRows = (section: Node, rows: StringBuilder): void => {
    // A head or foot may give the columns names of its own.
    const own = childrenNamed(section, 'COLSPEC');
    const names = new Map(
      own.map((spec, i) => [lowerCaseAttribute(spec, 'COLNAME'), lowerCaseAttribute(columns[i], 'COLNAME')]),
    );
    const attributesOf = (entry: Node): string => {
      const span = entry.attributes.has('SPANNAME') ? spans.get(lowerCaseAttribute(entry, 'SPANNAME')) : undefined;
      if (!span && names.size === 0) return copyAttributes(entry, FORMS.entry);
      const attributes = new Map([...(span?.attributes ?? []), ...entry.attributes]);
      for (const key of ['COLNAME', 'NAMEST', 'NAMEEND']) {
        const name = names.get(lowerCaseAttribute(entry, key));
        if (name !== undefined && entry.attributes.has(key)) attributes.set(key, name);
      }
      return copyAttributes({ ...entry, attributes }, FORMS.entry);
    };
    for (const row of childrenAs(section, 'ROW')) {
      const entries = childrenAs(row, 'ENTRY', 'ENTRYTBL').map((entry) => {
        const content = entry.rule.name === 'ENTRY' ? contentOf(entry) : innerLines(entry);
        return element('entry', flow.content(content, 'entry'), attributesOf(entry));
      });
      rows.add(`${element('row', entries.join('\n') || '<entry/>', copyAttributes(row, FORMS.row))}\n`);
    }
  };
  const section = (name: string, sections: Node[]): string => {
    const written = flow.lines();
    for (const one of sections) writeRows(one, written);
    const rows = written.toString();
    return rows && element(name, `\n${rows}`, copyAttributes(sections[0] as Node, VALIGN));
  };

  const { head, body } = sectionsOf(group);
  const specs = columns.map((spec) => element('colspec', '', copyAttributes(spec, FORMS.colspec)));
  const cols = /^\d+$/.test(attribute(group, 'COLS')) ? attribute(group, 'COLS') : String(columns.length);
  const content = section('thead', head) + (section('tbody', body) || '<tbody><row><entry/></row></tbody>');
  return element('tgroup', specs.join('') + content, attr('cols', cols) + copyAttributes(group, FORMS.tgroup));
}

/** A table within a cell: a line for each row, with a bar between cells. */
function innerLines(table: Node): Node[] {
  const { head, body } = sectionsOf(table);
  return [...head, ...body]
    .flatMap((section) => childrenAs(section, 'ROW'))
    .flatMap((row, i) => [
      ...(i > 0 ? [makeNode('BR')] : []),
      ...childrenAs(row, 'ENTRY').flatMap((entry, k) => (k > 0 ? [makeNode('#TEXT', ' | '), entry] : [entry])),
    ]);
}
