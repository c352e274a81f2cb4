import { type Origin, placeIn, type Span, spansOf } from '../../model/bytes/span.ts';
import type { Ledger } from '../../model/ledger.ts';
import type { InputFile } from '../input-file.ts';
import type { Seekable } from '../ranges.ts';
import { readIso9660 } from './read.ts';

interface Extent {
  offset: number;
  length: number;
}

/** The bytes between two sectors' data in a raw dump: error correction, sync and header. */
const SECTOR_OVERHEAD = 2352 - 2048;

async function* spansAt(source: Seekable, extents: Iterable<Extent>, origin: Origin): AsyncGenerator<Span> {
  for (const { offset, length } of extents) yield* spansOf(source.read(offset, offset + length), origin, offset);
}

/** What no file covers: the file system's own sectors, and padding. */
function* uncovered(extents: Extent[], size: number): Generator<Extent> {
  let at = 0;
  for (const { offset, length } of extents.sort((a, b) => a.offset - b.offset)) {
    if (offset > at) yield { offset: at, length: offset - at };
    at = Math.max(at, offset + length);
  }
  if (size > at) yield { offset: at, length: size - at };
}

/** The files on a disc image. Their offsets are those in the image. */
export async function openIso(iso: InputFile, ledger: Ledger): Promise<InputFile[]> {
  const source = iso.source as Seekable;
  const errors = ledger.log.errors;
  const disc = await readIso9660(source, (code, at, detail) => ledger.report(code, placeIn(iso.origin, at), detail));
  const account = ledger.accountOf(iso.origin);
  account.labels = { volume: disc.volume || null, owner: null, dataSets: [], files: [] };

  // Files may overlap, which would expand the image.
  for (const file of disc.files) ledger.limitExpansion(iso.origin, Math.min(file.size, source.size));
  const gaps = [
    ...uncovered(
      disc.files.flatMap((file) => file.extents),
      source.size,
    ),
  ];
  // Where the directory is damaged, the gaps may hold the files that it lost.
  const suspect = (gap: Extent): boolean => ledger.log.errors > errors && gap.length > 2048 + SECTOR_OVERHEAD;
  for (const { length } of gaps.filter((gap) => !suspect(gap))) {
    account.bytes.total += length;
    account.bytes.framing += length;
  }
  const lost = ledger.read(spansAt(source, gaps.filter(suspect), iso.origin));
  await ledger.reject(lost, 'stray-bytes', 'No file of the damaged disc covers these sectors.');

  return disc.files.map((file) => {
    const origin = { ...iso.origin, member: iso.origin.member ? `${iso.origin.member}/${file.path}` : file.path };
    const read = (): AsyncIterable<Span> => spansAt(source, file.extents, origin);
    return { path: `${iso.path}/${file.path}`, origin, address: file.address, peek: read, read };
  });
}
