import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useWindowEvent } from '../hooks.ts';
import { size } from '../wording.ts';
import { type Drop, discard, drops, UPLOADS_CHANGED } from './queue.ts';

const isUnderWay = ({ state }: Drop): boolean => state !== 'failed' && state !== 'reloaded';

const statusOf = ({ state, sent, bytes, error }: Drop): string =>
  ({
    waiting: 'Waiting for its turn',
    sending: `${size(sent)} of ${size(bytes)}`,
    interrupted: 'Connection lost. Trying again…',
    failed: `The upload failed. ${error}`,
    reloaded: 'The upload did not finish. Drop the same files again to continue it.',
  })[state];

/** Shows the unfinished uploads on every screen. */
export function UploadTray(): VNode | null {
  const [shown, setShown] = useState([...drops]);
  useWindowEvent(UPLOADS_CHANGED, () => setShown([...drops]));
  useWindowEvent('beforeunload', (event) => [...drops].some(isUnderWay) && event.preventDefault());
  if (shown.length === 0) return null;
  return (
    <section class="card uploads" aria-label="Uploads">
      {shown.map((drop, index) => (
        <div key={index} class="actions">
          <div class="grow">
            <strong>{drop.name}</strong> {drop.collection && <span class="muted">for {drop.collection}</span>}
            <p class={isUnderWay(drop) ? 'small muted' : 'small failure'} role={isUnderWay(drop) ? undefined : 'alert'}>
              {statusOf(drop)}
            </p>
            {isUnderWay(drop) && <progress aria-label={`Upload of ${drop.name}`} max={drop.bytes} value={drop.sent} />}
          </div>
          {drop.state === 'failed' && (
            <button type="button" onClick={drop.retry}>
              Try again
            </button>
          )}
          <button type="button" class="quiet" onClick={() => discard(drop)}>
            {isUnderWay(drop) ? 'Stop' : 'Dismiss'}
          </button>
        </div>
      ))}
    </section>
  );
}
