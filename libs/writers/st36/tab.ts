// ST.32's tables (paragraphs 41–47) in the CALS model.
import { attribute, isLayout, made, type Node } from '../../model/text/tree.ts';

/** ST.32 has two digits for a column. */
const columnIn = (node: Node, name: string): number => Number(/^0*(\d{1,3})$/.exec(attribute(node, name))?.[1] ?? 0);
const rowIn = (node: Node, name: string): number => Number(/^\d{1,9}$/.exec(attribute(node, name))?.[0] ?? 0);

const USUAL_ALIGNMENT: Record<string, string> = { TTI: 'C', TCH: 'C', TSH: 'C', TSB: 'L', CEL: 'R' };
const ALIGNMENTS = new Map<string, Record<string, string>>([
  ['L', { ALIGN: 'left' }],
  ['R', { ALIGN: 'right' }],
  ['C', { ALIGN: 'center' }],
  ['D', { ALIGN: 'char', CHAR: '.' }],
  ['E', { ALIGN: 'char', CHAR: 'E' }],
]);

const isHeader = ({ rule }: Node): boolean => rule.name === 'TCH' || rule.name === 'TSH';
const isCell = (node: Node): boolean => isHeader(node) || node.rule.name === 'TSB' || node.rule.name === 'CEL';

interface Row {
  /** As RB and RE count: every ROW, the title's too. */
  number: number;
  /** Cells, or else what runs across the table. */
  nodes: Node[];
}

function rowsOf(tab: Node, notes: Node[]): Row[] {
  const rows: Row[] = [];
  let number = 0;
  for (const node of tab.children) {
    const last = rows.at(-1);
    const previous = last?.number === number ? last.nodes.at(-1) : undefined;
    const isLoose = (part: Node): boolean => !isCell(part) && part.rule.name !== 'TTI' && part.rule.name !== 'P';
    if (node.rule.name === 'ROW') number++;
    else if (node.rule.name === 'FOO') notes.push(node);
    else if (previous && (isCell(node) ? isCell(previous) : isLoose(node) && isLoose(previous))) last?.nodes.push(node);
    else if (!isLayout(node)) rows.push({ number, nodes: [node] });
  }
  return rows;
}

/** RS and CS: whether there is a line before the first (P) row or column, after the last (F), or after number n. */
function separators(list: string): (which: string | number) => boolean {
  const styles = new Map<string, string>();
  for (const [, which = '', style = ''] of list.toUpperCase().matchAll(/([PFA]|\d+)\s*(BL|DA|DT|[SDTB])/g)) {
    styles.set(which.replace(/^0+/, ''), style);
  }
  return (which) => (styles.get(String(which)) ?? styles.get('A') ?? 'BL') !== 'BL';
}

function frameOf(top: boolean, bottom: boolean, sides: boolean): string {
  if (sides) return top && bottom ? 'all' : 'sides';
  return top ? (bottom ? 'topbot' : 'top') : bottom ? 'bottom' : 'none';
}

export function calsOf(tab: Node): Node {
  const notes: Node[] = [];
  const rows = rowsOf(tab, notes);
  const title = rows[0]?.nodes[0]?.rule.name === 'TTI' ? (rows.shift()?.nodes[0]?.children ?? []) : [];
  const [across, down] = [separators(attribute(tab, 'RS')), separators(attribute(tab, 'CS'))];
  const firstOfBody = rows.findIndex(({ nodes }) => !nodes.every(isHeader));
  const headRows = Math.max(0, firstOfBody);

  /** By column, the last row that a cell from above reaches. */
  const reach: number[] = [];
  let columns = columnIn(tab, 'CO');
  const cellsOf = ({ number, nodes }: Row, index: number): Node[] => {
    let column = 1;
    const rowsBelow = (index < headRows ? headRows : rows.length) - index - 1;
    return nodes.map((cell) => {
      column = Math.max(column, columnIn(cell, 'CB'));
      while ((reach[column] ?? -1) >= index) column++;
      const first = column;
      const end = columnIn(cell, 'CE');
      while (column < end && (reach[column + 1] ?? -1) < index) column++;
      const more = Math.min(rowsBelow, rowIn(cell, 'RE') - (rowIn(cell, 'RB') || number));
      for (let spanned = first; more > 0 && spanned <= column; spanned++) reach[spanned] = index + more;
      columns = Math.max(columns, column);
      const last = column++;
      return made('ENTRY', cell.children, {
        ...(last > first ? { NAMEST: `col${first}`, NAMEEND: `col${last}` } : { COLNAME: `col${first}` }),
        ...(more > 0 && { MOREROWS: String(more) }),
        ...alignmentOf(cell),
      });
    });
  };
  const cells = rows.map((row, index) => (isCell(row.nodes[0] as Node) ? cellsOf(row, index) : null));
  columns ||= 1;

  const written = rows.map(({ number, nodes }, index) => {
    const first = nodes[0] as Node;
    const content = first.rule.name === 'TTI' || first.rule.name === 'P' ? first.children : nodes;
    const whole = { NAMEST: 'col1', NAMEEND: `col${columns}`, ...alignmentOf(first) };
    return made('ROW', cells[index] ?? [made('ENTRY', content, whole)], { ROWSEP: across(number) ? '1' : '0' });
  });
  const specs = Array.from({ length: columns }, (_, i) =>
    made('COLSPEC', [], { COLNUM: String(i + 1), COLNAME: `col${i + 1}`, COLSEP: down(i + 1) ? '1' : '0' }),
  );
  const sections = [made('THEAD', written.slice(0, headRows)), made('TBODY', written.slice(headRows))];
  // ID is what the table is called in print.
  const name = attribute(tab, 'ID') ? [made('#TEXT', `${attribute(tab, 'ID')} `)] : [];
  const group = made('TGROUP', [...specs, ...sections], { COLS: String(columns) });
  const frame = frameOf(across('P'), across('F'), down('P') && down('F'));
  return made('TABLE', [...name, ...title, ...notes, group], { FRAME: frame });
}

const alignmentOf = (cell: Node): Record<string, string> | undefined =>
  ALIGNMENTS.get(attribute(cell, 'AL').toUpperCase()) ?? ALIGNMENTS.get(USUAL_ALIGNMENT[cell.rule.name] ?? '');
