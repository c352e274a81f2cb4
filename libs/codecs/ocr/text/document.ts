// The text of a publication, as it was meant to be read, from the words that OCR found on its pages.
import type { Section } from '../../../model/document/frame.ts';
import { groupBy } from '../../../model/group.ts';
import { type Line, linesOf, MARGIN } from '../layout/lines.ts';
import { confidenceOf, type RecognisedPage } from '../page.ts';
import { type Claim, claimsOf } from './claims.ts';
import { followsSpace, joinerFor, type PageLine, type Paragraph, paragraphsOf } from './paragraphs.ts';
import { type Kind, stretchesOf } from './sections.ts';

export interface GivenPage {
  /** Null where the page was not read, or OCR failed on it. */
  recognised: RecognisedPage | null;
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

/** Whether a page with these flags is worth reading. Drawings are not. */
export const mayHoldText = (sections: readonly Section[]): boolean =>
  sections.length === 0 || sections.some((section) => section !== 'drawings' && section !== 'abstract-drawing');

const COMMON_WORDS: Record<string, RegExp> = {
  en: /\b(the|and|of|which|said|wherein|is|to)\b/gi,
  de: /\b(der|die|das|und|mit|nach|ist|einem?|worin)\b/gi,
  fr: /\b(les?|la|et|une?|dans|selon|est|du|de)\b/gi,
};

/** Of the languages that were asked for, the one whose common words are most often in the text; else the first. */
function languageOf(lines: Line[], languages: readonly string[]): string {
  const text = lines.map((line) => line.text).join(' ');
  const counts = languages.map((code) => (COMMON_WORDS[code] ? (text.match(COMMON_WORDS[code])?.length ?? 0) : 0));
  const isClear = Math.max(...counts) > text.split(' ').length / 15;
  const withoutList = languages.find((code) => !COMMON_WORDS[code]);
  return (isClear || !withoutList ? languages[counts.indexOf(Math.max(...counts))] : withoutList) ?? '';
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

/** `languages` are those that the engine was given. */
export function textOfPages(pages: readonly GivenPage[], languages: readonly string[]): RecognisedText {
  const lines = withoutRunningHeads(
    pages.map(({ recognised, sections }) => (recognised && mayHoldText(sections) ? linesOf(recognised) : [])),
  );
  const isLost = (page: GivenPage | undefined): boolean => page?.recognised === null && mayHoldText(page.sections);
  const stretches = stretchesOf(
    pages.map((given, page) => {
      const own = (lines[page] ?? []).map((line) => ({ ...line, page }));
      // No sentence runs on across a page that could not be read.
      if (own[0] && isLost(pages[page - 1])) own[0].distance = Number.POSITIVE_INFINITY;
      return { lines: own, flags: given.sections, isDrawing: own.length === 0 && !isLost(given) };
    }),
  );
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
    confidences: lines.map((own) => confidenceOf(own.flatMap(({ words }) => words))),
  };
}
