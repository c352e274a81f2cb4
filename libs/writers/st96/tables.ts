// CALS tables. ST.96 has the same model under its own names.
import type { XmlElement } from '../../model/xml/tree.ts';
import { ANY, type AttributeForms, copied, oneOf } from './attributes.ts';
import { type Attributes, type Content, complete, type Element, element, optional } from './element.ts';
import { image } from './images.ts';
import { all, attributeOf, first } from './source.ts';
import { idOf } from './values.ts';

/** Gives the running text of a node as the content of an ST.96 element. */
type Write = (node: XmlElement, parent: string) => Content;

const NAME = /^[\w.-]+$/;
const INTEGER = /^\d{1,9}$/;
const RULE = oneOf('0', '1');
const RULES = { colsep: RULE, rowsep: RULE };
const VERTICAL = { valign: oneOf('top', 'middle', 'bottom') };
const HORIZONTAL = { align: oneOf('left', 'right', 'center', 'justify', 'char'), char: ANY, charoff: NAME };

const TABLE = { ...RULES, frame: oneOf('top', 'bottom', 'topbot', 'all', 'sides', 'none') };
const GROUP = { ...RULES, cols: INTEGER, align: oneOf('left', 'right', 'center', 'justify') };
const COLUMN = { ...RULES, ...HORIZONTAL, colnum: INTEGER, colname: NAME, colwidth: ANY };
const ROW = { ...VERTICAL, rowsep: RULE };
const CELL = { ...RULES, ...HORIZONTAL, ...VERTICAL, colname: NAME, namest: NAME, nameend: NAME, morerows: INTEGER };

const inOasis = (node: XmlElement, forms: AttributeForms): Attributes => copied(node, forms, 'tbl:');

function rowsOf(name: string, holder: XmlElement, write: Write): Element | undefined {
  const rows = all(holder, 'row').map((row) => {
    const cells = all(row, 'entry').map((cell) => element('com:Entry', write(cell, 'com:Entry'), inOasis(cell, CELL)));
    return optional('com:Row', cells, inOasis(row, ROW));
  });
  return optional(name, rows, inOasis(holder, VERTICAL));
}

function group(tgroup: XmlElement, write: Write): Element | undefined {
  const [head, ...bodies] = [first(tgroup, 'thead'), ...all(tgroup, 'tbody tfoot')].map(
    (holder, index) => holder && rowsOf(index === 0 ? 'com:TableHead' : 'com:TableBody', holder, write),
  );
  const columns = all(tgroup, 'colspec').map((column) => element('tbl:colspec', [], inOasis(column, COLUMN)));
  const widestRow = (): number =>
    all(tgroup, '*/row').reduce((most, row) => Math.max(most, all(row, 'entry').length), 0);
  const attributes = inOasis(tgroup, GROUP);
  attributes['tbl:cols'] ??= String(columns.length || widestRow());
  // A group needs a body, so a head that has none takes its place.
  const rows = bodies.some(Boolean) ? [head, bodies] : head && { ...head, name: 'com:TableBody' };
  return complete('com:TableGroup', [columns, rows], attributes);
}

/** ST.36's `tables`: a table, or an image of one. */
export function table(tables: XmlElement, write: Write): Element | undefined {
  const identity = { ...idOf(tables), 'com:tableNumber': attributeOf(tables, 'num') };
  const cals = first(tables, 'table');
  if (!cals) return optional('com:Table', image(first(tables, 'img'), 'com:TableImage', identity));
  const title = first(cals, 'title');
  const groups = all(cals, 'tgroup').flatMap((tgroup) => group(tgroup, write) ?? []);
  if (groups.length === 0) return undefined;
  const heading = title && optional('com:TableTitle', write(title, 'com:TableTitle'));
  return element('com:Table', element('com:IPOASISTable', [heading, groups], { ...identity, ...inOasis(cals, TABLE) }));
}
