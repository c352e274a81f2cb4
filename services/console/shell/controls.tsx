import type { ButtonHTMLAttributes, ComponentChildren, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { apiKey, json, request, save } from '../api.ts';
import { useTask } from '../hooks.ts';

export function TaskError({ error }: { error?: Error }): VNode | null {
  return error ? (
    <span class="failure" role="alert">
      {error.message}
    </span>
  ) : null;
}

/** A link cannot send the key, so where there is one it asks for a signed link. The browser then streams to disk. */
export function Download(props: { url: string; class?: string; children: ComponentChildren }): VNode {
  const task = useTask();
  const signed = (event: Event): void => {
    if (!apiKey()) return;
    event.preventDefault();
    const asking = `/v1/links?${new URLSearchParams({ url: props.url })}`;
    task.start(async () => save((await json<{ url: string }>(asking, { method: 'POST' })).url));
  };
  return (
    <>
      <a href={props.url} class={props.class} download onClick={signed}>
        {props.children}
      </a>
      <TaskError error={task.error} />
    </>
  );
}

export function PostButton(props: { url: string; onDone(): void } & ButtonHTMLAttributes): VNode {
  const { url, onDone, ...button } = props;
  const task = useTask();
  const post = (): void => task.start(() => request(url, { method: 'POST' }).then(onDone));
  return (
    <>
      <button type="button" {...button} disabled={task.share !== null} onClick={post} />
      <TaskError error={task.error} />
    </>
  );
}

/** `views` are labels by name. */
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

interface DropProps {
  title: string;
  hint: string;
  multiple?: boolean;
  onFiles(files: File[]): void;
  /** More buttons. */
  children?: ComponentChildren;
}

export function DropZone({ title, hint, multiple, onFiles, children }: DropProps): VNode {
  const [over, setOver] = useState(false);
  const [error, setError] = useState<Error>();
  const input = useRef<HTMLInputElement>(null);
  const give = (files?: FileList | null): void => {
    if (files?.length) onFiles([...files]);
  };
  const drop = ({ dataTransfer }: DragEvent): void => {
    setOver(false);
    const items = [...(dataTransfer?.items ?? [])];
    if (items.some((item) => item.webkitGetAsEntry()?.isDirectory))
      setError(new Error('Pack a folder as a ZIP first.'));
    else if (!multiple && items.length > 1) setError(new Error('Drop one file, or pack several as a ZIP.'));
    else give(dataTransfer?.files);
  };
  return (
    <section
      class={over ? 'drop over' : 'drop'}
      aria-label={title}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={drop}
    >
      <h2>{title}</h2>
      <p class="muted">{hint}</p>
      <input ref={input} type="file" hidden multiple={multiple} onChange={(event) => give(event.currentTarget.files)} />
      <div class="actions">
        <button type="button" class="primary" onClick={() => input.current?.click()}>
          {multiple ? 'Choose files' : 'Choose a file'}
        </button>
        {children}
      </div>
      <TaskError error={error} />
    </section>
  );
}

/** What is filled in, as a query. */
export function filledIn(form: HTMLFormElement | null): URLSearchParams {
  const entries = [...new FormData(form ?? undefined)].map(([name, value]) => [name, String(value).trim()]);
  return new URLSearchParams(entries.filter(([, value]) => value !== ''));
}
