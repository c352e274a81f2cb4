// tar in its old, POSIX and GNU forms. Only the headers have checksums.
import { Header, type HeaderData } from 'tar/header';
import { Pax } from 'tar/pax';
import { Checksums, type Flaw } from '../../model/bytes/checksums.ts';
import { placeIn } from '../../model/bytes/span.ts';
import type { Ledger } from '../../model/ledger.ts';
import type { InputFile } from '../input-file.ts';
import { limitEntries, storedFile, unlistedFile } from '../members.ts';
import { bytesAt, firstNonZero, type Range, type Seekable, search } from '../ranges.ts';
import { BLOCK_BYTES, findHeader, isHeader } from './header.ts';

const MAX_EXTENSION_BYTES = 1 << 20;
const FILES = ['File', 'OldFile', 'ContiguousFile', 'Unsupported'];
const UNREADABLE: Record<string, string> = {
  SparseFile: 'a sparse file in a tar',
  ContinuationFile: 'the rest of a file that began on an earlier volume of a tar',
};

function parse(block: Buffer, extension: HeaderData | undefined): Header | null {
  try {
    const header = isHeader(block) ? new Header(block, 0, extension) : null;
    return Number.isSafeInteger(header?.size ?? 0) && (header?.size ?? 0) >= 0 ? header : null;
  } catch {
    return null;
  }
}

/** Reads an entry that describes the next one: a GNU long name or a pax header. */
function extensionIn({ type }: Header, text: string, earlier: HeaderData | undefined): HeaderData | undefined {
  const name = text.replace(/\0.*/s, '');
  if (type === 'NextFileHasLongLinkpath') return { ...earlier, linkpath: name };
  if (type === 'NextFileHasLongPath') return { ...earlier, path: name };
  return Pax.parse(text, earlier);
}

export async function openTar(given: InputFile, ledger: Ledger): Promise<InputFile[]> {
  const checksums = given.origin.checksums ?? new Checksums();
  const tar = { ...given, origin: { ...given.origin, checksums } };
  const source = tar.source as Seekable;
  const damage = (at: number, detail: string): Flaw => ledger.flaw('archive-damaged', placeIn(tar.origin, at), detail);

  const files: InputFile[] = [];
  const ranges = new Map<string, Range>();
  let last: Range = { start: 0, end: 0 };
  let extension: HeaderData | undefined;
  let isSparse = false;
  for (let at = 0; at < source.size; limitEntries(files.length, tar.origin)) {
    const header = parse(await bytesAt(source, at, at + BLOCK_BYTES), extension);
    if (!header) {
      // Zeros end an archive, but another may follow.
      const firstData = await search(source, { start: at, end: source.size }, 0, firstNonZero);
      const next = await search(
        source,
        { start: Math.max(at + 1, firstData), end: source.size },
        BLOCK_BYTES,
        findHeader,
      );
      const rest = await unlistedFile(tar, { start: firstData - ((firstData - at) % BLOCK_BYTES), end: next });
      const isShifted = next < source.size && (next - at) % BLOCK_BYTES !== 0;
      if (firstData - at < 2 * BLOCK_BYTES && (rest.length > 0 || next < source.size)) {
        const flaw = damage(at, isShifted ? 'The tar has lost or gained bytes.' : 'A header of the tar is damaged.');
        // Whole blocks may be lost from the file before, unless its padding is where it should be.
        const padding = await bytesAt(source, last.end, at);
        if (isShifted || padding.length === 0 || firstNonZero(padding) >= 0) checksums.mark(last.start, last.end, flaw);
      }
      files.push(...rest);
      extension = undefined;
      at = next;
      continue;
    }

    const { type, size = 0, linkpath } = header;
    const name = String(extension?.path ?? header.path).replace(/^(\.?\/)+/, '');
    const start = at + BLOCK_BYTES;
    const hasData = !/Link$|Device$|FIFO/.test(type);
    last = { start, end: start + (hasData ? size : 0) };
    at = start + Math.ceil((last.end - start) / BLOCK_BYTES) * BLOCK_BYTES;
    if (last.end > source.size) {
      checksums.mark(source.size - 1, source.size + 1, damage(source.size, `The tar is cut off within ${name}.`));
    } else if (at >= source.size) damage(source.size, `The tar is cut off after ${name}.`);

    if (/^(NextFile|(Old)?ExtendedHeader)/.test(type)) {
      const text = String(await bytesAt(source, start, start + Math.min(size, MAX_EXTENSION_BYTES)));
      extension = extensionIn(header, text, extension);
      isSparse ||= text.includes(' GNU.sparse.');
      continue;
    }
    const linked = type === 'Link' && ranges.get(String(extension?.linkpath ?? linkpath).replace(/^(\.?\/)+/, ''));
    const unsupported = UNREADABLE[isSparse ? 'SparseFile' : type];
    if (linked) {
      ledger.limitExpansion(tar.origin, linked.end - linked.start);
      files.push(storedFile(tar, name, linked));
    } else if (unsupported || FILES.includes(type)) {
      ranges.set(name, last);
      files.push({ ...storedFile(tar, name, last), unsupported });
    }
    extension = undefined;
    isSparse = false;
  }
  return files;
}
