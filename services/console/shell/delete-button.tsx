import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { request } from '../api.ts';
import { useTask } from '../hooks.ts';
import { TaskError } from './controls.tsx';

interface Props {
  noun: string;
  name: string;
  url: string;
  class?: string;
  label?: string;
  onDeleted(): void;
  /** What will be lost. */
  children: ComponentChildren;
}

/** Asks for confirmation before it deletes. */
export function DeleteButton({
  noun,
  name,
  url,
  class: className,
  label = 'Delete',
  onDeleted,
  children,
}: Props): VNode {
  const task = useTask();
  const dialog = useRef<HTMLDialogElement>(null);
  const remove = (): void => {
    dialog.current?.close();
    task.start(() => request(url, { method: 'DELETE' }).then(onDeleted));
  };
  const question = `Delete this ${noun}?`;
  return (
    <>
      <button
        type="button"
        class={className}
        aria-label={`Delete ${name}`}
        disabled={task.share !== null}
        onClick={() => dialog.current?.showModal()}
      >
        {label}
      </button>
      <TaskError error={task.error} />
      <dialog ref={dialog} class="card" aria-label={question}>
        <h2>{question}</h2>
        <p>{children}</p>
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
