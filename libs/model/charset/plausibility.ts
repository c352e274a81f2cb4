// Scores how likely a character is between its neighbours in a Western European patent, from -4 to 3. Everything
// ordinary scores 3, so that no code page gains on another merely through the length of a text.

const ORDINARY = 3;
const FREQUENT_LETTERS = 'äöüßéèêàçáíóúñôîâûëïùòìåøæãõÄÖÜÉÈÅØÆÇÑ';
const SIGNS = '°±µ²³¼½¾×÷≤≥≈·§®©™«»£¥¢€‰–—‘’“”„…•ºª\u00a0';
/** Punctuation can stand beside letters as well as numbers. The trailing signs only ever follow something. */
const PUNCTUATION = '«»–—‘’“”„\u00a0';
const TRAILING = '®™…';
const BRACKETS = '[]{}';

/** How far a bracket's partner is sought. */
const REACH = 200;

/** Gives the character `offset` places after the one being scored, or a blank beyond the text. */
type Around = (offset: number) => string;

/** Whether a bracket has its partner. One within a word, as in benzo[a]pyrene, has it within the same word. */
function isPaired(around: Around, step: 1 | -1, inWord: boolean): boolean {
  const partner = BRACKETS.charAt(BRACKETS.indexOf(around(0)) + step);
  for (let distance = 1; distance <= REACH; distance++) {
    const char = around(distance * step);
    if (char === partner) return true;
    if (inWord && char === ' ') break;
  }
  return false;
}

const stretch = (around: Around, from: number, length: number): string =>
  Array.from({ length }, (_, index) => around(from + index)).join('');

const isLower = (char: string): boolean => char !== char.toUpperCase();
const isUpper = (char: string): boolean => char !== char.toLowerCase();
const isLetter = (char: string): boolean => char !== 'µ' && (isLower(char) || isUpper(char));
const isVowel = (char: string): boolean => /[aeiouà-æè-ïò-öø-ü]/i.test(char);

function ofLetter(before: string, char: string, after: string): number {
  const oddCase = isUpper(char) ? isLower(before) : char !== 'ß' && isUpper(before) && isUpper(after);
  if (oddCase) return -2;
  if (!isLetter(before) && !isLetter(after)) {
    const isWord = 'àèé'.includes(char) ? after === ' ' : 'ÅØ'.includes(char);
    return isWord ? ORDINARY : 0;
  }
  // Units follow numbers, and only the French ordinal has an accent there.
  if (/\d/.test(before) && char !== 'è') return 0;
  // No word starts with a sharp s, which is where CP850 and Latin-1 (á) are otherwise hardest to tell apart.
  if (char === 'ß' && !isVowel(before)) return isLetter(before) ? 1 : -2;
  const misplaced = isLetter(after) ? 'àìòù' : 'âîôû';
  if (misplaced.includes(char) || (char === 'ñ' && !(isVowel(before) && isVowel(after)))) return 1;
  return FREQUENT_LETTERS.includes(char) ? ORDINARY : 1;
}

/** Scores the signs whose bytes differ between EBCDIC code pages. Null for other characters. */
function ofVariantSign(around: Around): number | null {
  const [before, char, after] = [around(-1), around(0), around(1)];
  const inWord = isLetter(before) && isLetter(after);
  if (BRACKETS.includes(char)) {
    if (!isPaired(around, '[{'.includes(char) ? 1 : -1, inWord)) return inWord ? -2 : 0;
    // National code pages have their commonest accents where the others have braces.
    return inWord && '{}'.includes(char) ? 0 : ORDINARY;
  }
  if (char === '!')
    return before === '<' || (!/[\d ]/.test(before) && /[\s\x85<")]/.test(after)) ? ORDINARY : inWord ? -2 : 0;
  if (char === '#') return (/[& ("]/.test(before) && isLetter(after)) || /\d/.test(after) ? ORDINARY : inWord ? -2 : 1;
  if (char === '@' && /^[\w-]+\.[a-z]{2}/.test(stretch(around, 1, 30))) return ORDINARY;
  if (char === '$' && /^ ?\d/.test(stretch(around, 1, 2))) return ORDINARY;
  if (char === '|' && (stretch(around, -10, 10) + stretch(around, 1, 10)).includes('|')) return ORDINARY;
  if (!'¬¦@$\\^`|~'.includes(char)) return null;
  return inWord ? -2 : 1;
}

export function plausibility(around: Around): number {
  const [before, char, after] = [around(-1), around(0), around(1)];
  if (char < '\x7f' || '¬¦'.includes(char)) return ofVariantSign(around) ?? ORDINARY;
  // EBCDIC's line end becomes this in a file that was translated byte for byte.
  if (char === '\u0085') return after === '<' || (before === '>' && after !== ' ') ? 6 : -1;
  if (isLetter(char)) return ofLetter(before, char, after);
  if (!SIGNS.includes(char)) return -4;
  if (isLetter(before) && isLetter(after)) return '’–—\u00a0'.includes(char) ? ORDINARY : -2;
  if (TRAILING.includes(char))
    return /[\p{L}\d]/u.test(after) ? -1 : before === ' ' || (before === '>' && after !== '<') ? 1 : ORDINARY;
  if (PUNCTUATION.includes(char) || (char === 'µ' && isLetter(after)) || /\d/.test(before + after)) return ORDINARY;
  return before === ' ' || after === ' ' ? 2 : 0;
}
