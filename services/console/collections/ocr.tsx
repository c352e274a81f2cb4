import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { OcrRun } from '../../../libs/jobs/collections.ts';
import { collectionUrl, json, nullIfNotFound, request } from '../api.ts';
import { useLoad, useTask } from '../hooks.ts';
import { collectionPath, documentLink } from '../links.ts';
import { filledIn, TaskError } from '../shell/controls.tsx';
import { Notice, type Tone, When } from '../shell/states.tsx';
import { counted, number } from '../wording.ts';
import type { CollectionProps } from './props.ts';

const ENDINGS: Record<Exclude<OcrRun['state'], 'running'>, [sentence: string, Tone]> = {
  succeeded: ['OCR has finished.', 'good'],
  partial: ['OCR has finished, but could not read every page.', 'warn'],
  failed: ['OCR failed.', 'bad'],
  cancelled: ['OCR was stopped. Start it again to continue.', 'plain'],
};

function Outcome({ name, run }: { name: string; run: OcrRun }): VNode | null {
  const { state, pagesDone, failures, error } = run;
  if (state === 'running') return null;
  const [sentence, tone] = ENDINGS[state];
  return (
    <>
      <Notice tone={tone}>
        {sentence} {error?.message ?? `It worked through ${counted(pagesDone, 'page')}.`}
      </Notice>
      {failures.length > 0 && (
        <ul class="files">
          {failures.map(({ publication, file, reason }) => (
            <li key={publication + file}>
              <a href={documentLink(collectionPath(name), publication)}>{publication}</a>, {file}: {reason}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

export function Ocr({ collection: { name }, onChanged }: CollectionProps): VNode {
  const url = `${collectionUrl(name)}/ocr`;
  const task = useTask();
  const loaded = useLoad(
    url,
    (signal) => json<OcrRun>(url, { signal }).catch(nullIfNotFound),
    (run) => run?.state === 'running',
  );
  useEffect(onChanged, [loaded.data?.endedAt]);
  const start = (event: Event): void => {
    event.preventDefault();
    const query = filledIn(event.currentTarget as HTMLFormElement);
    task.start(() => request(`${url}?${query}`, { method: 'POST' }).then(loaded.reload));
  };
  const stop = (): void => task.start(() => request(url, { method: 'DELETE' }).then(loaded.reload));
  return (
    <section class="card" aria-label="OCR">
      <h2>Text from page images (OCR)</h2>
      <p class="muted">Makes publications searchable that are held only as images. The images stay as they are.</p>
      <When loaded={loaded}>
        {(run) =>
          run?.state === 'running' ? (
            <div class="actions">
              <progress aria-label="OCR" max={run.totalPages || 1} value={run.pagesDone} />
              {run.totalPages === null
                ? 'Counting the pages…'
                : `${number(run.pagesDone)} of ${counted(run.totalPages, 'page')}.`}
              <button type="button" disabled={task.share !== null} onClick={stop}>
                Stop OCR
              </button>
            </div>
          ) : (
            <>
              {run && <Outcome name={name} run={run} />}
              <form class="fields" onSubmit={start}>
                <label>
                  Languages of the pages
                  <input name="languages" required placeholder="en,de" />
                </label>
                <button type="submit" disabled={task.share !== null}>
                  Start OCR
                </button>
              </form>
            </>
          )
        }
      </When>
      <TaskError error={task.error} />
    </section>
  );
}
