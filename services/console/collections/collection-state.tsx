import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Collection } from '../../../libs/jobs/collections.ts';
import { holderUrl, request } from '../api.ts';
import { useTask } from '../hooks.ts';
import { collectionHolder } from '../links.ts';
import { TaskError } from '../shell/controls.tsx';
import { Badge } from '../shell/states.tsx';
import { counted, number } from '../wording.ts';

export const mediaCounted = (count: number): string => `${number(count)} ${count === 1 ? 'medium' : 'media'}`;

export function CollectionBadge({ collection }: { collection: Collection }): VNode {
  const { complete, readAgain, leftOut, joining, counts } = collection;
  if (joining > 0) return <Badge tone="plain">Adding {counted(joining, 'job')}</Badge>;
  if (readAgain > 0) return <Badge tone="bad">{mediaCounted(readAgain)} to read again</Badge>;
  if (leftOut.length > 0) return <Badge tone="bad">{counted(leftOut.length, 'job')} left out</Badge>;
  if (counts.damaged > 0) return <Badge tone="bad">{number(counts.damaged)} damaged</Badge>;
  return complete ? <Badge tone="good">Nothing to read again</Badge> : <Badge tone="plain">Empty</Badge>;
}

export function DeleteCollection({ name }: { name: string }): VNode {
  const task = useTask();
  const dialog = useRef<HTMLDialogElement>(null);
  const remove = (): void => {
    dialog.current?.close();
    const url = holderUrl(collectionHolder(name));
    task.start(() => request(url, { method: 'DELETE' }).then(() => location.assign('#/collections')));
  };
  return (
    <>
      <button
        type="button"
        aria-label={`Delete ${name}`}
        disabled={task.share !== null}
        onClick={() => dialog.current?.showModal()}
      >
        Delete
      </button>
      <TaskError error={task.error} />
      <dialog ref={dialog} class="card" aria-label="Delete this collection?">
        <h2>Delete this collection?</h2>
        <p>
          <strong>{name}</strong> will be removed for good, with all that it holds of jobs that were deleted or have
          expired. Other jobs stay.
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
