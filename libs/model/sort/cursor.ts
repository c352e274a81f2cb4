/** Items that are sorted by `key`, to be taken one key at a time. */
export class Cursor<Item extends { key: string }> {
  readonly #batches: AsyncIterator<Item[]>;
  #batch: Item[] = [];
  #at = 0;

  constructor(batches: AsyncIterable<Item[]>) {
    this.#batches = batches[Symbol.asyncIterator]();
  }

  /** The next key, after `start` or `take`. */
  get key(): string | undefined {
    return this.#batch[this.#at]?.key;
  }

  async start(): Promise<this> {
    while (this.#at === this.#batch.length) {
      const next = await this.#batches.next();
      if (next.done) break;
      [this.#batch, this.#at] = [next.value, 0];
    }
    return this;
  }

  async take(key: string): Promise<Item[]> {
    const taken: Item[] = [];
    while (this.key === key) {
      taken.push(this.#batch[this.#at++] as Item);
      if (this.#at === this.#batch.length) await this.start();
    }
    return taken;
  }
}

/** The lower of two cursors' keys. */
export function lowest({ key: a }: { key?: string }, { key: b }: { key?: string }): string | undefined {
  return a === undefined || (b !== undefined && b < a) ? b : a;
}
