import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { MediumRow, OtherFileRow } from '../../../libs/collection/verdict/rows.ts';
import { collectionUrl } from '../api.ts';
import { Diagnostics } from '../job/diagnostics.tsx';
import { collectionPath } from '../links.ts';
import { Download } from '../shell/controls.tsx';
import { type Column, Table } from '../shell/lists.tsx';
import { Badge, Figures, Notice } from '../shell/states.tsx';
import { number, size } from '../wording.ts';
import { DecisionButton } from './decide.tsx';
import type { CollectionProps } from './props.ts';

const MEDIA_AT_FIRST = 20;

const mediumCell = ({ medium, sha256, damaged, reasons }: MediumRow): VNode => (
  <>
    <span title={`SHA-256 ${sha256}`}>{medium}</span>
    <div class="small muted">{reasons.join(' ') || (damaged > 0 && 'Its damage has been repaired.')}</div>
  </>
);

const stateCell = ({ action }: MediumRow): VNode =>
  action === 'none' ? <Badge tone="good">Cleared</Badge> : <Badge tone="bad">Read again</Badge>;

const MEDIUM_COLUMNS: Column<MediumRow>[] = [
  ['Medium', 'grow', mediumCell],
  ['Label', 'wide', ({ label }) => label ?? '–'],
  ['Size', 'number wide', ({ bytes }) => size(bytes)],
  ['Documents', 'number wide', ({ documents }) => number(documents)],
  ['Damaged', 'number wide', ({ damaged }) => number(damaged)],
  ['State', '', stateCell],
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

/** The totals, and every file that was added. */
export function CollectionContents(props: CollectionProps): VNode {
  const { name, version, counts, media, otherFiles, readAgain, missingWeeks } = props.collection;
  const [showsAll, setShowsAll] = useState(false);
  const shown = showsAll ? media : media.slice(0, MEDIA_AT_FIRST);
  const weeks = missingWeeks.map(({ office, from, to }) => `${office} ${from}${from === to ? '' : ` to ${to}`}`);
  const removeButton = (subject: string, sha256: string): VNode => (
    <DecisionButton {...props} action="remove" target={sha256 || subject} subject={subject} />
  );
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
      {weeks.length > 0 && <Notice tone="warn">No medium holds these weeks: {weeks.join(', ')}.</Notice>}
      <section class="card" aria-label="Media">
        <h2>Media</h2>
        <Table
          rows={shown}
          columns={[...MEDIUM_COLUMNS, ['', 'number', ({ medium, sha256 }) => removeButton(medium, sha256)]]}
          keyOf={({ sha256 }) => sha256}
        />
        <div class="actions">
          {shown.length < media.length && (
            <button type="button" onClick={() => setShowsAll(true)}>
              Show all {number(media.length)} media
            </button>
          )}
          <Download url={`${collectionUrl(name)}/report?format=csv`}>Download this list as CSV</Download>
        </div>
      </section>
      {otherFiles.length > 0 && (
        <section class="card" aria-label="Other files">
          <h2>Other files</h2>
          <Table
            rows={otherFiles}
            columns={[...OTHER_FILE_COLUMNS, ['', 'number', (file) => removeButton(file.name, file.sha256)]]}
            keyOf={(file) => file.name + file.sha256}
          />
        </section>
      )}
      {(counts.damaged > 0 || counts.warnings > 0 || readAgain > 0) && (
        <Diagnostics key={version} resultPath={collectionPath(name)} />
      )}
    </>
  );
}
