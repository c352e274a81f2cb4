// Takes a decision in two steps: the service first says what it would do, and the user then confirms it.
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { DecisionOutcome, DecisionRequest } from '../../../libs/collection/decisions.ts';
import { collectionUrl, json } from '../api.ts';
import { useTask } from '../hooks.ts';
import { TaskError } from '../shell/controls.tsx';
import { Dialog } from '../shell/dialog.tsx';
import { Notice } from '../shell/states.tsx';
import type { CollectionProps } from './props.ts';

/** The name that signed the last decision in this browser. */
const STORED_NAME = 'unreel-decided-by';

const WORDS: Record<DecisionRequest['action'], { verb: string; meaning: string }> = {
  accept: { verb: 'Accept', meaning: 'It stays as it is, and the report lists it as a reservation with your reason.' },
  remove: {
    verb: 'Remove',
    meaning: 'The collection will be as if it had never been added. This cannot be withdrawn.',
  },
  correct: { verb: 'Correct', meaning: 'The file replaces what the media gave, which stays in the history.' },
  withdraw: { verb: 'Withdraw', meaning: 'The decision no longer applies. It stays in the report, as withdrawn.' },
};

interface Props extends CollectionProps, Pick<DecisionRequest, 'action' | 'missing'> {
  /** Left out for a correction whose publication the user names. */
  target?: string;
  /** What the user knows the target as. */
  subject: string;
  /** Fetches the file of a correction. Without it, the user chooses one. */
  file?(): Promise<File>;
  /** The button's text, if not the action's verb. */
  children?: string;
}

function CorrectionFields({ asksForTarget }: { asksForTarget: boolean }): ComponentChildren {
  return (
    <>
      <label>
        An edited copy of its XML, or a TIFF named as the page that it replaces
        <input name="file" type="file" required />
      </label>
      {asksForTarget && (
        <label>
          Publication
          <input name="target" placeholder="Needed for a TIFF, such as EP0138357B1" />
        </label>
      )}
    </>
  );
}

function DecisionDialog(props: Props & { onClose(): void }): VNode {
  const { collection, action, target, subject, missing, file, children, onChanged, onClose } = props;
  const { verb, meaning } = WORDS[action];
  const task = useTask();
  const [effects, setEffects] = useState<string[]>();

  const submit = (form: HTMLFormElement): void =>
    task.start(async () => {
      const body = new FormData(form);
      const fields = { action, target, missing, dryRun: !effects };
      for (const [name, value] of Object.entries(fields)) if (value) body.set(name, String(value));
      if (file) body.set('file', await file());
      localStorage.setItem(STORED_NAME, String(body.get('by')));
      const url = `${collectionUrl(collection.name)}/decisions`;
      const outcome = await json<DecisionOutcome>(url, { method: 'POST', body });
      if (!effects) return setEffects(outcome.effects);
      onChanged();
      onClose();
    });

  return (
    <Dialog title={`${children ?? verb}: ${subject}`} onSubmit={submit} onClose={onClose}>
      <p class="muted">{meaning}</p>
      <div class="stack" onInput={() => setEffects(undefined)}>
        {action === 'correct' && !file && <CorrectionFields asksForTarget={!target} />}
        <label>
          Reason
          <input name="reason" required />
        </label>
        <label>
          Decided by
          <input name="by" required defaultValue={localStorage.getItem(STORED_NAME) ?? ''} />
        </label>
      </div>
      {effects && <Notice tone="warn">{effects.join(' ')}</Notice>}
      <TaskError error={task.error} />
      <div class="actions">
        <button type="button" onClick={onClose}>
          Cancel
        </button>
        {/* The key makes Confirm a new button, which the second click of a double click does not reach. */}
        <button
          key={String(Boolean(effects))}
          type="submit"
          class={effects && action === 'remove' ? 'danger' : 'primary'}
          disabled={task.share !== null}
        >
          {effects ? 'Confirm' : 'Continue'}
        </button>
      </div>
    </Dialog>
  );
}

export function DecisionButton(props: Props): VNode {
  const [isOpen, setIsOpen] = useState(false);
  const label = props.children ?? WORDS[props.action].verb;
  return (
    <>
      <button type="button" aria-label={`${label}: ${props.subject}`} onClick={() => setIsOpen(true)}>
        {label}
      </button>
      {isOpen && <DecisionDialog {...props} onClose={() => setIsOpen(false)} />}
    </>
  );
}
