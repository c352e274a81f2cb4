import { bytesAt, type Seekable } from './ranges.ts';

const BLOCK_BYTES = 1 << 20;
const BLOCKS = 8;

/** ZIPs and discs are read in many small ranges, each of which would be a request to an object store. */
export class BlockCache {
  /** The most recently used is last. */
  #blocks: { source: Seekable; start: number; bytes: Buffer }[] = [];

  cached(source: Seekable): Seekable {
    if (source.isCached) return source;
    return { isCached: true, size: source.size, read: (start, end) => this.#read(source, start, end) };
  }

  async *#read(source: Seekable, start: number, end: number): AsyncGenerator<Uint8Array> {
    for (let at = start; at < Math.min(end, source.size); at += BLOCK_BYTES - (at % BLOCK_BYTES)) {
      const first = at - (at % BLOCK_BYTES);
      yield (await this.#block(source, first)).subarray(at - first, end - first);
    }
  }

  async #block(source: Seekable, start: number): Promise<Buffer> {
    const block = this.#blocks.find((held) => held.source === source && held.start === start) ?? {
      source,
      start,
      bytes: await bytesAt(source, start, start + BLOCK_BYTES),
    };
    this.#blocks = [...this.#blocks.filter((held) => held !== block).slice(1 - BLOCKS), block];
    return block.bytes;
  }
}
