// Documents and queries are brought to one spelling: lower case, no accents, no punctuation.
import { UnreelError } from '../../model/diagnostics/error.ts';

/** Together these limit the time that matching a wildcard pattern can take. */
const LONGEST_WORD = 64;
const MOST_STARS = 2;

/** Letters that Unicode does not decompose into a base letter and an accent. */
const TRANSLITERATIONS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
  ς: 'σ',
};
const ACCENTED = new RegExp(`[\\p{M}${Object.keys(TRANSLITERATIONS).join('')}]`, 'gu');
/** These scripts put no spaces between words, so each character counts as one. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/gu;
/** Unicode decomposes ガ into カ and a voicing mark, but they are different letters: ガス is gas, and カス is dregs. */
const VOICED_KANA = /([\p{sc=Hiragana}\p{sc=Katakana}]) ?([\u3099\u309a])/gu;
/** What `wordsOf` never joins to its neighbours: one unspaced character, or a run of other letters, digits and symbols. */
const PIECE = new RegExp(
  `${UNSPACED.source}[\\p{M}\\u309b\\u309c\\uff9e\\uff9f]*|(?:(?!${UNSPACED.source})[^\\s\\p{P}$+<=>^\`|~])+`,
  'gu',
);
/** CO₂ is found as CO2, but 10³ is not 103. */
const SCRIPT_OF_NUMBER = /(?<=\d)(?=[⁰¹²³⁴-⁹₀-₉])|(?<=[⁰¹²³⁴-⁹₀-₉])(?=\d)/g;
const WORD = new RegExp(`[\\p{L}\\p{N}]{1,${LONGEST_WORD}}`, 'gu');
const BETWEEN_WORDS = /[^\p{L}\p{N}]+/gu;
const TRUNCATED_WORD = new RegExp(`[\\p{L}\\p{N}*?]{1,${LONGEST_WORD}}`, 'gu');
// Most values need only their case changed, which is several times faster.
const PLAIN_CODE = new RegExp(`^[A-Za-z\\d]{0,${LONGEST_WORD}}$`);
const PLAIN_WORDS = new RegExp(`^(?:[A-Za-z\\d]{1,${LONGEST_WORD}} ){0,200}[A-Za-z\\d]{1,${LONGEST_WORD}}$`);

export const badQuery = (why: string): UnreelError => new UnreelError('invalid-request', why);

function fold(text: string): string {
  if (!/[^\0-\x7f]/.test(text)) return text.toLowerCase();
  const decomposed = text.replace(SCRIPT_OF_NUMBER, ' ').normalize('NFKD').toLowerCase();
  const plain = decomposed.replace(VOICED_KANA, (_, kana, mark) => (kana + mark).normalize('NFC'));
  return plain.replace(ACCENTED, (letter) => TRANSLITERATIONS[letter] ?? '').replace(UNSPACED, ' $& ');
}

export function wordsOf(text: string): string {
  return PLAIN_WORDS.test(text) ? text.toLowerCase() : (fold(text).match(WORD)?.join(' ') ?? '');
}

export interface Span {
  start: number;
  end: number;
}

/** The words that `wordsOf` gives, each with the part of the text that it comes from. */
export function placedWordsOf(text: string): (Span & { word: string })[] {
  return [...text.matchAll(PIECE)].flatMap(({ 0: piece, index: start }) =>
    (fold(piece).match(WORD) ?? []).map((word) => ({ word, start, end: start + piece.length })),
  );
}

export const queryWordsOf = (text: string): string[] => fold(text).match(TRUNCATED_WORD) ?? [];

/** A number or a code as one word. */
export function codeOf(text: string): string {
  return PLAIN_CODE.test(text) ? text.toLowerCase() : fold(text).replace(BETWEEN_WORDS, '').slice(0, LONGEST_WORD);
}

export const queryCodeOf = (text: string): string => queryWordsOf(text).join('');

export const isTruncated = (word: string): boolean => /[*?]/.test(word);

/** A word of a query, with no two stars together. */
export function patternOf(word: string): string {
  const parts = word.split(/\*+/);
  if (parts.length > MOST_STARS + 1) throw badQuery(`A word may hold ${MOST_STARS} * at most, and "${word}" has more.`);
  // No word is empty, so `?*` means the same as `*`, which is quicker to answer.
  return parts.length > 1 && parts.join('') === '?' ? '*' : parts.join('*');
}
