// Where the bytes of a collection's files are: a line for each, sorted by path. It stands beside the indexes, which
// are therefore the same as in a folder.

import { text } from 'node:stream/consumers';
import { LRUCache } from 'lru-cache';
import type { Summed } from '../../codecs/zip/layout.ts';
import { linesOf } from '../../model/bytes/chunks.ts';
import type { Sink } from '../../model/bytes/ports.ts';
import { Cursor, lowest } from '../../model/sort/cursor.ts';
import { encodeRecord, readRecord } from '../records.ts';
import { type Extent, extentOf } from '../result/archive.ts';
import { notStored, type Store } from '../store/store.ts';

const LINES = 'places.tsv';
const BLOCKS = 'places.json';
/** Finding a path reads one block. */
const BLOCK_BYTES = 64 << 10;
const CACHED_BLOCKS = 32;

export interface Place extends Summed {
  /** `jobs/<id>/<path in its result>` or `composed/<sha256>`. */
  at: string;
}

/** Each block's first path, where it starts and ends, and what its files take up in the archive. */
export type Block = [first: string, start: number, end: number, extent: Extent];

interface Blocks {
  /** The state's own files, which come first in the archive. */
  own: Summed[];
  blocks: Block[];
}

/** All of a line but its path. It is what merging knows as a file's `at`. */
export const whereabouts = (at: string, { size, crc }: Omit<Summed, 'path'>): string => `${at}\t${size}\t${crc}`;
/** With no whereabouts, it is a change that takes the path away. */
export const placeLine = (path: string, where = ''): string => `${path}\t${where}`;

const pathIn = (line: string): string => line.slice(0, line.indexOf('\t'));

export function placeIn(line: string): Place {
  const [path = '', at = '', size, crc] = line.split('\t');
  return { path, at, size: Number(size), crc: Number(crc) };
}

export const placesIn = (block: string): Place[] => block.split('\n').slice(0, -1).map(placeIn);

export class Places {
  readonly #store: Store;
  readonly #prefix: string;
  #blocks?: Blocks | null;
  readonly #texts = new LRUCache<Block, string>({
    max: CACHED_BLOCKS,
    ignoreFetchAbort: true,
    fetchMethod: async ([, start, end]) => `\n${await text(this.#store.read(this.#prefix + LINES, start, end))}`,
  });

  /** `prefix` is that of a state. */
  constructor(store: Store, prefix: string) {
    this.#store = store;
    this.#prefix = prefix;
  }

  read(): AsyncIterable<Uint8Array> {
    return this.#store.read(this.#prefix + LINES);
  }

  async blocks(): Promise<Blocks> {
    this.#blocks ??= await readRecord<Blocks>(this.#store, this.#prefix + BLOCKS);
    if (!this.#blocks) throw notStored();
    return this.#blocks;
  }

  async find(path: string): Promise<Place | null> {
    const block = lastNotAfter((await this.blocks()).blocks, path);
    const lines = (block && (await this.#texts.fetch(block))) ?? '';
    const start = lines.indexOf(`\n${path}\t`) + 1;
    const place = start > 0 ? placeIn(lines.slice(start, lines.indexOf('\n', start))) : null;
    return place?.path === path ? place : null;
  }
}

function lastNotAfter(blocks: Block[], path: string): Block | undefined {
  let [low, high] = [0, blocks.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((blocks[middle] as Block)[0] <= path) low = middle + 1;
    else high = middle;
  }
  return blocks[low - 1];
}

async function* keyed(batches: AsyncIterable<string[]>): AsyncGenerator<{ key: string; line: string }[]> {
  for await (const lines of batches) yield lines.map((line) => ({ key: pathIn(line), line }));
}

/** Writes those of the next state. `changes` are sorted lines. */
export async function writePlaces(
  before: Places | null,
  changes: AsyncIterable<string[]>,
  own: Summed[],
  sink: Sink,
): Promise<void> {
  const blocks: Block[] = [];
  let [waiting, offset, inArchive] = ['', 0, extentOf(own, 0).bytes];
  const endBlock = (): Buffer => {
    const [bytes, extent] = [Buffer.from(waiting), extentOf(placesIn(waiting), inArchive)];
    blocks.push([pathIn(waiting), offset, offset + bytes.length, extent]);
    [waiting, offset, inArchive] = ['', offset + bytes.length, inArchive + extent.bytes];
    return bytes;
  };
  async function* merged(): AsyncGenerator<Uint8Array> {
    const standing = await new Cursor(keyed(linesOf(before?.read() ?? []))).start();
    const changed = await new Cursor(keyed(changes)).start();
    for (let key = lowest(standing, changed); key !== undefined; key = lowest(standing, changed)) {
      const line = [...(await standing.take(key)), ...(await changed.take(key))].at(-1)?.line;
      if (line !== placeLine(key)) waiting += `${line}\n`;
      if (waiting.length >= BLOCK_BYTES) yield endBlock();
    }
    if (waiting) yield endBlock();
  }
  await sink.write(LINES, merged());
  await sink.write(BLOCKS, encodeRecord({ own, blocks }));
}
