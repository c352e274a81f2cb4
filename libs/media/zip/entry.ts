// The header that a ZIP has before each file (APPNOTE 4.3.7), by which files are found where no directory lists them.
import { bytesAt, type Range, type Seekable, search } from '../ranges.ts';

/** A file in a ZIP. Its range is that of its packed bytes. */
export interface ZipMember extends Range {
  name: string;
  flags: number;
  method: number;
  /** Null if it was lost. */
  crc: number | null;
  /** The range including its header. */
  whole: Range;
}

export const LOCAL_BYTES = 30;
/** `descriptor`: the checksum and sizes follow the data. */
export const FLAG = { encrypted: 1, descriptor: 8 };
/** A descriptor may lack its signature, and has long sizes in ZIP64. */
export const DESCRIPTOR_BYTES = [12, 16, 20, 24];

const LOCAL = Buffer.from('PK\x03\x04', 'latin1');
const LISTED = Buffer.from('PK\x01\x02', 'latin1');
const DESCRIPTOR = Buffer.from('PK\x07\x08', 'latin1');
const MAX_NAME = 1024;
const MAX_VERSION = 63;
const MAX_METHOD = 99;

/**
 * Parses the local header that `bytes` start with, and that lies at offset `at`. The name may be cut off with `bytes`.
 */
export function localHeader(bytes: Buffer, at: number, packed?: number): ZipMember | null {
  if (bytes.length < LOCAL_BYTES || bytes.compare(LOCAL, 0, 4, 0, 4) !== 0) return null;
  const nameEnd = LOCAL_BYTES + bytes.readUInt16LE(26);
  const start = at + nameEnd + bytes.readUInt16LE(28);
  const end = start + (packed ?? bytes.readUInt32LE(18));
  const [flags, method, crc] = [bytes.readUInt16LE(6), bytes.readUInt16LE(8), bytes.readUInt32LE(14)];
  return {
    name: bytes.toString('utf8', LOCAL_BYTES, nameEnd),
    flags,
    method,
    crc,
    start,
    end,
    whole: { start: at, end },
  };
}

/**
 * The first plausible local header. The signature alone is not enough, since a self-extracting program contains it too.
 */
export function findLocalHeader(bytes: Buffer): number {
  for (let at = bytes.indexOf(LOCAL); at >= 0; at = bytes.indexOf(LOCAL, at + 1)) {
    const entry = localHeader(bytes.subarray(at, at + LOCAL_BYTES + MAX_NAME), at);
    if (!entry || bytes.readUInt8(at + 4) > MAX_VERSION || entry.method > MAX_METHOD) continue;
    if (bytes.readUInt16LE(at + 26) <= MAX_NAME && /^\P{Cc}+$/u.test(entry.name)) return at;
  }
  return -1;
}

const nextHeader = (source: Seekable, range: Range): Promise<number> =>
  search(source, range, LOCAL_BYTES + MAX_NAME, findLocalHeader);

/** An entry that does not state its size ends at the next header or the directory, less its descriptor. */
async function measured(source: Seekable, entry: ZipMember, limit: number): Promise<ZipMember> {
  const next = await nextHeader(source, { start: entry.start, end: limit });
  const end = await search(source, { start: entry.start, end: next }, LISTED.length, (bytes) => bytes.indexOf(LISTED));
  const tail = await bytesAt(source, Math.max(entry.start, end - 24), end);
  const at = tail.indexOf(DESCRIPTOR);
  if (at < 0 || tail.length - at < 16) return { ...entry, crc: null, end: next, whole: { ...entry.whole, end: next } };
  return { ...entry, crc: tail.readUInt32LE(at + 4), end: end - tail.length + at, whole: { ...entry.whole, end } };
}

/** The entries in a range, by their own headers. One that is cut off reaches past the range. */
export async function* salvaged(source: Seekable, { start, end }: Range): AsyncGenerator<ZipMember> {
  for (let at = await nextHeader(source, { start, end }); at < end; ) {
    const stated = localHeader(await bytesAt(source, at, at + LOCAL_BYTES + MAX_NAME), at) as ZipMember;
    const size = stated.end - stated.start;
    const isUnsized = size === 0xffff_ffff || (size === 0 && (stated.flags & FLAG.descriptor) !== 0);
    const entry = isUnsized ? await measured(source, stated, end) : stated;
    yield entry;
    at = await nextHeader(source, { start: Math.max(entry.whole.end, at + LOCAL_BYTES), end });
  }
}

/** Whether a file is a DOS, Windows or Unix program, or a script. */
export const isProgram = (head: Buffer): boolean => /^(MZ|\x7fELF|#!)/.test(head.toString('latin1', 0, 4));
