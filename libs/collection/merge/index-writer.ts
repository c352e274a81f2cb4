// Writes an index a line at a time, so that memory does not grow with it.
import { createHash } from 'node:crypto';
import type { ResultFile } from '../../model/result/format.ts';

const BATCH_CHARACTERS = 64 << 10;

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
