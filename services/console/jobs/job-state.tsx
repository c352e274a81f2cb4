import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { hasEnded, type Job, type JobState } from '../../../libs/jobs/jobs.ts';
import { jobUrl, request } from '../api.ts';
import { useTask } from '../hooks.ts';
import { TaskError } from '../shell/controls.tsx';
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
export function JobAction({ job, class: look, onCancelled, onDeleted }: ActionProps): VNode {
  const task = useTask();
  const dialog = useRef<HTMLDialogElement>(null);
  const cancel = (): void =>
    task.start(() => request(`${jobUrl(job.id)}/cancel`, { method: 'POST' }).then(onCancelled));
  const remove = (): void => {
    dialog.current?.close();
    task.start(() => request(jobUrl(job.id), { method: 'DELETE' }).then(onDeleted));
  };
  const [verb, act] = hasEnded(job.state) ? ['Delete', () => dialog.current?.showModal()] : ['Cancel', cancel];
  return (
    <>
      <button
        type="button"
        class={look}
        aria-label={`${verb} ${jobName(job)}`}
        disabled={task.share !== null}
        onClick={act}
      >
        {verb}
      </button>
      <TaskError error={task.error} />
      <dialog ref={dialog} class="card" aria-label="Delete this job?">
        <h2>Delete this job?</h2>
        <p>
          The service’s copy of <strong>{jobName(job)}</strong> and all that was converted from it will be removed for
          good.
          {job.collection && job.counts && ` Only what it gave the collection ${job.collection} stays.`}
        </p>
        <div class="actions">
          <button type="button" onClick={() => dialog.current?.close()}>
            Keep it
          </button>
          <button type="button" class="danger" onClick={remove}>
            Delete for good
          </button>
        </div>
      </dialog>
    </>
  );
}
