import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Manifest } from '../../../libs/model/result/format.ts';
import { fileUrl, jobUrl, upload } from '../api.ts';
import { useJson, useTask } from '../hooks.ts';
import { Download, DropZone, filledIn } from '../shell/controls.tsx';
import { Notice, Sending, When } from '../shell/states.tsx';
import { baseName } from '../wording.ts';
import { type Comparison, Findings } from './findings.tsx';

const LISTED_PER_TYPE = 1000;

export function Authority({ job }: { job: string }): VNode {
  const manifest = useJson<Manifest>(fileUrl(job, 'manifest.json'));
  const task = useTask();
  const options = useRef<HTMLFormElement>(null);
  const [file, setFile] = useState<File>();
  const [comparison, setComparison] = useState<Comparison>();
  const compare = (chosen = file): void => {
    if (!chosen) return;
    setFile(chosen);
    setComparison(undefined);
    const name = encodeURIComponent(chosen.name);
    const url = `${jobUrl(job)}/authority-check?limit=${LISTED_PER_TYPE}&name=${name}&${filledIn(options.current)}`;
    task.start((signal, onProgress) => upload<Comparison>(url, chosen, signal, onProgress).then(setComparison));
  };
  const again = (event: Event): void => {
    event.preventDefault();
    compare();
  };
  return (
    <>
      <div class="stack">
        {task.share === null ? (
          <DropZone
            title="See what is missing"
            hint="Drop an office’s ST.37 authority file here, as text, CSV or XML, to compare this job’s documents with it."
            onFiles={([chosen]) => compare(chosen)}
          />
        ) : (
          <Sending task={task} afterwards="Comparing…" />
        )}
        {task.error && <Notice tone="bad">{task.error.message}</Notice>}
        <details open={task.error !== undefined}>
          <summary>Options</summary>
          <form ref={options} class="fields" onSubmit={again}>
            <label>
              Published from
              <input name="from" type="date" />
            </label>
            <label>
              Published to
              <input name="to" type="date" />
            </label>
            <label>
              01/02/2003 means
              <select name="dateOrder">
                <option value="">Do not guess</option>
                <option value="dmy">1 February</option>
                <option value="mdy">January 2</option>
              </select>
            </label>
            <button type="submit" disabled={!file || task.share !== null}>
              Compare again
            </button>
          </form>
        </details>
      </div>
      {comparison && file && <Findings job={job} name={file.name} {...comparison} />}
      <section class="card">
        <h2>This job’s own authority files</h2>
        <p class="muted">They list what was converted: one for each office, as text and as XML.</p>
        <When loaded={manifest}>
          {({ authority }) => (
            <ul class="files">
              {authority.map((path) => (
                <li key={path}>
                  <Download url={fileUrl(job, path)}>{baseName(path)}</Download>
                </li>
              ))}
            </ul>
          )}
        </When>
      </section>
    </>
  );
}
