import type { VNode } from 'preact';
import type { Decision, Signature } from '../../../libs/collection/format.ts';
import { collectionUrl } from '../api.ts';
import { useJson } from '../hooks.ts';
import { type Column, Table } from '../shell/lists.tsx';
import { Badge, Empty, When } from '../shell/states.tsx';
import { moment } from '../wording.ts';
import { DecisionButton } from './decide.tsx';
import type { CollectionProps } from './props.ts';

const DONE: Record<Decision['action'], string> = { accept: 'Accepted', remove: 'Removed', correct: 'Corrected' };

const signed = ({ by, time, reason }: Signature): string => `${by}, ${moment(time)}: ${reason}`;
const subjectOf = ({ subject, target }: Decision): string => (subject === 'job' ? `Job ${target}` : target);

const subjectCell = (decision: Decision): VNode => (
  <>
    {subjectOf(decision)}
    <div class="small muted">{signed(decision)}</div>
    {decision.withdrawn && <div class="small muted">Withdrawn by {signed(decision.withdrawn)}</div>}
  </>
);

export function Decisions(props: CollectionProps): VNode {
  const { name, version } = props.collection;
  const decisions = useJson<{ items: Decision[] }>(`${collectionUrl(name)}/decisions`, undefined, version);
  const actionCell = (decision: Decision): VNode | false => {
    if (decision.withdrawn) return <Badge tone="plain">Withdrawn</Badge>;
    const canBeWithdrawn = decision.action !== 'remove';
    return (
      canBeWithdrawn && (
        <DecisionButton {...props} action="withdraw" target={decision.id} subject={subjectOf(decision)} />
      )
    );
  };
  const columns: Column<Decision>[] = [
    ['Decision', '', ({ action }) => DONE[action]],
    ['Subject', 'grow', subjectCell],
    ['', 'number', actionCell],
  ];
  return (
    <section class="card" aria-label="Decisions">
      <When loaded={decisions}>
        {({ items }) =>
          items.length > 0 ? (
            <Table rows={items.toReversed()} columns={columns} keyOf={({ id }) => id} />
          ) : (
            <Empty title="No decisions yet">What you accept, remove or correct is listed here and in the report.</Empty>
          )
        }
      </When>
      <div class="actions">
        <DecisionButton {...props} action="correct" subject="any publication" />
        <span class="muted">Give a corrected XML file or page for any publication.</span>
      </div>
    </section>
  );
}
