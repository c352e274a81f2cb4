import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Manifest } from '../../../libs/model/result/format.ts';
import { fileUrl, request, resultUrl, saveBlob, upload } from '../api.ts';
import { useJson, useTask } from '../hooks.ts';
import { nounOf } from '../links.ts';
import { Download, DropZone, filledIn, TaskError } from '../shell/controls.tsx';
import { Notice, Sending, When } from '../shell/states.tsx';
import { baseName } from '../wording.ts';
import { type Comparison, Findings } from './findings.tsx';

const LISTED_PER_TYPE = 1000;

export function Authority({ resultPath }: { resultPath: string }): VNode {
  const manifest = useJson<Manifest>(fileUrl(resultPath, 'manifest.json'));
  const task = useTask();
  const reporting = useTask();
  const options = useRef<HTMLFormElement>(null);
  const [file, setFile] = useState<File>();
  const [comparison, setComparison] = useState<Comparison>();
  const compare = (chosen = file): void => {
    if (!chosen) return;
    setFile(chosen);
    setComparison(undefined);
    const name = encodeURIComponent(chosen.name);
    const url = `${resultUrl(resultPath)}/authority-check?limit=${LISTED_PER_TYPE}&fileName=${name}&${filledIn(options.current)}`;
    task.start((signal, onProgress) => upload<Comparison>(url, chosen, signal, onProgress).then(setComparison));
  };
  const saveReport = (chosen: File): void => {
    const url = `${resultUrl(resultPath)}/report?fileName=${encodeURIComponent(chosen.name)}&${filledIn(options.current)}`;
    reporting.start(async () =>
      saveBlob(await (await request(url, { method: 'POST', body: chosen })).blob(), 'report.html'),
    );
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
            hint={`Drop an office’s ST.37 authority file here, as text, CSV or XML, to compare this ${nounOf(resultPath)}’s documents with it.`}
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
      {comparison && file && (
        <>
          <Findings resultPath={resultPath} name={file.name} {...comparison} />
          <div class="actions">
            <button type="button" disabled={reporting.share !== null} onClick={() => saveReport(file)}>
              Download the report with these findings
            </button>
            <TaskError error={reporting.error} />
          </div>
        </>
      )}
      <section class="card">
        <h2>This {nounOf(resultPath)}’s own authority files</h2>
        <p class="muted">They list what was converted: one for each office, as text and as XML.</p>
        <When loaded={manifest}>
          {({ authority }) => (
            <ul class="files">
              {authority.map((path) => (
                <li key={path}>
                  <Download url={fileUrl(resultPath, path)}>{baseName(path)}</Download>
                </li>
              ))}
            </ul>
          )}
        </When>
      </section>
    </>
  );
}
