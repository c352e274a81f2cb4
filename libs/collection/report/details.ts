// The lists that follow the sheet to sign.
import type { Finding } from '../authority/compare.ts';
import { yearName } from './chart.ts';
import type { Listing, Report } from './contents.ts';
import { type Content, html, type Markup } from './markup.ts';
import type { MediumRow } from './media.ts';
import { grouped } from './verdict.ts';

/** Of each list but the media, so that the page can be printed. */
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

function section<Item>(title: string, lead: string, given: Listing<Item> | Item[], columns: Column<Item>[]): Content {
  const { total, items } = Array.isArray(given) ? { total: given.length, items: given } : given;
  if (total === 0) return null;
  const shown = items.slice(0, MOST_ROWS);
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
  const words = isDue ? row.reasons.join(' ') : row.damaged > 0 && 'Other readings have made its damage good.';
  const counts = [row.documents, row.images, row.damaged].map(
    (count) => html`<td class="count">${grouped(count)}</td>`,
  );
  return html`<tbody><tr><td><b>${row.medium}</b></td><td>${row.label ?? '–'}</td>${counts}
<td class="short">${isDue ? html`<b class="bad">Read again</b>` : 'Nothing'}</td></tr>
<tr><td colspan="6"><code>${row.sha256}</code>${words && html`<small>${words}</small>`}</td></tr></tbody>\n`;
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
    section('Still damaged', 'What could be saved of each is kept.', damaged, [
      ['Document', ({ id }) => id, 'short'],
      ['Published', date, 'short'],
      ['Medium', (row) => row.medium],
      ['Fault', ({ reasons }) => reasons.join(' ')],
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
    section('Against the office’s list', '', against?.findings ?? [], [
      ['Publication', ({ office, number, kind }) => office + number + kind, 'short'],
      ['Published', ({ authority, collection }) => authority?.date ?? collection?.date ?? '–', 'short'],
      ['Finding', ({ type }) => FINDINGS[type], 'short'],
      ['Note', findingNote],
    ]),
    section('Not read in the office’s list', '', against?.remarks ?? [], [['Remark', (remark) => remark]]),
    section('Sound readings that differ', 'All forms are kept. A third reading outvotes the wrong one.', differing, [
      ['Publication', ({ id }) => id, 'short'],
      ['Difference', ({ message }) => message],
    ]),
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
