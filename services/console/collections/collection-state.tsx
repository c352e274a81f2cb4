import type { VNode } from 'preact';
import type { Collection } from '../../../libs/jobs/collections.ts';
import { holderUrl } from '../api.ts';
import { collectionHolder } from '../links.ts';
import { DeleteButton } from '../shell/delete-button.tsx';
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
  return (
    <DeleteButton
      noun="collection"
      name={name}
      url={holderUrl(collectionHolder(name))}
      onDeleted={() => location.assign('#/collections')}
    >
      <strong>{name}</strong> will be removed for good, with all that it holds of jobs that were deleted or have
      expired. Other jobs stay.
    </DeleteButton>
  );
}
