// Tells single-byte code pages apart by the characters in which they differ. The documents of a file pool their
// evidence. Only bytes that the remaining pages read differently are looked at, so a settled file costs little.
import { type EncodingGuess, hasForeignRun, hasOtherScript, OTHER_SCRIPTS } from './detect.ts';
import { decodeEbcdic, EBCDIC_PAGES } from './ebcdic.ts';
import { ENCODINGS, type Encoding, type Family } from './encodings.ts';
import { findNoise } from './noise.ts';
import { plausibility } from './plausibility.ts';

/** In order of preference where the evidence is even. */
const ASCII_PAGES: Encoding[] = ['windows-1252', 'cp850', 'cp437', 'latin-1', 'mac-roman'];

/** A page this far behind the best is ruled out. One telling accent in a word is enough. */
const RULED_OUT = 3;
/** By a document's own text, a page this far ahead of its file's casts doubt on that, or replaces it. */
const OWN_PAGE = { isPossible: 4, isLikely: 10 };
/** A page this far behind is not considered again. */
const HOPELESS = 100;
/** If this much evidence drops no page, more of it would not either. */
const ENOUGH = 2000;
/** Of each byte, in one document. */
const SAMPLES = 20;

const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

/** A text in the wrong page has hardly ever none of these. */
const COMMON_ACCENTS = 'äöüéèàåøñ';

interface Page {
  encoding: Encoding;
  chars: string;
  /** The bytes that are a common accent in another page only. */
  probes: number[];
  score: number;
}

const PAGES: Partial<Record<Family, Page[]>> = {};

function pagesOf(family: Family): Page[] {
  const encodings = family === 'ebcdic' ? EBCDIC_PAGES : ASCII_PAGES;
  const tables = encodings.map((encoding) => ENCODINGS[encoding].decode(ALL_BYTES));
  const isAccent = (chars: string, byte: number): boolean => COMMON_ACCENTS.includes(chars.charAt(byte));
  return encodings.map((encoding, index) => {
    const chars = tables[index] as string;
    const isProbe = (byte: number): boolean => !isAccent(chars, byte) && tables.some((other) => isAccent(other, byte));
    return { encoding, chars, probes: [...ALL_BYTES].filter(isProbe), score: 0 };
  });
}

const fitAt = ({ chars }: Page, text: Buffer, at: number): number =>
  plausibility((offset) => chars[text[at + offset] ?? -1] ?? ' ');

function hasMisfit(page: Page, text: Buffer): boolean {
  for (const byte of page.probes) {
    for (let at = text.indexOf(byte); at >= 0; at = text.indexOf(byte, at + 1))
      if (fitAt(page, text, at) <= 0) return true;
  }
  return false;
}

/** A text that the detector has seen. Its guess may change as more are. */
export interface Observed {
  guess(): EncodingGuess;
  mayImprove(): boolean;
}

export class CodePageDetector {
  readonly #family: Family;
  #pages: Page[];
  /** The bytes that those pages read differently. */
  #telling: number[] = [];
  #observed = 0;
  /** Pages that some text has shown itself to be in, against the others. From then on, any may be. */
  readonly #joined = new Set<Encoding>();

  constructor(family: Family) {
    this.#family = family;
    PAGES[family] ??= pagesOf(family);
    this.#pages = PAGES[family].map((page) => ({ ...page }));
    this.#keep(this.#pages);
  }

