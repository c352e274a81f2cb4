import { placeIn, spansOf } from '../../model/bytes/span.ts';
import type { Ledger } from '../../model/ledger.ts';
import type { InputFile } from '../input-file.ts';
import { limitEntries, storedFile, unlistedFile } from '../members.ts';
import { bytesAt, type Range, type Seekable, uncovered } from '../ranges.ts';
import { unpackedFile } from '../unpack.ts';
import { type Directory, readDirectory } from './directory.ts';
import { DESCRIPTOR_BYTES, FLAG, isProgram, salvaged, type ZipMember } from './entry.ts';
import { checked, METHODS, stored } from './methods.ts';

/** What the first piece of a split archive starts with. */
const SPLIT_MARK = /^PK(\x07\x08|00)/;

function fileOf(zip: InputFile, entry: ZipMember, ledger: Ledger): InputFile {
  const packed = storedFile(zip, entry.name, entry);
  const method = METHODS[entry.method];
  const isEncrypted = (entry.flags & FLAG.encrypted) !== 0;
  if (!method || isEncrypted) {
    const unsupported = isEncrypted ? 'an encrypted file' : `a file packed by ZIP method ${entry.method}`;
    return { ...unpackedFile(packed, stored, ledger), unsupported };
  }
  const { size } = zip.source as Seekable;
  const isCut = entry.end > size || (entry.crc === null && entry.end === size);
  return unpackedFile(packed, checked(method, entry.crc, isCut), ledger);
}

/** The parts of `within` that are neither an entry, with its descriptor, nor one of `others`. */
function gapsIn(within: Range, entries: ZipMember[], others: Range[]): Range[] {
  const described = new Set(entries.flatMap(({ flags, end }) => (flags & FLAG.descriptor ? [end] : [])));
  return uncovered([...entries.map(({ whole }) => whole), ...others], within).filter(
    ({ start, end }) => !(described.has(start) && DESCRIPTOR_BYTES.includes(end - start)),
  );
}

/**
 * Whether a directory belongs to a ZIP stored within this one. It can be the last one found if the outer directory is
 * lost.
 */
async function isOfInnerZip(source: Seekable, { entries, ranges }: Directory, within: Range): Promise<boolean> {
  const first = entries.reduce((least, { whole }) => Math.min(least, whole.start), (ranges[0] as Range).start);
  for await (const { end } of salvaged(source, { start: within.start, end: first })) if (end > first) return true;
  return false;
}

export async function openZip(zip: InputFile, ledger: Ledger): Promise<InputFile[]> {
  const source = zip.source as Seekable;
  const damage = (at: number, detail: string): void =>
    ledger.report('archive-damaged', placeIn(zip.origin, at), detail);
  const head = await bytesAt(source, 0, 4);
  const whole = { start: SPLIT_MARK.test(head.toString('latin1')) ? 4 : 0, end: source.size };
  const entries: ZipMember[] = [];
  const unexplained: Range[] = [];

  // What one directory leaves unexplained may be another ZIP, or files that it no longer lists.
  const ranges = [whole];
  for (const range of ranges) {
    const directory = await readDirectory(source, range, zip.pieces ?? [], zip.origin);
    if (directory && !(await isOfInnerZip(source, directory, range))) {
      if (directory.isDamaged) damage((directory.ranges[0] as Range).end, "The ZIP's directory is damaged here.");
      for (const name of directory.lost) damage(range.start, `The ZIP lists ${name}, which is not where it says.`);
      for (const entry of directory.entries) entries.push(entry);
      for (const gap of gapsIn(range, directory.entries, directory.ranges)) ranges.push(gap);
    } else {
      const found: ZipMember[] = [];
      for await (const entry of salvaged(source, range)) limitEntries(entries.length + found.push(entry), zip.origin);
      if (range === whole) {
        if (found.length === 0)
          return [
            {
              ...zip,
              read: () => spansOf(source.read(0, source.size), zip.origin),
              unsupported: 'a ZIP with no readable file in it',
            },
          ];
        damage(source.size, "The ZIP's directory is damaged or cut off; its files were found by their own headers.");
      } else if (found.length > 0) {
        const detail = `The ZIP's directory does not list ${found.length} of its files, which lie here.`;
        ledger.report('files-unlisted', placeIn(zip.origin, range.start), detail);
      }
      for (const entry of found) entries.push(entry);
      for (const gap of gapsIn(range, found, [])) unexplained.push(gap);
    }
    limitEntries(entries.length + ranges.length, zip.origin);
  }

  const files = entries
    .filter(({ name, start, end }) => !name.endsWith('/') || end - start > 2)
    .map((entry) => fileOf(zip, entry, ledger));
  for (const range of unexplained) {
    // A self-extracting archive starts with its program.
    const isExpected = range.start === 0 && isProgram(head);
    for (const file of await unlistedFile(zip, range)) files.push({ ...file, isExpected });
  }
  return files;
}
