// What archives and disc images have in common: member files, and bytes that belong to no member.
import { type Origin, spansOf } from '../model/bytes/span.ts';
import { UnreelError } from '../model/diagnostics/error.ts';
import { LIMITS } from '../model/limits.ts';
import { type InputFile, inSteps } from './input-file.ts';
import { type Range, type Seekable, search, subrange } from './ranges.ts';

/** A last block is filled up with zeros, or with the DOS end mark. */
const firstUnpadded = (bytes: Buffer): number => bytes.findIndex((byte) => byte !== 0 && byte !== 0x1a);

/** The path and origin of a file in `holder`. Its offsets are still those of the holder. */
export function named({ path, origin }: InputFile, name: string): Pick<InputFile, 'path' | 'origin'> {
  return { path: `${path}/${name}`, origin: { ...origin, member: origin.member ? `${origin.member}/${name}` : name } };
}

/** For bytes that no directory lists, and so have no name. */
export const unlistedName = (offset: number): string => `unlisted-${offset}`;

/** A file that lies unchanged in `holder`. */
export function storedFile(holder: InputFile, name: string, range: Range): InputFile {
  const { path, origin } = named(holder, name);
  Object.assign(origin, { source: null, checksums: origin.checksums?.from(range.start) });
  const source = subrange(holder.source as Seekable, range);
  return {
    path,
    origin,
    source,
    peek: () => spansOf(inSteps(source), origin),
    read: () => spansOf(source.read(0, source.size), origin),
  };
}

/** Bytes of `holder` that nothing explains, as a file to be searched for documents. None if they are only padding. */
export async function unlistedFile(holder: InputFile, range: Range): Promise<InputFile[]> {
  if ((await search(holder.source as Seekable, range, 0, firstUnpadded)) === range.end) return [];
  return [storedFile(holder, unlistedName(range.start), range)];
}

export function limitEntries(count: number, { input }: Origin): void {
  if (count <= LIMITS.entries) return;
  throw new UnreelError('limit-exceeded', `${input} holds more than ${LIMITS.entries} files. Convert it in parts.`);
}
