import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Chunks } from './chunks.ts';
import type { Source } from './ports.ts';
import { readRange } from './read-range.ts';

/** A temporary file. It has no name from the start, so not even a crash leaves it behind. */
export class Spool implements Source {
  readonly name = 'spool';
  size = 0;
  readonly #file: FileHandle;

  private constructor(file: FileHandle) {
    this.#file = file;
  }

  static async create(): Promise<Spool> {
    const path = join(tmpdir(), `unreel-${randomUUID()}`);
    const file = await open(path, 'wx+', 0o600);
    await unlink(path);
    return new Spool(file);
  }

  async append(bytes: Uint8Array): Promise<void> {
    await this.#file.appendFile(bytes);
    this.size += bytes.length;
  }

  read(start: number, end: number): AsyncIterable<Uint8Array> {
    return readRange(this.#file, start, Math.min(end, this.size));
  }

  close(): Promise<void> {
    return this.#file.close();
  }
}

/** Copies a stream to a temporary file, and gives what `read` yields from that copy. */
export async function* fromCopy<Item>(
  chunks: Chunks,
  read: (copy: Spool) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const copy = await Spool.create();
  try {
    for await (const chunk of chunks) await copy.append(chunk);
    yield* read(copy);
  } finally {
    await copy.close();
  }
}
