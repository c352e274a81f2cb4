import type { VNode } from 'preact';
import type { Collection } from '../../../libs/jobs/collections.ts';
import { useTitle } from '../hooks.ts';
import { collectionLink } from '../links.ts';
import { type Column, PagedList, Table } from '../shell/lists.tsx';
import { Empty } from '../shell/states.tsx';
import { moment, number } from '../wording.ts';
import { CollectionBadge, isChanging } from './collection-state.tsx';
import { NewCollection } from './new-collection.tsx';

const COLUMNS: Column<Collection>[] = [
  ['Collection', 'grow', ({ name }) => <a href={collectionLink(name)}>{name}</a>],
  ['State', '', (collection) => <CollectionBadge collection={collection} />],
  ['Documents', 'number wide', ({ counts }) => number(counts.documents)],
  ['Media', 'number wide', ({ mediaCount }) => number(mediaCount)],
  ['Changed', 'wide muted', ({ updatedAt, createdAt }) => moment(updatedAt ?? createdAt)],
];

export function CollectionList(): VNode {
  useTitle('Collections');
  return (
    <>
      <div class="heading">
        <div>
          <h1>Collections</h1>
          <p class="muted">Many media as one archive, with each publication once, at its best and latest.</p>
        </div>
        <NewCollection />
      </div>
      <section class="card" aria-label="Collections">
        <PagedList<Collection> url="/v1/collections" isLive={isChanging}>
          {({ items }) =>
            items.length > 0 ? (
              <Table rows={items} columns={COLUMNS} keyOf={({ name }) => name} />
            ) : (
              <Empty title="No collections yet">Start one, and drop your tapes and discs on it.</Empty>
            )
          }
        </PagedList>
      </section>
    </>
  );
}
