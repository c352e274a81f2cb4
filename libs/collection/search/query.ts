// Parses a search query by recursive descent:
// either = all { OR all };  all = one { [AND] one };  one = NOT one | field=one | ( either ) | value
import { parsePrintedNumber } from '../../model/publication/number.ts';
import { ANY_FIELD, type Field, fieldNamed, IPC, PUBLICATION_NUMBER } from './fields.ts';
import type { Query } from './term.ts';
import { badQuery, queryWordsOf } from './words.ts';

export type { Query };

interface Token {
  type: 'and' | 'or' | 'not' | '(' | ')' | 'field' | 'word' | 'phrase';
  text: string;
}

/** These limit the depth of the parser's recursion and the passes over the index. */
const LONGEST_QUERY = 1000;
const MOST_TOKENS = 200;

const TOKEN = /([()])|["“”„]([^"“”„]*)(["“”„]?)|([a-z]+)\s*[=:]|([^\s()"“”„]+)/gi;

/** `U.S. Pat. No. 6 336 130 B1` has seven words. With fewer digits it is more likely a measure or a year. */
const PRINTED = { mostWords: 7, fewestDigits: 5 };

/** An IPC symbol as older documents print it, with spaces in its subclass: `C 07 H 21/00`, `C07 H`. */
const SPREAD_SYMBOL = /^[a-h](?: \d\d ?|\d\d )[a-z](?: ?\d[\d*?]*(?:[/:][\d*?]*)?)?$/i;
const SPREAD_CLASS = /^[a-h] \d\d$/i;

const isPrintedNumber = (text: string): boolean =>
  text.replace(/\D/g, '').length >= PRINTED.fewestDigits && Boolean(parsePrintedNumber(text));

/** Takes the longest run of several words from the start that is one value, such as `EP 0 138 357 B1`. */
function takeRun(tokens: Token[], isValue: (text: string) => boolean): string[] | null {
  for (let count = Math.min(tokens.length, PRINTED.mostWords); count > 1; count--) {
    const run = tokens.slice(0, count);
    if (run.some(({ type }) => type !== 'word') || !isValue(run.map(({ text }) => text).join(' '))) continue;
    return tokens.splice(0, count).map(({ text }) => text);
  }
  return null;
}

function tokensOf(query: string): Token[] {
  if (query.length > LONGEST_QUERY) throw badQuery(`A query may have ${LONGEST_QUERY} characters at most.`);
  const tokens = [...query.matchAll(TOKEN)].flatMap(([, bracket, phrase, closed, field, word = '']): Token[] => {
    if (bracket) return [{ type: bracket as Token['type'], text: bracket }];
    if (field) return [{ type: 'field', text: field }];
    if (closed === '') throw badQuery('A quotation mark is not closed.');
    if (/^(?:and|or|not)$/i.test(word)) return [{ type: word.toLowerCase() as Token['type'], text: word }];
    if (/^[a-z]*[<>]=?\d/i.test(word)) throw badQuery(`"${word}" is not understood. Write a period as PD=1995..1997.`);
    const text = phrase ?? word;
    // The ampersand of "Smith & Sons" is not in the index either.
    return queryWordsOf(text).length > 0 ? [{ type: closed ? 'phrase' : 'word', text }] : [];
  });
  if (tokens.length > MOST_TOKENS) throw badQuery(`A query may have ${MOST_TOKENS} words and operators at most.`);
  return tokens;
}

/** Values with no field of their own are looked for in `fieldName`, or failing that in all the usual fields. */
export function parseQuery(query: string, fieldName?: string): Query {
  const tokens = tokensOf(query);
  const take = (type: Token['type']): Token | undefined => (tokens[0]?.type === type ? tokens.shift() : undefined);

  function either(field: Field): Query {
    const or = [all(field)];
    while (take('or')) or.push(all(field));
    return { or };
  }

  function all(field: Field): Query {
    const and = [runOrOne(field)];
    while (take('and') || (tokens[0] && tokens[0].type !== 'or' && tokens[0].type !== ')')) and.push(runOrOne(field));
    return { and };
  }

  /**
   * Without a field, words that read as a class or a printed number match that, the phrase, or each of the words. The
   * last is not tried in the text, since any long description has most small numbers somewhere.
   */
  function runOrOne(field: Field): Query {
    if (!field.isGeneral) return one(field);
    const symbol = takeRun(tokens, (text) => SPREAD_SYMBOL.test(text));
    const words = symbol ?? takeRun(tokens, isPrintedNumber);
    if (!words) return one(field);
    const whole = words.join(' ');
    const each = words.map((word) => ({ or: ANY_FIELD.terms(word) }));
    return { or: [...(symbol ? IPC : PUBLICATION_NUMBER).terms(whole), ...field.terms(whole), { and: each }] };
  }

  function one(field: Field): Query {
    if (take('not')) return { not: one(field) };
    const named = take('field');
    if (named) return runOrOne(fieldNamed(named.text));
    if (take('(')) {
      const inner = either(field);
      if (!take(')')) throw badQuery('A parenthesis is not closed.');
      return inner;
    }
    const printed =
      (field === PUBLICATION_NUMBER && takeRun(tokens, isPrintedNumber)) ||
      (field === IPC && takeRun(tokens, (text) => SPREAD_SYMBOL.test(text) || SPREAD_CLASS.test(text)));
    if (printed) return { or: field.terms(printed.join(' ')) };
    let value = (take('word') ?? take('phrase'))?.text;
    if (value === undefined) {
      throw badQuery(`A word to search for is missing ${tokens[0] ? `before "${tokens[0].text}"` : 'at the end'}.`);
    }
    while (tokens[0]?.type === 'word' && field.spaced?.test(`${value} ${tokens[0].text}`)) {
      value += ` ${tokens.shift()?.text}`;
    }
    return { or: field.terms(value) };
  }

  const parsed = either(fieldName ? fieldNamed(fieldName) : ANY_FIELD);
  if (tokens.length > 0) throw badQuery('A parenthesis is closed that was not opened.');
  return parsed;
}
