import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { CollectionDetails } from '../../../libs/jobs/collections.ts';
import { collectionUrl, JOB_SUBMITTED } from '../api.ts';
import { useJson, useTitle, useWindowEvent } from '../hooks.ts';
import { OwnAuthorityFiles } from '../job/authority.tsx';
import { Documents } from '../job/documents.tsx';
import { JobList } from '../jobs/job-list.tsx';
import { NewJob } from '../jobs/new-job.tsx';
import { collectionLink, collectionPath } from '../links.ts';
import { Download, Tabs } from '../shell/controls.tsx';
import { Empty, When } from '../shell/states.tsx';
import { moment } from '../wording.ts';
import { CollectionBadge, DeleteCollection, isChanging } from './collection-state.tsx';
import { ConvertingJobs } from './converting.tsx';
import { Decisions } from './decisions.tsx';
import { Exports } from './exports.tsx';
import { StoredFilesCheck } from './file-check.tsx';
import { Ocr } from './ocr.tsx';
import { OfficeList } from './office-list.tsx';
import { OpenPoints } from './open-points.tsx';
import { CollectionContents } from './overview.tsx';
import type { CollectionProps } from './props.ts';
import { VerdictCard } from './verdict.tsx';

const TABS = {
  '': 'Overview',
  documents: 'Documents',
  authority: 'Office’s list',
  decisions: 'Decisions',
  export: 'OCR, check, export',
  jobs: 'Jobs',
};
/** Other users and programs may add jobs at any time. */
const REFRESH_MS = 10_000;

function Tab({ tab, query, ...props }: CollectionProps & { tab: string; query: URLSearchParams }): VNode {
  const { collection } = props;
  const { name, version, counts, converting } = collection;
  const resultPath = collectionPath(name);
  const isEmpty = version === 0;
  switch (tab) {
    case '':
      return (
        <>
          <VerdictCard collection={collection} />
          {converting > 0 && <ConvertingJobs collection={collection} />}
          <OpenPoints {...props} />
          <NewJob into={collection} />
          {!isEmpty && <CollectionContents {...props} />}
        </>
      );
    case 'authority':
      return (
        <>
          <OfficeList {...props} query={query} />
          {!isEmpty && <OwnAuthorityFiles resultPath={resultPath} version={version} />}
        </>
      );
    case 'decisions':
      return <Decisions {...props} />;
    case 'jobs':
      return <JobList collection={name} />;
  }
  if (isEmpty) return <Empty title="The collection is empty">Add media under Overview.</Empty>;
  if (tab === 'documents') return <Documents resultPath={resultPath} documentCount={counts.documents} query={query} />;
  return (
    <>
      <Ocr {...props} />
      <StoredFilesCheck {...props} />
      <Exports name={name} />
    </>
  );
}

export function CollectionScreen({ name, view, query }: { name: string; view: string; query: URLSearchParams }): VNode {
  useTitle(name);
  const tab = Object.hasOwn(TABS, view) ? view : '';
  const loaded = useJson<CollectionDetails>(collectionUrl(name), isChanging);
  useWindowEvent(JOB_SUBMITTED, loaded.reload);
  useEffect(() => {
    const timer = setTimeout(loaded.reload, REFRESH_MS);
    return () => clearTimeout(timer);
  }, [loaded.data]);
  return (
    <When loaded={loaded}>
      {(collection) => (
        <>
          <div class="heading">
            <div>
              <nav class="trail" aria-label="Breadcrumb">
                <a href="#/collections">Collections</a>
              </nav>
              <h1>{name}</h1>
              <p class="muted">
                <CollectionBadge collection={collection} /> Changed{' '}
                {moment(collection.updatedAt ?? collection.createdAt)}
              </p>
            </div>
            <div class="actions">
              <DeleteCollection name={name} />
              {collection.version > 0 && (
                <Download class="button primary" url={`${collectionUrl(name)}/report`}>
                  Report
                </Download>
              )}
            </div>
          </div>
          <Tabs views={TABS} current={tab} linkTo={(each) => collectionLink(name, each)} />
          <Tab tab={tab} query={query} collection={collection} onChanged={loaded.reload} />
        </>
      )}
    </When>
  );
}
