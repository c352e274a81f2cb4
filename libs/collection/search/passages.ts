// Finds where a document's text has the words of a query. The index knows only that it has them.
import { SECTIONS } from './columns.ts';
import type { Paragraph } from './paragraphs.ts';
import { type Query, wantedTermsOf } from './term.ts';
import { isTruncated, placedWordsOf, type Span, wordsOf } from './words.ts';

/** A passage has about this many characters, and so many of them before its first match. */
const LENGTH = 300;
const LEAD = 80;
/** A passage is widened to whole words, unless that adds more than this. */
const LONGEST_CUT_WORD = 30;

/** Part of a paragraph. `…` shows where it is cut. */
export interface Passage extends Paragraph {
  /** The matching words, in order, as offsets in UTF-16 code units. `end` is exclusive. */
  marks: Span[];
}

/** Finds a phrase in words that each have a space before them. Its words hold only letters, digits and wildcards. */
function regExpOf(phrase: string[]): RegExp {
  // A lookahead is never re-entered, so backtracking in one word does not multiply with that in the others.
  const wildcard = (word: string): string =>
    `(?=${word.replaceAll('*', '[^ ]*').replaceAll('?', '[^ ]')}(?![^ ]))[^ ]+`;
  return new RegExp(`${phrase.map((word) => ` ${isTruncated(word) ? wildcard(word) : word}`).join('')}(?![^ ])`, 'gu');
}

function marksIn(text: string, phrases: RegExp[]): Span[] {
  const placed = placedWordsOf(text);
  const [startingAt, endingAt] = [new Map<number, number>(), new Map<number, number>()];
  let words = '';
  for (const { word, start, end } of placed) {
    startingAt.set(words.length, start);
    words += ` ${word}`;
    endingAt.set(words.length, end);
  }
  const found = phrases
    .flatMap((phrase) => [...words.matchAll(phrase)])
    .map(({ 0: match, index }) => ({
      start: startingAt.get(index) ?? 0,
      end: endingAt.get(index + match.length) ?? 0,
    }));
  const marks: Span[] = [];
  for (const mark of found.sort((a, b) => a.start - b.start)) {
    const last = marks.at(-1);
    if (last && mark.start <= last.end) last.end = Math.max(last.end, mark.end);
    else marks.push(mark);
  }
  return marks;
}

/** The nearest place from `at`, going by `step`, at which the text can be cut. */
function cutNear(text: string, at: number, step: 1 | -1): number {
  for (let moved = 0; moved <= LONGEST_CUT_WORD; moved++) {
    const place = at + moved * step;
    if (place <= 0 || place >= text.length) return Math.max(0, Math.min(place, text.length));
    if (/\s/.test(text.charAt(step > 0 ? place : place - 1))) return place;
  }
  return /[\udc00-\udfff]/.test(text.charAt(at)) ? at + step : at;
}

function passageOf(paragraph: Paragraph, phrases: RegExp[]): Passage {
  const { text } = paragraph;
  const all = marksIn(text, phrases);
  const [first = { start: 0, end: 0 }] = all;
  const from = cutNear(text, Math.min(first.start - LEAD, text.length - LENGTH), -1);
  const to = cutNear(text, Math.max(from + LENGTH, first.end), 1);
  const [before, after] = [from > 0 ? '…' : '', to < text.length ? '…' : ''];
  const shift = before.length - from;
  const marks = all
    .filter(({ start }) => start < to)
    .map(({ start, end }) => ({ start: start + shift, end: Math.min(end, to) + shift }));
  return { ...paragraph, text: before + text.slice(from, to) + after, marks };
}

/** For each section, the first of the paragraphs that have most of the query's words and phrases. */
export function passagesOf(paragraphs: Paragraph[], query: Query): Passage[] {
  const terms = wantedTermsOf(query);
  return SECTIONS.flatMap((section) => {
    const phrases = terms.flatMap((term) => (term.column === section && 'phrase' in term ? regExpOf(term.phrase) : []));
    let best: { paragraph?: Paragraph; count: number } = { count: 0 };
    for (const paragraph of paragraphs) {
      if (best.count === phrases.length) break;
      if (paragraph.section !== section) continue;
      const words = ` ${wordsOf(paragraph.text)}`;
      const count = phrases.filter((phrase) => words.search(phrase) >= 0).length;
      if (count > best.count) best = { paragraph, count };
    }
    return best.paragraph ? passageOf(best.paragraph, phrases) : [];
  });
}
