// Tells single-byte code pages apart by the characters in which they differ. The documents of a file pool their
// evidence. Only the bytes that the remaining code pages read differently are examined, so the cost falls once one is
// ahead.
import { type EncodingGuess, hasForeignRun, hasOtherScript, OTHER_SCRIPTS } from './detect.ts';
import { decodeEbcdic, EBCDIC_PAGES } from './ebcdic.ts';
import { ENCODINGS, type Encoding, type Family } from './encodings.ts';
import { findNoise } from './noise.ts';
import { plausibility } from './plausibility.ts';

/** In order of preference where the evidence is even. */
const ASCII_CODE_PAGES: Encoding[] = ['windows-1252', 'cp850', 'cp437', 'latin-1', 'mac-roman'];

/** A code page that scores this far below the best is no rival. One telling accent in a word is enough. */
const RIVAL_MARGIN = 3;
/**
 * If a document alone favours another code page than its file by this much, it gets a warning, or is read in that one.
 */
const OWN_MARGIN = { isPossible: 4, isLikely: 10 };
/** A code page that scores this far below the best is not considered again. */
const DROP_MARGIN = 100;
/** If this many samples drop no code page, more would not either. */
const ENOUGH_SAMPLES = 2000;
/** How many occurrences of each byte are scored in one document. */
const SAMPLES_PER_BYTE = 20;

const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

/** A text that is read in the wrong code page nearly always loses one of these. */
const COMMON_ACCENTS = 'äöüéèàåøñ';

interface CodePage {
  encoding: Encoding;
  chars: string;
  /** The bytes that are a common accent in another code page, but not in this one. */
  probes: number[];
  score: number;
}

const CODE_PAGES: Partial<Record<Family, CodePage[]>> = {};

function codePagesOf(family: Family): CodePage[] {
  const encodings = family === 'ebcdic' ? EBCDIC_PAGES : ASCII_CODE_PAGES;
  const tables = encodings.map((encoding) => ENCODINGS[encoding].decode(ALL_BYTES));
  const isAccent = (chars: string, byte: number): boolean => COMMON_ACCENTS.includes(chars.charAt(byte));
  return encodings.map((encoding, index) => {
    const chars = tables[index] as string;
    const isProbe = (byte: number): boolean => !isAccent(chars, byte) && tables.some((other) => isAccent(other, byte));
    return { encoding, chars, probes: [...ALL_BYTES].filter(isProbe), score: 0 };
  });
}

const fitAt = ({ chars }: CodePage, text: Buffer, at: number): number =>
  plausibility((offset) => chars[text[at + offset] ?? -1] ?? ' ');

function hasMisfit(codePage: CodePage, text: Buffer): boolean {
  for (const byte of codePage.probes) {
    for (let at = text.indexOf(byte); at >= 0; at = text.indexOf(byte, at + 1))
      if (fitAt(codePage, text, at) <= 0) return true;
  }
  return false;
}

/** A text that the detector has seen. Its guess may change as the detector sees more. */
export interface Observed {
  guess(): EncodingGuess;
  mayImprove(): boolean;
}

export class CodePageDetector {
  readonly #family: Family;
  #codePages: CodePage[];
  /** The bytes that the remaining code pages read differently. */
  #telling: number[] = [];
  #observed = 0;
  /**
   * Code pages that some document has proved to be in, against the rest of its file. Any later document may be in them
   * too.
   */
  readonly #joined = new Set<Encoding>();

  constructor(family: Family) {
    this.#family = family;
    CODE_PAGES[family] ??= codePagesOf(family);
    this.#codePages = CODE_PAGES[family].map((codePage) => ({ ...codePage }));
    this.#keep(this.#codePages);
  }

