// A CALS table as an HTML table.
import { type ComponentChildren, h, type VNode } from 'preact';
import { select, type XmlElement } from '../../../libs/model/xml/tree.ts';

const ALIGNMENTS = new Map(Object.entries({ left: 'left', right: 'right', center: 'center', char: 'right' }));
/** Column edges are rounded to thousandths of the table's width, so that edges which nearly meet become one. */
const FULL_WIDTH = 1000;
/** A table with more columns than this is set in smaller type, so that it fits the page. */
const MANY_COLUMNS = 8;

type ContentOf = (entry: XmlElement) => ComponentChildren;

/** Where each of a group's columns begins, and where the last one ends. */
function edgesOf(group: XmlElement): number[] {
  const specs = select(group, 'colspec');
  const longestRow = select(group, '*/row').reduce((most, row) => Math.max(most, select(row, 'entry').length), 1);
  const count = Math.max(specs.length, longestRow, Math.min(Number(group.attributes.cols) || 0, FULL_WIDTH));
  const stated = specs.map(({ attributes }) => Number.parseFloat(attributes.colwidth ?? ''));
  const widths = stated.length === count && stated.every((width) => width > 0) ? stated : Array<number>(count).fill(1);
  const total = widths.reduce((sum, width) => sum + width);
  const edges = [0];
  let sum = 0;
  for (const width of widths) {
    sum += width;
    edges.push(Math.max((edges.at(-1) ?? 0) + 1, Math.round((sum / total) * FULL_WIDTH)));
  }
  return edges;
}

/** `spanOf` gives the number of HTML columns from one of the group's columns up to another. */
function sectionsOf(group: XmlElement, spanOf: (from: number, to: number) => number, contentOf: ContentOf): VNode[][] {
  const specs = select(group, 'colspec');
  const columns = new Map(specs.map(({ attributes }, index) => [attributes.colname ?? '', index]));
  const columnOf = (entry: XmlElement, name: string): number | undefined => columns.get(entry.attributes[name] ?? '?');

  // A CALS cell names its columns and may leave some out. In HTML, a cell follows the one before it.
  return select(group, 'thead|tbody|tfoot').map((section) => {
    /** By column, the last row that a cell from above reaches. */
    const reach: number[] = [];
    return select(section, 'row').map((row, y) => {
      const cells: ComponentChildren[] = [];
      let x = 0;
      for (const entry of select(row, 'entry')) {
        const start = columnOf(entry, 'namest') ?? columnOf(entry, 'colname') ?? x;
        for (; x < start || (reach[x] ?? -1) >= y; x++)
          if ((reach[x] ?? -1) < y) cells.push(<td colSpan={spanOf(x, x + 1)} />);
        const end = Math.max(x, columnOf(entry, 'nameend') ?? x) + 1;
        const moreRows = Number(entry.attributes.morerows) || 0;
        const style = { textAlign: ALIGNMENTS.get(entry.attributes.align ?? specs[x]?.attributes.align ?? '') };
        const spans = { colSpan: spanOf(x, end), rowSpan: moreRows + 1 };
        cells.push(h(section.name === 'thead' ? 'th' : 'td', { ...spans, style }, contentOf(entry)));
        for (; x < end; x++) reach[x] = y + moreRows;
      }
      return h('tr', null, cells);
    });
  });
}

/**
 * A table may be several `tgroup`s with different columns, as when one heading stands over six values. They are laid
 * on one grid, which has an edge wherever any group has one.
 */
export function table(cals: XmlElement, contentOf: ContentOf): VNode {
  const groups = select(cals, 'tgroup').map((group) => ({ group, edges: edgesOf(group) }));
  const grid = [...new Set(groups.flatMap(({ edges }) => edges))].toSorted((a, b) => a - b);
  const bodies = groups.flatMap(({ group, edges }, index) => {
    const gridIndex = (column: number): number => grid.indexOf(edges[Math.min(column, edges.length - 1)] ?? 0);
    const spanOf = (from: number, to: number): number => Math.max(1, gridIndex(to) - gridIndex(from));
    const isNotes = index > 0 && index === groups.length - 1 && edges.length === 2;
    return sectionsOf(group, spanOf, contentOf).map((rows) =>
      h('tbody', { class: isNotes ? 'notes' : undefined }, rows),
    );
  });
  const widths = grid.slice(1).map((edge, index) => `${((edge - (grid[index] ?? 0)) * 100) / FULL_WIDTH}%`);
  const hasSeveralLayouts = groups.filter(({ edges }) => edges.length > 2).length > 1;
  return (
    <table class={grid.length > MANY_COLUMNS ? 'many-columns' : undefined}>
      {hasSeveralLayouts &&
        h(
          'colgroup',
          null,
          widths.map((width) => h('col', { style: { width } })),
        )}
      {bodies}
    </table>
  );
}
