// Tells single-byte code pages apart by the characters in which they differ. The documents of a file pool their
// evidence. Only bytes that the remaining pages read differently are looked at, so a settled file costs nothing.
import { type EncodingGuess, hasForeignRun, hasOtherScript, OTHER_SCRIPTS } from './detect.ts';
import { decodeEbcdic, EBCDIC_PAGES } from './ebcdic.ts';
import { ENCODINGS, type Encoding, type Family } from './encodings.ts';
import { findNoise } from './noise.ts';
import { plausibility } from './plausibility.ts';

/** In order of preference where the evidence is even. */
const ASCII_PAGES: Encoding[] = ['windows-1252', 'cp850', 'cp437', 'latin-1', 'mac-roman'];

/** A page this far behind the best is ruled out. One telling accent in a word is enough. */
const RULED_OUT = 3;
/** A page this far behind is not considered again. */
const HOPELESS = 100;
/** If this much evidence drops no page, more of it would not either. */
const ENOUGH = 2000;
/** Of each byte, in one document. */
const SAMPLES = 20;

const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

interface Page {
  encoding: Encoding;
  chars: string;
  score: number;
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

  constructor(family: Family) {
    this.#family = family;
    this.#pages = (family === 'ebcdic' ? EBCDIC_PAGES : ASCII_PAGES).map((encoding) => ({
      encoding,
      chars: ENCODINGS[encoding].decode(ALL_BYTES),
      score: 0,
    }));
    this.#keep(this.#pages);
  }

  observe(text: Buffer): Observed {
    const present = this.#telling.filter((byte) => text.includes(byte));
    const isForeign = this.#isForeign(text, present);
    if (present.length > 0 && !isForeign && this.#observed < ENOUGH) this.#weigh(text, present);
    return {
      guess: () => {
        const best = this.#best;
        const rivals = this.#rivals(present);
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
        for (const page of this.#pages) {
          page.score += plausibility((offset) => page.chars[text[at + offset] ?? -1] ?? ' ');
        }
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