  observe(text: Buffer): Observed {
    const present = this.#telling.filter((byte) => text.includes(byte));
    const isForeign = this.#isForeign(text, present);
    if (present.length > 0 && !isForeign && this.#observed < ENOUGH && !this.#isStranger(text))
      this.#weigh(text, present);
    return {
      guess: () => {
        const best = this.#best;
        const rivals = this.#rivals(present);
        const own = isForeign ? undefined : this.#ownGuess(text);
        if (own) return own;
        if (!isForeign && !this.#isLost) return { encoding: best.encoding, rivals };
        const others = this.#family === 'ascii' ? OTHER_SCRIPTS : EBCDIC_PAGES.filter((page) => page !== best.encoding);
        return { encoding: best.encoding, rivals: [...new Set([...rivals, ...others])] };
      },
      mayImprove: () => !isForeign && this.#observed < ENOUGH && (this.#isLost || this.#rivals(present).length > 0),
    };
  }

  get #best(): Page {
    return this.#pages.reduce((a, b) => (b.score > a.score ? b : a));
  }

  /** Text that is implausible in every Western code page is in another script. */
  get #isLost(): boolean {
    return this.#family === 'ascii' && this.#best.score < 0;
  }

  /** A text that fits none of the leading pages must not decide between them. */
  #isStranger(text: Buffer): boolean {
    const { score } = this.#best;
    return score >= HOPELESS && this.#pages.every((page) => score - page.score >= RULED_OUT || hasMisfit(page, text));
  }

  /** Files in different pages may have been joined, so a text that does not fit its file's is weighed alone. */
  #ownGuess(text: Buffer): EncodingGuess | undefined {
    const { encoding } = this.#best;
    const read = (page: Encoding): string => ENCODINGS[page].decode(text);
    const isInDoubt = this.#joined.size > 0 && [...this.#joined].some((page) => read(page) !== read(encoding));
    if (!isInDoubt && !hasMisfit(this.#best, text)) return undefined;
    const alone = new CodePageDetector(this.#family);
    const pages = alone.#pages;
    alone.#weigh(text, alone.#telling);
    const scoreOf = (page: Encoding): number => (pages.find((each) => each.encoding === page) as Page).score;
    const own = alone.#best;
    const lead = own.score > 0 ? own.score - scoreOf(encoding) : 0;
    if (lead >= OWN_PAGE.isLikely) this.#joined.add(own.encoding);
    const [chosen = encoding, ...others] = [encoding, ...this.#joined].sort((a, b) => scoreOf(b) - scoreOf(a));
    if (lead >= OWN_PAGE.isPossible) others.push(own.encoding);
    const rivals = [...new Set(others)].filter((page) => read(page) !== read(chosen));
    return rivals.length > 0 ? { encoding: chosen, rivals } : undefined;
  }

  #isForeign(text: Buffer, present: number[]): boolean {
    if (this.#family === 'ascii') return hasOtherScript(text.toString('latin1'));
    return present.length > 0 && hasForeignRun(decodeEbcdic(text).replaceAll('\x85', '\n'));
  }

  #rivals(present: number[]): Encoding[] {
    if (present.length === 0) return [];
    const best = this.#best;
    return this.#pages
      .filter(
        ({ score, chars }) =>
          best.score - score < RULED_OUT && present.some((byte) => chars[byte] !== best.chars[byte]),
      )
      .map(({ encoding }) => encoding);
  }

  #weigh(text: Buffer, present: number[]): void {
    const { encoding } = this.#best;
    // Noise would misguide the reading of its neighbours.
    if (findNoise(ENCODINGS[encoding].decode(text), encoding) >= 0) return;
    for (const byte of present) {
      let at = text.indexOf(byte);
      for (let sample = 0; sample < SAMPLES && at >= 0; sample++, at = text.indexOf(byte, at + 1)) {
        this.#observed++;
        for (const page of this.#pages) page.score += fitAt(page, text, at);
      }
    }
    const floor = this.#best.score - HOPELESS;
    if (this.#pages.some(({ score }) => score < floor)) this.#keep(this.#pages.filter(({ score }) => score >= floor));
  }

  #keep(pages: Page[]): void {
    this.#pages = pages;
    this.#telling = [...ALL_BYTES].filter((byte) => pages.some(({ chars }) => chars[byte] !== pages[0]?.chars[byte]));
    this.#observed = 0;
  }
}
