// Decides which lines are the abstract, the description and the claims. The flags in a page's prefix say what may be
// on it. Within that, and wherever there are no flags, headings and the numbering of the claims decide.
import type { Section } from '../../../model/document/frame.ts';
import { isWordlike } from '../page.ts';
import { numberOpening } from './claims.ts';
import * as headings from './headings.ts';
import { endsSentence, followsSpace, groupLines, isInCapitals, isShort, type PageLine } from './paragraphs.ts';

/** `other` is the front page's bibliography, a search report, a list of references, a signature and the like. */
export type Kind = 'abstract' | 'description' | 'claims' | 'other';

export interface Stretch {
  kind: Kind;
  lines: PageLine[];
}

export interface FlaggedPage {
  lines: PageLine[];
  flags: readonly Section[];
  isDrawing: boolean;
}

/** In the order in which they follow each other on a page. */
const TEXT_FLAGS = ['abstract', 'description', 'claims'] as const;
const FEWEST_CODES_ON_A_FRONT_PAGE = 3;
/** A page's heading lies within this share of its top. */
const TOP_OF_PAGE = 0.25;
/** A drawing or the next block of a front page lies further below the abstract than this, in lines. */
const SPACE_AFTER_ABSTRACT = 2.2;
/** In ems. A line that begins further in than this is centred or set to the right, and not just indented. */
const DEEP_INDENT = 4;

const mayHold = (flags: readonly Section[], section: Section): boolean => flags.length === 0 || flags.includes(section);

/** The index of the first line of the first paragraph of running text, as opposed to a title or a list of names. */
function firstProse(lines: PageLine[]): number {
  const isFull = (line: PageLine): boolean => !isShort(line) && line.indent < DEEP_INDENT;
  const paragraph = groupLines(lines).find((group) => {
    const words = group.flatMap(({ text }) => text.split(' '));
    const isRunningText = words.filter((word) => /^\p{Ll}|\p{Lo}/u.test(word)).length > words.length / 2;
    return group.length >= 3 && words.length >= 20 && isRunningText && group.slice(1, -1).every(isFull);
  });
  return paragraph?.[0] ? lines.indexOf(paragraph[0]) : -1;
}

/** Claims with no heading are known by their numbers: the last run from 1 in which one claim refers to another. */
function unheadedClaims(lines: PageLine[]): PageLine | undefined {
  if (lines.some(({ text }) => headings.CLAIMS.test(text))) return undefined;
  const first = lines.findLastIndex(
    (line, index) => numberOpening(line) === 1 && lines.slice(index).some((later) => numberOpening(later) === 2),
  );
  return first >= 0 && lines.slice(first).some(({ text }) => headings.REFERS_TO_A_CLAIM.test(text))
    ? lines[first]
    : undefined;
}

/** A line with what is around it. */
interface Context {
  line: PageLine;
  before: PageLine | undefined;
  /** The rest of its page, from this line on. */
  rest: PageLine[];
  flags: readonly Section[];
}

const standsAlone = ({ line, before }: Context): boolean =>
  !before || line.distance === null || followsSpace(line) || endsSentence(before) || isInCapitals(line);

const opensAbstract = ({ text }: PageLine): boolean =>
  headings.ABSTRACT.test(text) || headings.ABSTRACT_CODE.test(text);

function looksLikeFrontPage(lines: PageLine[]): boolean {
  const codes = lines.filter(({ text }) => headings.INID_CODE.test(text));
  return codes.length >= FEWEST_CODES_ON_A_FRONT_PAGE || lines.some(({ text }) => headings.CITATIONS.test(text));
}

/** Walks through a document's lines, and begins a new stretch wherever a section begins or ends. */
class Cutter {
  readonly stretches: Stretch[] = [];
  private current: Stretch = this.begin('other');
  private isOnFrontPage = false;
  private before: PageLine | undefined;
  private readonly firstUnheadedClaim: PageLine | undefined;

  constructor(lines: PageLine[]) {
    this.firstUnheadedClaim = unheadedClaims(lines);
  }

  private begin(kind: Kind): Stretch {
    this.current = { kind, lines: [] };
    this.stretches.push(this.current);
    return this.current;
  }

  private get hasBodyBegun(): boolean {
    return this.stretches.some(({ kind }) => kind === 'description' || kind === 'claims');
  }

  private get isAfterSentence(): boolean {
    return this.current.lines.slice(-1).some(endsSentence);
  }

