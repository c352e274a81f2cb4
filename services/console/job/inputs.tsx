import type { VNode } from 'preact';
import type { Job } from '../../../libs/jobs/jobs.ts';
import { jobUrl } from '../api.ts';
import { Download } from '../shell/controls.tsx';
import { size } from '../wording.ts';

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
