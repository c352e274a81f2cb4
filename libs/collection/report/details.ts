// The lists that follow the sheet to sign.
import type { Finding } from '../authority/compare.ts';
import type { Decision } from '../format.ts';
import type { MediumRow, OtherFileRow } from '../verdict/rows.ts';
import { grouped, subjectOf } from '../verdict/verdict.ts';
import { yearName } from './chart.ts';
import type { Listing, Report } from './contents.ts';
import { type Content, html, type Markup } from './markup.ts';

/** Of each list but those of files and decisions, so that the page can be printed. */
const MOST_ROWS = 500;

const FINDINGS: Record<Finding['type'], string> = {
  missing: 'Missing',
  damaged: 'Damaged',
  incomplete: 'Incomplete',
  differentlyDated: 'Dated otherwise',
  extra: 'Not listed',
  excused: 'Excused',
};

/** A number is set to the right, and a `short` value is never broken. */
type Column<Item> = [heading: string, value: (item: Item) => Content, style?: 'count' | 'short'];

function section<Item>(
  title: string,
  lead: string,
  given: Listing<Item> | Item[],
  columns: Column<Item>[],
  mostRows = MOST_ROWS,
): Content {
  const { total, items } = Array.isArray(given) ? { total: given.length, items: given } : given;
  if (total === 0) return null;
  const shown = items.slice(0, mostRows);
  const rows = shown.map(
    (item) => html`<tr>${columns.map(([, value, style]) => html`<td class="${style}">${value(item)}</td>`)}</tr>\n`,
  );
  return html`<h2>${title}</h2>${lead && html`<p>${lead}</p>`}
<table><thead><tr>${columns.map(([heading, , style]) => html`<th class="${style}">${heading}</th>`)}</tr></thead>
<tbody>${rows}</tbody></table>
${shown.length < total && html`<p class="note">These are the first ${grouped(shown.length)} of ${grouped(total)}.</p>`}`;
}

function medium(row: MediumRow): Markup {
  const isDue = row.action !== 'none';
  const words = [
    ...row.reasons,
    row.damaged > 0 && row.reasons.length === 0 && 'Its damage has been mended.',
    row.convertedBy && `Converted by Unreel ${row.convertedBy}.`,
  ]
    .filter(Boolean)
    .join(' ');
  const counts = [row.documents, row.images, row.damaged].map(
    (count) => html`<td class="count">${grouped(count)}</td>`,
  );
  return html`<tbody><tr><td><b>${row.medium}</b></td><td>${row.label ?? '–'}</td>${counts}
<td class="short">${isDue ? html`<b class="bad">Read again</b>` : 'Nothing'}</td></tr>
<tr><td colspan="6"><code>${row.sha256}</code>${words && html`<small>${words}</small>`}</td></tr></tbody>\n`;
}

const OTHER_FILES: Record<OtherFileRow['state'], string> = {
  note: 'A note',
  open: 'May hold documents',
  accepted: 'Accepted',
};

const ACTIONS: Record<Decision['action'], string> = { remove: 'Removed', accept: 'Accepted', correct: 'Corrected' };

function decisionNote({ reason, withdrawn }: Decision): Content {
  if (!withdrawn) return reason;
  return html`${reason}<br><b>Withdrawn</b> by ${withdrawn.by} on ${withdrawn.time.slice(0, 10)}: ${withdrawn.reason}`;
}

function findingNote({ type, authority, collection, lacks }: Finding): Content {
  if (type === 'differentlyDated') return `The office gives ${authority?.date}, the medium ${collection?.date}.`;
  if (collection?.exception === 'D') return 'A record deletes it.';
  return lacks && `It lacks its ${lacks}.`;
}

