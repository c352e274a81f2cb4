import { html } from './markup.ts';

export const STYLE = html`<style>
:root { --text: #1f2729; --muted: #5c676a; --line: #d9d7cf; --accent: #146c64; --good: #1d6b42; --warn: #855400; --bad: #b02e24; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { margin: 0; background: #eceae4; color: var(--text); font: 10pt/1.45 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
main { max-width: 210mm; margin: 8mm auto; padding: 16mm; background: #fff; box-shadow: 0 1px 6px #0003; }
h1, h2, h3, p, ul, dl, dd, figure { margin: 0; }
header { padding-bottom: 3mm; border-bottom: 2px solid var(--accent); }
header p { display: flex; justify-content: space-between; gap: 1em; color: var(--accent); font-size: 8.5pt; font-weight: 600; letter-spacing: .06em; text-transform: uppercase; }
h1 { font-size: 20pt; line-height: 1.25; font-weight: 600; }
h2 { margin: 5mm 0 1.5mm; font-size: 11.5pt; font-weight: 600; break-after: avoid; }
h2 + p { margin-bottom: 2mm; break-after: avoid; }
h2 + p, .note, small, dt, figcaption { color: var(--muted); }
.note, small, figcaption { font-size: 8.5pt; }
.note { margin-top: 1.5mm; }
code { font: 7.5pt/1.4 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
.verdict { margin-top: 5mm; padding: 3mm 4mm; border-left: 4px solid var(--tone); background: color-mix(in srgb, var(--tone) 7%, #fff); }
.verdict h2 { margin: 0 0 1mm; color: var(--tone); font-size: 13pt; }
.verdict p { margin: 0; color: inherit; }
.verdict ul { padding-left: 1.2em; font-size: 9pt; line-height: 1.35; }
.verdict ul + p, .verdict p + p { margin-top: 1.5mm; }
.good { --tone: var(--good); } .warn { --tone: var(--warn); } .bad { --tone: var(--bad); }
.figures { display: flex; flex-wrap: wrap; gap: 2mm 0; margin-top: 5mm; }
.figures div { flex: 1 0 auto; padding: 0 4mm; border-left: 1px solid var(--line); }
.figures div:first-child { padding-left: 0; border: 0; }
.figures dt { font-size: 8.5pt; }
.figures dd { color: var(--tone, inherit); font-size: 16pt; font-weight: 600; line-height: 1.2; }
.facts { display: grid; grid-template-columns: 32mm 1fr; gap: 1mm 3mm; font-size: 9pt; }
figure, tr, .signing { break-inside: avoid; }
figure > svg { display: block; width: 100%; }
svg text { fill: var(--muted); font-size: 10px; }
svg line { stroke: var(--line); stroke-width: .7; }
figcaption { display: flex; justify-content: center; gap: 6mm; }
figcaption svg { margin-right: 1.5mm; vertical-align: -1px; }
.signing h2 + p { color: inherit; }
.lines { display: flex; gap: 6mm; margin-top: 10mm; }
.lines span { flex: 3; padding-top: 1mm; border-top: 1px solid var(--text); color: var(--muted); font-size: 8.5pt; }
.lines span:last-child { flex: 2; }
.details { margin-top: 10mm; border-top: 1px solid var(--line); }
table { width: 100%; border-collapse: collapse; font-size: 9pt; }
th, td { padding: 1.2mm 3mm 1.2mm 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: baseline; }
th { border-color: var(--text); font-size: 8.5pt; font-weight: 600; white-space: nowrap; }
.count { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.count + :not(.count) { padding-left: 4mm; }
.short { white-space: nowrap; }
td b { color: var(--tone, inherit); font-weight: 600; }
td code, td small { display: block; color: var(--muted); }
.media td { padding-bottom: 0; border: 0; }
.media tr + tr td { padding: 0 0 1.2mm; border-bottom: 1px solid var(--line); }
.media tbody { break-inside: avoid; }
@page { margin: 13mm 16mm 15mm; @bottom-right { content: "Page " counter(page) " of " counter(pages); color: #5c676a; font: 8pt system-ui, sans-serif; } }
@media print {
  body { background: none; }
  main { max-width: none; margin: 0; padding: 0; box-shadow: none; }
  .details { margin: 0; border: 0; break-before: page; }
}
@media screen and (max-width: 700px) { main { margin: 0; padding: 4mm; } .details { overflow-x: auto; } }
</style>`;
