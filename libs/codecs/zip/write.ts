// A ZIP as a stream (PKWARE's APPNOTE 6.3), with ZIP64 where it is needed. yazl would do, but its time grows with the
// square of the number of entries, and a result can have millions.
import { pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { crc32, createDeflateRaw, deflateRaw } from 'node:zlib';

export interface ZipEntry {
  path: string;
  /** A stream's size is not known until it ends, so it is always deflated, and sized for ZIP64. */
  content: Uint8Array | AsyncIterable<Uint8Array>;
  compress: boolean;
}

interface Sums {
  crc: number;
  packed: number;
  size: number;
}

type Field = [bytes: 2 | 4 | 8, value: number];

const MAX_16 = 0xffff;
const MAX_32 = 0xffff_ffff;
const ZIP64_VERSION = 45;
const MADE_ON_UNIX = 0x300;
const FILE_MODE = 0o100644 * 0x10000;
const HAS_DESCRIPTOR = 8;
const UTF8_NAME = 0x800;
const DEFLATED = 8;
const FAST = { level: 1 };
const RECORDS_PER_CHUNK = 1000;

function pack(...fields: Field[]): Buffer {
  const packed = Buffer.allocUnsafe(fields.reduce((sum, [bytes]) => sum + bytes, 0));
  let at = 0;
  for (const [bytes, value] of fields) {
    at = bytes === 8 ? packed.writeBigUInt64LE(BigInt(value), at) : packed.writeUIntLE(value, at, bytes);
  }
  return packed;
}

const zip64Extra = (...values: number[]): Buffer =>
  pack([2, 1], [2, 8 * values.length], ...values.map((value): Field => [8, value]));

function dosTime(at: Date): number {
  const day = ((at.getUTCFullYear() - 1980) << 9) | ((at.getUTCMonth() + 1) << 5) | at.getUTCDate();
  return day * 0x10000 + ((at.getUTCHours() << 11) | (at.getUTCMinutes() << 5) | (at.getUTCSeconds() >> 1));
}

/** A local header (4.3.7), or with an `offset` a central one (4.3.12). */
function header({ path, content, compress }: ZipEntry, time: number, sums: Sums, offset?: number): Buffer {
  const streamed = !(content instanceof Uint8Array);
  const wide = streamed || (offset ?? 0) >= MAX_32;
  const extra = wide ? zip64Extra(sums.size, sums.packed, ...(offset === undefined ? [] : [offset])) : Buffer.alloc(0);
  const narrow = (value: number): Field => [4, wide ? MAX_32 : value];
  const how = pack(
    [2, wide ? ZIP64_VERSION : 20],
    [2, UTF8_NAME | (streamed ? HAS_DESCRIPTOR : 0)],
    [2, streamed || compress ? DEFLATED : 0],
  );
  const name = Buffer.from(path);
  const what = pack(
    [4, time],
    [4, sums.crc],
    narrow(sums.packed),
    narrow(sums.size),
    [2, name.length],
    [2, extra.length],
  );
  if (offset === undefined) return Buffer.concat([pack([4, 0x04034b50]), how, what, name, extra]);
  const where = pack([2, 0], [2, 0], [2, 0], [4, FILE_MODE], narrow(offset));
  return Buffer.concat([pack([4, 0x02014b50], [2, MADE_ON_UNIX | ZIP64_VERSION]), how, what, where, name, extra]);
}

/** The records of 4.3.14 to 4.3.16. */
function ending(count: number, start: number, end: number): Buffer {
  const size = end - start;
  const entries: Field = [2, Math.min(count, MAX_16)];
  const plain = pack(
    [4, 0x06054b50],
    [4, 0],
    entries,
    entries,
    [4, Math.min(size, MAX_32)],
    [4, Math.min(start, MAX_32)],
    [2, 0],
  );
  if (count < MAX_16 && end < MAX_32) return plain;
  return Buffer.concat([
    pack([4, 0x06064b50], [8, 44], [2, ZIP64_VERSION], [2, ZIP64_VERSION], [8, 0]),
    pack([8, count], [8, count], [8, size], [8, start]),
    pack([4, 0x07064b50], [4, 0], [8, end], [4, 1]),
    plain,
  ]);
}

/** One entry's header and data. Fills in `sums`. */
async function* stored(entry: ZipEntry, time: number, sums: Sums): AsyncIterable<Uint8Array> {
  const { content, compress } = entry;
  if (content instanceof Uint8Array) {
    const data = compress ? await promisify(deflateRaw)(content, FAST) : content;
    Object.assign(sums, { crc: crc32(content), packed: data.length, size: content.length });
    yield Buffer.concat([header(entry, time, sums), data]);
    return;
  }
  yield header(entry, time, sums);
  async function* summed(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
    for await (const chunk of chunks) {
      sums.crc = crc32(chunk, sums.crc);
      sums.size += chunk.length;
      yield chunk;
    }
  }
  const deflate = createDeflateRaw({ level: compress ? FAST.level : 0, chunkSize: 2 ** 18 });
  // An error destroys `deflate`, and so is thrown by the loop.
  for await (const chunk of pipeline(summed(content), deflate, () => {})) {
    sums.packed += chunk.length;
    yield chunk;
  }
  yield pack([4, 0x08074b50], [4, sums.crc], [8, sums.packed], [8, sums.size]);
}

/** Reads only as fast as it is read. All it keeps is the directory: about 100 bytes an entry. */
export async function* zip(entries: AsyncIterable<ZipEntry>, modified: Date): AsyncIterable<Uint8Array> {
  const time = dosTime(modified);
  const directory: Buffer[] = [];
  const records: Buffer[] = [];
  let count = 0;
  let offset = 0;
  for await (const entry of entries) {
    const start = offset;
    const sums = { crc: 0, packed: 0, size: 0 };
    for await (const chunk of stored(entry, time, sums)) {
      offset += chunk.length;
      yield chunk;
    }
    records.push(header(entry, time, sums, start));
    if (++count % RECORDS_PER_CHUNK === 0) directory.push(Buffer.concat(records.splice(0)));
  }
  directory.push(Buffer.concat(records));
  yield* directory;
  yield ending(count, offset, offset + directory.reduce((sum, chunk) => sum + chunk.length, 0));
}
