import { Checksums } from '../../model/bytes/checksums.ts';
import { type Origin, placeIn, type Span } from '../../model/bytes/span.ts';
import type { Ledger } from '../../model/ledger.ts';
import type { InputFile } from '../input-file.ts';
import { named, unlistedName } from '../members.ts';
import { type Range, type Seekable, uncovered } from '../ranges.ts';
import { readIso9660 } from './read.ts';
import type { Extent, Sectors } from './sectors.ts';
import { unlistedOn } from './unlisted.ts';

const lengthOf = (ranges: Range[]): number => ranges.reduce((sum, { start, end }) => sum + end - start, 0);

/** With a ledger, a raw sector that fails its checksum is reported, and marks the documents that have any of it. */
async function* spansAt(sectors: Sectors, ranges: Range[], origin: Origin, ledger?: Ledger): AsyncGenerator<Span> {
  const misread = ({ offset, length }: Extent): void => {
    const flaw = ledger?.flaw('sector-misread', placeIn(origin, offset), 'The sector here fails its checksum.');
    if (flaw) origin.checksums?.mark(offset, offset + length, flaw);
  };
  for (const range of ranges) {
    for await (const { offset, data } of sectors.pieces(range, ledger && misread)) yield { data, origin, offset };
  }
}

/** The files on a disc image, and whatever else it holds. Their offsets are those in the image. */
export async function openIso(given: InputFile, ledger: Ledger): Promise<InputFile[]> {
  const iso = { ...given, origin: { ...given.origin, checksums: given.origin.checksums ?? new Checksums() } };
  const source = iso.source as Seekable;
  const disc = await readIso9660(source, (code, at, detail) => ledger.report(code, placeIn(iso.origin, at), detail));
  const { sectors } = disc;
  const unlisted = await unlistedOn(disc);
  const account = ledger.accountOf(iso.origin);
  account.labels = { volume: disc.volume || null, owner: null, dataSets: [], files: [] };

  // Files may overlap, which would expand the image.
  for (const file of disc.files) ledger.limitExpansion(iso.origin, Math.min(file.size, source.size));
  const filled = [...disc.files, ...unlisted].flatMap(({ ranges }) => ranges);
  const empty = uncovered(filled, { start: 0, end: sectors.length });
  const framing = lengthOf(empty) + source.size - sectors.length;
  account.bytes.total += framing;
  account.bytes.framing += framing;

  const fileAt = (name: string, holder: { ranges: Range[] }): InputFile => {
    const { path, origin } = named(iso, name);
    const peek = (): AsyncIterable<Span> => spansAt(sectors, holder.ranges, origin);
    return { path, origin, peek, read: () => spansAt(sectors, holder.ranges, origin, ledger) };
  };
  return [
    ...disc.files.map((file) => ({
      ...fileAt(file.path, file),
      address: file.address,
      isCut: lengthOf(file.ranges) < file.size,
      shortPath: file.path === file.shortPath ? undefined : `${iso.path}/${file.shortPath}`,
    })),
    ...unlisted.map((run) => ({
      ...fileAt(unlistedName(sectors.offsetOf((run.ranges[0] as Range).start)), run),
      isExpected: run.isExpected,
    })),
  ];
}
