import type { VNode } from 'preact';
import type { Verdict } from '../../../libs/collection/format.ts';
import { titleOf } from '../../../libs/collection/verdict/title.ts';
import type { Collection } from '../../../libs/jobs/collections.ts';
import { collectionUrl } from '../api.ts';
import { DeleteButton } from '../shell/delete-button.tsx';
import { Badge, type Tone } from '../shell/states.tsx';

export const isChanging = ({ converting, joining }: Collection): boolean => converting + joining > 0;

export function toneOf({ ready, reservations }: Verdict): Tone {
  if (!ready) return 'bad';
  return reservations.length > 0 ? 'warn' : 'good';
}

export function CollectionBadge({ collection: { verdict } }: { collection: Collection }): VNode {
  return <Badge tone={toneOf(verdict)}>{titleOf(verdict)}</Badge>;
}

export function DeleteCollection({ name }: { name: string }): VNode {
  return (
    <DeleteButton
      noun="collection"
      name={name}
      url={collectionUrl(name)}
      onDeleted={() => location.assign('#/collections')}
    >
      <strong>{name}</strong> will be removed for good, with all that it holds of jobs that were deleted or have
      expired. Other jobs stay.
    </DeleteButton>
  );
}
