import { type ComponentChild, h, type VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Collection } from '../../../libs/jobs/collections.ts';
import type { Job } from '../../../libs/jobs/jobs.ts';
import { OPTIONS } from '../../../libs/model/result/options.ts';
import { request, upload } from '../api.ts';
import { useTask, useWindowEvent } from '../hooks.ts';
import { jobLink } from '../links.ts';
import { DropZone, filledIn } from '../shell/controls.tsx';
import { Notice, Sending } from '../shell/states.tsx';

async function sample(): Promise<File[]> {
  return [new File([await (await request('/console/sample.aws')).blob()], 'sample.aws')];
}

const fieldsBut = (settled: object): ComponentChild[] =>
  Object.entries(OPTIONS)
    .filter(([name]) => !(name in settled))
    .map(([name, { values, labels }]) => {
      const [title, ...words] = labels;
      const choices = values.map((value, index) => h('option', { value: `${value}` }, words[index]));
      const field = values[0] === null ? h('input', { name, placeholder: words[0] }) : h('select', { name }, choices);
      return h('label', null, title, field);
    });

/** The jobs of a collection take its options. */
export function NewJob({ into }: { into?: Pick<Collection, 'name' | 'options'> }): VNode {
  const settled: Record<string, string> = into ? { ...into.options, collection: into.name } : {};
  const task = useTask();
  const options = useRef<HTMLFormElement>(null);
  useWindowEvent('beforeunload', (event) => task.share !== null && event.preventDefault());

  const submit = (files: File[] | Promise<File[]>): void =>
    task.start(async (signal, onProgress) => {
      const url = `/v1/jobs?${new URLSearchParams([...filledIn(options.current), ...Object.entries(settled)])}`;
      const form = new FormData();
      for (const file of await files) form.append('file', file);
      const job = await upload<Job>(url, form, signal, onProgress);
      // Someone who has gone to look at another job meanwhile is left there.
      if (options.current) location.hash = jobLink(job.id);
    });

  return (
    <div class="stack">
      {task.share === null ? (
        <DropZone
          title={into ? 'Drop media here to add them' : 'Drop files here'}
          hint="A tape image, a disc image, an SGML file or a ZIP. Drop the volumes of a set together, in any order."
          multiple
          onFiles={submit}
        >
          {!into && (
            <button type="button" onClick={() => submit(sample())}>
              Try the sample
            </button>
          )}
        </DropZone>
      ) : (
        <Sending task={task} afterwards="Storing…" />
      )}
      {task.error && <Notice tone="bad">{task.error.message}</Notice>}
      <details>
        <summary>Options</summary>
        <form ref={options} class="fields" onSubmit={(event) => event.preventDefault()}>
          {fieldsBut(settled)}
          {!into && (
            <label>
              Add to collection
              <input name="collection" placeholder="None" />
            </label>
          )}
          <label>
            Stored as
            <select name="packed">
              <option value="">Single files</option>
              <option value="true">A few ZIP files</option>
            </select>
          </label>
        </form>
      </details>
    </div>
  );
}
