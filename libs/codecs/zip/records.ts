// The records of a ZIP (PKWARE's APPNOTE 6.3), with ZIP64 where it is needed.

export interface Form {
  path: string;
  /** The flag which says that an entry's CRC and sizes follow its data. */
  streamed: boolean;
  deflated: boolean;
}

export interface Sums {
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
const NO_EXTRA = Buffer.alloc(0);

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

export function dosTime(at: Date): number {
  const day = ((at.getUTCFullYear() - 1980) << 9) | ((at.getUTCMonth() + 1) << 5) | at.getUTCDate();
  return day * 0x10000 + ((at.getUTCHours() << 11) | (at.getUTCMinutes() << 5) | (at.getUTCSeconds() >> 1));
}

/** A local header (4.3.7), or with an `offset` a central one (4.3.12). */
export function header({ path, streamed, deflated }: Form, time: number, sums: Sums, offset?: number): Buffer {
  const wide = streamed || Math.max(sums.size, offset ?? 0) >= MAX_32;
  const isCentral = offset !== undefined;
  const extra = wide ? zip64Extra(sums.size, sums.packed, ...(isCentral ? [offset] : [])) : NO_EXTRA;
  const nameBytes = Buffer.byteLength(path);
  // Written in place, as a result has two of these for each of millions of files.
  const record = Buffer.allocUnsafe((isCentral ? 46 : 30) + nameBytes + extra.length).fill(0);
  let at = record.writeUInt32LE(isCentral ? 0x02014b50 : 0x04034b50);
  if (isCentral) at = record.writeUInt16LE(MADE_ON_UNIX | ZIP64_VERSION, at);
  at = record.writeUInt16LE(wide ? ZIP64_VERSION : 20, at);
  at = record.writeUInt16LE(UTF8_NAME | (streamed ? HAS_DESCRIPTOR : 0), at);
  at = record.writeUInt16LE(deflated ? DEFLATED : 0, at);
  at = record.writeUInt32LE(time, at);
  at = record.writeUInt32LE(sums.crc, at);
  at = record.writeUInt32LE(wide ? MAX_32 : sums.packed, at);
  at = record.writeUInt32LE(wide ? MAX_32 : sums.size, at);
  at = record.writeUInt16LE(nameBytes, at);
  at = record.writeUInt16LE(extra.length, at);
  if (isCentral) {
    // The comment's length, the disk and the internal attributes stay 0.
    at = record.writeUInt32LE(FILE_MODE, at + 6);
    at = record.writeUInt32LE(wide ? MAX_32 : offset, at);
  }
  record.set(extra, at + record.write(path, at));
  return record;
}

/** The records of 4.3.14 to 4.3.16. */
export function ending(count: number, start: number, end: number): Buffer {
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

/** The record of 4.3.9, which follows data that was streamed. */
export const descriptor = (sums: Sums): Buffer =>
  pack([4, 0x08074b50], [4, sums.crc], [8, sums.packed], [8, sums.size]);
