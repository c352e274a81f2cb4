import type { VNode } from 'preact';
import { hasEnded, type Job } from '../../../libs/jobs/jobs.ts';
import { jobUrl } from '../api.ts';
import { useJson, useTitle } from '../hooks.ts';
import { JobAction, JobBadge } from '../jobs/job-state.tsx';
import { collectionLink, jobLink, jobPath } from '../links.ts';
import { Download, PostButton, Tabs } from '../shell/controls.tsx';
import { Empty, Notice, When } from '../shell/states.tsx';
import { counted, jobName, moment, size } from '../wording.ts';
import { JobAuthority } from './authority.tsx';
import { Documents } from './documents.tsx';
import { Inputs } from './inputs.tsx';
import { Overview } from './overview.tsx';

const TABS = { '': 'Overview', documents: 'Documents', authority: 'Authority file' };

export function JobScreen({ id, view, query }: { id: string; view: string; query: URLSearchParams }): VNode {
  const tab = Object.hasOwn(TABS, view) ? view : '';
  const loaded = useJson<Job>(jobUrl(id), ({ state }) => !hasEnded(state));
  useTitle(loaded.data ? jobName(loaded.data) : 'Job');
  return (
    <When loaded={loaded}>
      {(job) => {
        const counts = job.state === 'succeeded' || job.state === 'partial' ? job.counts : null;
        return (
          <>
            <div class="heading">
              <div>
                <nav class="trail" aria-label="Breadcrumb">
                  <a href="#/">Jobs</a>
                </nav>
                <h1>{jobName(job)}</h1>
                <p class="muted">
                  <JobBadge job={job} /> Submitted {moment(job.createdAt)}
                  {job.collection && (
                    <>
                      {' '}
                      for the collection <a href={collectionLink(job.collection)}>{job.collection}</a>
                    </>
                  )}
                </p>
              </div>
              <div class="actions">
                <JobAction job={job} onCancelled={loaded.reload} onDeleted={() => location.assign('#/')} />
                {hasEnded(job.state) && !counts && (
                  <PostButton url={`${jobUrl(id)}/retry`} class="primary" onDone={loaded.reload}>
                    Retry
                  </PostButton>
                )}
                {counts && (
                  <Download class="button" url={`${jobUrl(id)}/report`}>
                    Report
                  </Download>
                )}
                {counts && (
                  <Download class="button primary" url={`${jobUrl(id)}/archive`}>
                    Download everything
                  </Download>
                )}
              </div>
            </div>
            {counts ? (
              <>
                <Tabs views={TABS} current={tab} linkTo={(each) => jobLink(id, each)} />
                {tab === '' && <Overview job={job} counts={counts} />}
                {tab === 'documents' && (
                  <Documents resultPath={jobPath(id)} documentCount={counts.documents} query={query} />
                )}
                {tab === 'authority' && <JobAuthority resultPath={jobPath(id)} />}
              </>
            ) : (
              <NoResult job={job} />
            )}
            {hasEnded(job.state) && (!counts || tab === '') && <Inputs job={job} />}
          </>
        );
      }}
    </When>
  );
}

function NoResult({ job: { state, error, progress } }: { job: Job }): VNode {
  if (state === 'failed') return <Notice tone="bad">{error?.message}</Notice>;
  if (state === 'cancelled')
    return <Empty title="This job was cancelled">Retry it to go on from where it stopped.</Empty>;
  const { percent, bytes, totalBytes, documents } = progress;
  return (
    <section class="card waiting">
      <h2>{state === 'queued' ? 'Waiting for its turn' : 'Converting'}</h2>
      <progress aria-label="Conversion" max={100} value={percent} />
      <p>
        {counted(documents, 'document')} so far, {size(bytes)} of {size(totalBytes)}
      </p>
      <p class="muted">You can leave this screen or close the browser. The job continues.</p>
    </section>
  );
}
