// Answers a query. As much of it as can be goes to FTS5 as one expression, which skips over what a rare word rules out.
// The rest is combined line by line.
import type { Column } from '../columns.ts';
import type { Query, Term } from '../term.ts';
import { type Expression, expressionsOf, MAX_WEIGHT, otherCodesOf, tokensFor } from './expressions.ts';
import type { WordIndex } from './word-index.ts';

/** A 1 for each line that matches. */
type Hits = Uint8Array;
/** Null where nothing matches. */
type Found = Expression | Hits | null;

export interface Indexes {
  entries: WordIndex;
  abstracts?: WordIndex;
}

function combined(a: Expression, operator: 'AND' | 'OR' | 'NOT', b: Expression): Expression | null {
  const weight = a.weight + b.weight + 1;
  if (a.index !== b.index || weight > MAX_WEIGHT) return null;
  return { index: a.index, text: `(${a.text}) ${operator} (${b.text})`, weight };
}

const isExpression = (found: Found): found is Expression => found !== null && 'text' in found;

export class Matcher {
  readonly #indexes: Indexes;
  readonly #pause: () => unknown;

  /** `pause` is awaited between steps, and may throw to end the search. */
  constructor(indexes: Indexes, pause: () => unknown) {
    this.#indexes = indexes;
    this.#pause = pause;
  }

  async hits(query: Query): Promise<Hits> {
    return this.#hitsOf(await this.#find(query));
  }

  async #find(query: Query): Promise<Found> {
    await this.#pause();
    if ('not' in query) return (await this.hits(query.not)).map((hit) => hit ^ 1);
    if ('and' in query) return this.#all(query.and);
    return this.#any('or' in query ? this.#each(query.or) : await this.#term(query));
  }

  async *#each(parts: Query[]): AsyncGenerator<Found> {
    for (const part of parts) yield this.#find(part);
  }

  async #term(term: Term): Promise<Iterable<Found>> {
    const index = term.column === 'abstract' ? (this.#indexes.abstracts as WordIndex) : this.#indexes.entries;
    const others = otherCodesOf(index, term);
    if (others) return [this.#hitsOf(await this.#any(others)).map((hit) => hit ^ 1)];
    const expressions = expressionsOf(index, term);
    return expressions ?? [await this.#byPositions(index, term.column, 'phrase' in term ? term.phrase : [])];
  }

  async #any(parts: Iterable<Found> | AsyncIterable<Found>): Promise<Found> {
    let expression: Expression | null = null;
    let hits: Hits | undefined;
    for await (const part of parts) {
      const longer: Expression | null = isExpression(part)
        ? expression
          ? combined(expression, 'OR', part)
          : part
        : null;
      if (longer) expression = longer;
      else if (part) hits = this.#hitsOf(part, hits);
      await this.#pause();
    }
    return hits ? this.#hitsOf(expression, hits) : expression;
  }

  async #all(parts: Query[]): Promise<Found> {
    let expression: Expression | null = null;
    let hits: Hits | undefined;
    const keep = (found: Found, unwanted: number): void => {
      const more = this.#hitsOf(found);
      hits ??= new Uint8Array(more.length).fill(1);
      for (let line = 0; line < more.length; line++) if (more[line] === unwanted) hits[line] = 0;
    };
    // FTS5's NOT needs something before it.
    for (const part of parts.toSorted((a, b) => Number('not' in a) - Number('not' in b))) {
      const isNot = 'not' in part;
      const found = await this.#find(isNot ? part.not : part);
      if (!found && !isNot) return null;
      let longer: Expression | null = null;
      if (isExpression(found) && expression) longer = combined(expression, isNot ? 'NOT' : 'AND', found);
      else if (isExpression(found) && !isNot) longer = found;
      if (longer) expression = longer;
      else if (found || !expression) keep(found, Number(isNot));
      if (hits && !hits.includes(1)) return null;
    }
    if (hits && expression) keep(expression, 0);
    return hits ?? expression;
  }

  /** Adds to `hits`, if given. */
  #hitsOf(found: Found, hits: Hits = new Uint8Array(this.#indexes.entries.lines)): Hits {
    if (isExpression(found)) {
      const { lineOfRow } = found.index;
      found.index.eachRow(found.text, (row) => {
        const line = lineOfRow[row] as number;
        if (line >= 0) hits[line] = 1;
      });
    } else if (found) for (let line = 0; line < found.length; line++) if (found[line]) hits[line] = 1;
    return hits;
  }

  /** Follows a phrase word by word, with a bit for each token of the index at which it may start. */
  async #byPositions(index: WordIndex, column: Column, phrase: string[]): Promise<Hits> {
    let tokens = 0;
    const starts = index.tokenCounts().map((count) => {
      tokens += count;
      return tokens - count;
    });
    let possible = new Uint8Array(Math.ceil(tokens / 8)).fill(0xff);
    const hits = new Uint8Array(index.lines);
    for (const [before, word] of phrase.entries()) {
      const still = new Uint8Array(possible.length);
      hits.fill(0);
      const visit = (row: number, offset: number): void => {
        const [place, line] = [(starts[row] as number) + offset - before, index.lineOfRow[row] as number];
        const [byte, bit] = [Math.floor(place / 8), 1 << (place % 8)];
        if (offset < before || line < 0 || !((possible[byte] as number) & bit)) return;
        still[byte] = (still[byte] as number) | bit;
        hits[line] = 1;
      };
      for (const some of tokensFor(index, column, word)) {
        for (const token of some) index.eachPosition(token, visit);
        await this.#pause();
      }
      if (!hits.includes(1)) break;
      possible = still;
    }
    return hits;
  }
}
