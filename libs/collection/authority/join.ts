import { type Entry, publicationKey } from '../../writers/st37/entry.ts';
import type { Merged } from '../../writers/st37/register/publication.ts';
import type { Register } from '../../writers/st37/register/register.ts';
import { type Pair, pairUp } from './compare.ts';
import { withLeastLack } from './lack.ts';

/** The entries under one office and number, whatever its spelling. */
interface Group {
  key: string;
  entries: Entry[];
}

/** Walks both sorted lists side by side. */
export async function* join(authority: Register, collection: Register): AsyncGenerator<Pair[]> {
  const left = new Cursor(authority);
  const right = new Cursor(collection);
  while (!left.ended || !right.ended) {
    await left.refill();
    await right.refill();
    const pairs: Pair[] = [];
    while ((left.current || left.ended) && (right.current || right.ended)) {
      const [a, b] = [left.current?.key, right.current?.key];
      const key = a === undefined || (b !== undefined && b < a) ? b : a;
      if (key === undefined) break;
      for (const pair of pairUp(left.take(key), right.take(key))) pairs.push(pair);
    }
    yield pairs;
  }
}

class Cursor {
  ended = false;
  readonly #batches: AsyncIterator<Merged[]>;
  #groups: Group[] = [];
  #at = 0;
  /** The last group read, which the next batch may add to. */
  #open?: Group;

  constructor(register: Register) {
    this.#batches = register.merged();
  }

  get current(): Group | undefined {
    return this.#groups[this.#at];
  }

  take(key: string): Entry[] {
    const group = this.current;
    if (group?.key !== key) return [];
    this.#at++;
    return group.entries;
  }

  async refill(): Promise<void> {
    if (this.current || this.ended) return;
    this.#groups = [];
    this.#at = 0;
    const next = await this.#batches.next();
    if (next.done) {
      if (this.#open) this.#groups.push(this.#open);
      else this.ended = true;
      this.#open = undefined;
      return;
    }
    for (const merged of next.value) {
      const entry = withLeastLack(merged);
      const key = publicationKey(entry);
      if (this.#open?.key === key) {
        this.#open.entries.push(entry);
      } else {
        if (this.#open) this.#groups.push(this.#open);
        this.#open = { key, entries: [entry] };
      }
    }
  }
}
