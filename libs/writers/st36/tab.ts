// ST.32's tables (paragraphs 41–47), written as one CALS `tgroup`.
import { attribute, contentOf, isBlankText, makeNode, type Node } from '../../model/text/tree.ts';
import type { Flow } from './flow.ts';
import { element } from './xml.ts';

/** ST.32 has two digits for a column. */
const columnIn = (node: Node, name: string): number => Number(/^0*(\d{1,3})$/.exec(attribute(node, name))?.[1] ?? 0);
const rowIn = (node: Node, name: string): number => Number(/^\d{1,9}$/.exec(attribute(node, name))?.[0] ?? 0);

const DEFAULT_ALIGNMENT: Record<string, string> = { TTI: 'C', TCH: 'C', TSH: 'C', TSB: 'L', CEL: 'R' };
const ALIGNMENTS = new Map([
  ['L', ' align="left"'],
  ['R', ' align="right"'],
  ['C', ' align="center"'],
  ['D', ' align="char" char="."'],
  ['E', ' align="char" char="E"'],
]);

const alignmentOf = (cell: Node): string =>
  ALIGNMENTS.get(attribute(cell, 'AL').toUpperCase()) ?? ALIGNMENTS.get(DEFAULT_ALIGNMENT[cell.rule.name] ?? '') ?? '';

const isHeader = ({ rule }: Node): boolean => rule.name === 'TCH' || rule.name === 'TSH';
const isCell = (node: Node): boolean => isHeader(node) || node.rule.name === 'TSB' || node.rule.name === 'CEL';
const isTitleOrParagraph = ({ rule }: Node): boolean => rule.name === 'TTI' || rule.name === 'P';
const isLoose = (node: Node): boolean => !isCell(node) && !isTitleOrParagraph(node);

interface Row {
  /** As RB and RE count: every ROW, the title's too. */
  number: number;
  /** Cells, or else what runs across the table. */
  nodes: Node[];
}

interface PlacedCell {
  node: Node;
  firstColumn: number;
  lastColumn: number;
  moreRows: number;
}

/** ROW is an empty tag that separates cells. Rows are found as they are needed, since a table may have a million. */
function* rowsOf(tab: Node): Generator<Row> {
  let number = 0;
  let row: Row | undefined;
  for (const node of tab.children) {
    const previous = row?.number === number ? row.nodes.at(-1) : undefined;
    if (node.rule.name === 'ROW') number++;
    else if (node.rule.name === 'FOO') continue;
    else if (previous && (isCell(node) ? isCell(previous) : isLoose(node) && isLoose(previous))) row?.nodes.push(node);
    else if (!isBlankText(node)) {
      if (row) yield row;
      row = { number, nodes: [node] };
    }
  }
  if (row) yield row;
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

export class Tab {
  /** The CALS table without its `tgroup`: its frame, title and footnotes. */
  readonly heading: Node;
  private readonly tab: Node;
  private readonly title: Node | undefined;
  private readonly hasRowLine: (which: string | number) => boolean;
  private readonly hasColumnLine: (which: string | number) => boolean;
  private rowCount = 0;
  private headRowCount = 0;

  constructor(tab: Node) {
    this.tab = tab;
    const [first] = rowsOf(tab);
    this.title = first?.nodes[0]?.rule.name === 'TTI' ? first.nodes[0] : undefined;
    let hasBody = false;
    for (const { nodes } of this.rows()) {
      if (!hasBody && !nodes.every(isHeader)) [hasBody, this.headRowCount] = [true, this.rowCount];
      this.rowCount++;
    }

    const [across, down] = [separators(attribute(tab, 'RS')), separators(attribute(tab, 'CS'))];
    [this.hasRowLine, this.hasColumnLine] = [across, down];
    // ID is what the table is called in print.
    const name = attribute(tab, 'ID') ? [makeNode('#TEXT', `${attribute(tab, 'ID')} `)] : [];
    const notes = tab.children.filter(({ rule }) => rule.name === 'FOO');
    const frame = frameOf(across('P'), across('F'), down('P') && down('F'));
    this.heading = makeNode('TABLE', [...name, ...(this.title?.children ?? []), ...notes], { FRAME: frame });
  }

  writeGroup(flow: Flow): string {
    let columns = columnIn(this.tab, 'CO') || 1;
    for (const { cells } of this.layout()) columns = Math.max(columns, cells.at(-1)?.lastColumn ?? 0);

    const [head, body] = [flow.lines(), flow.lines()];
    for (const { row, cells, isHead } of this.layout()) {
      const entries =
        cells.length > 0 ? cells.map((cell) => writeCell(flow, cell)) : [writeAcross(flow, row.nodes, columns)];
      const line = ` rowsep="${Number(this.hasRowLine(row.number))}"`;
      (isHead ? head : body).add(`${element('row', entries.join('\n'), line)}\n`);
    }

    const specs = Array.from(
      { length: columns },
      (_, i) => `<colspec colnum="${i + 1}" colname="col${i + 1}" colsep="${Number(this.hasColumnLine(i + 1))}"/>`,
    );
    const thead = this.headRowCount > 0 ? element('thead', `\n${head}`) : '';
    const tbody = element('tbody', this.rowCount > 0 ? `\n${body}` : '<row><entry/></row>');
    return element('tgroup', specs.join('') + thead + tbody, ` cols="${columns}"`);
  }

  private *rows(): Generator<Row> {
    for (const row of rowsOf(this.tab)) if (row.nodes[0] !== this.title) yield row;
  }

  /** Gives each cell its columns, past those that a cell from above still takes. A row across the table has no cells. */
  private *layout(): Generator<{ row: Row; cells: PlacedCell[]; isHead: boolean }> {
    /** By column, the last row that a cell from above reaches. */
    const reach: number[] = [];
    let index = 0;
    for (const row of this.rows()) {
      const isHead = index < this.headRowCount;
      const rowsBelow = (isHead ? this.headRowCount : this.rowCount) - index - 1;
      const isTaken = (column: number): boolean => (reach[column] ?? -1) >= index;
      let column = 1;
      const cells = row.nodes.filter(isCell).map((node) => {
        column = Math.max(column, columnIn(node, 'CB'));
        while (isTaken(column)) column++;
        const firstColumn = column;
        const end = columnIn(node, 'CE');
        while (column < end && !isTaken(column + 1)) column++;
        const moreRows = Math.min(rowsBelow, rowIn(node, 'RE') - (rowIn(node, 'RB') || row.number));
        for (let spanned = firstColumn; moreRows > 0 && spanned <= column; spanned++) reach[spanned] = index + moreRows;
        return { node, firstColumn, lastColumn: column++, moreRows };
      });
      yield { row, cells, isHead };
      index++;
    }
  }
}

const span = (first: number, last: number): string => ` namest="col${first}" nameend="col${last}"`;

function writeCell(flow: Flow, { node, firstColumn, lastColumn, moreRows }: PlacedCell): string {
  const columns = lastColumn > firstColumn ? span(firstColumn, lastColumn) : ` colname="col${firstColumn}"`;
  const rows = moreRows > 0 ? ` morerows="${moreRows}"` : '';
  return element('entry', flow.content(contentOf(node), 'entry'), columns + rows + alignmentOf(node));
}

function writeAcross(flow: Flow, nodes: Node[], columns: number): string {
  const first = nodes[0] as Node;
  const content = isTitleOrParagraph(first) ? first.children : nodes;
  return element('entry', flow.content(content, 'entry'), span(1, columns) + alignmentOf(first));
}
