import type { VNode } from 'preact';
import type { Collection } from '../../../libs/jobs/collections.ts';
import type { Job, ResultPage } from '../../../libs/jobs/jobs.ts';
import { useJson } from '../hooks.ts';
import { JobTable } from '../jobs/job-list.tsx';

/** The collection's jobs that are queued or running. The verdict has their number, if there are more than these. */
export function ConvertingJobs({ collection: { name } }: { collection: Collection }): VNode | null {
  const query = new URLSearchParams({ collection: name, state: 'queued,running', limit: '25' });
  const jobs = useJson<ResultPage<Job>>(`/v1/jobs?${query}`, () => true);
  if (!jobs.data?.items.length) return null;
  return (
    <section class="card" aria-label="Being converted">
      <h2>Being converted</h2>
      <JobTable jobs={jobs.data.items} onChanged={jobs.reload} />
    </section>
  );
}
