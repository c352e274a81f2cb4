import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Collection } from '../../../libs/jobs/collections.ts';
import { request } from '../api.ts';
import { useTask } from '../hooks.ts';
import { jobLink } from '../links.ts';
import { filledIn, TaskError } from '../shell/controls.tsx';
import { DropZone } from '../shell/drop-zone.tsx';
import { OPTION_NAMES, OptionFields } from '../shell/option-fields.tsx';
import { drops, startUpload } from '../uploads/queue.ts';

async function sample(): Promise<File[]> {
  return [new File([await (await request('/console/sample.aws')).blob()], 'sample.aws')];
}

/** A job that is added to a collection must have the collection's options. */
export function NewJob({ into }: { into?: Pick<Collection, 'name' | 'options'> }): VNode {
  const fixed: Record<string, string> = into ? { ...into.options, collection: into.name } : {};
  const fetchingSample = useTask();
  const form = useRef<HTMLFormElement>(null);

  const submit = (files: File[]): void =>
    startUpload(files, new URLSearchParams([...filledIn(form.current), ...Object.entries(fixed)]), (job) => {
      const isStillHere = form.current !== null;
      if (!into && isStillHere && drops.size === 0) location.hash = jobLink(job.id);
    });

  return (
    <div class="stack">
      <DropZone
        title={into ? 'Drop media here to add them' : 'Drop files here'}
        hint="Tape images, disc images, SGML files, ZIPs or a folder. Drop the volumes of a set together, in any order."
        multiple
        onFiles={submit}
      >
        {!into && (
          <button type="button" onClick={() => fetchingSample.start(() => sample().then(submit))}>
            Try the sample
          </button>
        )}
      </DropZone>
      <TaskError error={fetchingSample.error} />
      <details>
        <summary>Options</summary>
        <form ref={form} class="fields" onSubmit={(event) => event.preventDefault()}>
          <OptionFields names={OPTION_NAMES.filter((name) => !(name in fixed))} />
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
