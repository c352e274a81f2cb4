import type { ComponentChildren, VNode } from 'preact';
import { h } from 'preact';
import { useState } from 'preact/hooks';
import type { ResultPage } from '../../../libs/jobs/jobs.ts';
import { useJson } from '../hooks.ts';
import { When } from './states.tsx';

const BATCH_SIZE = 25;

/** `classes` are the classes of its cells: `grow`, `number`, and `wide` for one that a narrow screen leaves out. */
export type Column<Row> = [title: string, look: string, cell: (row: Row) => ComponentChildren];

interface TableProps<Row> {
  rows: Row[];
  columns: Column<Row>[];
  keyOf(row: Row): string;
}

export function Table<Row>({ rows, columns, keyOf }: TableProps<Row>): VNode {
  const heads = columns.map(([title, classes]) =>
    h('th', { class: classes, 'aria-label': title ? null : 'Actions' }, title),
  );
  const cellsOf = (row: Row): ComponentChildren =>
    columns.map(([, classes, cell]) => h('td', { class: classes }, cell(row)));
  return (
    <table class="list stacking">
      <thead>
        <tr>{heads}</tr>
      </thead>
      <tbody>{rows.map((row) => h('tr', { key: keyOf(row) }, cellsOf(row)))}</tbody>
    </table>
  );
}

/** The pages of a list that only says what comes next. `cursors` are those that led here. */
export function Pager(props: {
  cursors: string[];
  next: string | null;
  onMove(cursors: string[]): void;
}): VNode | null {
  const { cursors, next, onMove } = props;
  if (cursors.length === 0 && next === null) return null;
  return (
    <nav class="actions pager" aria-label="Pages">
      <button type="button" disabled={cursors.length === 0} onClick={() => onMove(cursors.slice(0, -1))}>
        Previous
      </button>
      <span class="muted">Page {cursors.length + 1}</span>
      <button type="button" disabled={next === null} onClick={() => next && onMove([...cursors, next])}>
        Next
      </button>
    </nav>
  );
}

interface ListProps<Item> {
  path: string;
  filters?: string;
  /** Whether an item is going to change. */
  isLive(item: Item): boolean;
  children(page: ResultPage<Item>, reload: () => void): ComponentChildren;
}

export function PagedList<Item>({ path, filters = '', isLive, children }: ListProps<Item>): VNode {
  const [cursors, setCursors] = useState<string[]>([]);
  const cursor = cursors.length > 0 ? `&cursor=${cursors.at(-1)}` : '';
  const page = useJson<ResultPage<Item>>(`${path}?limit=${BATCH_SIZE}${cursor}${filters}`, ({ items }) =>
    items.some(isLive),
  );
  return (
    <>
      <When loaded={page}>{(data) => children(data, page.reload)}</When>
      {page.data && <Pager cursors={cursors} next={page.data.next} onMove={setCursors} />}
    </>
  );
}
