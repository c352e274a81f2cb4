// The records of a ZIP (PKWARE's APPNOTE 6.3), with ZIP64 where it is needed.

export interface Form {
  path: string;
  /** Its sums follow its data. */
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
  const extra = wide ? zip64Extra(sums.size, sums.packed, ...(offset === undefined ? [] : [offset])) : Buffer.alloc(0);
  const narrow = (value: number): Field => [4, wide ? MAX_32 : value];
  const how = pack(
    [2, wide ? ZIP64_VERSION : 20],
    [2, UTF8_NAME | (streamed ? HAS_DESCRIPTOR : 0)],
    [2, deflated ? DEFLATED : 0],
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
