// Streams through the current version of an index, and writes its next one.
import { createHash } from 'node:crypto';
import type { ResultFile } from '../../model/result/format.ts';
import type { Earlier, Storage, StorageReader } from '../storage.ts';

/** Reads a file from start to end, in pieces of known lengths. */
export class PieceReader {
  readonly #path: string;
  readonly #storage: StorageReader;
  #chunks?: AsyncIterator<Uint8Array>;
  #rest: Uint8Array = new Uint8Array();
  #offset = 0;

  constructor(storage: StorageReader, path: string) {
    this.#storage = storage;
    this.#path = path;
  }

  async take(length: number): Promise<Earlier> {
    const pieces: Uint8Array[] = [];
    for (let needed = length; needed > 0; ) {
      if (this.#rest.length === 0) {
        this.#chunks ??= this.#storage.read(this.#path)[Symbol.asyncIterator]();
        const next = await this.#chunks.next();
        if (next.done) throw new Error(`${this.#path} is shorter than its ranges`);
        this.#rest = next.value;
      }
      const piece = this.#rest.subarray(0, needed);
      pieces.push(piece);
      this.#rest = this.#rest.subarray(piece.length);
      needed -= piece.length;
    }
    const start = this.#offset;
    this.#offset += length;
    return { path: this.#path, start, data: pieces.length === 1 ? (pieces[0] as Uint8Array) : Buffer.concat(pieces) };
  }

  async close(): Promise<void> {
    await this.#chunks?.return?.();
  }
}

/** Takes the checksum of what it writes. */
export class IndexWriter {
  readonly #path: string;
  readonly #storage: Storage;
  readonly #hash = createHash('sha256');
  #bytes = 0;

  constructor(storage: Storage, path: string) {
    this.#storage = storage;
    this.#path = path;
  }

  async write(data: Uint8Array, earlier?: Earlier): Promise<void> {
    this.#hash.update(data);
    this.#bytes += data.length;
    await this.#storage.append(this.#path, data, earlier);
  }

  async finish(): Promise<ResultFile> {
    if (this.#bytes === 0) await this.write(new Uint8Array());
    return { path: this.#path, bytes: this.#bytes, sha256: this.#hash.digest('hex') };
  }
}
