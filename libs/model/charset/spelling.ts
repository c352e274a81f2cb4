// The best of the detected code pages need not be the right one. A wrong one shows in words that no language spells
// that way.
import { ENCODINGS, type Encoding, NATIONAL_PAGES } from './encodings.ts';
import { plausibility } from './plausibility.ts';

/** For each Western language, its letters beyond ASCII. All accents of a word must belong to one language. */
const WESTERN = ['äöüßéè', 'àâçéèêëîïôùûüœ', 'áéíóúñü', 'àçèéíïòóúüì', 'áàâãçéêíóôõúü', 'æøåéü', 'äöåéü', 'ëïéèóöü'];

/**
 * Offices whose languages have code pages of their own, with their letters. The bytes of these are often Western
 * letters too.
 */
const NATIONAL = new Map(
  Object.entries({
    'CS CZ SK': 'áäčďéěíĺľňóôŕřšťúůýž',
    PL: 'ąćęłńóśźż',
    HU: 'áéíóöőúüű',
    'BA HR ME RS SI YU': 'čćđšž',
    'MD RO': 'ăâîşţșț',
    TR: 'âçğıîöşüû',
    LT: 'ąčęėįšųūž',
    LV: 'āčēģīķļņšūž',
    EE: 'äöõüšž',
    IS: 'áðéíóúýþæö',
    'BR PT': 'áàâãçéêíóôõúü',
  }).flatMap(([offices, letters]) => offices.split(' ').map((office) => [office, letters])),
);

/** A smaller share of misspelled accents may be foreign names or typing errors. */
const MISSPELLED_SHARE = 1 / 4;
const REACH = 40;

const BEYOND_ASCII = /[^\0-\x7f\x85]/g;
/** The national code pages of EBCDIC and ISO 646 have accents where the others have these signs and the brackets. */
const OR_VARIANT_SIGN = /[\\^`~\x80-\x84\x86-\uffff]/g;
const IN_WORD = /^(?:[a-z]{2}.[a-z]|.[ >][\\^][a-z]{3})/i;
const BRACKETS_IN_WORDS: [open: string, close: string, inWord: RegExp][] = [
  ['{', '}', /[A-Za-z][{}][a-z ]/],
  ['[', ']', /[A-Z][[\]][A-Z]/],
];
const OF_NUMBERS = '¢£¥¼½¾×÷';

const isLetter = (char: string): boolean => char !== 'µ' && char.toLowerCase() !== char.toUpperCase();
const countOf = (text: string, char: string): number => text.split(char).length;

/** Where a bracket that has no partner stands within a word, or -1. */
export function findLoneBracket(text: string): number {
  for (const [open, close, inWord] of BRACKETS_IN_WORDS) {
    const at = text.includes(open) || text.includes(close) ? text.search(inWord) : -1;
    if (at >= 0 && countOf(text, open) !== countOf(text, close)) return at + 1;
  }
  return -1;
}

/** The letters beyond ASCII of the word around `at`, in lower case. */
function accentsAround(text: string, at: number): string[] {
  let [start, end] = [at, at + 1];
  while (at - start < REACH && isLetter(text.charAt(start - 1))) start--;
  while (end - at < REACH && isLetter(text.charAt(end))) end++;
  return [...text.slice(start, end).toLowerCase()].filter((char) => char > '\xbf' && isLetter(char));
}

interface Misspellings {
  count: number;
  first: number;
  areMany: boolean;
}

/** The characters that are out of place in a text from `office`, as it reads in `encoding`. */
export function misspellings(text: string, office: string, encoding: Encoding): Misspellings {
  const own = NATIONAL.get(office);
  const alphabets = own ? [own] : NATIONAL_PAGES.includes(encoding) ? [...WESTERN, ...NATIONAL.values()] : WESTERN;
  const isEbcdic = ENCODINGS[encoding].family === 'ebcdic';
  let [judged, count, first, isObvious] = [0, 0, -1, false];
  for (const { 0: char, index } of text.matchAll(isEbcdic ? OR_VARIANT_SIGN : BEYOND_ASCII)) {
    const around = (offset: number): string => text[index + offset] ?? ' ';
    const fit = plausibility(around);
    const isAccent = isLetter(char);
    const isAmiss =
      char <= '~'
        ? IN_WORD.test(text.slice(index - 2, index + 4))
        : fit < 0 || (isLetter(around(1)) && OF_NUMBERS.includes(char));
    if (!isAccent && !isAmiss) continue;
    judged++;
    const accents = isAccent ? accentsAround(text, index) : [];
    const isSpelled = isAccent && alphabets.some((letters) => accents.every((accent) => letters.includes(accent)));
    // The Turkish EBCDIC code page has a letter where the others have the quotation mark.
    const isQuote = isEbcdic && char === 'Ü' && around(-1) === '=' && around(1) <= '9';
    if (isSpelled && fit >= 0 && !isQuote) continue;
    count++;
    if (first < 0) first = index;
    isObvious ||= isQuote || (fit < 0 && char > '~' && !isSpelled);
  }
  return { count, first, areMany: isObvious || (count > 0 && count >= judged * MISSPELLED_SHARE) };
}
