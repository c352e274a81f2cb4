// OCR text that came on a tape has lines, but no boxes and no confidence.
import type { RecognisedPage, Turn, Word } from '../page.ts';
import type { Line } from './lines.ts';

/** The size of a character, and of the smallest page, in the units of the grid. */
const [CHARACTER, LINE] = [10, 20];
const [FEWEST_COLUMNS, FEWEST_ROWS] = [80, 60];

const rowsOf = (text: string): string[] =>
  text.split(/\r\n?|[\n\f\x85]/).map((row) => row.replace(/[\p{Cc}\ufffe\uffff]/gu, ' ').trimEnd());

const longest = (rows: string[], least: number): number =>
  rows.reduce((most, row) => Math.max(most, row.length), least);

function wordsIn(row: string, line: number): Word[] {
  return [...row.matchAll(/\S+/g)].map(({ 0: text, index }) => {
    const box = {
      left: index * CHARACTER,
      right: (index + text.length) * CHARACTER,
      top: line * LINE,
      bottom: (line + 0.8) * LINE,
    };
    return { text, confidence: 100, line, ...box };
  });
}

/** The words on an even grid over the page. That lets a PDF be searched, though a hit is not marked at its true place. */
export function onGrid(text: string, turn: Turn): RecognisedPage {
  const rows = rowsOf(text);
  const [width, height] = [longest(rows, FEWEST_COLUMNS) * CHARACTER, Math.max(rows.length, FEWEST_ROWS) * LINE];
  return { width, height, turn, words: rows.flatMap(wordsIn) };
}

/** Every line is kept, in its order. A character counts as half an em. */
export function linesOfPlainText(text: string): Line[] {
  const rows = rowsOf(text);
  const widest = longest(rows, 0);
  const margin = rows.reduce((least, row) => (row ? Math.min(least, row.search(/\S/)) : least), widest);
  let previous: number | null = null;
  return rows.flatMap((row, index): Line[] => {
    if (row === '') return [];
    const distance = previous === null ? null : index - previous;
    previous = index;
    const words = wordsIn(row, index);
    const place = { indent: (row.search(/\S/) - margin) / 2, shortfall: (widest - row.length) / 4, distance };
    return [
      {
        text: words.map((word) => word.text).join(' '),
        words,
        ...place,
        depth: index / Math.max(rows.length, FEWEST_ROWS),
      },
    ];
  });
}
