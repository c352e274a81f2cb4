// Where the bytes of a collection's files are: a line for each, sorted by path, in blocks. It is kept apart from the
// indexes, which are therefore the same as in a folder.
import { text } from 'node:stream/consumers';
import { LRUCache } from 'lru-cache';
import type { Summed } from '../../codecs/zip/layout.ts';
import { Cursor } from '../../model/sort/cursor.ts';
import type { StoredFile } from '../jobs.ts';
import { type Extent, extentOf } from '../result/archive.ts';

/** Finding a path reads one block. */
const BLOCK_BYTES = 64 << 10;
const CACHED_BLOCKS = 32;
/** From this offset on, a file has a longer entry in the directory of a ZIP. */
const ZIP64_OFFSET = 0xffff_ffff;

export interface Location extends Summed {
  /** `jobs/<id>/<path in its result>` or `composed/<name>`. */
  at: string;
}

/** `extent` is what its files take up in the archive. */
export type Block = [firstPath: string, length: number, extent: Extent];

/** All of a line but its path. It is what a merge knows as a file's `at`. */
export const addressOf = (at: string, { size, crc }: Omit<Summed, 'path'>): string => `${at}\t${size}\t${crc}`;
/** With no address, it is a change that takes the path away. */
export const locationLine = (path: string, address = ''): string => `${path}\t${address}`;

const pathIn = (line: string): string => line.slice(0, line.indexOf('\t'));
const linesIn = (block: string): string[] => block.split('\n').slice(0, -1);

export function locationIn(line: string): Location {
  const [path = '', at = '', size, crc] = line.split('\t');
  return { path, at, size: Number(size), crc: Number(crc) };
}

export const locationsIn = (block: string): Location[] => linesIn(block).map(locationIn);

export class Locations {
  readonly file: StoredFile;
  readonly blocks: Block[];
  /** Where each block starts in the file. */
  readonly starts: number[];
  readonly #texts = new LRUCache<number, string>({
    max: CACHED_BLOCKS,
    ignoreFetchAbort: true,
    fetchMethod: (index) => text(this.file.read(this.starts[index], this.starts[index + 1] ?? this.file.size)),
  });

  constructor(file: StoredFile, blocks: Block[]) {
    this.file = file;
    this.blocks = blocks;
    let end = 0;
    this.starts = blocks.map(([, length]) => {
      end += length;
      return end - length;
    });
  }

  async textOf(index: number): Promise<string> {
    return (await this.#texts.fetch(index)) ?? '';
  }

  async find(path: string): Promise<Location | null> {
    let [low, high] = [0, this.blocks.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.blocks[middle] as Block)[0] <= path) low = middle + 1;
      else high = middle;
    }
    const lines = low > 0 ? `\n${await this.textOf(low - 1)}` : '';
    const start = lines.indexOf(`\n${path}\t`) + 1;
    const found = start > 0 ? locationIn(lines.slice(start, lines.indexOf('\n', start))) : null;
    return found?.path === path ? found : null;
  }

  async *all(): AsyncGenerator<Location[]> {
    for (const index of this.blocks.keys()) yield locationsIn(await this.textOf(index));
  }
}

export interface LocationsOutput {
  /** `like` is the block of the current version that it replaces. */
  append(text: string, like?: { start: number; text: string }): Promise<void>;
  share(start: number, length: number): void;
}

export interface LocationChanges {
  /** Sorted lines. */
  lines: AsyncIterable<string[]>;
  /** Where the first of the files starts in the archive of the current version, and of the next. */
  offsets: { before: number; after: number };
  /** If it is given, every line is read and goes through it. */
  relocate?(location: Location): Promise<string>;
}

async function* keyed(batches: AsyncIterable<string[]>): AsyncGenerator<{ key: string; line: string }[]> {
  for await (const lines of batches) yield lines.map((line) => ({ key: pathIn(line), line }));
}

/** Writes those of the next version, and gives its blocks. A block without a change is not read. */
export async function writeLocations(
  current: Locations | null,
  changes: LocationChanges,
  out: LocationsOutput,
): Promise<Block[]> {
  const blocks: Block[] = [];
  const changed = await new Cursor(keyed(changes.lines)).start();
  let { before, after } = changes.offsets;
  let waiting = '';
  let like: Parameters<LocationsOutput['append']>[1];

  const endBlock = async (): Promise<void> => {
    if (!waiting) return;
    const extent = extentOf(locationsIn(waiting), after);
    blocks.push([pathIn(waiting), Buffer.byteLength(waiting), extent]);
    await out.append(waiting, like);
    [waiting, after] = ['', after + extent.bytes];
  };
  const add = async (line: string): Promise<void> => {
    const path = pathIn(line);
    if (line === locationLine(path)) return;
    waiting += `${changes.relocate ? locationLine(path, await changes.relocate(locationIn(line))) : line}\n`;
    if (waiting.length >= BLOCK_BYTES) await endBlock();
  };
  const isDue = (end: string | undefined): boolean =>
    changed.key !== undefined && (end === undefined || changed.key < end);
  const takeChange = async (path: string): Promise<string | undefined> => (await changed.take(path)).at(-1)?.line;
  const addChangesBefore = async (end: string | undefined): Promise<void> => {
    while (isDue(end)) await add((await takeChange(changed.key as string)) as string);
  };

  for (const [index, block] of current?.blocks.entries() ?? []) {
    const [, length, { bytes }] = block;
    const [start, next] = [current?.starts[index] as number, current?.blocks[index + 1]?.[0]];
    const keepsItsDirectory = Math.max(before, after) + bytes < ZIP64_OFFSET || Math.min(before, after) >= ZIP64_OFFSET;
    before += bytes;
    if (keepsItsDirectory && !changes.relocate && !isDue(next)) {
      out.share(start, length);
      blocks.push(block);
      after += bytes;
      continue;
    }
    like = { start, text: (await current?.textOf(index)) ?? '' };
    for (const line of linesIn(like.text)) {
      await addChangesBefore(pathIn(line));
      await add((await takeChange(pathIn(line))) ?? line);
    }
    await addChangesBefore(next);
    await endBlock();
  }
  await addChangesBefore(undefined);
  await endBlock();
  return blocks;
}
