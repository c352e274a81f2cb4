import type { VNode } from 'preact';
import { titleOf } from '../../../libs/collection/verdict/title.ts';
import type { Collection } from '../../../libs/jobs/collections.ts';
import { toneOf } from './collection-state.tsx';

function Sentences({ title, sentences }: { title: string; sentences: string[] }): VNode | null {
  if (sentences.length === 0) return null;
  return (
    <div>
      <h3>{title}</h3>
      <ul aria-label={title}>
        {sentences.map((sentence) => (
          <li key={sentence}>{sentence}</li>
        ))}
      </ul>
    </div>
  );
}

/** Shows the service's verdict as it is. The console has no rules of its own for it. */
export function VerdictCard({ collection: { verdict } }: { collection: Collection }): VNode {
  return (
    <section class={`card verdict ${toneOf(verdict)}`} aria-label="Verdict">
      <h2>{titleOf(verdict)}</h2>
      <Sentences title="Open points" sentences={verdict.open} />
      <Sentences title="Reservations" sentences={verdict.reservations} />
    </section>
  );
}
