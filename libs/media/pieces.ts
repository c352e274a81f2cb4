// An archive or disc image that was cut into several files, to fit diskettes or mail. Only their names say so.

import { Checksums, type Flaw } from '../model/bytes/checksums.ts';
import { placeIn, type Span } from '../model/bytes/span.ts';
import { addUnder } from '../model/group.ts';
import type { Ledger } from '../model/ledger.ts';
import type { InputFile } from './input-file.ts';
import { joined } from './ranges.ts';

interface Piece {
  file: InputFile;
  /** Its position in the archive, from its name. */
  number: number;
  gapBefore?: Flaw;
}

/** The last piece of a spanned ZIP has no number. */
const LAST = Number.POSITIVE_INFINITY;

/** `a.zip.001` and `a.zip.aa`, as cutting programs name them; `a.z01` and then `a.zip`, as ZIP programs do. */
function pieceName(path: string): { whole: string; number: number } | null {
  const [, spanned, disk] = /^(.*)\.z(\d{2,}|ip)$/is.exec(path) ?? [];
  if (disk) return { whole: `${spanned}.zip`, number: /\d/.test(disk) ? Number(disk) : LAST };
  const [, numbered, digits] = /^(.*)\.(?:part-?)?(\d{2,4})$/s.exec(path) ?? [];
  if (digits) return { whole: numbered as string, number: Number(digits) };
  const [, lettered, letters] = /^(.*\.\w+)\.(?:part-?)?([a-f][a-z])$/s.exec(path) ?? [];
  if (!letters) return null;
  return { whole: lettered as string, number: 26 * letters.charCodeAt(0) + letters.charCodeAt(1) };
}

function wholeOf(path: string, ordered: Piece[]): InputFile {
  const files = ordered.map(({ file }) => file);
  const checksums = new Checksums();
  const origin = { ...(files[0] as InputFile).origin, source: null, checksums };
  const pieces = [0];
  /** Copies a piece's checksum failures to the joined file, once the piece's offset and length are known. */
  const inherit = ({ file, gapBefore }: Piece, start: number, end: number): void => {
    const flaw = file.origin.checksums?.flawIn(0, end - start);
    if (flaw) checksums.mark(start, end, flaw);
    if (gapBefore) checksums.mark(start - 1, start + 1, gapBefore);
  };
  async function* spans(how: 'peek' | 'read'): AsyncGenerator<Span> {
    let offset = 0;
    for (const [index, piece] of ordered.entries()) {
      pieces[index] = offset;
      for await (const { data } of piece.file[how]()) {
        yield { data, origin, offset };
        offset += data.length;
      }
      if (how === 'read') inherit(piece, pieces[index], offset);
    }
  }
  const sources = files.flatMap(({ source }) => source ?? []);
  const whole = { path, origin, pieces, peek: () => spans('peek'), read: () => spans('read') };
  if (sources.length < files.length) return whole;
  for (const [index, { size }] of sources.entries()) {
    const start = pieces[index] as number;
    inherit(ordered[index] as Piece, start, start + size);
    pieces.push(start + size);
  }
  return { ...whole, source: joined(sources) };
}

/**
 * `files`, with the pieces of each split archive joined. Tapes and page images can have such names too, and are left
 * alone.
 */
export async function withPiecesJoined(
  files: InputFile[],
  isArchive: (file: InputFile) => Promise<boolean>,
  ledger: Ledger,
): Promise<InputFile[]> {
  const sets = new Map<string, Piece[]>();
  for (const file of files) {
    const name = pieceName(file.path);
    if (name) addUnder(sets, name.whole.toLowerCase(), { file, number: name.number });
  }
  // A tar may be split just before a header, so a later piece can look like a whole archive by chance.
  const areAllArchives = async (pieces: Piece[]): Promise<boolean> => {
    for (const { file } of pieces) if (!(await isArchive(file))) return false;
    return true;
  };
  const replaced = new Map<InputFile, InputFile[]>();
  for (const pieces of sets.values()) {
    const [first, second] = pieces.sort((a, b) => a.number - b.number || 0);
    if (!first || !second || first.number === second.number) continue;
    if (!(await isArchive(first.file)) || (await areAllArchives(pieces.slice(1)))) continue;
    const { origin, path } = first.file;
    for (const [index, piece] of pieces.entries()) {
      replaced.set(piece.file, []);
      ledger.joinInputs(origin, piece.file.origin);
      if (index === 0 || piece.number === LAST || piece.number === (pieces[index - 1] as Piece).number + 1) continue;
      const detail = 'The piece of the archive before this one is missing.';
      piece.gapBefore = ledger.flaw('archive-damaged', placeIn(piece.file.origin, 0), detail);
    }
    replaced.set(first.file, [wholeOf(pieceName(path)?.whole ?? path, pieces)]);
  }
  return files.flatMap((file) => replaced.get(file) ?? [file]);
}
