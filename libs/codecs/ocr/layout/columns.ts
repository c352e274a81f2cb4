// Cuts a page into regions in reading order. A page has one or two columns, and may change from one to the other: a
// front page often has a title across the top, two columns, and a drawing across the bottom.
import { isWordlike } from '../page.ts';
import { centreOf, type Geometry, levelOf, type Placed, quantile, rowsOf } from './geometry.ts';

export interface Region {
  words: Placed[];
  /** Whether it is one of two columns. */
  isColumn: boolean;
}

/** A space between words is narrower than this, in ems, and a gutter between columns is wider. */
const NARROWEST_GUTTER = 0.7;
/** The spaces in a spread-out heading may be this wide. They are told from a gutter by being narrower than it. */
const WIDEST_SPACE = 1.2;
/** Two columns need this many lines of prose side by side. Fewer may be chance, or a table. */
const FEWEST_LINES = 3;
const WORDS_IN_PROSE = 3;
const MOST_HEAD_ROWS = 4;

interface Split {
  regions: Region[];
  /** The lines of prose that stand side by side. */
  score: number;
}

function isSideBySide(row: Placed[], x: number): boolean {
  const before = row.filter((word) => isWordlike(word) && centreOf(word) < x).length;
  return before >= WORDS_IN_PROSE && row.filter(isWordlike).length - before >= WORDS_IN_PROSE;
}

/** The white space in a row around `x`. It is 0 where a word lies there, and unbounded on a side that has none. */
function spaceAround(row: Placed[], x: number): { before: number; after: number } {
  const words = row.filter(({ text }) => /[\p{L}\d]/u.test(text));
  return {
    before: Math.max(0, x - Math.max(...words.filter(({ left }) => left < x).map(({ right }) => right))),
    after: Math.max(0, Math.min(...words.filter(({ right }) => right > x).map(({ left }) => left)) - x),
  };
}

/** For each row, whether it runs across a gutter at `x`. */
function crossings(rows: Placed[][], x: number, { em, pitch }: Geometry): boolean[] {
  const spaces = rows.map((row) => spaceAround(row, x));
  const gaps = spaces.map(({ before, after }) => before + after);
  const gutters = gaps.filter((gap, index) => gap >= NARROWEST_GUTTER * em && isSideBySide(rows[index] ?? [], x));
  const narrowest = Math.max(NARROWEST_GUTTER * em, Math.min(0.6 * quantile(gutters, 0.25), WIDEST_SPACE * em));
  const crosses = spaces.map(({ before, after }) => before === 0 || after === 0 || before + after < narrowest);
  const hasColumnsNear = (index: number, step: number): boolean => {
    for (let other = index + step; Math.abs(levelOf(rows[other]) - levelOf(rows[index])) < 1.4 * pitch; other += step) {
      if (!crosses[other] && isSideBySide([...(rows[other] ?? []), ...(rows[other + step] ?? [])], x)) return true;
    }
    return false;
  };
  // One crossing in the midst of two columns is a speck or a line number, or a word that was run together with one.
  return crosses.map((isCrossing, index) => isCrossing && !(hasColumnsNear(index, -1) && hasColumnsNear(index, 1)));
}

/** How many rows at the top of a band are a page's head or column numbers, which space sets off from the columns. */
function headRows(band: Placed[][], x: number, pitch: number): number {
  const firstProse = band.findIndex((row) => isSideBySide(row, x));
  const candidates = band.slice(0, Math.min(MOST_HEAD_ROWS, Math.max(0, firstProse)));
  return 1 + candidates.findLastIndex((row, index) => levelOf(band[index + 1]) - levelOf(row) > 1.4 * pitch);
}

/** The page as it would be read with a gutter at `x`. */
function splitAt(x: number, rows: Placed[][], page: Geometry): Split {
  const split: Split = { regions: [], score: 0 };
  const addAcross = (words: Placed[]): void => {
    const last = split.regions.at(-1);
    if (last && !last.isColumn) last.words.push(...words);
    else if (words.length > 0) split.regions.push({ words: [...words], isColumn: false });
  };
  /** A band is a run of rows that leave the gutter free. */
  const addBand = (band: Placed[][]): void => {
    addAcross(band.splice(0, headRows(band, x, page.pitch)).flat());
    const words = band.flat();
    const sides = [words.filter((word) => centreOf(word) < x), words.filter((word) => centreOf(word) >= x)];
    const isProse = (row: Placed[]): boolean => row.filter(isWordlike).length >= WORDS_IN_PROSE;
    const lines = Math.min(...sides.map((side) => rowsOf(side, page.pitch).filter(isProse).length));
    if (lines < FEWEST_LINES) addAcross(words);
    else {
      split.regions.push(...sides.map((side) => ({ words: side, isColumn: true })));
      split.score += lines;
    }
  };
  const crosses = crossings(rows, x, page);
  let start = 0;
  for (const [index, row] of rows.entries()) {
    if (!crosses[index]) continue;
    addBand(rows.slice(start, index));
    addAcross(row);
    start = index + 1;
  }
  addBand(rows.slice(start));
  // Of the places that give the same columns, the one that fewest rows cross is the middle of the gutter.
  return { ...split, score: split.score && split.score - crosses.filter(Boolean).length / rows.length };
}

export function regionsOf(words: Placed[], page: Geometry): Region[] {
  const prose = words.filter(isWordlike);
  const [left, right] = [
    quantile(
      prose.map((word) => word.left),
      0.02,
    ),
    quantile(
      prose.map((word) => word.right),
      0.98,
    ),
  ];
  const rows = rowsOf(words, page.pitch);
  let best: Split = { regions: [{ words, isColumn: false }], score: 0 };
  for (let x = left + 0.35 * (right - left); x < left + 0.65 * (right - left); x += page.em / 4) {
    const split = splitAt(x, rows, page);
    if (split.score > best.score) best = split;
  }
  return best.regions;
}
