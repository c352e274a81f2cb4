import type { ComponentChildren, VNode } from 'preact';
import { h } from 'preact';
import { useEffect } from 'preact/hooks';
import type { ResultPage } from '../../../libs/jobs/jobs.ts';
import { JOB_SUBMITTED } from '../api.ts';
import { useJson, useWindowEvent } from '../hooks.ts';
import { currentRoute, linkWith } from '../links.ts';
import { When } from './states.tsx';

const BATCH_SIZE = 25;
/** The parameter of the address that holds each cursor which led to the current batch. */
export const CURSORS = 'after';

/** The classes of its cells are `grow`, `number`, and `wide` for a column that a narrow window leaves out. */
export type Column<Row> = [title: string, classes: string, cell: (row: Row) => ComponentChildren];

interface TableProps<Row> {
  rows: Row[];
  columns: Column<Row>[];
  keyOf(row: Row): string;
  /** In a narrow window too, for values that mean nothing without their headings. */
  keepsColumns?: boolean;
}

export function Table<Row>({ rows, columns, keyOf, keepsColumns }: TableProps<Row>): VNode {
  const headings = columns.map(([title, classes]) =>
    h('th', { class: classes, 'aria-label': title ? null : 'Actions' }, title),
  );
  const cellsOf = (row: Row): ComponentChildren =>
    columns.map(([, classes, cell]) => h('td', { class: classes }, cell(row)));
  return (
    <table class={keepsColumns ? 'list' : 'list stacking'}>
      <thead>
        <tr>{headings}</tr>
      </thead>
      <tbody>{rows.map((row) => h('tr', { key: keyOf(row) }, cellsOf(row)))}</tbody>
    </table>
  );
}

function linkToBatch(cursors: string[]): string {
  const { query } = currentRoute();
  query.delete(CURSORS);
  for (const cursor of cursors) query.append(CURSORS, cursor);
  return linkWith(query);
}

interface PagerProps {
  /** Counted from 0. */
  index: number;
  hasNext: boolean;
  onPrevious(): void;
  onNext(): void;
}

export function Pager({ index, hasNext, onPrevious, onNext }: PagerProps): VNode | null {
  if (index === 0 && !hasNext) return null;
  return (
    <nav class="actions pager" aria-label="Pages">
      <button type="button" disabled={index === 0} onClick={onPrevious}>
        Previous
      </button>
      <span class="muted">Page {index + 1}</span>
      <button type="button" disabled={!hasNext} onClick={onNext}>
        Next
      </button>
    </nav>
  );
}

interface ListProps<Item, Batch> {
  url: string;
  filters?: Record<string, string> | URLSearchParams;
  batchSize?: number;
  /** Whether an item is going to change. */
  isLive?(item: Item): boolean;
  /** The list is loaded again when this changes. */
  revision?: string | number;
  children(batch: Batch, reload: () => void): ComponentChildren;
}

/** A listing of the API, a batch at a time. The address holds the position, so Back and reload keep it. */
export function PagedList<Item, Batch extends ResultPage<Item> = ResultPage<Item>>(
  props: ListProps<Item, Batch>,
): VNode {
  const { url, filters, batchSize = BATCH_SIZE, isLive = () => false, revision, children } = props;
  const cursors = currentRoute().query.getAll(CURSORS);
  const cursor = cursors.at(-1);
  const query = new URLSearchParams(filters);
  query.set('limit', String(batchSize));
  if (cursor) query.set('cursor', cursor);
  const batch = useJson<Batch>(`${url}?${query}`, ({ items }) => items.some(isLive), revision);
  useWindowEvent(JOB_SUBMITTED, batch.reload);

  const next = batch.data?.next;
  const previous = linkToBatch(cursors.slice(0, -1));
  // This happens when the only item of the last batch is deleted.
  const isPastTheEnd = cursor !== undefined && batch.data?.items.length === 0 && !next;
  useEffect(() => {
    if (isPastTheEnd) location.replace(previous);
  }, [isPastTheEnd, previous]);
  return (
    <>
      {!isPastTheEnd && <When loaded={batch}>{(data) => children(data, batch.reload)}</When>}
      {(batch.data || batch.error) && (
        <Pager
          index={cursors.length}
          hasNext={Boolean(next)}
          onPrevious={() => location.assign(previous)}
          onNext={() => next && location.assign(linkToBatch([...cursors, next]))}
        />
      )}
    </>
  );
}
