import type { VNode } from 'preact';
import type { ResultPage } from '../../../libs/jobs/jobs.ts';
import type { DocumentRecord } from '../../../libs/model/result/format.ts';
import { resultUrl } from '../api.ts';
import { useJson } from '../hooks.ts';
import { documentLink, resultLink } from '../links.ts';
import { type Column, Pager, Table } from '../shell/lists.tsx';
import { Badge, Empty, When } from '../shell/states.tsx';
import { counted, number, titleOf } from '../wording.ts';
import { SearchForm } from './search-form.tsx';

const BATCH_SIZE = 50;

export function Documents({
  resultPath,
  all,
  query,
}: {
  resultPath: string;
  all: number;
  query: URLSearchParams;
}): VNode {
  const search = new URLSearchParams([...query].filter(([name]) => name !== 'pages'));
  const cursors = query.get('pages')?.split('-') ?? [];
  const withSearch = (more: Record<string, string | undefined>): URLSearchParams =>
    new URLSearchParams([
      ...search,
      ...Object.entries(more).flatMap(([name, value]) => (value ? [[name, value]] : [])),
    ]);
  const asked = withSearch({ limit: String(BATCH_SIZE), cursor: cursors.at(-1) });
  const page = useJson<ResultPage<DocumentRecord> & { total?: number }>(`${resultUrl(resultPath)}/documents?${asked}`);
  const move = (to: string[]): void =>
    location.assign(resultLink(resultPath, 'documents', withSearch({ pages: to.join('-') })));
  return (
    <>
      <SearchForm resultPath={resultPath} search={search} />
      <When loaded={page}>
        {({ items, next, total }) => (
          <section class="card" aria-label="Documents">
            {items.length > 0 ? (
              <>
                <p class="muted" role="status">
                  {total !== undefined && `${number(total)} of `}
                  {counted(all, 'document')}
                </p>
                <Table rows={items} columns={columnsFor(resultPath)} keyOf={({ id }) => id} />
              </>
            ) : (
              <Empty title="No documents found">Try fewer words, or end a word with * to find all its endings.</Empty>
            )}
            <Pager cursors={cursors} next={next} onMove={move} />
          </section>
        )}
      </When>
    </>
  );
}

export function DocumentBadge({ record: { status, diagnostics, exception } }: { record: DocumentRecord }): VNode {
  if (status === 'damaged') return <Badge tone="bad">Damaged</Badge>;
  if (exception === 'D') return <Badge tone="plain">Deleted by the office</Badge>;
  if (exception === 'M') return <Badge tone="warn">Marked as missing</Badge>;
  if (diagnostics.length > 0) return <Badge tone="warn">{counted(diagnostics.length, 'warning')}</Badge>;
  return <Badge tone="good">Converted</Badge>;
}

const titleCell = (record: DocumentRecord): VNode => (
  <>
    {titleOf(record) ?? <span class="muted">{record.form === 'facsimile' ? 'Page images' : 'No title'}</span>}
    <div class="small muted">{record.applicants?.join('; ')}</div>
  </>
);

const columnsFor = (resultPath: string): Column<DocumentRecord>[] => [
  ['Document', '', ({ id }) => <a href={documentLink(resultPath, id)}>{id}</a>],
  ['Title and applicant', 'grow', titleCell],
  ['IPC', 'wide', ({ ipc }) => ipc?.[0]],
  ['Published', 'wide', ({ publicationDate }) => publicationDate ?? '–'],
  ['Images', 'number wide', ({ files }) => number(files.filter(({ image }) => image).length)],
  ['Status', '', (record) => <DocumentBadge record={record} />],
];
