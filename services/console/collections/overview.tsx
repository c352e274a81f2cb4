import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { MediumRow, OtherFileRow } from '../../../libs/collection/verdict/rows.ts';
import type { CollectionDetails, LeftOut } from '../../../libs/jobs/collections.ts';
import { resultUrl } from '../api.ts';
import { Diagnostics } from '../job/diagnostics.tsx';
import { collectionPath, jobLink, resultLink } from '../links.ts';
import { Download } from '../shell/controls.tsx';
import { type Column, Table } from '../shell/lists.tsx';
import { Badge, Figures, Notice } from '../shell/states.tsx';
import { counted, number, size } from '../wording.ts';
import { mediaCounted } from './collection-state.tsx';

/** Besides those to read again, which are always shown. */
const MEDIA_AT_FIRST = 20;

export function LeftOutJobs({ leftOut }: { leftOut: LeftOut[] }): VNode {
  return (
    <>
      {leftOut.map(({ job, inputs, error }) => (
        <Notice key={job} tone="bad">
          <span>
            Nothing of {inputs.join(', ')} is in the collection. {error.message}
          </span>
          <a href={jobLink(job)}>Retry or delete the job</a>
        </Notice>
      ))}
    </>
  );
}

export function CollectionOverview({ collection }: { collection: CollectionDetails }): VNode {
  const { name, version, counts, media, otherFiles, readAgain, missingWeeks } = collection;
  const resultPath = collectionPath(name);
  const [showsAll, setShowsAll] = useState(false);
  const shown = showsAll ? media : media.slice(0, readAgain + MEDIA_AT_FIRST);
  const weeks = missingWeeks.map(({ office, from, to }) => `${office} ${from}${from === to ? '' : ` to ${to}`}`);
  return (
    <>
      <Figures
        figures={[
          ['Documents', number(counts.documents)],
          ['Images', number(counts.images)],
          ['Damaged', number(counts.damaged), counts.damaged > 0 && 'bad'],
          ['Media', number(media.length)],
          ['To read again', number(readAgain), readAgain > 0 && 'bad'],
        ]}
      />
      {counts.damaged > 0 && (
        <Notice tone="warn">
          <span>Add another reading of each medium that is marked below. The best of every page will stand.</span>
          <a href={resultLink(resultPath, 'documents', { status: 'damaged' })}>
            See {counted(counts.damaged, 'damaged document')}
          </a>
        </Notice>
      )}
      {weeks.length > 0 && <Notice tone="warn">No medium holds these weeks: {weeks.join(', ')}.</Notice>}
      <section class="card" aria-label="Media">
        <h2>Media</h2>
        <Table rows={shown} columns={COLUMNS} keyOf={({ sha256 }) => sha256} />
        <div class="actions">
          {shown.length < media.length && (
            <button type="button" onClick={() => setShowsAll(true)}>
              Show all {mediaCounted(media.length)}
            </button>
          )}
          <Download url={`${resultUrl(resultPath)}/report?format=csv`}>Download this list as CSV</Download>
        </div>
      </section>
      {otherFiles.length > 0 && (
        <section class="card" aria-label="Other files">
          <h2>Other files</h2>
          <Table rows={otherFiles} columns={OTHER_FILE_COLUMNS} keyOf={({ name, sha256 }) => name + sha256} />
        </section>
      )}
      {(counts.damaged > 0 || counts.warnings > 0 || readAgain > 0) && (
        <Diagnostics key={version} resultPath={resultPath} />
      )}
    </>
  );
}

const mediumCell = ({ medium, sha256, damaged, reasons }: MediumRow): VNode => (
  <>
    <span title={`SHA-256 ${sha256}`}>{medium}</span>
    <div class="small muted">{reasons.join(' ') || (damaged > 0 && 'Other media have made its damage good.')}</div>
  </>
);

const actionCell = ({ action }: MediumRow): VNode =>
  action === 'none' ? <Badge tone="good">Nothing</Badge> : <Badge tone="bad">Read again</Badge>;

const COLUMNS: Column<MediumRow>[] = [
  ['Medium', 'grow', mediumCell],
  ['Label', 'wide', ({ label }) => label ?? '–'],
  ['Size', 'number wide', ({ bytes }) => size(bytes)],
  ['Documents', 'number wide', ({ documents }) => number(documents)],
  ['Damaged', 'number wide', ({ damaged }) => number(damaged)],
  ['What to do', '', actionCell],
];

const OTHER_FILE_BADGES = {
  note: <Badge tone="plain">Kept as a note</Badge>,
  open: <Badge tone="bad">Not converted</Badge>,
  accepted: <Badge tone="warn">Accepted</Badge>,
};

const OTHER_FILE_COLUMNS: Column<OtherFileRow>[] = [
  ['File', '', ({ name }) => name],
  ['What it is', 'grow muted', ({ description }) => description],
  ['Size', 'number wide', ({ bytes }) => size(bytes)],
  ['State', '', ({ state }) => OTHER_FILE_BADGES[state]],
];
