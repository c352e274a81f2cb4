// A ZIP as a stream. yazl would do, but its time grows with the square of the number of entries, and a result can have
// millions.

import { pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { crc32, createDeflateRaw, deflateRaw, deflateRawSync } from 'node:zlib';
import { tapped } from '../../model/bytes/chunks.ts';
import { copyTo } from '../../model/bytes/span.ts';
import { descriptor, dosTime, ending, type Form, header, type Sums } from './records.ts';

export interface ZipEntry {
  path: string;
  /** A stream's size is not known until it ends, so it is always deflated, and sized for ZIP64. */
  content: Uint8Array | AsyncIterable<Uint8Array>;
  compress: boolean;
}

/** Finished entries with their headers, as they will be stored in the ZIP. */
export interface Batch {
  bytes: Uint8Array;
  /** `start` is within `bytes`. */
  entries: (Form & Sums & { start: number })[];
}

const FAST = { level: 1 };
const RECORDS_PER_CHUNK = 1000;

function formOf({ path, content, compress }: ZipEntry): Form {
  const streamed = !(content instanceof Uint8Array);
  return { path, streamed, deflated: streamed || compress };
}

/** One entry's header and data. Fills in `sums`. */
async function* stored(entry: ZipEntry, time: number, sums: Sums): AsyncIterable<Uint8Array> {
  const { content, compress } = entry;
  if (content instanceof Uint8Array) {
    const data = compress ? await promisify(deflateRaw)(content, FAST) : content;
    Object.assign(sums, { crc: crc32(content), packed: data.length, size: content.length });
    yield Buffer.concat([header(formOf(entry), time, sums), data]);
    return;
  }
  yield header(formOf(entry), time, sums);
  const summed = tapped(content, (chunk, size) => Object.assign(sums, { crc: crc32(chunk, sums.crc), size }));
  const deflate = createDeflateRaw({ level: compress ? FAST.level : 0, chunkSize: 2 ** 18 });
  // An error destroys `deflate`, and so is thrown where that is read.
  const deflated = pipeline(summed, deflate, () => {});
  yield* tapped(deflated, (_, packed) => Object.assign(sums, { packed }));
  yield descriptor(sums);
}

/**
 * Packs small entries synchronously, for a conversion thread. In a stream, each would wait for a turn of the event
 * loop.
 */
export class BatchWriter {
  readonly #time: number;
  readonly #entries: Batch['entries'] = [];
  readonly #pieces: Uint8Array[] = [];
  #size = 0;

  constructor(modified: Date) {
    this.#time = dosTime(modified);
  }

  add(path: string, content: Uint8Array, deflated: boolean): void {
    // A chunk this small comes from Node's pool.
    const data = deflated ? deflateRawSync(content, { level: FAST.level, chunkSize: 4000 }) : content;
    const [crc, packed, size] = [crc32(content), data.length, content.length];
    const entry = { path, streamed: false, deflated, crc, packed, size, start: this.#size };
    const head = header(entry, this.#time, entry);
    this.#entries.push(entry);
    this.#pieces.push(head, data);
    this.#size += head.length + packed;
  }

  finish(): Batch {
    const bytes = Buffer.allocUnsafeSlow(this.#size);
    let at = 0;
    for (const piece of this.#pieces) at = copyTo(bytes, at, piece);
    return { bytes, entries: this.#entries };
  }
}

/**
 * Reads its entries only as fast as its output is read. It keeps only the directory in memory: about 100 bytes an
 * entry.
 */
export async function* zip(entries: AsyncIterable<ZipEntry | Batch>, modified: Date): AsyncIterable<Uint8Array> {
  const time = dosTime(modified);
  const directory: Buffer[] = [];
  const records: Buffer[] = [];
  let count = 0;
  let offset = 0;
  const list = (form: Form, sums: Sums, start: number): void => {
    records.push(header(form, time, sums, start));
    if (++count % RECORDS_PER_CHUNK === 0) directory.push(Buffer.concat(records.splice(0)));
  };
  for await (const entry of entries) {
    const start = offset;
    if ('entries' in entry) {
      for (const one of entry.entries) list(one, one, start + one.start);
      offset += entry.bytes.length;
      yield entry.bytes;
      continue;
    }
    const sums = { crc: 0, packed: 0, size: 0 };
    for await (const chunk of stored(entry, time, sums)) {
      offset += chunk.length;
      yield chunk;
    }
    list(formOf(entry), sums, start);
  }
  directory.push(Buffer.concat(records));
  yield* directory;
  yield ending(count, offset, offset + directory.reduce((sum, chunk) => sum + chunk.length, 0));
}
