// Measures a page by its own words, so that no later step depends on the resolution or the size of the type.
import { groupBy } from '../../../model/group.ts';
import { isSureWord, isWordlike, type RecognisedPage, type Word } from '../page.ts';

/** A word on the page as it would lie if the page had been scanned straight. */
export interface Placed {
  word: Word;
  text: string;
  left: number;
  right: number;
  /** The middle of its line, which is the same for a comma as for a capital. */
  y: number;
}

export interface Geometry {
  words: Placed[];
  width: number;
  height: number;
  /** The usual height of a word. */
  em: number;
  /** The usual distance from one line to the next. */
  pitch: number;
}

/** The value that this share of the values is below. 0 where there are none. */
export const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))] ?? 0;

export const median = (values: number[]): number => quantile(values, 0.5);

export const centreOf = ({ left, right }: { left: number; right: number }): number => (left + right) / 2;

/** How far down the page a row is. NaN beyond the first and the last row. */
export const levelOf = (row: Placed[] | undefined): number => row?.[row.length >> 1]?.y ?? Number.NaN;

const middleOf = ({ top, bottom }: Word): number => (top + bottom) / 2;

/** How far the lines fall for each pixel to the right. Each long line gives one estimate, from its two halves. */
function skewOf(lines: Word[][]): number {
  const slopes = lines
    .map((line) => line.filter(isSureWord))
    .filter((line) => line.length >= 4)
    .map((line) => {
      const halves = [line.slice(0, line.length >> 1), line.slice(line.length >> 1)];
      const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;
      const [[x1 = 0, y1 = 0] = [], [x2 = 0, y2 = 0] = []] = halves.map((half) => [
        mean(half.map(centreOf)),
        mean(half.map(middleOf)),
      ]);
      return x2 > x1 ? (y2 - y1) / (x2 - x1) : 0;
    });
  return median(slopes);
}

/** The distance from each word to the nearest one below it. */
function pitchOf(words: Placed[], em: number): number {
  const sorted = words.filter(isWordlike).toSorted((a, b) => a.y - b.y);
  const distances = sorted.flatMap((word, index) => {
    for (let next = index + 1, below = sorted[next]; below && below.y < word.y + 5 * em; below = sorted[++next]) {
      if (below.y > word.y + 0.7 * em && below.left < word.right && below.right > word.left) return [below.y - word.y];
    }
    return [];
  });
  // Where paragraphs are short, many of the distances span the space between two of them.
  return quantile(distances, 0.25) || 1.5 * em;
}

export function geometryOf({ words, width, height }: RecognisedPage): Geometry {
  const lines = [...groupBy(words, ({ line }) => line).values()];
  const skew = skewOf(lines);
  const em = median(words.filter(isSureWord).map(({ top, bottom }) => bottom - top)) || height / 100;
  const straightened = (word: Word): number => middleOf(word) - skew * (centreOf(word) - width / 2);
  const placed = lines.flatMap((line) =>
    line.map((word): Placed => {
      // The engine may join the lines of two columns that are not level, so only near neighbours count.
      const near = line.filter((other) => isWordlike(other) && Math.abs(centreOf(other) - centreOf(word)) < 10 * em);
      const shift = skew * (middleOf(word) - height / 2);
      const y = near.length > 0 ? median(near.map(straightened)) : straightened(word);
      return { word, text: word.text, left: word.left + shift, right: word.right + shift, y };
    }),
  );
  // Text that runs up the margin, such as the number on an EPO front page, is far taller than it is wide.
  const level = placed.filter(({ word }) => word.bottom - word.top < Math.max(2.5 * em, word.right - word.left));
  return { words: level, width, height, em, pitch: pitchOf(level, em) };
}

/** Words that are level with each other, from the top down, each row from left to right. */
export function rowsOf(words: Placed[], pitch: number): Placed[][] {
  const rows: Placed[][] = [];
  let top = Number.NEGATIVE_INFINITY;
  for (const word of words.toSorted((a, b) => a.y - b.y)) {
    if (word.y - top > 0.55 * pitch) {
      top = word.y;
      rows.push([]);
    }
    rows.at(-1)?.push(word);
  }
  return rows.map((row) => row.toSorted((a, b) => a.left - b.left));
}
