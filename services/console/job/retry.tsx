import type { VNode } from 'preact';
import type { Job } from '../../../libs/jobs/jobs.ts';
import { jobUrl, request } from '../api.ts';
import { useTask } from '../hooks.ts';
import { Download, TaskError } from '../shell/controls.tsx';
import { size } from '../wording.ts';

export function RetryButton({ job, onRetried }: { job: Job; onRetried(): void }): VNode {
  const task = useTask();
  const retry = (): void => task.start(() => request(`${jobUrl(job.id)}/retry`, { method: 'POST' }).then(onRetried));
  return (
    <>
      <TaskError error={task.error} />
      <button type="button" class="primary" disabled={task.share !== null} onClick={retry}>
        Retry
      </button>
    </>
  );
}

export function Inputs({ job }: { job: Job }): VNode {
  return (
    <section class="card">
      <h2>What was sent</h2>
      <ul>
        {job.inputs.map(({ name, bytes }, index) => (
          <li key={index}>
            <Download url={`${jobUrl(job.id)}/inputs/${index}`}>{name}</Download>{' '}
            <span class="muted">{size(bytes)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