export function details(report: Report): Content {
  const { media, damaged, undelivered, differing, missingWeeks, against, verification, years, counts } = report;
  const stored = verification?.counts;
  const problems = {
    total: stored ? stored.changed + stored.missing + stored.unlisted : 0,
    items: verification?.problems ?? [],
  };
  const date = ({ publicationDate }: { publicationDate: string | null }): string => publicationDate ?? '–';
  return [
    html`<h2>Media</h2><p>Each with the SHA-256 of its image, and its counts as it was read. Those to read again come first.</p>
<table class="media"><thead><tr><th>Medium</th><th>Label</th><th class="count">Documents</th><th class="count">Images</th><th class="count">Damaged</th><th>What to do</th></tr></thead>
${media.map(medium)}</table>`,
    section(
      'Other files that were given',
      'Nothing of these is converted.',
      report.otherFiles,
      [
        ['File', ({ name, sha256 }) => html`${name}<br><code>${sha256}</code>`],
        ['What it is', ({ description }) => description],
        ['State', ({ state }) => OTHER_FILES[state], 'short'],
      ],
      Infinity,
    ),
    section(
      'Decisions',
      '',
      report.decisions,
      [
        ['Time (UTC)', ({ time }) => time.slice(0, 16).replace('T', ' '), 'short'],
        ['Decision', ({ action, id }) => html`${ACTIONS[action]}<br><code>${id}</code>`, 'short'],
        ['On', (decision) => [subjectOf(decision), decision.corrects?.name].filter(Boolean).join(', ')],
        ['By', ({ by }) => by],
        ['Reason', decisionNote],
      ],
      Infinity,
    ),
    section('Still damaged', 'What could be saved of each is kept.', damaged, [
      ['Document', ({ id }) => id, 'short'],
      ['Published', date, 'short'],
      ['Medium', (row) => row.medium],
      ['Fault', ({ reasons, accepted }) => [...reasons, ...(accepted ? ['Accepted.'] : [])].join(' ')],
    ]),
    section('Missing weeks', 'Weeks that no medium holds, between two that are held.', missingWeeks, [
      ['Office', ({ office }) => office],
      ['From week', ({ from, fromDate }) => `${from} (${fromDate})`],
      ['To week', ({ to, toDate }) => `${to} (${toDate})`],
      ['Weeks', ({ count }) => grouped(count), 'count'],
    ]),
    section('Marked as missing by the sender', 'Reading again will not help: ask the office.', undelivered, [
      ['Document', ({ id }) => id, 'short'],
      ['Published', date, 'short'],
      ['Medium', (row) => row.medium],
    ]),
    section(
      'Pages that OCR read badly',
      'The images are whole, but their text has many errors or is absent.',
      report.ocr.pages,
      [
        ['Document', ({ id }) => id, 'short'],
        ['Page', ({ file }) => file, 'short'],
        ['Confidence', ({ confidence }) => (confidence === null ? 'Not read' : `${confidence} of 100`), 'short'],
      ],
    ),
    section('Against the office’s list', '', against?.findings ?? [], [
      ['Publication', ({ office, number, kind }) => office + number + kind, 'short'],
      ['Published', ({ authority, collection }) => authority?.date ?? collection?.date ?? '–', 'short'],
      ['Finding', ({ type }) => FINDINGS[type], 'short'],
      ['Note', findingNote],
    ]),
    section('Not read in the office’s list', '', against?.remarks ?? [], [['Remark', (remark) => remark]]),
    section(
      'Readings or records that differ',
      'All forms are kept. A third reading or a correction settles it.',
      differing,
      [
        ['Publication', ({ id }) => id, 'short'],
        ['Difference', ({ message }) => message],
      ],
    ),
    section('Stored files that are not as listed', '', problems, [
      ['File', ({ path }) => path],
      ['State', ({ type }) => type, 'short'],
    ]),
    section(
      'By year',
      counts.deleted > 0 ? `Not counted: ${grouped(counts.deleted)} that the office deleted.` : '',
      years,
      [
        ['Year', yearName],
        ['Sound', ({ sound }) => grouped(sound), 'count'],
        ['Damaged', (year) => grouped(year.damaged), 'count'],
        ['Missing', ({ missing }) => grouped(missing), 'count'],
      ],
    ),
  ];
}