  observe(text: Buffer): Observed {
    const present = this.#telling.filter((byte) => text.includes(byte));
    const isForeign = this.#isForeign(text, present);
    if (present.length > 0 && !isForeign && this.#observed < ENOUGH_SAMPLES && !this.#fitsNoLeader(text))
      this.#weigh(text, present);
    return {
      guess: () => {
        const best = this.#best;
        const rivals = this.#rivals(present);
        const own = isForeign ? undefined : this.#ownGuess(text);
        if (own) return own;
        if (!isForeign && !this.#isOtherScript) return { encoding: best.encoding, rivals };
        const others =
          this.#family === 'ascii' ? OTHER_SCRIPTS : EBCDIC_PAGES.filter((codePage) => codePage !== best.encoding);
        return { encoding: best.encoding, rivals: [...new Set([...rivals, ...others])] };
      },
      mayImprove: () =>
        !isForeign && this.#observed < ENOUGH_SAMPLES && (this.#isOtherScript || this.#rivals(present).length > 0),
    };
  }

  get #best(): CodePage {
    return this.#codePages.reduce((a, b) => (b.score > a.score ? b : a));
  }

  /** Text that is implausible in every Western code page is in another script. */
  get #isOtherScript(): boolean {
    return this.#family === 'ascii' && this.#best.score < 0;
  }

  /** A text that fits none of the leading code pages must not decide between them. */
  #fitsNoLeader(text: Buffer): boolean {
    const { score } = this.#best;
    return (
      score >= DROP_MARGIN &&
      this.#codePages.every((codePage) => score - codePage.score >= RIVAL_MARGIN || hasMisfit(codePage, text))
    );
  }

  /**
   * Files in different code pages may have been joined, so a text that does not fit its file's code page is scored
   * alone.
   */
  #ownGuess(text: Buffer): EncodingGuess | undefined {
    const { encoding } = this.#best;
    const read = (codePage: Encoding): string => ENCODINGS[codePage].decode(text);
    const isInDoubt = this.#joined.size > 0 && [...this.#joined].some((codePage) => read(codePage) !== read(encoding));
    if (!isInDoubt && !hasMisfit(this.#best, text)) return undefined;
    const alone = new CodePageDetector(this.#family);
    const codePages = alone.#codePages;
    alone.#weigh(text, alone.#telling);
    const scoreOf = (codePage: Encoding): number =>
      (codePages.find((each) => each.encoding === codePage) as CodePage).score;
    const own = alone.#best;
    const lead = own.score > 0 ? own.score - scoreOf(encoding) : 0;
    if (lead >= OWN_MARGIN.isLikely) this.#joined.add(own.encoding);
    const [chosen = encoding, ...others] = [encoding, ...this.#joined].sort((a, b) => scoreOf(b) - scoreOf(a));
    if (lead >= OWN_MARGIN.isPossible) others.push(own.encoding);
    const rivals = [...new Set(others)].filter((codePage) => read(codePage) !== read(chosen));
    return rivals.length > 0 ? { encoding: chosen, rivals } : undefined;
  }

  #isForeign(text: Buffer, present: number[]): boolean {
    if (this.#family === 'ascii') return hasOtherScript(text.toString('latin1'));
    return present.length > 0 && hasForeignRun(decodeEbcdic(text).replaceAll('\x85', '\n'));
  }

  #rivals(present: number[]): Encoding[] {
    if (present.length === 0) return [];
    const best = this.#best;
    return this.#codePages
      .filter(
        ({ score, chars }) =>
          best.score - score < RIVAL_MARGIN && present.some((byte) => chars[byte] !== best.chars[byte]),
      )
      .map(({ encoding }) => encoding);
  }

  #weigh(text: Buffer, present: number[]): void {
    const { encoding } = this.#best;
    // Noise would mislead the guess for the other documents.
    if (findNoise(ENCODINGS[encoding].decode(text), encoding) >= 0) return;
    for (const byte of present) {
      let at = text.indexOf(byte);
      for (let sample = 0; sample < SAMPLES_PER_BYTE && at >= 0; sample++, at = text.indexOf(byte, at + 1)) {
        this.#observed++;
        for (const codePage of this.#codePages) codePage.score += fitAt(codePage, text, at);
      }
    }
    const floor = this.#best.score - DROP_MARGIN;
    if (this.#codePages.some(({ score }) => score < floor))
      this.#keep(this.#codePages.filter(({ score }) => score >= floor));
  }

  #keep(codePages: CodePage[]): void {
    this.#codePages = codePages;
    this.#telling = [...ALL_BYTES].filter((byte) =>
      codePages.some(({ chars }) => chars[byte] !== codePages[0]?.chars[byte]),
    );
    this.#observed = 0;
  }
}
