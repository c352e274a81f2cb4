import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Collection } from '../../../libs/jobs/collections.ts';
import type { Page } from '../../../libs/jobs/jobs.ts';
import { useJson, useTitle } from '../hooks.ts';
import { collectionLink } from '../links.ts';
import { Pager } from '../shell/controls.tsx';
import { Empty, When } from '../shell/states.tsx';
import { moment, number } from '../wording.ts';
import { CollectionBadge } from './collection-state.tsx';

const PAGE_SIZE = 25;

export function CollectionList(): VNode {
  useTitle('Collections');
  const [cursors, setCursors] = useState<string[]>([]);
  const cursor = cursors.length > 0 ? `&cursor=${cursors.at(-1)}` : '';
  const page = useJson<Page<Collection>>(`/v1/collections?limit=${PAGE_SIZE}${cursor}`, ({ items }) =>
    items.some(({ joining }) => joining > 0),
  );
  return (
    <>
      <div class="heading">
        <div>
          <h1>Collections</h1>
          <p class="muted">Many media as one archive, with each publication once, at its best and latest.</p>
        </div>
      </div>
      <section class="card" aria-label="Collections">
        <When loaded={page}>
          {({ items, next }) => (
            <>
              {items.length > 0 ? (
                <CollectionTable collections={items} />
              ) : (
                <Empty title="No collections yet">
                  To start one, name it under Options when you <a href="#/">convert a medium</a>.
                </Empty>
              )}
              <Pager cursors={cursors} next={next} onMove={setCursors} />
            </>
          )}
        </When>
      </section>
    </>
  );
}

function CollectionTable({ collections }: { collections: Collection[] }): VNode {
  return (
    <table class="list stacking">
      <thead>
        <tr>
          <th>Collection</th>
          <th>State</th>
          <th class="number wide">Documents</th>
          <th class="number wide">Media</th>
          <th class="wide">Changed</th>
        </tr>
      </thead>
      <tbody>
        {collections.map((collection) => (
          <tr key={collection.name}>
            <td class="grow">
              <a href={collectionLink(collection.name)}>{collection.name}</a>
            </td>
            <td>
              <CollectionBadge collection={collection} />
            </td>
            <td class="number wide">{number(collection.counts.documents)}</td>
            <td class="number wide">{number(collection.mediaCount)}</td>
            <td class="wide muted">{moment(collection.updatedAt ?? collection.createdAt)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
