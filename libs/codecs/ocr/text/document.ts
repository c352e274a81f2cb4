// The text of a publication, as it was meant to be read, from the words that OCR found on its pages.
import type { Section } from '../../../model/document/frame.ts';
import { groupBy } from '../../../model/group.ts';
import { type Line, linesOf, MARGIN } from '../layout/lines.ts';
import { linesOfPlainText } from '../layout/plain-text.ts';
import { confidenceOf, type RecognisedPage } from '../page.ts';
import { type Claim, claimsOf } from './claims.ts';
import { followsSpace, joinerFor, type PageLine, type Paragraph, paragraphsOf } from './paragraphs.ts';
import { type Kind, stretchesOf } from './sections.ts';

export interface GivenPage {
  /** What the engine found, or OCR text that came with the image. Null where the page was not read, or OCR failed. */
  recognised: RecognisedPage | string | null;
  /** The flags of its prefix, if it has any. */
  sections: readonly Section[];
}

export interface Prose {
  language: string;
  paragraphs: Paragraph[];
}

export interface RecognisedText {
  abstracts: Prose[];
  description: Prose | null;
  /** An EP grant has a set in each of three languages. */
  claimSets: { language: string; claims: Claim[] }[];
  /** What is in none of those, such as the front page's bibliography or a search report. */
  other: Paragraph[];
  /** For each page, the engine's confidence in its text, from 0 to 100. Null for a drawing or a page that was not read. */
  confidences: (number | null)[];
}

/** Below this confidence a page is nonsense, as when it is in another script. It is listed, but gives no text. */
const LEGIBLE_PAGE = 50;

/** Whether a page with these flags is worth reading. Drawings are not. */
export const mayHoldText = (sections: readonly Section[]): boolean =>
  sections.length === 0 || sections.some((section) => section !== 'drawings' && section !== 'abstract-drawing');

/** In a text of its own language, a list matches more than this share of the words. */
const COMMON_SHARE = 1 / 15;
const COMMON_WORDS: Record<string, RegExp> = {
  en: /\b(the|and|of|which|said|wherein|is|to)\b/gi,
  de: /\b(der|die|das|und|mit|nach|ist|einem?|worin)\b/gi,
  fr: /\b(les?|la|et|une?|dans|selon|est|du|de)\b/gi,
};

/** Of the languages that were asked for, or of those with a list of words, the one whose common words are most often there. */
function languageOf(lines: Line[], asked: readonly string[]): string {
  const text = lines.map((line) => line.text).join(' ');
  const candidates = asked.length > 0 ? asked : Object.keys(COMMON_WORDS);
  const counts = candidates.map((code) => (COMMON_WORDS[code] ? (text.match(COMMON_WORDS[code])?.length ?? 0) : 0));
  const likeliest = candidates[counts.indexOf(Math.max(...counts))] ?? '';
  if (Math.max(...counts) > text.split(' ').length * COMMON_SHARE) return likeliest;
  return asked.length === 0 ? '' : (asked.find((code) => !COMMON_WORDS[code]) ?? likeliest);
}

/** A running head with words in it, such as "Seite 3", stands apart at the edge of page after page. */
function withoutRunningHeads(pages: Line[][]): Line[][] {
  const atEdges = pages.flatMap((lines) => {
    const [first, second, last] = [lines[0], lines[1], lines.at(-1)];
    const head = first && first.depth < MARGIN && (!second || second.distance === null || followsSpace(second));
    const foot = last && last !== first && last.depth > 1 - MARGIN && (last.distance === null || followsSpace(last));
    return [...(head ? [first] : []), ...(foot ? [last] : [])];
  });
  const alike = groupBy(atEdges, ({ text }) => text.toLowerCase().replace(/\P{L}/gu, ''));
  const repeated = new Set([...alike].flatMap(([letters, lines]) => (letters && lines.length >= 3 ? lines : [])));
  return pages.map((lines) => lines.filter((line) => !repeated.has(line)));
}

function linesOn({ recognised, sections }: GivenPage): Line[] {
  if (recognised === null || !mayHoldText(sections)) return [];
  return typeof recognised === 'string' ? linesOfPlainText(recognised) : linesOf(recognised);
}

/** `languages` are those that the engine was given. Where there are none, the text's language is left empty. */
export function textOfPages(pages: readonly GivenPage[], languages: readonly string[]): RecognisedText {
  const found = withoutRunningHeads(pages.map(linesOn));
  const confidences = found.map((own, page) =>
    typeof pages[page]?.recognised === 'string' ? null : confidenceOf(own.flatMap(({ words }) => words)),
  );
  const isIllegible = (page: number): boolean => (confidences[page] ?? LEGIBLE_PAGE) < LEGIBLE_PAGE;
  const lines = found.map((own, page) => (isIllegible(page) ? [] : own));
  const isLost = (page: number): boolean =>
    isIllegible(page) || (pages[page]?.recognised === null && mayHoldText(pages[page].sections));
  const stretches = stretchesOf(
    pages.map((given, page) => {
      const own = (lines[page] ?? []).map((line) => ({ ...line, page }));
      // No sentence runs on across a page that could not be read.
      if (own[0] && isLost(page - 1)) own[0].distance = Number.POSITIVE_INFINITY;
      return { lines: own, flags: given.sections, isDrawing: own.length === 0 && !isLost(page) };
    }),
  );
  // A sender's text in which no section can be told is kept whole, as a description.
  const [first] = stretches;
  const isSupplied = pages.some(({ recognised, sections }) => typeof recognised === 'string' && sections.length === 0);
  if (first && isSupplied && stretches.length === 1 && first.kind === 'other') first.kind = 'description';
  const join = joinerFor(lines.flat());
  const linesIn = (wanted: Kind): PageLine[][] =>
    stretches.filter(({ kind }) => kind === wanted).map((stretch) => stretch.lines);
  const description = linesIn('description').flat();
  return {
    abstracts: linesIn('abstract').map((own) => ({
      language: languageOf(own, languages),
      paragraphs: paragraphsOf(own, join),
    })),
    description:
      description.length > 0
        ? { language: languageOf(description, languages), paragraphs: paragraphsOf(description, join) }
        : null,
    claimSets: linesIn('claims').map((own) => ({ language: languageOf(own, languages), claims: claimsOf(own, join) })),
    other: linesIn('other').flatMap((own) => paragraphsOf(own, join)),
    confidences,
  };
}
