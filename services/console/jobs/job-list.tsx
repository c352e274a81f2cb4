import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { hasEnded, type Job, type Page } from '../../../libs/jobs/jobs.ts';
import { useJson } from '../hooks.ts';
import { jobLink } from '../links.ts';
import { Pager } from '../shell/controls.tsx';
import { Empty, When } from '../shell/states.tsx';
import { jobName, moment, number, size } from '../wording.ts';
import { JobAction, JobBadge, STATES } from './job-state.tsx';

const PAGE_SIZE = 25;

/** All jobs, or those of one collection. */
export function JobList({ collection }: { collection?: string }): VNode {
  const [cursors, setCursors] = useState<string[]>([]);
  const cursor = cursors.length > 0 ? `&cursor=${cursors.at(-1)}` : '';
  const [state, setState] = useState('');
  const filters = `${state && `&state=${state}`}${collection ? `&collection=${encodeURIComponent(collection)}` : ''}`;
  const jobs = useJson<Page<Job>>(`/v1/jobs?limit=${PAGE_SIZE}${cursor}${filters}`, ({ items }) =>
    items.some((job) => !hasEnded(job.state)),
  );
  const filter = (wanted: string): void => {
    setCursors([]);
    setState(wanted);
  };
  return (
    <section class="card" aria-label="Jobs">
      <div class="fields">
        <label>
          Show
          <select value={state} onChange={(event) => filter(event.currentTarget.value)}>
            <option value="">All jobs</option>
            {Object.entries(STATES).map(([value, [label]]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </label>
      </div>
      <When loaded={jobs}>
        {({ items, next }) => (
          <>
            {items.length > 0 ? (
              <JobTable jobs={items} onChange={jobs.reload} />
            ) : state ? (
              <Empty title="No such jobs">
                {next ? 'Older ones may be on the next page.' : 'Choose another state.'}
              </Empty>
            ) : (
              <Empty title="No jobs yet">Each conversion will be listed here.</Empty>
            )}
            <Pager cursors={cursors} next={next} onMove={setCursors} />
          </>
        )}
      </When>
    </section>
  );
}

function JobTable({ jobs, onChange }: { jobs: Job[]; onChange(): void }): VNode {
  return (
    <table class="list stacking">
      <thead>
        <tr>
          <th>Job</th>
          <th>State</th>
          <th class="number wide">Documents</th>
          <th class="number wide">Size</th>
          <th class="wide">Submitted</th>
          <th aria-label="Actions" />
        </tr>
      </thead>
      <tbody>
        {jobs.map((job) => (
          <tr key={job.id}>
            <td class="grow">
              <a href={jobLink(job.id)}>{jobName(job)}</a>
            </td>
            <td>
              <JobBadge job={job} />
            </td>
            <td class="number wide">{job.counts ? number(job.counts.documents) : '–'}</td>
            <td class="number wide">{size(job.inputs.reduce((sum, { bytes }) => sum + bytes, 0))}</td>
            <td class="wide muted">{moment(job.createdAt)}</td>
            <td class="number">
              <JobAction job={job} class="quiet" onCancelled={onChange} onDeleted={onChange} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
