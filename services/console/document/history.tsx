// Every reading of every delivered record of a publication in a collection, and what became of it.
import type { VNode } from 'preact';
import type { CollectedRecord, Decision, HistoryRecord, Outcome } from '../../../libs/collection/format.ts';
import { documentUrl, fileUrl, resultUrl } from '../api.ts';
import { useJson } from '../hooks.ts';
import { Download } from '../shell/controls.tsx';
import { type Column, Table } from '../shell/lists.tsx';
import { Badge, Notice, type Tone, When } from '../shell/states.tsx';
import { baseName, counted, moment } from '../wording.ts';
import type { DocumentProps } from './props.ts';

const OUTCOMES: Record<Outcome, [label: string, Tone]> = {
  current: ['In use', 'good'],
  duplicate: ['Same as the one in use', 'plain'],
  outvoted: ['Another reading is better', 'plain'],
  superseded: ['Superseded', 'plain'],
  misread: ['Misread', 'warn'],
  unreadable: ['Its stored files are lost', 'bad'],
};

function effectOf({
  exception,
  recordStatus,
  revision,
  kindChange,
  form,
  searchable,
  marked = [],
}: HistoryRecord): string {
  if (exception === 'D') return 'Deleted the publication';
  if (kindChange) return `Changed the kind from ${kindChange.from} to ${kindChange.to}`;
  const isWhole = form === 'facsimile' || Boolean(searchable?.description.length);
  const what = form === 'facsimile' ? 'page images' : isWhole ? 'the text' : 'the bibliography';
  if (revision) return `Added a revision as ${what}`;
  const replaced = marked.filter(({ page, frame, status }) => status !== 'M' && page + frame > 0);
  if (replaced.length > 0) return `Replaced or deleted ${counted(replaced.length, 'image')}`;
  return recordStatus === 'R' ? `${isWhole ? 'Replaced' : 'Changed'} ${what}` : `Delivered ${what}`;
}

export function History({ resultPath, record }: DocumentProps): VNode {
  const history = useJson<{ items: HistoryRecord[] }>(`${documentUrl(resultPath, record.id)}/history`);
  const decisions = useJson<{ items: Decision[] }>(`${resultUrl(resultPath)}/decisions`).data?.items ?? [];
  const inUse = new Set(record.files.map(({ sha256 }) => sha256));
  const partsInUse = ({ files, outcome }: HistoryRecord): string => {
    const names = files.flatMap(({ path, sha256 }) =>
      outcome === 'current' && inUse.has(sha256) ? baseName(path) : [],
    );
    return names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
  };
  const outcomeCell = (reading: HistoryRecord): VNode => (
    <>
      <Badge tone={OUTCOMES[reading.outcome][1]}>{OUTCOMES[reading.outcome][0]}</Badge>{' '}
      {reading.status === 'damaged' && <Badge tone="bad">Damaged</Badge>}
      <div class="small muted">{partsInUse(reading)}</div>
    </>
  );
  const columns: Column<HistoryRecord>[] = [
    ['Date', '', ({ recordDate, publicationDate }) => recordDate ?? publicationDate ?? 'Undated'],
    ['What it did', 'grow', effectOf],
    ['Medium', '', ({ source }) => source.input],
    ['Now', '', outcomeCell],
    ['', '', ({ files: [xml] }) => xml && <Download url={fileUrl(resultPath, xml.path)}>XML</Download>],
  ];
  const own = decisions.filter(
    ({ subject, target, withdrawn }) => subject === 'publication' && target === record.id && !withdrawn,
  );
  return (
    <section class="card stack" aria-label="History">
      {(record as CollectedRecord).conflicts?.map(({ message }) => (
        <Notice key={message} tone="warn">
          {message}
        </Notice>
      ))}
      <When loaded={history}>
        {({ items }) => (
          <Table
            rows={items}
            columns={columns}
            keyOf={({ medium, source }) => `${medium} ${source.member} ${source.offset}`}
          />
        )}
      </When>
      {own.map(({ id, action, corrects, by, time, reason }) => (
        <p key={id}>
          {by} {action === 'correct' ? `corrected ${corrects?.name}` : 'accepted it as it is'} on {moment(time)}:{' '}
          {reason}
        </p>
      ))}
    </section>
  );
}
