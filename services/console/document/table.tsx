// A CALS table as an HTML one.
import { type ComponentChildren, h, type VNode } from 'preact';

const ALIGNMENTS = new Map(Object.entries({ left: 'left', right: 'right', center: 'center', char: 'right' }));

/** A CALS cell names its columns and may leave some out. In HTML, it follows the one before it. */
export function table(group: Element, contentOf: (entry: Element) => ComponentChildren): VNode {
  const specs = [...group.children].filter(({ localName }) => localName === 'colspec');
  const places = new Map(specs.map((spec, i) => [spec.getAttribute('colname') ?? '', i]));
  const placeOf = (entry: Element, name: string): number | undefined => places.get(entry.getAttribute(name) ?? '?');

  const rowsOf = (section: Element): VNode[] => {
    /** By column, the last row that a cell from above reaches. */
    const reach: number[] = [];
    return [...section.children].map((row, y) => {
      const cells: ComponentChildren[] = [];
      let x = 0;
      for (const entry of row.children) {
        const first = placeOf(entry, 'namest') ?? placeOf(entry, 'colname') ?? x;
        for (; x < first || (reach[x] ?? -1) >= y; x++) if ((reach[x] ?? -1) < y) cells.push(<td />);
        const colSpan = Math.max(1, (placeOf(entry, 'nameend') ?? x) - x + 1);
        const more = Number(entry.getAttribute('morerows')) || 0;
        const align = entry.getAttribute('align') ?? specs[x]?.getAttribute('align') ?? '';
        const style = { textAlign: ALIGNMENTS.get(align) };
        cells.push(
          h(section.localName === 'thead' ? 'th' : 'td', { colSpan, rowSpan: more + 1, style }, contentOf(entry)),
        );
        for (const end = x + colSpan; x < end; x++) reach[x] = y + more;
      }
      return h('tr', null, cells);
    });
  };
  const sections = [...group.children].filter(({ localName }) => localName !== 'colspec');
  const isNotes = group.getAttribute('cols') === '1' && group.previousElementSibling?.localName === 'tgroup';
  return (
    <table class={isNotes ? 'notes' : undefined}>
      {sections.map((section) => h(section.localName === 'thead' ? 'thead' : 'tbody', null, rowsOf(section)))}
    </table>
  );
}
