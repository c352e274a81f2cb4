import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { SourceReader } from '../../codecs/zip/read.ts';
import type { Source } from '../../model/bytes/ports.ts';
import { type Origin, placeIn, type Span, spansOf } from '../../model/bytes/span.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { Ledger } from '../../model/ledger.ts';
import { LIMITS } from '../../model/limits.ts';
import { inflate } from '../inflate.ts';
import type { InputFile } from '../input-file.ts';

const STORED = 0;
const DEFLATED = 8;
const LOCAL_SIGNATURE = Buffer.from('PK\x03\x04', 'latin1');
const LOCAL_HEADER_BYTES = 30;

interface Member {
  name: string;
  method: number;
  encrypted: boolean;
  start: number;
  end: number;
  /** Null where the directory that states it is lost. */
  crc: number | null;
}

function limitEntries(count: number, origin: Origin): void {
  if (count <= LIMITS.entries) return;
  throw new UnreelError(
    'limit-exceeded',
    `${origin.input} holds more than ${LIMITS.entries} files. Convert it in parts.`,
  );
}

async function listed(reader: SourceReader, size: number, origin: Origin): Promise<Member[]> {
  // Names are never used as paths, so yauzl need not refuse the whole archive for an odd one.
  const zip = await yauzl.fromRandomAccessReaderPromise(reader, size, { decodeStrings: false, autoClose: false });
  limitEntries(zip.entryCount, origin);
  const members: Member[] = [];
  for await (const entry of zip.eachEntry()) {
    const { generalPurposeBitFlag: flags, fileNameRaw, extraFields, compressionMethod: method, crc32: crc } = entry;
    const name = yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
    const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    members.push({ name, method, encrypted: entry.isEncrypted(), start, end: start + entry.compressedSize, crc });
  }
  return members;
}

/** Without the directory at its end, a ZIP still has a header before each file. */
async function salvaged(source: Source, origin: Origin): Promise<Member[]> {
  const members: Member[] = [];
  for (let from = 0; from < source.size; from += 1 << 20) {
    const bytes = await buffer(source.read(from, from + (1 << 20) + LOCAL_HEADER_BYTES + 1024));
    for (
      let at = bytes.indexOf(LOCAL_SIGNATURE);
      at >= 0 && at < 1 << 20;
      at = bytes.indexOf(LOCAL_SIGNATURE, at + 1)
    ) {
      const nameAt = at + LOCAL_HEADER_BYTES;
      if (nameAt > bytes.length) break;
      const [flags, method, nameBytes] = [6, 8, 26].map((field) => bytes.readUInt16LE(at + field)) as [
        number,
        number,
        number,
      ];
      if ((method !== STORED && method !== DEFLATED) || nameBytes > 1024) continue;
      const previous = members.at(-1);
      if (previous) previous.end = Math.max(previous.start, Math.min(previous.end, from + at));
      const start = from + nameAt + nameBytes + bytes.readUInt16LE(at + 28);
      const end = start + (bytes.readUInt32LE(at + 18) || source.size);
      const name = bytes.toString('utf8', nameAt, nameAt + nameBytes);
      limitEntries(members.push({ name, method, encrypted: (flags & 1) === 1, start, end, crc: null }), origin);
    }
  }
  return members;
}

async function* checked(
  spans: AsyncIterable<Span>,
  member: Member,
  origin: Origin,
  ledger: Ledger,
): AsyncGenerator<Span> {
  let crc = 0;
  for await (const span of spans) {
    crc = crc32(span.data, crc);
    // Members may overlap, so even stored ones can expand an archive.
    if (member.method !== DEFLATED) ledger.limitExpansion(origin, span.data.length);
    yield span;
  }
  if (member.crc === null || crc === member.crc) return;
  ledger.report('archive-damaged', placeIn(origin, 0), 'The file does not match its checksum in the ZIP.');
}

export async function openZip(zip: InputFile, ledger: Ledger): Promise<InputFile[]> {
  const source = zip.source as Source;
  const reader = new SourceReader(source);
  let members: Member[];
  try {
    members = await listed(reader, source.size, zip.origin);
  } catch (error) {
    if (reader.failure || error instanceof UnreelError) throw reader.failure ?? error;
    const detail = "The ZIP's directory is damaged or cut off; its files were found by their own headers.";
    ledger.report('archive-damaged', placeIn(zip.origin, source.size), detail);
    members = await salvaged(source, zip.origin);
    const read = (): AsyncIterable<Span> => spansOf(source.read(0, source.size), zip.origin);
    if (members.length === 0) return [{ ...zip, read, unsupported: 'a ZIP with no readable file in it' }];
  }
  return members
    .filter(({ name, start, end }) => !name.endsWith('/') || end - start > 2)
    .map((member) => {
      const { name, method, encrypted, start, end } = member;
      const origin = { ...zip.origin, member: zip.origin.member ? `${zip.origin.member}/${name}` : name, source: null };
      const packed = (): AsyncIterable<Span> => spansOf(source.read(start, end), origin);
      const unpacked = (books?: Ledger): AsyncIterable<Span> =>
        method === STORED ? packed() : inflate(packed(), 'deflate', origin, books);
      const entry = { path: `${zip.path}/${name}`, origin };
      if (!encrypted && (method === STORED || method === DEFLATED)) {
        return { ...entry, peek: unpacked, read: () => checked(unpacked(ledger), member, origin, ledger) };
      }
      const unsupported = encrypted ? 'an encrypted file' : `a file packed by ZIP method ${method}`;
      return {
        ...entry,
        peek: packed,
        read: () => checked(packed(), { ...member, method: STORED, crc: null }, origin, ledger),
        unsupported,
      };
    });
}
