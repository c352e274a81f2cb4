// How every screen shows that it is loading, empty or has failed.
import type { ComponentChildren, VNode } from 'preact';
import type { Loaded, Task } from '../hooks.ts';

export type Tone = 'good' | 'warn' | 'bad' | 'plain';

export function Badge({ tone, children }: { tone: Tone; children: ComponentChildren }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}

export function Notice({ tone, children }: { tone: Tone; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      <p>{children}</p>
    </div>
  );
}

export function When<T>({ loaded, children }: { loaded: Loaded<T>; children(data: T): ComponentChildren }): VNode {
  const { data, error, reload } = loaded;
  if (data !== undefined) return <>{children(data)}</>;
  if (!error) {
    return (
      <p class="loading" role="status">
        Loading…
      </p>
    );
  }
  return (
    <Notice tone="bad">
      <span>{error.message}</span>
      {error.code === 'not-found' && <a href="#/">See all jobs</a>}
      {!['not-found', 'invalid-request'].includes(error.code) && (
        <button type="button" onClick={reload}>
          Try again
        </button>
      )}
    </Notice>
  );
}

/** `afterwards` is shown from when the last byte has been sent until the service answers. */
export function Sending({ task, afterwards }: { task: Task; afterwards: string }): VNode {
  const percent = Math.floor((task.share ?? 0) * 100);
  return (
    <div class="drop">
      <h2>{percent < 100 ? `Uploading… ${percent}%` : afterwards}</h2>
      <progress aria-label="Upload" max={100} value={percent} />
      <button type="button" onClick={task.cancel}>
        Stop
      </button>
    </div>
  );
}

export function Figures({ figures }: { figures: [label: string, value: string, tone?: Tone | false][] }): VNode {
  return (
    <dl class="figures">
      {figures.map(([label, value, tone]) => (
        <div key={label} class={tone || undefined}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
