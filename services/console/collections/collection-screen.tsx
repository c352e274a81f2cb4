import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { CollectionDetails } from '../../../libs/jobs/collections.ts';
import { resultUrl } from '../api.ts';
import { useJson, useTitle } from '../hooks.ts';
import { Authority } from '../job/authority.tsx';
import { Documents } from '../job/documents.tsx';
import { JobList } from '../jobs/job-list.tsx';
import { NewJob } from '../jobs/new-job.tsx';
import { collectionPath, resultLink } from '../links.ts';
import { Download, Tabs } from '../shell/controls.tsx';
import { Empty, When } from '../shell/states.tsx';
import { moment } from '../wording.ts';
import { CollectionBadge, DeleteCollection, isChanging } from './collection-state.tsx';
import { CollectionOverview, LeftOutJobs } from './overview.tsx';
import { VerdictCard } from './verdict.tsx';

const TABS = { '': 'Overview', documents: 'Documents', authority: 'Authority file', jobs: 'Jobs' };
/** Jobs may join at any time, from anywhere. */
const REFRESH_MS = 10_000;

export function CollectionScreen({ name, view, query }: { name: string; view: string; query: URLSearchParams }): VNode {
  useTitle(name);
  const resultPath = collectionPath(name);
  const tab = Object.hasOwn(TABS, view) ? view : '';
  const loaded = useJson<CollectionDetails>(resultUrl(resultPath), isChanging);
  useEffect(() => {
    const timer = setTimeout(loaded.reload, REFRESH_MS);
    return () => clearTimeout(timer);
  }, [loaded.data]);
  return (
    <When loaded={loaded}>
      {(collection) => {
        const { version, counts, updatedAt, createdAt } = collection;
        return (
          <>
            <div class="heading">
              <div>
                <nav class="trail" aria-label="Breadcrumb">
                  <a href="#/collections">Collections</a>
                </nav>
                <h1>{name}</h1>
                <p class="muted">
                  <CollectionBadge collection={collection} /> Changed {moment(updatedAt ?? createdAt)}
                </p>
              </div>
              <div class="actions">
                <DeleteCollection name={name} />
                {version > 0 && (
                  <>
                    <Download class="button" url={`${resultUrl(resultPath)}/archive`}>
                      Download everything
                    </Download>
                    <Download class="button primary" url={`${resultUrl(resultPath)}/report`}>
                      Report
                    </Download>
                  </>
                )}
              </div>
            </div>
            <Tabs views={TABS} current={tab} linkTo={(each) => resultLink(resultPath, each)} />
            {tab === '' && <VerdictCard verdict={collection.verdict} />}
            {tab === '' && <LeftOutJobs leftOut={collection.leftOut} />}
            {tab !== 'jobs' && version === 0 && (
              <Empty title="Nothing has joined yet">Each job joins when it has been converted.</Empty>
            )}
            {tab === '' && version > 0 && <CollectionOverview collection={collection} />}
            {tab === 'documents' && version > 0 && (
              <Documents resultPath={resultPath} all={counts.documents} query={query} />
            )}
            {tab === 'authority' && version > 0 && <Authority resultPath={resultPath} />}
            {(tab === '' || tab === 'jobs') && <NewJob into={collection} />}
            {tab === 'jobs' && <JobList collection={name} />}
          </>
        );
      }}
    </When>
  );
}
