// The report as one HTML file that needs nothing else. Its first sheet is the one to sign; the lists follow.

import { grouped, titleOf } from '../verdict/verdict.ts';
import { chart } from './chart.ts';
import type { Report } from './contents.ts';
import { details } from './details.ts';
import { html, type Markup } from './markup.ts';
import { STYLE } from './style.ts';

export function page(report: Report): string {
  const { name, type, date, years, manifestSha256, madeBy, reportedBy } = report;
  // Each printed sheet names what it belongs to. The values are hex digits and a date, so they are safe in CSS.
  const footer = `${manifestSha256.slice(0, 16)} ${date.replace(/[^\d-]/g, '')}`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Migration report: ${name}</title>
${STYLE}
<style>@page { @bottom-left { content: "Migration report ${footer}"; color: #5c676a; font: 8pt system-ui, sans-serif; } }</style>
</head>
<body>
<main>
<header><p><span>Patent archive migration report</span><span>${date}</span></p><h1>${name}</h1></header>
${verdict(report)}
${figures(report)}
${years.length > 0 && html`<h2>Coverage by year of publication</h2>${chart(years)}`}
<h2>What was checked</h2>
<dl class="facts">
<dt>Media</dt><dd>Every byte that was read is converted or accounted for. A changed letter shows only where a medium was read twice.</dd>
<dt>Contents</dt><dd>${contents(report)}</dd>
<dt>Office’s list</dt><dd>${comparison(report)}</dd>
<dt>Stored files</dt><dd>${fixity(report)}</dd>
<dt>Manifest</dt><dd><code>SHA-256 ${manifestSha256}</code></dd>
<dt>Software</dt><dd>${madeBy && `The ${type} was made by Unreel ${madeBy}. `}This report is by Unreel ${reportedBy}.</dd>
</dl>
<section class="signing">
<h2>Sign-off</h2>
<p>${pledge(report)}</p>
<div class="lines"><span>Prepared by (name)</span><span>Signature</span><span>Date</span></div>
<div class="lines"><span>Approved by (name and position)</span><span>Signature</span><span>Date</span></div>
</section>
<div class="details">${details(report)}</div>
</main>
</body>
</html>
`.text;
}

function verdict({ verdict: { ready, open, reservations }, media }: Report): Markup {
  const items = (sentences: string[]): Markup => html`<ul>${sentences.map((each) => html`<li>${each}</li>`)}</ul>`;
  const isClean = reservations.length === 0;
  const tone = !ready ? 'bad' : isClean ? 'good' : 'warn';
  const all = media.length === 1 ? 'The medium is' : `All ${grouped(media.length)} media are`;
  return html`<section class="verdict ${tone}"><h2>${titleOf({ ready, open, reservations })}</h2>
${ready ? html`<p>${all} converted. ${isClean ? 'No document is still damaged, and nothing' : 'Nothing'} needs to be read again.</p>` : items(open)}
${!isClean && html`<p>Reservations:</p>${items(reservations)}`}</section>`;
}

function figures({ type, counts, media, damaged, against }: Report): Markup {
  const figure = (label: string, count: number, isBad = false): Markup =>
    html`<div class="${isBad && count > 0 && 'bad'}"><dt>${label}</dt><dd>${grouped(count)}</dd></div>`;
  return html`<dl class="figures">${[
    figure('Media', media.length),
    figure(type === 'collection' ? 'Publications' : 'Documents', counts.documents),
    figure('Images', counts.images),
    figure('Still damaged', damaged.total, true),
    against && figure('Missing', against.counts.missing, true),
    figure('Media to read again', media.filter(({ action }) => action !== 'none').length, true),
  ]}</dl>`;
}

function contents({ period, counts, ocr }: Report): string {
  const held = counts.documents - counts.deleted;
  const share = held > 0 ? Math.floor((100 * counts.searchable) / held) : 0;
  const byOcr =
    counts.recognised > 0
      ? ` For ${grouped(counts.recognised)} of them that text is OCR, by ${ocr.engines.join(' and ')}, and not the office’s.`
      : '';
  const searchable = `${grouped(counts.searchable)} of ${grouped(held)} (${share}%) are text-searchable, with their description or claims as text.${byOcr}`;
  return period ? `Published from ${period.first} to ${period.last}. ${searchable}` : searchable;
}

function comparison({ against }: Report): string {
  if (!against) return 'None was given, so this report cannot show publications that are on none of the media.';
  const { listed, matched, excused, otherOffices, unidentified } = against.counts;
  const apart = otherOffices + unidentified;
  const { from, to } = against;
  return [
    (from || to) && `Only what was published${from ? ` from ${from}` : ''}${to ? ` up to ${to}` : ''} is compared.`,
    `${against.name || 'The authority file'} lists ${grouped(listed)}; ${grouped(matched)} of them are held as listed.`,
    excused > 0 && `The office itself cannot supply ${grouped(excused)}.`,
    apart > 0 && `Not compared: ${grouped(apart)} of other offices, or with no number.`,
    against.verdict,
  ]
    .filter(Boolean)
    .join(' ');
}

function fixity({ verification }: Report): string {
  if (!verification) return 'They were not looked at for this report.';
  const { counts, intact, quick, notes } = verification;
  const files = `${grouped(counts.files)} files (${grouped(counts.bytes)} bytes)`;
  const how = quick
    ? `${files} were checked, those of the documents by size only.`
    : `${files} were read and checked by checksum.`;
  return [how, intact ? 'None is changed, missing or unlisted.' : 'Some are not as listed: see below.', ...notes].join(
    ' ',
  );
}

function pledge({ type, verdict: { ready, reservations } }: Report): string {
  const subject = `the ${type} that the manifest’s checksum identifies`;
  if (!ready)
    return `We have taken note of the state of ${subject}. The media that are marked “read again” must be kept.`;
  return `We accept ${subject} in place of the media listed below${reservations.length > 0 ? ', with the reservations above' : ''}.`;
}
