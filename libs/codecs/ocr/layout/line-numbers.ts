// Patents number every fifth line, in a margin or between the columns. The numbers are no part of the text.
import { isWordlike } from '../page.ts';
import { centreOf, type Geometry, median, type Placed } from './geometry.ts';

/** A strip down the page that holds line numbers. */
interface Lane {
  left: number;
  right: number;
}

const isMultipleOfFive = ({ text }: Placed): boolean => /^([1-9]\d?)?[05]$/.test(text) && text !== '0';

/** Two line numbers are as many lines apart as their values say, which the numbers in a table or in prose are not. */
function areLineNumbers(upper: Placed, lower: Placed, { pitch }: Geometry): boolean {
  const linesPerUnit = (lower.y - upper.y) / pitch / (Number(lower.text) - Number(upper.text));
  return lower.y > upper.y && linesPerUnit > 0.75 && linesPerUnit < 1.5;
}

function lanesOf(page: Geometry): Lane[] {
  const candidates = page.words.filter(isMultipleOfFive);
  const prose = page.words.filter(isWordlike);
  const lanes: Lane[] = [];
  for (const candidate of candidates) {
    const x = centreOf(candidate);
    if (lanes.some(({ left, right }) => x > left && x < right)) continue;
    const aligned = candidates.filter((other) => Math.abs(centreOf(other) - x) < 0.6 * page.em);
    const numbers = aligned.filter((one) =>
      aligned.some((other) => areLineNumbers(one, other, page) || areLineNumbers(other, one, page)),
    );
    if (numbers.length < 2) continue;
    const lane = { left: median(numbers.map(({ left }) => left)), right: median(numbers.map(({ right }) => right)) };
    const [top, bottom] = [Math.min(...numbers.map(({ y }) => y)), Math.max(...numbers.map(({ y }) => y))];
    const crossing = prose.filter(
      ({ left, right, y }) => y >= top && y <= bottom && left < centreOf(lane) && right > centreOf(lane),
    );
    // Within the text, most lines would have a word there.
    if (crossing.length <= (0.2 * (bottom - top)) / page.pitch) lanes.push(lane);
  }
  return lanes;
}

/** All that is short and within a lane goes, since small digits are often misread: `1S`, `i0`, `»`. */
function outsideLane(word: Placed, lane: Lane, em: number): Placed | undefined {
  const slack = 0.3 * em;
  const middle = centreOf(lane);
  const isWithin = centreOf(word) > lane.left - slack && centreOf(word) < lane.right + slack;
  if (isWithin && word.text.length <= 4 && word.right - word.left < 2.5 * em) return undefined;
  if (word.left >= middle || word.right <= middle) return word;
  // The engine has run a number together with the first or the last word of its line.
  if (word.left > lane.left - em)
    return { ...word, text: word.text.replace(/^\d{1,3}\W?(?=\p{L})/u, ''), left: lane.right + slack };
  if (word.right < lane.right + em)
    return { ...word, text: word.text.replace(/(?<=\D)\d{1,3}$/, ''), right: lane.left - slack };
  return word;
}

export function withoutLineNumbers(page: Geometry): Placed[] {
  return lanesOf(page).reduce(
    (words, lane) => words.flatMap((word) => outsideLane(word, lane, page.em) ?? []),
    page.words,
  );
}
