import type { ButtonHTMLAttributes, ComponentChildren, VNode } from 'preact';
import { apiKey, json, request, save } from '../api.ts';
import { useTask } from '../hooks.ts';

export function TaskError({ error }: { error?: Error }): VNode | null {
  return error ? (
    <span class="failure" role="alert">
      {error.message}
    </span>
  ) : null;
}

/** A plain link cannot send the API key, so with a key it fetches a signed link. The browser streams either to disk. */
export function Download(props: { url: string; class?: string; onStart?(): void; children: ComponentChildren }): VNode {
  const task = useTask();
  const download = (event: Event): void => {
    props.onStart?.();
    if (!apiKey()) return;
    event.preventDefault();
    const signing = `/v1/links?${new URLSearchParams({ url: props.url })}`;
    task.start(async () => save((await json<{ url: string }>(signing, { method: 'POST' })).url));
  };
  return (
    <>
      <a href={props.url} class={props.class} download onClick={download}>
        {props.children}
      </a>
      <TaskError error={task.error} />
    </>
  );
}

export function PostButton(props: { url: string; onDone(): void } & ButtonHTMLAttributes): VNode {
  const { url, onDone, ...button } = props;
  const task = useTask();
  const post = ({ detail: clickCount }: MouseEvent): void => {
    if (clickCount <= 1) task.start(() => request(url, { method: 'POST' }).then(onDone));
  };
  return (
    <>
      <button type="button" {...button} disabled={task.share !== null} onClick={post} />
      <TaskError error={task.error} />
    </>
  );
}

/** `views` maps the name of each tab to its label. */
export function Tabs(props: { views: Record<string, string>; current: string; linkTo(view: string): string }): VNode {
  return (
    <nav class="tabs" aria-label="Views">
      {Object.entries(props.views).map(([name, label]) => (
        <a key={name} href={props.linkTo(name)} aria-current={name === props.current ? 'page' : undefined}>
          {label}
        </a>
      ))}
    </nav>
  );
}

/** The form's fields that are not empty, as a query. */
export function filledIn(form: HTMLFormElement | null): URLSearchParams {
  const entries = [...new FormData(form ?? undefined)].map(([name, value]) => [name, String(value).trim()]);
  return new URLSearchParams(entries.filter(([, value]) => value !== ''));
}
