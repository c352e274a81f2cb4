import type { VNode } from 'preact';
import type { CollectedFile } from '../../../libs/collection/format.ts';
import type { Collection } from '../../../libs/jobs/collections.ts';
import type { Job } from '../../../libs/jobs/jobs.ts';
import { isPageName } from '../../../libs/model/document/ocr.ts';
import { ocrFileOf, xmlFileOf } from '../../../libs/model/result/document-files.ts';
import type { DocumentRecord } from '../../../libs/model/result/format.ts';
import { documentUrl, fileUrl, resultUrl } from '../api.ts';
import { useJson, useTitle } from '../hooks.ts';
import { DocumentBadge } from '../job/documents.tsx';
import { documentLink, nounOf, resultLink } from '../links.ts';
import { Download, Tabs } from '../shell/controls.tsx';
import { type Column, Table } from '../shell/lists.tsx';
import { Empty, Notice, When } from '../shell/states.tsx';
import { baseName, counted, jobName, number, size, titleOf } from '../wording.ts';
import { FullText } from './full-text.tsx';
import { History } from './history.tsx';
import { OcrNotice } from './ocr.tsx';
import { PdfButton } from './pdf-button.tsx';
import type { DocumentProps } from './props.ts';
import { Viewer } from './viewer.tsx';
import { isTooLongToShow, useXmlFile } from './xml-file.ts';
import { XmlSource } from './xml-source.tsx';

const NOTICES_AT_FIRST = 3;

export function DocumentPage({
  resultPath,
  id,
  query,
}: {
  resultPath: string;
  id: string;
  query: URLSearchParams;
}): VNode {
  useTitle(id);
  const loaded = useJson<DocumentRecord>(documentUrl(resultPath, id));
  return <When loaded={loaded}>{(record) => <Document resultPath={resultPath} record={record} query={query} />}</When>;
}

function Document({ resultPath, record, query }: DocumentProps & { query: URLSearchParams }): VNode {
  const { id, office, kind, form, files, publicationDate } = record;
  const owner = useJson<Job | Collection>(resultUrl(resultPath)).data;
  const hasImages = files.some(({ image }) => image);
  const hasPages = files.some(({ path, image }) => image && (form === 'facsimile' || isPageName(baseName(path))));
  const views: Record<string, string> = {
    ...(form === 'text' && { text: 'Text' }),
    ...((hasImages || record.partial) && { pages: form === 'text' && !hasPages ? 'Images' : 'Pages' }),
    ...(form !== 'text' && ocrFileOf(record) && { text: 'OCR text' }),
    ...(nounOf(resultPath) === 'collection' && { history: 'History' }),
    files: 'Files',
    xml: 'XML',
  };
  const names = Object.keys(views);
  const view = names.find((name) => name === query.get('view')) ?? (names[0] as string);
  return (
    <>
      <div class="heading">
        <div>
          <nav class="trail" aria-label="Breadcrumb">
            {nounOf(resultPath) === 'job' ? <a href="#/">Jobs</a> : <a href="#/collections">Collections</a>}
            <a href={resultLink(resultPath)}>{owner ? ('name' in owner ? owner.name : jobName(owner)) : '…'}</a>
            <a href={resultLink(resultPath, 'documents')}>Documents</a>
          </nav>
          <h1>{`${office} ${record.number} ${kind}`.trim() || id}</h1>
          <p class="muted">
            <DocumentBadge record={record} /> {titleOf(record) ?? (publicationDate && `Published ${publicationDate}`)}
          </p>
        </div>
        <div class="actions">
          {hasPages && (
            <PdfButton resultPath={resultPath} record={record}>
              Download PDF
            </PdfButton>
          )}
          <Download class="button primary" url={`${documentUrl(resultPath, id)}/archive`}>
            Download document
          </Download>
        </div>
      </div>
      <Faults record={record} />
      {record.ocr && <OcrNotice ocr={record.ocr} />}
      <Tabs views={views} current={view} linkTo={(each) => documentLink(resultPath, id, { view: each })} />
      {view === 'pages' && <Viewer resultPath={resultPath} record={record} startAt={query.get('file')} />}
      {view === 'history' && <History resultPath={resultPath} record={record} />}
      {view === 'files' && <Files resultPath={resultPath} record={record} />}
      {(view === 'text' || view === 'xml') && (
        <FromXml resultPath={resultPath} record={record} query={query} asSource={view === 'xml'} />
      )}
    </>
  );
}

function Faults({ record: { diagnostics } }: Pick<DocumentProps, 'record'>): VNode | null {
  const notices = diagnostics
    .toSorted((a, b) => a.severity.localeCompare(b.severity))
    .map(({ severity, message, code, offset }) => (
      <Notice key={`${code} ${offset}`} tone={severity === 'error' ? 'bad' : 'warn'}>
        <span>{message}</span>
        <code>
          {code}, byte {number(offset)}
        </code>
      </Notice>
    ));
  if (notices.length === 0) return null;
  return (
    <div class="stack">
      {notices.slice(0, NOTICES_AT_FIRST)}
      {notices.length > NOTICES_AT_FIRST && (
        <details>
          <summary>{counted(notices.length - NOTICES_AT_FIRST, 'more diagnostic')}</summary>
          <div class="stack">{notices.slice(NOTICES_AT_FIRST)}</div>
        </details>
      )}
    </div>
  );
}

function FromXml({
  resultPath,
  record,
  query,
  asSource,
}: DocumentProps & { query: URLSearchParams; asSource: boolean }): VNode {
  const file = xmlFileOf(record);
  const [xml, ocrXml] = [
    useXmlFile(resultPath, file),
    useXmlFile(resultPath, asSource ? undefined : ocrFileOf(record)),
  ];
  if (!file) return <Empty title="This publication has no XML" />;
  if (isTooLongToShow(file))
    return <Empty title="This document is too long to show here">Download its XML from Files.</Empty>;
  const asText = (text: string): VNode => (
    <When loaded={ocrXml}>
      {(recognised) => (
        <FullText resultPath={resultPath} record={record} query={query} xml={text} ocrXml={recognised} />
      )}
    </When>
  );
  return <When loaded={xml}>{(text) => (asSource ? <XmlSource xml={text} /> : asText(text))}</When>;
}

/** In a collection, each file may have come from another medium. */
const MEDIUM_COLUMN: Column<CollectedFile> = [
  'From',
  '',
  ({ input }) => input ?? <span class="muted">Composed: see History</span>,
];

function Files({ resultPath, record: { files, rejected = [], partial = [], source } }: DocumentProps): VNode {
  const isFromOneMedium = nounOf(resultPath) === 'job';
  const nameOf = (path: string): string => (path.startsWith('documents/') ? baseName(path) : path);
  const columns: Column<CollectedFile>[] = [
    ['File', 'grow', ({ path }) => <Download url={fileUrl(resultPath, path)}>{nameOf(path)}</Download>],
    ...(isFromOneMedium ? [] : [MEDIUM_COLUMN]),
    ['Pixels', 'wide', ({ image }) => image && `${image.width} × ${image.height}`],
    ['Size', 'number', ({ bytes }) => size(bytes)],
    ['SHA-256', 'wide', ({ sha256 }) => <code title={sha256}>{sha256.slice(0, 16)}…</code>],
  ];
  return (
    <section class="card" aria-label="Files">
      {isFromOneMedium && (
        <p class="muted">
          From {size(source.bytes)} at byte {number(source.offset)} of {source.member ?? source.input}.
        </p>
      )}
      <Table rows={[...files, ...partial, ...rejected]} columns={columns} keyOf={({ path }) => path} />
    </section>
  );
}
