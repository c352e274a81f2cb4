import { crc32 } from 'node:zlib';
import { directoryOf, headerOf, lengthOf, placed, type Summed } from '../../codecs/zip/layout.ts';
import { ending } from '../../codecs/zip/records.ts';
import { inMemory, joined } from '../../media/ranges.ts';
import { type Chunks, tapped } from '../../model/bytes/chunks.ts';
import type { Sink } from '../../model/bytes/ports.ts';
import { fromCopy, Spool } from '../../model/bytes/spool.ts';
import { JOB } from '../layout.ts';
import { encodeRecord, type JobRecord } from '../records.ts';
import type { Content, Store } from '../store/store.ts';
import { contentsKey, contentsOf, listingKey, packKey } from './contents.ts';

/**
 * A pack up to this size is built in memory and stored with one request. A larger one goes through a temporary file.
 */
const IN_MEMORY_BYTES = 16 * 2 ** 20;

/** Where one step of a job writes its share of the result: an object for each file, or one ZIP for them all. */
export class StepOutput implements Sink {
  readonly #job: JobRecord;
  readonly #step: string;
  readonly #staging: Sink;
  readonly #files: Summed[] = [];
  readonly #pack: Pack | null;

  /** `staging` is given keys of the store, not paths in the result. */
  constructor(job: JobRecord, step: string, staging: Sink) {
    this.#job = job;
    this.#step = step;
    this.#staging = staging;
    this.#pack = job.packed ? new Pack(new Date(job.createdAt)) : null;
  }

  /** Files are listed in the order of these calls, so a step that runs twice writes the same bytes. */
  write(path: string, content: Content): Promise<void> {
    const file = { path, size: 0, crc: 0 };
    this.#files.push(file);
    const data = content instanceof Uint8Array ? sum(file, content) : summing(file, content);
    return this.#pack?.add(file, data) ?? this.#staging.write(JOB.result(this.#job.id) + path, data);
  }

  /** Stores the step's listing, and after assembly the table of contents. Only the planning step passes `parts`. */
  async finish(store: Store, parts?: number): Promise<void> {
    const { id } = this.#job;
    const listing = { files: this.#files, parts };
    if (this.#pack && this.#files.length > 0) {
      await this.#staging.write(packKey(id, this.#step), await this.#pack.finish(this.#files));
    }
    await this.#staging.write(listingKey(id, this.#step), encodeRecord(listing));
    if (this.#step !== 'assemble') return;
    await this.#staging.write(contentsKey(id), encodeRecord(await contentsOf(store, this.#job, listing)));
  }

  async close(): Promise<void> {
    await this.#pack?.close();
  }
}

export function sum(file: Summed, bytes: Uint8Array): Uint8Array {
  file.size += bytes.length;
  // crc32 resets its value for an array that has no underlying buffer, as an empty one may not.
  if (bytes.length > 0) file.crc = crc32(bytes, file.crc);
  return bytes;
}

export const summing = (file: Summed, chunks: Chunks): AsyncIterable<Uint8Array> =>
  tapped(chunks, (chunk) => sum(file, chunk));

/**
 * An uncompressed ZIP. Any range of a file is then a range of the pack, and all workers produce the same bytes, which
 * different builds of zlib would not.
 */
class Pack {
  readonly #modified: Date;
  readonly #gathered: Buffer[] = [];
  #gatheredBytes = 0;
  #spool?: Spool;
  #last: Promise<void> = Promise.resolve();

  constructor(modified: Date) {
    this.#modified = modified;
  }

  /** Reading `content` fills in the size and CRC of `file`. */
  add(file: Summed, content: Content): Promise<void> {
    this.#last = this.#last.then(async () => {
      if (content instanceof Uint8Array) return this.#append(headerOf(file, this.#modified), content);
      // The header needs the size and CRC, so a stream is copied to a temporary file first.
      const entry = fromCopy(content, (copy) => joined([inMemory(headerOf(file, this.#modified)), copy]).read());
      for await (const chunk of entry) await this.#append(chunk);
    });
    return this.#last;
  }

  async finish(added: Summed[]): Promise<Content> {
    await this.#last;
    const files = placed(added);
    const directory = directoryOf(files, this.#modified);
    const start = lengthOf(files);
    this.#gathered.push(directory, ending(files.length, start, start + directory.length));
    if (!this.#spool) return Buffer.concat(this.#gathered.splice(0));
    const spool = await this.#spill();
    return spool.read(0, spool.size);
  }

  async close(): Promise<void> {
    await this.#last.catch(() => {});
    await this.#spool?.close();
  }

  async #append(...pieces: Uint8Array[]): Promise<void> {
    const copy = Buffer.concat(pieces);
    this.#gathered.push(copy);
    this.#gatheredBytes += copy.length;
    if (this.#gatheredBytes >= IN_MEMORY_BYTES) await this.#spill();
  }

  async #spill(): Promise<Spool> {
    this.#gatheredBytes = 0;
    this.#spool ??= await Spool.create();
    await this.#spool.append(Buffer.concat(this.#gathered.splice(0)));
    return this.#spool;
  }
}
