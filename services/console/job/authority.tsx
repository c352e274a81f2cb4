import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Check } from '../../../libs/collection/authority/check.ts';
import type { Finding } from '../../../libs/collection/authority/compare.ts';
import type { Manifest } from '../../../libs/model/result/format.ts';
import { fileUrl, request, resultUrl, saveBlob, upload } from '../api.ts';
import { useJson, useTask } from '../hooks.ts';
import { nounOf } from '../links.ts';
import { Download, filledIn, TaskError } from '../shell/controls.tsx';
import { DropZone } from '../shell/drop-zone.tsx';
import { Table } from '../shell/lists.tsx';
import { Notice, Sending, When } from '../shell/states.tsx';
import { baseName, number } from '../wording.ts';
import { ComparisonSummary, FINDING_TYPES, findingColumns, keyOfFinding } from './findings.tsx';

const LISTED_PER_TYPE = 1000;

interface ListDropProps {
  title: string;
  hint: string;
  send(file: File, query: URLSearchParams, signal: AbortSignal, onProgress: (share: number) => void): Promise<unknown>;
}

/** Takes an office's authority file, with the options for reading it. */
export function ListDrop({ title, hint, send }: ListDropProps): VNode {
  const task = useTask();
  const form = useRef<HTMLFormElement>(null);
  const [file, setFile] = useState<File>();
  const compare = (chosen = file): void => {
    if (!chosen) return;
    setFile(chosen);
    const query = new URLSearchParams([...filledIn(form.current), ['fileName', chosen.name]]);
    task.start((signal, onProgress) => send(chosen, query, signal, onProgress));
  };
  const compareAgain = (event: Event): void => {
    event.preventDefault();
    compare();
  };
  return (
    <div class="stack">
      {task.share === null ? (
        <DropZone title={title} hint={hint} onFiles={([chosen]) => compare(chosen)} />
      ) : (
        <Sending task={task} afterwards="Comparing…" />
      )}
      {task.error && <Notice tone="bad">{task.error.message}</Notice>}
      <details open={task.error !== undefined}>
        <summary>Options</summary>
        <form ref={form} class="fields" onSubmit={compareAgain}>
          <label>
            Published from
            <input name="from" type="date" />
          </label>
          <label>
            Published to
            <input name="to" type="date" />
          </label>
          <label>
            Date order: 01/02/2003 means
            <select name="dateOrder">
              <option value="">Do not guess</option>
              <option value="dmy">1 February (dmy)</option>
              <option value="mdy">January 2 (mdy)</option>
            </select>
          </label>
          <button type="submit" disabled={!file || task.share !== null}>
            Compare again
          </button>
        </form>
      </details>
    </div>
  );
}

export function OwnAuthorityFiles({ resultPath, version }: { resultPath: string; version?: number }): VNode {
  const manifest = useJson<Manifest>(fileUrl(resultPath, 'manifest.json'), undefined, version);
  return (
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
  );
}

interface Compared {
  file: File;
  query: URLSearchParams;
  comparison: Check & { findings: Finding[] };
}

/** By result path. A job's result never changes, so its comparison is kept until the console is reloaded. */
const comparisons = new Map<string, Compared>();

function JobFindings({ resultPath, file, query, comparison }: Compared & { resultPath: string }): VNode {
  const reporting = useTask();
  const saveReport = async (): Promise<void> => {
    const response = await request(`${resultUrl(resultPath)}/report?${query}`, { method: 'POST', body: file });
    saveBlob(await response.blob(), 'report.html');
  };
  const { counts, findings } = comparison;
  return (
    <>
      <ComparisonSummary resultPath={resultPath} name={file.name} comparison={comparison} />
      {FINDING_TYPES.filter(({ type }) => counts[type] > 0).map(({ type, label, meaning }) => {
        const listed = findings.filter((finding) => finding.type === type);
        return (
          <section key={type} class="card" aria-label={label}>
            <h2>{label}</h2>
            <p class="muted">
              {meaning}{' '}
              {listed.length < counts[type] && `These are the first ${number(listed.length)}. A collection lists all.`}
            </p>
            <div class="scrolling">
              <Table rows={listed} columns={findingColumns(resultPath)} keyOf={keyOfFinding} keepsColumns />
            </div>
          </section>
        );
      })}
      <div class="actions">
        <button type="button" disabled={reporting.share !== null} onClick={() => reporting.start(saveReport)}>
          Download the report with these findings
        </button>
        <TaskError error={reporting.error} />
      </div>
    </>
  );
}

export function JobAuthority({ resultPath }: { resultPath: string }): VNode {
  const [compared, setCompared] = useState(comparisons.get(resultPath));
  const send: ListDropProps['send'] = async (file, query, signal, onProgress) => {
    setCompared(undefined);
    comparisons.delete(resultPath);
    const url = `${resultUrl(resultPath)}/authority-check?limit=${LISTED_PER_TYPE}&${query}`;
    comparisons.set(resultPath, { file, query, comparison: await upload('POST', url, file, signal, onProgress) });
    setCompared(comparisons.get(resultPath));
  };
  return (
    <>
      <ListDrop
        title="See what is missing"
        hint="Drop an office’s ST.37 authority file here, as text, CSV or XML, to compare this job’s documents with it."
        send={send}
      />
      {compared && <JobFindings resultPath={resultPath} {...compared} />}
      <OwnAuthorityFiles resultPath={resultPath} />
    </>
  );
}
