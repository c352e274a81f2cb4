import type { VNode } from 'preact';
import type { Passage } from '../../../libs/collection/search/passages.ts';
import type { ResultPage } from '../../../libs/jobs/jobs.ts';
import type { DocumentRecord } from '../../../libs/model/result/format.ts';
import { resultUrl } from '../api.ts';
import { documentLink } from '../links.ts';
import { type Column, CURSORS, PagedList, Table } from '../shell/lists.tsx';
import { Badge, Empty } from '../shell/states.tsx';
import { counted, number, titleOf } from '../wording.ts';
import { Passages } from './passages.tsx';
import { SearchForm } from './search-form.tsx';

const BATCH_SIZE = 50;

type Found = DocumentRecord & { passages?: Passage[] };

interface Props {
  resultPath: string;
  documentCount: number;
  query: URLSearchParams;
}

export function Documents({ resultPath, documentCount, query }: Props): VNode {
  const search = new URLSearchParams([...query].filter(([name]) => name !== CURSORS));
  return (
    <>
      <SearchForm resultPath={resultPath} search={search} />
      <section class="card" aria-label="Documents">
        <PagedList<Found, ResultPage<Found> & { total?: number }>
          url={`${resultUrl(resultPath)}/documents`}
          filters={search}
          batchSize={BATCH_SIZE}
        >
          {({ items, total }) =>
            items.length > 0 ? (
              <>
                <p class="muted" role="status">
                  {total !== undefined && `${number(total)} of `}
                  {counted(documentCount, 'document')}
                </p>
                <Table rows={items} columns={columnsFor(resultPath)} keyOf={({ id }) => id} />
              </>
            ) : (
              <Empty title="No documents found">Try fewer words, or end a word with * to find all its endings.</Empty>
            )
          }
        </PagedList>
      </section>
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

const titleCell = (resultPath: string, record: Found): VNode => (
  <>
    {titleOf(record) ?? <span class="muted">{record.form === 'facsimile' ? 'Page images' : 'No title'}</span>}
    <div class="small muted">{record.applicants?.join('; ')}</div>
    <Passages resultPath={resultPath} id={record.id} passages={record.passages} />
  </>
);

const columnsFor = (resultPath: string): Column<Found>[] => [
  ['Document', '', ({ id }) => <a href={documentLink(resultPath, id)}>{id}</a>],
  ['Title and applicant', 'grow', (record) => titleCell(resultPath, record)],
  ['IPC', 'wide', ({ ipc }) => ipc?.[0]],
  ['Published', 'wide', ({ publicationDate }) => publicationDate ?? '–'],
  ['Images', 'number wide', ({ files }) => number(files.filter(({ image }) => image).length)],
  ['Status', '', (record) => <DocumentBadge record={record} />],
];
