// Cuts the lines of a set of claims into claims, by their numbers.
import { endsSentence, followsSpace, type Joiner, type PageLine, paragraphsOf } from './paragraphs.ts';

export interface Claim {
  /** Null for text that comes before claim 1, or where the claims have no numbers. */
  number: number | null;
  /** Where the starts of the next claims were not found, this is one block of all the claims up to this number. */
  through?: number;
  /** Its paragraphs. The first begins with the number as it was read. */
  parts: string[];
  /** The position of the page on which it begins. */
  page: number;
}

/** A number or what a number is misread as, such as `S.` for 5, and then the capital that begins a claim. */
const OPENING = /^\W{0,2}?(?:claim\s+)?(\S{1,3}?)\s?(?:[.,)°:]{1,2}[\s-]*|\s)(?=\[?\p{Lu}[\p{Ll}\s'’]|\p{Lo})/iu;
const CAPITAL_FOLLOWS = /^\[?[\p{Lu}\p{Lo}]/u;

/** The number with which a line opens, or 0 if it opens like a claim but the number cannot be read. */
export function numberOpening({ text }: { text: string }): number | undefined {
  const [opening = '', label = ''] = OPENING.exec(text) ?? [];
  if (!opening || !CAPITAL_FOLLOWS.test(text.slice(opening.length))) return undefined;
  if (/^\d+$/.test(label)) return Number(label);
  // Without its full stop, a short word such as "In" would pass for a misread number.
  return /[.,]/.test(opening) || /\d/.test(label) ? 0 : undefined;
}

interface Start {
  line: number;
  number: number;
}

/** The most claims that may be missed in a row. A number further on is taken to be something else. */
const LONGEST_GAP = 6;

/** The longest chain of rising numbers. A numbered list within a claim, or a misread number, gives a shorter one. */
function longestChain(candidates: Start[]): Start[] {
  // Of two chains of one length, the one that ends lower has fewer gaps.
  const better = (a: Start[], b: Start[]): Start[] =>
    (b.length - a.length || (a.at(-1)?.number ?? 0) - (b.at(-1)?.number ?? 0)) > 0 ? b : a;
  const chains: Start[][] = [];
  for (const start of candidates) {
    const follows = (chain: Start[]): boolean => {
      const gap = start.number - (chain.at(-1)?.number ?? 0);
      return gap >= 1 && gap <= LONGEST_GAP;
    };
    const best = chains.filter(follows).reduce(better, []);
    chains.push([...best, start]);
  }
  return chains.reduce(better, []);
}

/** A claim's last full stop is easily missed, but "as in claim" may also be followed by a line "3. The…". */
const hasLostFullStop = (before: PageLine, line: PageLine): boolean =>
  /^\d+\.\s/.test(line.text) &&
  /[,\p{Ll}]$/u.test(before.text) &&
  !/(claims?|anspruch|revendication|fig\w*)$/i.test(before.text);

function startsIn(lines: PageLine[]): Start[] {
  const candidates = lines.flatMap((line, index): Start[] => {
    const before = lines[index - 1];
    const number = numberOpening(line);
    const isBreak = !before || endsSentence(before) || followsSpace(line) || hasLostFullStop(before, line);
    return number !== undefined && isBreak ? [{ line: index, number }] : [];
  });
  const chain = longestChain(candidates.filter(({ number }) => number > 0));
  // Misread numbers are filled in only where there are exactly as many openings as claims are missing.
  return chain.flatMap((start, index) => {
    const before = chain[index - 1] ?? { line: -1, number: 0 };
    const between = candidates.filter(({ line }) => line > before.line && line < start.line);
    const fits = between.length === start.number - before.number - 1;
    return [...(fits ? between.map(({ line }, step) => ({ line, number: before.number + step + 1 })) : []), start];
  });
}

export function claimsOf(lines: PageLine[], join: Joiner): Claim[] {
  const starts = startsIn(lines);
  const block = (from: number, to: number | undefined): Pick<Claim, 'parts' | 'page'> => ({
    parts: paragraphsOf(lines.slice(from, to), join).map(({ text }) => text),
    page: lines[from]?.page ?? 0,
  });
  const claims = starts.map(({ line, number }, index): Claim => {
    const next = starts[index + 1];
    const hasGap = next !== undefined && next.number > number + 1;
    return { number, ...(hasGap && { through: next.number - 1 }), ...block(line, next?.line) };
  });
  const firstStart = starts[0]?.line ?? lines.length;
  return firstStart > 0 ? [{ number: null, ...block(0, firstStart) }, ...claims] : claims;
}
