// Turns a term into FTS5's syntax, which matches only whole words and prefixes. Other wildcards, and date ranges, are
// expanded to the indexed words that they stand for.
import { CODE_COLUMNS, type Column, NUMBER_COLUMNS, TEXT_COLUMNS } from '../columns.ts';
import type { Period, Term } from '../term.ts';
import { isTruncated } from '../words.ts';
import { endOf, TAGS } from './tokens.ts';
import type { WordIndex } from './word-index.ts';

/** An expression's weight estimates its cost: FTS5 tests each operand on each row, and a prefix takes much memory. */
export const MAX_WEIGHT = 48;
const WEIGHT_OF_PREFIX = 10;
const WORDS_AT_ONCE = 32;

export interface Expression {
  index: WordIndex;
  text: string;
  weight: number;
}

const quoted = (token: string): string => `"${token}"`;

const anyOf = (index: WordIndex, tokens: string[]): Expression => ({
  index,
  text: tokens.map(quoted).join(' OR '),
  weight: tokens.length,
});

/** The tokens that a word stands for, a few at a time. */
export function* tokensFor(index: WordIndex, column: Column, word: string): Generator<string[]> {
  const pattern = TAGS[column] + word;
  if (!isTruncated(word)) return yield* index.has(column, pattern) ? [[pattern]] : [];
  for (let after = ''; ; ) {
    const tokens = index.tokensLike(column, pattern, after, WORDS_AT_ONCE);
    if (tokens.length > 0) yield tokens;
    if (tokens.length < WORDS_AT_ONCE) return;
    after = tokens.at(-1) ?? '';
  }
}

const isPrefix = (word: string): boolean => /^[^*?]*\*$/.test(word);

function prefixOf(index: WordIndex, column: Column, word: string): Expression {
  return { index, text: `${quoted(TAGS[column] + word.slice(0, -1))}*`, weight: WEIGHT_OF_PREFIX };
}

function* ofWord(index: WordIndex, column: Column, word: string): Generator<Expression> {
  if (word === '*' && TEXT_COLUMNS.has(column)) return yield anyOf(index, [endOf(column)]);
  for (const tokens of tokensFor(index, column, word)) {
    if (isPrefix(word) && tokens.length > WEIGHT_OF_PREFIX) return yield prefixOf(index, column, word);
    yield anyOf(index, tokens);
  }
}

/** A date is indexed as its year, its month and its day, so a period takes only the largest that lie within it. */
function* ofPeriod(index: WordIndex, column: Column, [from, to]: Period): Generator<Expression> {
  const isWithin = (digits: string): boolean => digits.length >= 4 && digits >= from && digits.padEnd(8, '9') <= to;
  const largest = index.listed(column).filter((digits) => isWithin(digits) && !isWithin(digits.slice(0, -2)));
  for (const digits of largest) yield anyOf(index, [TAGS[column] + digits]);
}

/** Null if its wildcards stand for too many phrases. */
function ofPhrase(index: WordIndex, column: Column, words: string[]): Expression[] | null {
  let phrases: Expression[] = [{ index, text: '', weight: 0 }];
  for (const word of words) {
    const [tokens = []] = tokensFor(index, column, word);
    const isLong = isPrefix(word) && tokens.length > 1;
    const choices = isLong ? [prefixOf(index, column, word)] : tokens.map((token) => anyOf(index, [token]));
    phrases = phrases.flatMap(({ text, weight }) =>
      choices.map((next) => ({
        index,
        text: text ? `${text} + ${next.text}` : next.text,
        weight: Math.max(1, weight + (isLong ? next.weight : 0)),
      })),
    );
    if (phrases.length === 0) break;
    if (phrases.length >= WORDS_AT_ONCE || phrases.some(({ weight }) => weight > MAX_WEIGHT)) return null;
  }
  return phrases;
}

function* ofNumber(index: WordIndex, column: Column, number: string): Generator<Expression> {
  const offices = number.startsWith('*') ? [] : index.listed(column);
  for (const office of ['', ...offices]) yield* ofWord(index, column, office + number);
}

/** A row matches the term if any of these finds it. Null for a phrase that FTS5 cannot be asked. */
export function expressionsOf(index: WordIndex, term: Term): Iterable<Expression> | null {
  if ('period' in term) return ofPeriod(index, term.column, term.period);
  const { column, phrase } = term;
  if (phrase.length > 1) return ofPhrase(index, column, phrase);
  return (NUMBER_COLUMNS.has(column) ? ofNumber : ofWord)(index, column, phrase[0] ?? '');
}

/** Where most rows have the code, as in `office=EP`, it is quicker to find the rows that have another. */
export function otherCodesOf(index: WordIndex, term: Term): Expression[] | null {
  if (!('phrase' in term) || term.phrase.length !== 1 || !CODE_COLUMNS.has(term.column)) return null;
  return (
    index.otherCodesOf(term.column, TAGS[term.column] + term.phrase[0])?.map((code) => anyOf(index, [code])) ?? null
  );
}
