import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Collection } from '../../../libs/jobs/collections.ts';
import { json } from '../api.ts';
import { useTask } from '../hooks.ts';
import { collectionLink } from '../links.ts';
import { filledIn, TaskError } from '../shell/controls.tsx';
import { Dialog } from '../shell/dialog.tsx';
import { OptionFields } from '../shell/option-fields.tsx';

function NewCollectionDialog({ onClose }: { onClose(): void }): VNode {
  const task = useTask();
  const create = (form: HTMLFormElement): void =>
    task.start(async () => {
      const { name } = await json<Collection>(`/v1/collections?${filledIn(form)}`, { method: 'POST' });
      location.assign(collectionLink(name));
    });
  return (
    <Dialog title="New collection" onSubmit={create} onClose={onClose}>
      <label>
        Name
        <input name="name" required maxLength={64} pattern="\s*[A-Za-z0-9][\w.\-]*\s*" placeholder="basement-1995" />
      </label>
      <p class="small muted">Use letters, digits, dots, hyphens and underscores, and no spaces.</p>
      <OptionFields names={['biblio', 'tiffTags']} />
      <p class="small muted">These two apply to every medium, and cannot be changed later.</p>
      <TaskError error={task.error} />
      <div class="actions">
        <button type="button" onClick={onClose}>
          Cancel
        </button>
        <button type="submit" class="primary" disabled={task.share !== null}>
          Create
        </button>
      </div>
    </Dialog>
  );
}

export function NewCollection(): VNode {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <>
      <button type="button" class="primary" onClick={() => setIsOpen(true)}>
        New collection
      </button>
      {isOpen && <NewCollectionDialog onClose={() => setIsOpen(false)} />}
    </>
  );
}
