import type { VNode } from 'preact';
import { collectionUrl } from '../api.ts';
import { Download } from '../shell/controls.tsx';

const EXPORTS = [
  ['archive', 'ST.36 and TIFF', 'The whole collection as it is stored, in a ZIP.'],
  ['export?format=bagit', 'BagIt', 'The same, for a preservation system. Each file is checked as it is packed.'],
  ['export?format=st96', 'ST.96', 'Each publication as ST.96 XML, with its images, in a ZIP.'],
  ['export?format=jsonl', 'JSON Lines', 'Bibliography and text, with a line for each publication.'],
  ['export?format=parquet', 'Parquet', 'The same as a table, for a database or a data frame.'],
];

export function Exports({ name }: { name: string }): VNode {
  return (
    <section class="card" aria-label="Exports">
      <h2>Exports</h2>
      <p class="muted">An export is made while it downloads. Your browser’s list of downloads shows its progress.</p>
      <div>
        {EXPORTS.map(([route, title, description]) => (
          <div key={route} class="point">
            <div class="grow">
              {title}
              <div class="small muted">{description}</div>
            </div>
            <Download class="button" url={`${collectionUrl(name)}/${route}`}>
              Download {title}
            </Download>
          </div>
        ))}
      </div>
    </section>
  );
}