  /** What a page begins with, if it does not go on with what the page before it ended with. */
  private openingOf({ lines, flags, isDrawing }: FlaggedPage): Kind | undefined {
    const { kind } = this.current;
    // A formula may fill a page within a claim, but the drawings come after the last claim's full stop.
    if (lines.length === 0)
      return isDrawing && kind === 'claims' && this.before?.text.endsWith('.') ? 'other' : undefined;
    if (this.isOnFrontPage) return 'other';
    if (flags.length > 0) {
      const flagged = TEXT_FLAGS.filter((flag) => flags.includes(flag));
      return flagged.some((flag) => flag === kind) ? undefined : (flagged[0] ?? 'other');
    }
    const isOtherPage = lines.some(({ text, depth }) => depth < TOP_OF_PAGE && headings.OTHER_PAGE.test(text));
    return isOtherPage || (kind === 'abstract' && this.isAfterSentence) ? 'other' : undefined;
  }

  /** The section whose heading this line is. A heading is no part of its section's text. */
  private headedBy(context: Context): Kind | undefined {
    const {
      line: { text },
      flags,
    } = context;
    const isHeading = standsAlone(context) && (/\p{Lu}/u.test(text) || text.endsWith(':'));
    if (isHeading && headings.CLAIMS.test(text) && mayHold(flags, 'claims') && !this.isOnFrontPage) return 'claims';
    const mayBeAbstract = this.isOnFrontPage || mayHold(flags, 'abstract');
    return isHeading && headings.ABSTRACT.test(text) && mayBeAbstract ? 'abstract' : undefined;
  }

  private endsSection({ line, rest }: Context): boolean {
    if (this.current.kind === 'abstract') {
      const isSomethingElse = isInCapitals(line) || !isWordlike(line) || (line.distance ?? 0) > SPACE_AFTER_ABSTRACT;
      return headings.AFTER_ABSTRACT.test(line.text) || (this.isAfterSentence && isSomethingElse);
    }
    const isLastClaim = (): boolean =>
      this.before?.text.endsWith('.') === true && !rest.some((later) => (numberOpening(later) ?? 0) > 1);
    const isSignature = isInCapitals(line) && line.indent > DEEP_INDENT && isLastClaim();
    return this.current.kind === 'claims' && (isSignature || headings.AFTER_CLAIMS.test(line.text));
  }

  /** The section whose first line this is, where no heading has said so. */
  private begunBy({ line, before, rest, flags }: Context): Kind | undefined {
    const isLedIn = numberOpening(line) === 1 && headings.CLAIMS_LEAD_IN.test(before?.text ?? '');
    const isFirstClaim = this.current.kind !== 'claims' && (isLedIn || line === this.firstUnheadedClaim);
    if (isFirstClaim && mayHold(flags, 'claims')) return 'claims';
    if (this.current.kind !== 'other' || this.hasBodyBegun || !mayHold(flags, 'description')) return undefined;
    if (headings.DESCRIPTION.test(line.text)) return 'description';
    const isBibliography = (this.isOnFrontPage && flags.length === 0) || rest.some(opensAbstract);
    return !isBibliography && firstProse(rest) === 0 ? 'description' : undefined;
  }

  private readLine(context: Context): void {
    const { line } = context;
    const headed = this.headedBy(context);
    if (headed) {
      this.begin(headed);
    } else if (this.isOnFrontPage && headings.ABSTRACT_CODE.test(line.text)) {
      const text = line.text.replace(headings.ABSTRACT_CODE, '');
      this.begin('abstract').lines.push(...(text ? [{ ...line, text }] : []));
    } else {
      if (this.endsSection(context)) this.begin('other');
      const begun = this.begunBy(context);
      (begun ? this.begin(begun) : this.current).lines.push(line);
    }
  }

  readPage(page: FlaggedPage): void {
    const { lines, flags } = page;
    this.isOnFrontPage =
      flags.length > 0 ? flags.includes('bibliography') : !this.hasBodyBegun && looksLikeFrontPage(lines);
    const opening = this.openingOf(page);
    if (opening) this.begin(opening);
    for (const [index, line] of lines.entries()) {
      this.readLine({ line, before: this.before, rest: lines.slice(index), flags });
      this.before = line;
    }
  }
}

export function stretchesOf(pages: FlaggedPage[]): Stretch[] {
  const cutter = new Cutter(pages.flatMap(({ lines }) => lines));
  for (const page of pages) cutter.readPage(page);
  return cutter.stretches.filter(({ lines }) => lines.length > 0);
}
