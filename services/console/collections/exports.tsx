import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ExportStatus } from '../../../libs/jobs/review.ts';
import { collectionUrl } from '../api.ts';
import { useJson } from '../hooks.ts';
import { Download } from '../shell/controls.tsx';
import { Notice } from '../shell/states.tsx';
import { moment } from '../wording.ts';

/** How long after a click the browser may take to start the download. */
const STARTING_MS = 10_000;

const EXPORTS: [route: string, title: string, description: string][] = [
  ['archive', 'ST.36 and TIFF', 'The whole collection as it is stored, in a ZIP.'],
  ['export?format=bagit', 'BagIt', 'The same, for a preservation system. Each file is checked as it is packed.'],
  ['export?format=st96', 'ST.96', 'Each publication as ST.96 XML, with its images, in a ZIP.'],
  ['export?format=jsonl', 'JSON Lines', 'Bibliography and text, with a line for each publication.'],
  ['export?format=parquet', 'Parquet', 'The same as a table, for a database or a data frame.'],
];

function Status({ status: { state, share, error, updatedAt }, title }: { status: ExportStatus; title: string }): VNode {
  if (state === 'running') return <progress aria-label={`${title} export`} value={share} />;
  if (state === 'failed') return <Notice tone="bad">The last export is not whole. {error}</Notice>;
  return (
    <div class="small muted">
      {state === 'succeeded' ? 'Last exported' : 'The last download was stopped'} on {moment(updatedAt)}.
    </div>
  );
}

export function Exports({ name }: { name: string }): VNode {
  const [clickedAt, setClickedAt] = useState(0);
  const statuses = useJson<{ items: ExportStatus[] }>(
    `${collectionUrl(name)}/exports`,
    ({ items }) => Date.now() - clickedAt < STARTING_MS || items.some(({ state }) => state === 'running'),
    clickedAt,
  ).data?.items;
  return (
    <section class="card" aria-label="Exports">
      <h2>Exports</h2>
      <p class="muted">An export is made while it downloads.</p>
      <div>
        {EXPORTS.map(([route, title, description]) => (
          <div key={route} class="point">
            <div class="grow">
              {title}
              <div class="small muted">{description}</div>
              {statuses
                ?.filter(({ format }) => route === `export?format=${format}`)
                .map((status) => (
                  <Status key={status.format} status={status} title={title} />
                ))}
            </div>
            <Download class="button" url={`${collectionUrl(name)}/${route}`} onStart={() => setClickedAt(Date.now())}>
              Download {title}
            </Download>
          </div>
        ))}
      </div>
    </section>
  );
}
