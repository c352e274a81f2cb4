import type { Extent, Spill } from './spill.ts';

const RUN_CHARACTERS = 6_000_000;
const RUNS_AT_ONCE = 256;
const BLOCK_LINES = 256;

/** Sorts any number of lines in bounded memory: sorted runs go to the spill and are merged as they are read. */
export class Sorter {
  readonly #spill: Spill;
  readonly #runCharacters: number;
  readonly #runs: Extent[][] = [];
  #lines: string[] = [];
  #characters = 0;

  constructor(spill: Spill, runCharacters = RUN_CHARACTERS) {
    this.#spill = spill;
    this.#runCharacters = runCharacters;
  }

  async add(lines: string[]): Promise<void> {
    for (const line of lines) {
      this.#lines.push(line);
      this.#characters += line.length;
      if (this.#characters >= this.#runCharacters) this.#runs.push(await this.#store(this.#takeRun()));
    }
  }

  /** Everything added, in batches. It can be read once. */
  async *sorted(): AsyncGenerator<string[]> {
    const runs = this.#runs;
    if (runs.length === 0) return yield* inBlocks(this.#takeRun());
    if (this.#lines.length > 0) runs.push(await this.#store(this.#takeRun()));
    while (runs.length > RUNS_AT_ONCE) {
      const longer: Extent[] = [];
      for await (const lines of this.#merge(runs.splice(0, RUNS_AT_ONCE))) {
        longer.push(...(await this.#store(lines)));
      }
      runs.push(longer);
    }
    yield* this.#merge(runs);
  }

  #takeRun(): string[] {
    const run = this.#lines.sort();
    this.#lines = [];
    this.#characters = 0;
    return run;
  }

  async #store(lines: string[]): Promise<Extent[]> {
    const blocks = inBlocks(lines).map((block) => Buffer.from(block.join('\n')));
    let { start } = await this.#spill.put(blocks);
    return blocks.map(({ length }) => {
      start += length;
      return { start: start - length, length };
    });
  }

  /**
   * Each round yields the lines up to the lowest of the current blocks' last lines, since no unread line can be lower.
   */
  async *#merge(runs: Extent[][]): AsyncGenerator<string[]> {
    const readers = runs.map((blocks) => ({ blocks, next: 0, lines: [] as string[], at: 0 }));
    for (;;) {
      let limit: string | undefined;
      for (const reader of readers) {
        if (reader.at === reader.lines.length) {
          const block = reader.blocks[reader.next++];
          reader.lines = block ? (await this.#spill.text(block)).split('\n') : [];
          reader.at = 0;
        }
        const last = reader.lines.at(-1);
        if (last !== undefined && (limit === undefined || last < limit)) limit = last;
      }
      if (limit === undefined) return;
      const batch: string[] = [];
      for (const reader of readers) {
        const { lines } = reader;
        while (reader.at < lines.length && (lines[reader.at] as string) <= limit)
          batch.push(lines[reader.at++] as string);
      }
      yield* inBlocks(batch.sort());
    }
  }
}

function inBlocks(lines: string[]): string[][] {
  const blocks: string[][] = [];
  for (let at = 0; at < lines.length; at += BLOCK_LINES) blocks.push(lines.slice(at, at + BLOCK_LINES));
  return blocks;
}
