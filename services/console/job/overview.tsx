import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Track } from '../../../libs/collection/search/tape-map.ts';
import type { Job } from '../../../libs/jobs/jobs.ts';
import type { Counts, InputSummary, Manifest } from '../../../libs/model/result/format.ts';
import { fileUrl, jobUrl } from '../api.ts';
import { useJson } from '../hooks.ts';
import { jobLink, jobPath } from '../links.ts';
import { Download } from '../shell/controls.tsx';
import { Figures, Notice, When } from '../shell/states.tsx';
import { counted, number, size } from '../wording.ts';
import { Diagnostics } from './diagnostics.tsx';
import { TapeMap } from './tape-map.tsx';

const INPUTS_AT_FIRST = 10;

export function Overview({ job: { id, state }, counts }: { job: Job; counts: Counts }): VNode {
  const resultPath = jobPath(id);
  const manifest = useJson<Manifest>(fileUrl(resultPath, 'manifest.json'));
  const map = useJson<{ items: Track[]; labels: Record<string, string> }>(`${jobUrl(id)}/map`);
  const [shown, setShown] = useState(INPUTS_AT_FIRST);
  return (
    <When loaded={manifest}>
      {({ inputs, rejected, extras }) => {
        const lost = inputs.reduce((sum, { bytes }) => sum + bytes.rejected, 0);
        return (
          <>
            <Figures
              figures={[
                ['Documents', number(counts.documents)],
                ['Images', number(counts.images)],
                ['Damaged', number(counts.damaged), counts.damaged > 0 && 'bad'],
                ['Warnings', number(counts.warnings), counts.warnings > 0 && 'warn'],
                ['Not converted', size(lost), lost > 0 && 'bad'],
              ]}
            />
            {state === 'partial' && (
              <Notice tone="warn">
                <span>
                  Not everything could be converted. The diagnostics below say what is affected and what to do.
                </span>
                {counts.damaged > 0 && (
                  <a href={jobLink(id, 'documents', { status: 'damaged' })}>
                    See {counted(counts.damaged, 'damaged document')}
                  </a>
                )}
              </Notice>
            )}
            {inputs.slice(0, shown).map((input, index) => (
              <section key={input.name} class="card">
                <h2>{input.name}</h2>
                <p class="muted">{input.detected.description}</p>
                <When loaded={map}>
                  {({ items }) => items[index] && <TapeMap resultPath={resultPath} track={items[index]} />}
                </When>
                <Detected names={map.data?.labels} input={input} />
              </section>
            ))}
            {inputs.length > shown && (
              <button type="button" onClick={() => setShown(inputs.length)}>
                Show all {number(inputs.length)} inputs
              </button>
            )}
            <Diagnostics resultPath={resultPath} />
            <section class="card">
              <h2>Other files of the result</h2>
              <ul class="files">
                {['manifest.json', 'documents.ndjson', ...[...extras, ...rejected].map(({ path }) => path)].map(
                  (path) => (
                    <li key={path}>
                      <Download url={fileUrl(resultPath, path)}>{path}</Download>
                    </li>
                  ),
                )}
              </ul>
            </section>
          </>
        );
      }}
    </When>
  );
}

function Detected({ input, names = {} }: { input: InputSummary; names?: Record<string, string> }): VNode {
  const { detected, labels, bytes, members, sha256 } = input;
  const { wrapper, container, format, framing, charset, encoding } = detected;
  const dataSets = labels?.dataSets ?? [];
  const facts = {
    Format: format
      ?.split('+')
      .map((name) => names[name] ?? name)
      .join(', '),
    'Packed as': wrapper?.toUpperCase(),
    Files: members && number(members.length),
    Container: container && names[container],
    Volume: labels?.volume,
    Written: dataSets[0]?.created,
    Blocks: dataSets.length > 0 && number(dataSets.reduce((sum, { blocks }) => sum + blocks, 0)),
    Framing: framing !== 'none' && framing?.toUpperCase(),
    Characters: [...new Set([charset, encoding])].filter(Boolean).join(', ').toUpperCase(),
  };
  return (
    <>
      <dl class="facts">
        {Object.entries(facts).map(
          ([label, value]) =>
            value && (
              <div key={label}>
                <dt>{label}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
      <p class="small muted">
        {counted(bytes.total, 'byte')}: {number(bytes.converted)} converted, {number(bytes.framing)} of labels and
        framing, {number(bytes.rejected)} rejected
        <br />
        SHA-256 <code>{sha256}</code>
      </p>
    </>
  );
}
