// The directory at a ZIP's end (APPNOTE 4.3). Its counts and offsets may have wrapped, or be shifted by what was put
// before the archive, so only the signatures found at them are believed.
import yauzl from 'yauzl';
import type { Origin } from '../../model/bytes/span.ts';
import { limitEntries } from '../members.ts';
import { bytesAt, type Range, type Seekable } from '../ranges.ts';
import { LOCAL_BYTES, localHeader, type ZipMember } from './entry.ts';

export interface Directory {
  entries: ZipMember[];
  /** The names of entries whose own header is not where the directory says. */
  lost: string[];
  /** Where the directory itself lies. */
  ranges: Range[];
  /** Not all of it could be read. */
  isDamaged: boolean;
}

const END = Buffer.from('PK\x05\x06', 'latin1');
const END_BYTES = 22;
const SIGNATURE = { entry: 0x02014b50, end64: 0x06064b50, locator: 0x07064b50 };
const END64_BYTES = 56;
const LOCATOR_BYTES = 20;
const ENTRY_BYTES = 46;
const MAX_ENTRY_BYTES = ENTRY_BYTES + 3 * 0xffff;
const IN_ZIP64 = 0xffff_ffff;
const STEP_BYTES = 1 << 20;

/**
 * The end-of-central-directory records: where the directory really lies, where they say it lies, and where they lie.
 */
interface End {
  directory: Range;
  stated: number;
  records: Range;
}

const u64 = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

async function endAt(source: Seekable, at: number, pieces: number[], origin: Origin): Promise<End | null> {
  const end = await bytesAt(source, at, at + END_BYTES);
  if (end.length < END_BYTES) return null;
  const before = await bytesAt(source, at - END64_BYTES - LOCATOR_BYTES, at);
  const is64 =
    before.length > 0 &&
    before.readUInt32LE() === SIGNATURE.end64 &&
    before.readUInt32LE(END64_BYTES) === SIGNATURE.locator;
  if (is64) limitEntries(u64(before, 32), origin);
  const [piece, size, offset] = is64
    ? [before.readUInt32LE(20), u64(before, 40), u64(before, 48)]
    : [end.readUInt16LE(6), end.readUInt32LE(12), end.readUInt32LE(16)];
  const records = { start: is64 ? at - before.length : at, end: at + END_BYTES + end.readUInt16LE(20) };
  const stated = (pieces[piece] ?? 0) + offset;
  for (const start of [records.start - size, stated]) {
    const first = await bytesAt(source, start, start + 4);
    const isThere = size === 0 || (first.length === 4 && first.readUInt32LE() === SIGNATURE.entry);
    if (isThere && start + size <= records.start) return { directory: { start, end: start + size }, stated, records };
  }
  return null;
}

/** The last sound end record, whatever follows it. */
async function findEnd(source: Seekable, within: Range, pieces: number[], origin: Origin): Promise<End | null> {
  for (let to = within.end, step = 1024; to > within.start; to -= step, step = Math.min(8 * step, STEP_BYTES)) {
    const from = Math.max(within.start, to - step);
    const bytes = await bytesAt(source, from, Math.min(to + END.length - 1, within.end));
    for (let at = bytes.lastIndexOf(END); at >= 0; at = at > 0 ? bytes.lastIndexOf(END, at - 1) : -1) {
      const end = await endAt(source, from + at, pieces, origin);
      if (end && end.directory.start >= within.start) return end;
    }
  }
  return null;
}

function extraFieldsIn(bytes: Buffer): yauzl.ExtraField[] {
  try {
    return yauzl.parseExtraFields(bytes);
  } catch {
    return [];
  }
}

/** Parses one entry of the directory. */
function parseEntry(
  record: Buffer,
  pieces: number[],
): Omit<ZipMember, keyof Range | 'whole'> & { at: number; packed: number } {
  const nameEnd = ENTRY_BYTES + record.readUInt16LE(28);
  const fields = extraFieldsIn(record.subarray(nameEnd, nameEnd + record.readUInt16LE(30)));
  const flags = record.readUInt16LE(8);
  // ZIP64's field holds those of these three that did not fit.
  const wide = fields.find(({ id }) => id === 1)?.data ?? Buffer.alloc(0);
  let used = 0;
  const [, packed = 0, offset = 0] = [24, 20, 42].map((at) => {
    const value = record.readUInt32LE(at);
    if (value !== IN_ZIP64 || used + 8 > wide.length) return value;
    used += 8;
    return u64(wide, used - 8);
  });
  return {
    name: yauzl.getFileNameLowLevel(flags, record.subarray(ENTRY_BYTES, nameEnd), fields, false),
    flags,
    method: record.readUInt16LE(10),
    crc: record.readUInt32LE(16),
    at: (pieces[record.readUInt16LE(34)] ?? 0) + offset,
    packed,
  };
}

/** Gives each entry, up to the first that is damaged. */
async function* entriesIn(source: Seekable, { start, end }: Range): AsyncGenerator<Buffer> {
  let bytes: Buffer = Buffer.alloc(0);
  for (let at = start; ; ) {
    if (bytes.length < Math.min(MAX_ENTRY_BYTES, end - at))
      bytes = await bytesAt(source, at, Math.min(at + STEP_BYTES, end));
    if (bytes.length < ENTRY_BYTES || bytes.readUInt32LE() !== SIGNATURE.entry) return;
    const length = ENTRY_BYTES + bytes.readUInt16LE(28) + bytes.readUInt16LE(30) + bytes.readUInt16LE(32);
    if (length > bytes.length) return;
    yield bytes.subarray(0, length);
    bytes = bytes.subarray(length);
    at += length;
  }
}

/** `pieces` are the starts of a split archive's files. */
export async function readDirectory(
  source: Seekable,
  within: Range,
  pieces: number[],
  origin: Origin,
): Promise<Directory | null> {
  const end = await findEnd(source, within, pieces, origin);
  if (!end) return null;
  const entries: ZipMember[] = [];
  const lost: string[] = [];
  const read = { start: end.directory.start, end: end.directory.start };
  const shifts = new Set([end.directory.start - end.stated, within.start]);
  for await (const record of entriesIn(source, end.directory)) {
    read.end += record.length;
    const { at, packed, ...listed } = parseEntry(record, pieces);
    let entry: ZipMember | undefined;
    for (const shift of shifts) {
      const local = localHeader(await bytesAt(source, at + shift, at + shift + LOCAL_BYTES), at + shift, packed);
      if (local?.method === listed.method) entry ??= { ...local, ...listed };
    }
    limitEntries(entries.length + lost.length + 1, origin);
    if (entry) entries.push(entry);
    else lost.push(listed.name);
  }
  return { entries, lost, ranges: [read, end.records], isDamaged: read.end < end.directory.end };
}
