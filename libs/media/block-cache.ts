import { buffer } from 'node:stream/consumers';
import type { Source } from '../model/bytes/ports.ts';

const BLOCK_BYTES = 1 << 20;
const BLOCKS = 8;

/** ZIPs and discs are read in many small ranges, each of which would be a request to an object store. */
export class BlockCache {
  /** The most recently used is last. */
  #blocks: { source: Source; start: number; bytes: Buffer }[] = [];

  cached(source: Source): Source {
    return { name: source.name, size: source.size, read: (start, end) => this.#read(source, start, end) };
  }

  async *#read(source: Source, start: number, end: number): AsyncGenerator<Uint8Array> {
    for (let at = start; at < Math.min(end, source.size); at += BLOCK_BYTES - (at % BLOCK_BYTES)) {
      const first = at - (at % BLOCK_BYTES);
      yield (await this.#block(source, first)).subarray(at - first, end - first);
    }
  }

  async #block(source: Source, start: number): Promise<Buffer> {
    const block = this.#blocks.find((held) => held.source === source && held.start === start) ?? {
      source,
      start,
      bytes: await buffer(source.read(start, Math.min(start + BLOCK_BYTES, source.size))),
    };
    this.#blocks = [...this.#blocks.filter((held) => held !== block).slice(1 - BLOCKS), block];
    return block.bytes;
  }
}
