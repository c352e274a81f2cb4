// Coverage by year, as stacked bars in SVG. Colours are doubled by patterns, for a printer that has only black.

import { grouped } from '../verdict/verdict.ts';
import type { Year } from './contents.ts';
import { html, type Markup } from './markup.ts';

const [WIDTH, HEIGHT] = [700, 150];
const PLOT = { left: 58, right: WIDTH - 4, top: 10, bottom: HEIGHT - 22 };
const WIDEST_BAR = 44;
/** One damaged document among a million must still show. */
const THINNEST = 2.5;
const MOST_LABELS = 16;
const LONGEST_SPAN = 250;

const SERIES = [
  ['sound', 'Sound', '#2f7f76'],
  ['damaged', 'Damaged', 'url(#hatched)'],
  ['missing', 'Missing', 'url(#dotted)'],
] as const;

const PATTERNS = html`<defs>
<pattern id="hatched" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="4" height="4" fill="#b02e24"/><rect width="1" height="4" fill="#fff"/></pattern>
<pattern id="dotted" width="4" height="4" patternUnits="userSpaceOnUse"><rect width="4" height="4" fill="#f3d9a4"/><circle cx="2" cy="2" r=".8" fill="#855400"/></pattern>
</defs>`;

export function chart(given: Year[]): Markup {
  const years = withEmptyYears(given);
  const most = years.reduce((top, { sound, damaged, missing }) => Math.max(top, sound + damaged + missing), 1);
  const step = roundStep(most / 4);
  const ticks = Array.from({ length: Math.ceil(most / step) + 1 }, (_, at) => at * step);
  const scale = (PLOT.bottom - PLOT.top) / (ticks.at(-1) ?? 1);
  const slot = (PLOT.right - PLOT.left) / years.length;
  const width = Math.min(WIDEST_BAR, slot * 0.78);
  const every = roundStep(years.length / MOST_LABELS);
  const isUndatedNear = (at: number): boolean => years.at(-1)?.year === null && (years.length - 1 - at) * slot < 40;

  const grid = ticks.map((tick) => {
    const y = px(PLOT.bottom - tick * scale);
    return html`<line x1="${PLOT.left}" x2="${PLOT.right}" y1="${y}" y2="${y}"/><text x="${PLOT.left - 6}" y="${y}" dy="3.5" text-anchor="end">${grouped(tick)}</text>`;
  });
  const bars = years.map((row, at) => {
    const middle = PLOT.left + slot * (at + 0.5);
    let y = PLOT.bottom;
    const parts = SERIES.filter(([key]) => row[key] > 0).map(([key, , fill]) => {
      const height = Math.max(THINNEST, row[key] * scale);
      y -= height;
      return html`<rect x="${px(middle - width / 2)}" y="${px(y)}" width="${px(width)}" height="${px(height)}" fill="${fill}"><title>${yearName(row)}: ${grouped(row[key])} ${key}</title></rect>`;
    });
    const isLabelled = row.year === null || (row.year % every === 0 && !isUndatedNear(at));
    const anchor = middle > WIDTH - 20 ? 'end' : 'middle';
    return [
      parts,
      isLabelled && html`<text x="${px(middle)}" y="${HEIGHT - 6}" text-anchor="${anchor}">${yearName(row)}</text>`,
    ];
  });
  const legend = SERIES.map(
    ([, label, fill]) =>
      html`<span><svg width="11" height="11" aria-hidden="true"><rect width="11" height="11" fill="${fill}"/></svg>${label}</span>`,
  );
  return html`<figure><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Documents by year of publication">${PATTERNS}${grid}${bars}</svg>
<figcaption>${legend}</figcaption></figure>`;
}

export const yearName = ({ year }: Year): string => (year === null ? 'No date' : `${year}`);

const px = (value: number): string => value.toFixed(1);

/** Rounds up to one of 1, 2, 5, 10, 20… */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return ([1, 2, 5].find((factor) => factor * power >= least) ?? 10) * power;
}

/** Years without a publication are shown too, unless a misread date would add centuries of them. */
function withEmptyYears(years: Year[]): Year[] {
  const dated = years.flatMap(({ year }) => year ?? []);
  const [first = 0, last = 0] = [dated[0], dated.at(-1)];
  if (dated.length === 0 || last - first > LONGEST_SPAN) return years;
  const filled = Array.from({ length: last - first + 1 }, (_, at) => first + at).map(
    (year) => years.find((row) => row.year === year) ?? { year, sound: 0, damaged: 0, missing: 0 },
  );
  return [...filled, ...years.filter(({ year }) => year === null)];
}
