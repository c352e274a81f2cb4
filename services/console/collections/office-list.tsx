// The office's list that is kept with a collection. The service compares again after every change.
import type { VNode } from 'preact';
import type { Check } from '../../../libs/collection/authority/check.ts';
import type { AuthorityList, ListFinding } from '../../../libs/jobs/review.ts';
import { collectionUrl, json, nullIfNotFound, upload } from '../api.ts';
import { useLoad } from '../hooks.ts';
import { ListDrop } from '../job/authority.tsx';
import { ComparisonSummary, FINDING_TYPES, findingColumns, keyOfFinding, publicationOf } from '../job/findings.tsx';
import { collectionPath, linkWith } from '../links.ts';
import { Download, Tabs } from '../shell/controls.tsx';
import { DeleteButton } from '../shell/delete-button.tsx';
import { PagedList, Table } from '../shell/lists.tsx';
import { Badge, Notice, When } from '../shell/states.tsx';
import { moment } from '../wording.ts';
import { DecisionButton } from './decide.tsx';
import type { CollectionProps } from './props.ts';

const listUrl = (name: string): string => `${collectionUrl(name)}/authority-list`;

type Props = CollectionProps & { query: URLSearchParams };

function Findings({
  comparison: { counts },
  query,
  listed,
  ...props
}: Props & { comparison: Check; listed: string }): VNode | null {
  const { name, version } = props.collection;
  const types = FINDING_TYPES.filter(({ type }) => counts[type] > 0);
  const shown = types.find(({ type }) => type === query.get('type')) ?? types[0];
  if (!shown) return null;
  const actionCell = (finding: ListFinding): VNode | null => {
    const { type, accepted, collection } = finding;
    if (accepted) return <Badge tone="warn">Accepted</Badge>;
    if (type !== 'missing' && type !== 'incomplete') return null;
    const id = publicationOf(finding);
    return <DecisionButton {...props} action="accept" target={id} subject={id} missing={!collection} />;
  };
  return (
    <section class="card" aria-label="Findings">
      <Tabs
        views={Object.fromEntries(types.map(({ type, label }) => [type, label]))}
        current={shown.type}
        linkTo={(type) => linkWith({ type })}
      />
      <p class="muted">{shown.meaning}</p>
      <PagedList<ListFinding>
        url={`${listUrl(name)}/findings`}
        filters={{ type: shown.type }}
        revision={`${version} ${listed}`}
      >
        {({ items }) => (
          <Table<ListFinding>
            rows={items}
            columns={[...findingColumns(collectionPath(name)), ['', 'number', actionCell]]}
            keyOf={keyOfFinding}
            keepsColumns
          />
        )}
      </PagedList>
    </section>
  );
}

function KeptList({ list, onDeleted, ...props }: Props & { list: AuthorityList; onDeleted(): void }): VNode {
  const { name, addedAt, from, to, comparison } = list;
  const { collection } = props;
  const url = listUrl(collection.name);
  const period = `${from ? ` from ${from}` : ''}${to ? ` up to ${to}` : ''}`;
  return (
    <>
      <div class="heading">
        <div>
          <h2>{name || 'The office’s list'}</h2>
          <p class="muted">
            Kept since {moment(addedAt)}. The verdict and the report compare with it
            {period && `, for what was published${period}`}.
          </p>
        </div>
        <div class="actions">
          <DeleteButton noun="list" label="Delete the list" name={name} url={url} onDeleted={onDeleted}>
            The verdict and the report will no longer say what is missing against <strong>{name}</strong>.
          </DeleteButton>
          {comparison && (
            <Download class="button" url={`${url}/findings.csv`}>
              Save all findings as CSV
            </Download>
          )}
        </div>
      </div>
      {comparison ? (
        <>
          <ComparisonSummary resultPath={collectionPath(collection.name)} name={name} comparison={comparison} />
          <Findings {...props} comparison={comparison} listed={addedAt} />
        </>
      ) : (
        <Notice tone="plain">
          {collection.version > 0 ? 'Comparing…' : 'It will be compared once the collection has a medium.'}
        </Notice>
      )}
    </>
  );
}

export function OfficeList(props: Props): VNode {
  const { name, version } = props.collection;
  const url = listUrl(name);
  const loaded = useLoad(
    url,
    (signal) => json<AuthorityList>(url, { signal }).catch(nullIfNotFound),
    (list) => version > 0 && list?.comparison === null,
    version,
  );
  const reload = (): void => {
    loaded.reload();
    props.onChanged();
  };
  return (
    <When loaded={loaded}>
      {(list) => (
        <>
          {list && <KeptList {...props} list={list} onDeleted={reload} />}
          <ListDrop
            title={list ? 'Replace the list' : 'See what is missing'}
            hint="Drop the office’s ST.37 authority file here, as text, CSV or XML, or several in a ZIP. It is kept with the collection."
            send={(file, query, ...watching) => upload('PUT', `${url}?${query}`, file, ...watching).then(reload)}
          />
        </>
      )}
    </When>
  );
}
