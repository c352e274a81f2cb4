// The lines of a page's text, in reading order and without what is only printed around the text.
import { confidenceOf, isSureWord, isWordlike, type RecognisedPage, type Word } from '../page.ts';
import { type Region, regionsOf } from './columns.ts';
import { type Geometry, geometryOf, levelOf, type Placed, quantile, rowsOf } from './geometry.ts';
import { withoutLineNumbers } from './line-numbers.ts';

export interface Line {
  text: string;
  words: Word[];
  /** From the left edge of its column, and to the right edge, in ems. */
  indent: number;
  shortfall: number;
  /** From the line before it, in lines: 1 is the usual distance. Null at the top of a column. */
  distance: number | null;
  /** How far down the page it is, from 0 to 1. */
  depth: number;
}

/** Running heads and page numbers lie within this share of the top or the bottom. */
export const MARGIN = 0.13;
/** A line without a sure word is noise below this confidence: part of a drawing, a stamp or a formula. */
const LEGIBLE = 60;

const textOf = (row: Placed[]): string => row.map(({ text }) => text).join(' ');

/** A publication, page or column number: `EP 1 667 425 A1`, `- 3 -`. The end of a sentence, `16.`, is none. */
const isOnlyNumbers = (row: Placed[]): boolean =>
  !/\p{L}{4}|\p{Ll}{3}|\p{Lo}{3}/u.test(textOf(row)) && !/[.,;:]$/.test(textOf(row));

function withoutHeadAndFoot(words: Placed[], { pitch, height }: Geometry): Placed[] {
  const rows = rowsOf(words, pitch);
  while (rows[0] && levelOf(rows[0]) < MARGIN * height && isOnlyNumbers(rows[0])) rows.shift();
  for (
    let last = rows.at(-1);
    last && levelOf(last) > (1 - MARGIN) * height && isOnlyNumbers(last);
    last = rows.at(-1)
  ) {
    if (levelOf(last) - levelOf(rows.at(-2)) < 1.2 * pitch) break;
    rows.pop();
  }
  return rows.flat();
}

function isLegible(row: Placed[]): boolean {
  const words = row.map(({ word }) => word);
  return (
    words.some(isSureWord) ||
    words.filter(isWordlike).length > 2 ||
    (/[\p{L}\d*]/u.test(textOf(row)) && (confidenceOf(words) ?? 0) >= LEGIBLE)
  );
}

function linesIn({ words, isColumn }: Region, { em, pitch, height }: Geometry): Line[] {
  const prose = rowsOf(words.filter(isWordlike), pitch);
  const left = quantile(
    prose.map((row) => row[0]?.left ?? 0),
    0.1,
  );
  const right = quantile(
    prose.map((row) => row.at(-1)?.right ?? 0),
    0.9,
  );
  // A speck, a rule or a lone line number beside the text. A claim's number, which may hang there, has a full stop.
  const isStray = (word: Placed): boolean =>
    (word.right < left - 0.2 * em || word.left > right + 0.2 * em) && /^([^\p{L}\d]+|\d?[05])$/u.test(word.text);
  const rows = rowsOf(
    words.filter((word) => !(isColumn && isStray(word)) && word.text !== '|'),
    pitch,
  ).filter(isLegible);
  // The numbers of the columns stand above them.
  if (isColumn && rows[0] && /^\d{1,3}$/.test(textOf(rows[0]))) rows.shift();
  if (!isColumn && /^\d{1,3} \d{1,3}$/.test(textOf(rows.at(-1) ?? []))) rows.pop();
  return rows.map((row, index) => ({
    text: textOf(row),
    words: row.map(({ word }) => word),
    indent: ((row[0]?.left ?? 0) - left) / em,
    shortfall: (right - (row.at(-1)?.right ?? 0)) / em,
    distance: index === 0 ? null : (levelOf(row) - levelOf(rows[index - 1])) / pitch,
    depth: levelOf(row) / height,
  }));
}

const FIGURE_LABEL =
  /^(\W*(fig(ure|ur)?|abb(ildung)?)\b\W*\w{1,3})+\W*$|^sheet \d+$|\bsheet \d+ of \d+\b|\bsheets\W+sheet\b|^zeichnungen\b/i;
const FEWEST_WORDS = 4;
const WORDS_IN_A_SENTENCE = 5;
const FEW_SENTENCES = 3;
const LINES_OF_A_TEXT = 10;
/** A line is further below the one before it than this, in lines, only where space was left. */
export const EXTRA_SPACE = 1.4;

/**
 * A sheet of drawings has next to no sentences. Neither has a long list of chemicals, but its lines follow each other
 * closely, and it has no figure's label as a flow chart does.
 */
function isDrawing(lines: Line[]): boolean {
  const sureWordsIn = ({ words }: Line): number => words.filter(isSureWord).length;
  // A page that is hard to read has no sure words either, but it has line after line of unsure ones.
  const longLines = lines.filter(({ words }) => words.filter(isWordlike).length > WORDS_IN_A_SENTENCE);
  if (longLines.length >= LINES_OF_A_TEXT) return false;
  if (lines.reduce((sum, line) => sum + sureWordsIn(line), 0) < FEWEST_WORDS) return true;
  const hasLabel = lines.some(({ text }) => FIGURE_LABEL.test(text));
  const sentences = lines.filter((line) => sureWordsIn(line) >= WORDS_IN_A_SENTENCE && !FIGURE_LABEL.test(line.text));
  if (sentences.length >= (hasLabel ? FEW_SENTENCES : Math.min(FEW_SENTENCES, lines.length / 3))) return false;
  const listed = lines.filter((line) => sureWordsIn(line) > 0 && (line.distance ?? 1) < EXTRA_SPACE);
  return hasLabel || listed.length < lines.length / 2;
}

/** None for a sheet of drawings. */
export function linesOf(recognised: RecognisedPage): Line[] {
  const page = geometryOf(recognised);
  const words = withoutHeadAndFoot(withoutLineNumbers(page), page);
  const lines = regionsOf(words, page).flatMap((region) => linesIn(region, page));
  return isDrawing(lines) ? [] : lines;
}
