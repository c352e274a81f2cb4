import type { VNode } from 'preact';
import { hasEnded, type Job, type JobState } from '../../../libs/jobs/jobs.ts';
import { jobUrl } from '../api.ts';
import { PostButton } from '../shell/controls.tsx';
import { DeleteButton } from '../shell/delete-button.tsx';
import { Badge, type Tone } from '../shell/states.tsx';
import { jobName } from '../wording.ts';

export const STATES: Record<JobState, [label: string, Tone]> = {
  queued: ['Waiting', 'plain'],
  running: ['Converting', 'plain'],
  succeeded: ['Converted', 'good'],
  partial: ['Partly converted', 'warn'],
  failed: ['Failed', 'bad'],
  cancelled: ['Cancelled', 'plain'],
};

export function JobBadge({ job: { state, progress } }: { job: Job }): VNode {
  const [label, tone] = STATES[state];
  return <Badge tone={tone}>{state === 'running' ? `${label} ${Math.floor(progress.percent)}%` : label}</Badge>;
}

interface ActionProps {
  job: Job;
  class?: string;
  onCancelled(): void;
  onDeleted(): void;
}

/** Cancels a job that is under way, and deletes one that has ended. */
export function JobAction({ job, class: className, onCancelled, onDeleted }: ActionProps): VNode {
  const name = jobName(job);
  if (hasEnded(job.state)) {
    return (
      <DeleteButton noun="job" name={name} url={jobUrl(job.id)} class={className} onDeleted={onDeleted}>
        The service’s copy of <strong>{name}</strong> and all that was converted from it will be removed for good.
        {job.collection && job.counts && ` Only what it gave the collection ${job.collection} stays.`}
      </DeleteButton>
    );
  }
  return (
    <PostButton url={`${jobUrl(job.id)}/cancel`} class={className} aria-label={`Cancel ${name}`} onDone={onCancelled}>
      Cancel
    </PostButton>
  );
}
