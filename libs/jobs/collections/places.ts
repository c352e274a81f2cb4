// Where the bytes of a collection's files are: a line for each, sorted by path. It stands beside the indexes, which
// are therefore the same as in a folder.
import { text } from 'node:stream/consumers';
import { LRUCache } from 'lru-cache';
import { Cursor, linesOf, lowest } from '../../collection/merge/lines.ts';
import type { Sink } from '../../model/bytes/ports.ts';
import { encodeRecord, readRecord } from '../records.ts';
import { notStored, type Store } from '../store/store.ts';

const LINES = 'places.tsv';
const BLOCKS = 'places.json';
/** Finding a path reads one block. */
const BLOCK_BYTES = 64 << 10;
const CACHED_BLOCKS = 32;

export interface Place {
  path: string;
  /** `jobs/<id>/<path in its result>` or `composed/<sha256>`. */
  at: string;
}

/** Each block's first path, and where it starts and ends. */
type Block = [first: string, start: number, end: number];

export const placeLine = ({ path, at }: Place): string => `${path}\t${at}`;
/** A change that takes a path away. */
export const removalLine = (path: string): string => `${path}\t`;

const pathIn = (line: string): string => line.slice(0, line.indexOf('\t'));

function placeIn(line: string): Place {
  const [path = '', at = ''] = line.split('\t');
  return { path, at };
}

export class Places {
  readonly #store: Store;
  readonly #prefix: string;
  #blocks?: Block[];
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

  async find(path: string): Promise<Place | null> {
    this.#blocks ??= (await readRecord<{ blocks: Block[] }>(this.#store, this.#prefix + BLOCKS))?.blocks;
    if (!this.#blocks) throw notStored();
    const block = lastNotAfter(this.#blocks, path);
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

export async function* placesIn(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Place> {
  for await (const lines of linesOf(bytes)) yield* lines.map(placeIn);
}

async function* keyed(batches: AsyncIterable<string[]>): AsyncGenerator<{ key: string; line: string }[]> {
  for await (const lines of batches) yield lines.map((line) => ({ key: pathIn(line), line }));
}

/** Writes those of the next state. `changes` are sorted lines. */
export async function writePlaces(before: Places | null, changes: AsyncIterable<string[]>, sink: Sink): Promise<void> {
  const blocks: Block[] = [];
  let [waiting, offset] = ['', 0];
  const endBlock = (): Buffer => {
    const bytes = Buffer.from(waiting);
    blocks.push([pathIn(waiting), offset, offset + bytes.length]);
    [waiting, offset] = ['', offset + bytes.length];
    return bytes;
  };
  async function* merged(): AsyncGenerator<Uint8Array> {
    const standing = await new Cursor(keyed(linesOf(before?.read() ?? []))).start();
    const changed = await new Cursor(keyed(changes)).start();
    for (let key = lowest(standing, changed); key !== undefined; key = lowest(standing, changed)) {
      const line = [...(await standing.take(key)), ...(await changed.take(key))].at(-1)?.line;
      if (line !== removalLine(key)) waiting += `${line}\n`;
      if (waiting.length >= BLOCK_BYTES) yield endBlock();
    }
    if (waiting) yield endBlock();
  }
  await sink.write(LINES, merged());
  await sink.write(BLOCKS, encodeRecord({ blocks }));
}
