import type { VNode } from 'preact';
import { hasEnded, type Job } from '../../../libs/jobs/jobs.ts';
import { currentRoute, jobLink, linkWith } from '../links.ts';
import { type Column, PagedList, Table } from '../shell/lists.tsx';
import { Empty } from '../shell/states.tsx';
import { jobName, moment, number, size } from '../wording.ts';
import { JobAction, JobBadge, STATES } from './job-state.tsx';

const columnsFor = (reload: () => void): Column<Job>[] => [
  ['Job', 'grow', (job) => <a href={jobLink(job.id)}>{jobName(job)}</a>],
  ['State', '', (job) => <JobBadge job={job} />],
  ['Documents', 'number wide', ({ counts }) => (counts ? number(counts.documents) : '–')],
  ['Size', 'number wide', ({ inputs }) => size(inputs.reduce((sum, { bytes }) => sum + bytes, 0))],
  ['Submitted', 'wide muted', ({ createdAt }) => moment(createdAt)],
  ['', 'number', (job) => <JobAction job={job} class="quiet" onCancelled={reload} onDeleted={reload} />],
];

export function JobTable({ jobs, onChanged }: { jobs: Job[]; onChanged(): void }): VNode {
  return <Table rows={jobs} columns={columnsFor(onChanged)} keyOf={({ id }) => id} />;
}

/** All jobs, or those of one collection. */
export function JobList({ collection }: { collection?: string }): VNode {
  const state = currentRoute().query.get('state') ?? '';
  const setState = (chosen: string): void => location.replace(linkWith(chosen ? { state: chosen } : {}));
  const filters = { ...(state && { state }), ...(collection && { collection }) };
  return (
    <section class="card" aria-label="Jobs">
      <div class="fields">
        <label>
          Show
          <select value={state} onChange={(event) => setState(event.currentTarget.value)}>
            <option value="">All jobs</option>
            {Object.entries(STATES).map(([value, [label]]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </label>
      </div>
      <PagedList<Job> url="/v1/jobs" filters={filters} isLive={(job) => !hasEnded(job.state)}>
        {({ items, next }, reload) => {
          if (items.length > 0) return <JobTable jobs={items} onChanged={reload} />;
          if (!state) return <Empty title="No jobs yet">Each conversion will be listed here.</Empty>;
          const advice = next ? 'Press Next to look among older jobs.' : 'Choose another state.';
          return <Empty title="No such jobs">{advice}</Empty>;
        }}
      </PagedList>
    </section>
  );
}
