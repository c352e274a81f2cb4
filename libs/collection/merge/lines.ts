// Reads and writes the indexes a line at a time, so that memory does not grow with them.
import { createHash } from 'node:crypto';
import { StringDecoder } from 'node:string_decoder';
import type { ResultFile } from '../../model/result/format.ts';

const BATCH_CHARACTERS = 64 << 10;

export async function* linesOf(bytes: AsyncIterable<Uint8Array> | Uint8Array[]): AsyncGenerator<string[]> {
  const decoder = new StringDecoder();
  let rest = '';
  for await (const chunk of bytes) {
    const lines = (rest + decoder.write(chunk)).split('\n');
    rest = lines.pop() ?? '';
    yield lines;
  }
  if (rest) yield [rest];
}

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

export type Append = (path: string, data: Uint8Array) => Promise<void>;

/** Writes a file in large pieces, and takes its checksum on the way. */
export class IndexWriter {
  readonly #path: string;
  readonly #append: Append;
  readonly #hash = createHash('sha256');
  #bytes = 0;
  #waiting = '';

  constructor(path: string, append: Append) {
    this.#path = path;
    this.#append = append;
  }

  add(line: string): void {
    this.#waiting += `${line}\n`;
  }

  get isFull(): boolean {
    return this.#waiting.length >= BATCH_CHARACTERS;
  }

  async write(data: Uint8Array = Buffer.from(this.#waiting)): Promise<void> {
    this.#waiting = '';
    this.#hash.update(data);
    this.#bytes += data.length;
    await this.#append(this.#path, data);
  }

  async finish(): Promise<ResultFile> {
    await this.write();
    return { path: this.#path, bytes: this.#bytes, sha256: this.#hash.digest('hex') };
  }
}
