import { isUtf8 } from 'node:buffer';
import { ENCODINGS, type Encoding, encodingNamed } from './encodings.ts';

/** In order of preference where the evidence is even. */
const CODE_PAGES = ['windows-1252', 'cp850', 'cp437', 'latin-1'] as const;

/** These are only suspected, never chosen, unless the text declares one. */
const OTHER_SCRIPTS: Encoding[] = ['shift-jis', 'windows-1251', 'gbk', 'euc-kr'];

/** A code page this far behind the best is ruled out. One telling accent in a word is enough. */
const RULED_OUT = 3;
/** With this much evidence, more of it would change nothing. */
const ENOUGH = 2000;

const FREQUENT_LETTERS = 'äöüßéèêàçáíóúñôîâûëïùòìåøæãõÄÖÜÉÈÅØÆÇÑ';
const SIGNS = '°±µ²³¼½¾×÷·§®©™«»£¥¢€‰–—‘’“”„…•ºª\u00a0';

const isLower = (char: string): boolean => char !== char.toUpperCase();
const isUpper = (char: string): boolean => char !== char.toLowerCase();
const isLetter = (char: string): boolean => char !== 'µ' && (isLower(char) || isUpper(char));

/** How likely `char` is between its neighbours in a Western European patent. */
function plausibility(before: string, char: string, after: string): number {
  // EBCDIC's line end becomes this in a file that was translated byte for byte.
  if (char === '\u0085') return after === '<' || (before === '>' && after !== ' ') ? 4 : -1;
  if (isLetter(char)) {
    const inWord = isLetter(before) || isLetter(after);
    const oddCase = isUpper(char) ? isLower(before) : char !== 'ß' && isUpper(before) && isUpper(after);
    if (oddCase) return -2;
    if (!inWord) return char === 'à' && after === ' ' ? 3 : 0;
    // No word starts with a sharp s, which is where CP850 and Latin-1 (á) are otherwise hardest to tell apart.
    if (char === 'ß' && !isLetter(before)) return -2;
    return FREQUENT_LETTERS.includes(char) ? 3 : 1;
  }
  if (!SIGNS.includes(char)) return -4;
  if (isLetter(before) && isLetter(after)) return '’–—'.includes(char) ? 2 : -2;
  return /[\d ]/.test(before) || /[\d ]/.test(after) ? 2 : 0;
}

export interface EncodingGuess {
  encoding: Encoding;
  /** Other encodings that fit about as well and would give other characters. */
  rivals: Encoding[];
}

/** UTF-8 with a few broken bytes is still UTF-8: its well-formed sequences hardly ever occur by chance. */
function isMostlyUtf8(bytes: Buffer): boolean {
  if (!/[\xc2-\xf4][\x80-\xbf]/.test(bytes.toString('latin1'))) return false;
  const others = bytes.toString('utf8').replace(/[\0-\x7f]+/g, '');
  return others.replaceAll('\ufffd', '').length > others.length / 2;
}

/** The encoding of ASCII-family text where the text itself settles it. */
export function evidentEncoding(bytes: Buffer): Encoding | undefined {
  if (isUtf8(bytes) || isMostlyUtf8(bytes)) return 'utf-8';
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/i.exec(bytes.toString('latin1', 0, 100))?.[1];
  // Editors save a file in another code page and leave its declaration, so that counts only where we cannot tell.
  return OTHER_SCRIPTS.find((encoding) => encoding === encodingNamed(declared ?? ''));
}

/** Accented Latin has no runs of varied high bytes, nor of katakana's lead byte, as other scripts do. */
function hasOtherScript(bytes: Buffer): boolean {
  const runs = bytes.toString('latin1').match(/[\x80-\xff]{4,8}|(?:\x83[\x40-\x96]){3}/g);
  return runs?.some((run) => new Set(run).size > 2) ?? false;
}

/** Tells single-byte code pages apart by their accents. The documents of one file pool their evidence. */
export class CodePageDetector {
  readonly #candidates = CODE_PAGES.map((encoding) => ({
    encoding,
    chars: ENCODINGS[encoding].decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte))),
    score: 0,
  }));
  #observed = 0;

  observe(bytes: Buffer): void {
    for (let at = 0; at < bytes.length && this.#observed < ENOUGH; at++) {
      const byte = bytes[at] as number;
      if (byte < 0x80) continue;
      this.#observed++;
      for (const candidate of this.#candidates) {
        const char = (code = 0x20): string => candidate.chars.charAt(code);
        candidate.score += plausibility(char(bytes[at - 1]), char(byte), char(bytes[at + 1]));
      }
    }
  }

  get hasSeenEnough(): boolean {
    return this.#observed >= ENOUGH;
  }

  guess(bytes: Buffer): EncodingGuess {
    const best = this.#candidates.reduce((a, b) => (b.score > a.score ? b : a));
    const rivals: Encoding[] = this.#candidates
      .filter((other) => other !== best && best.score - other.score < RULED_OUT)
      .filter((other) => differIn(bytes, best.chars, other.chars))
      .map((other) => other.encoding);
    // Text that is implausible in every Western code page is in none of them.
    if (best.score < 0 || hasOtherScript(bytes)) rivals.push(...OTHER_SCRIPTS);
    return { encoding: best.encoding, rivals };
  }
}

function differIn(bytes: Buffer, one: string, other: string): boolean {
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    if (byte >= 0x80 && one.charCodeAt(byte) !== other.charCodeAt(byte)) return true;
  }
  return false;
}
