// A document may run over two volumes, and a text may get its images from another medium. Such media are converted
// together whenever another of them comes or goes, so the collection keeps copies of them.
import { json } from 'node:stream/consumers';
import { allOf } from '../../model/bytes/chunks.ts';
import type { Source } from '../../model/bytes/ports.ts';
import type { GivenFile, Medium } from '../format.ts';
import type { Disc, Storage } from '../storage.ts';
import { mayHaveOtherVolumes, tapesIn } from './sets.ts';

/** What is converted as one: a file, which may be an archive of several media, or the files of a disc's folder. */
export interface GivenInput {
  name: string;
  sha256: string;
  sources: Source[];
  isDisc: boolean;
}

export const discsOf = (inputs: GivenInput[]): Disc[] =>
  inputs.flatMap(({ name, sources, isDisc }) => (isDisc ? { name, inputs: sources.map((source) => source.name) } : []));

/** The input that a medium or other file came in. */
export const inputOf = (file: GivenFile): Pick<GivenFile, 'name' | 'sha256'> => file.within ?? file;

/** A reading that broke off may be of a first volume, until a reading of the same tape shows that there is no other. */
function mayBeVolume(medium: Medium, media: Medium[]): boolean {
  const dataSetOf = (each: Medium): string | null | undefined => tapesIn(each)[0]?.dataSets[0]?.name;
  const isWholeReading = (other: Medium): boolean =>
    other.label === medium.label && dataSetOf(other) === dataSetOf(medium) && !mayHaveOtherVolumes(other);
  const brokeOff = tapesIn(medium).some(({ dataSets }) => !dataSets.at(-1)?.trailer);
  return mayHaveOtherVolumes(medium) && !(brokeOff && media.some(isWholeReading));
}

/** The checksums of the inputs that may have to be converted again. */
export function inputsToKeep(media: Medium[]): Set<string> {
  const isPartOfMore = (medium: Medium): boolean =>
    Boolean(medium.set || medium.awaitsImages || medium.awaitsTexts) || mayBeVolume(medium, media);
  return new Set(media.filter(isPartOfMore).map((medium) => inputOf(medium).sha256));
}

/** A disc's files are stored end to end, beside a list of their names and sizes. */
type FileList = Pick<Source, 'name' | 'size'>[];
const listName = (sha256: string): string => `${sha256}.json`;

export async function keepCopy({ copies }: Storage, { sha256, sources, isDisc }: GivenInput): Promise<void> {
  if (await copies.get(sha256)) return;
  const files: FileList = sources.map(({ name, size }) => ({ name, size }));
  if (isDisc) await copies.put(listName(sha256), [Buffer.from(JSON.stringify(files))]);
  async function* bytes(): AsyncGenerator<Uint8Array> {
    for (const source of sources) yield* allOf(source);
  }
  await copies.put(sha256, bytes());
}

export async function deleteCopy({ copies }: Storage, sha256: string): Promise<void> {
  await copies.delete(sha256);
  await copies.delete(listName(sha256));
}

export async function copyOf({ copies }: Storage, name: string, sha256: string): Promise<GivenInput | undefined> {
  const copy = await copies.get(sha256);
  if (!copy) return undefined;
  const list = await copies.get(listName(sha256));
  const files = list ? ((await json(allOf(list))) as FileList) : [{ name, size: copy.size }];
  let end = 0;
  const sources = files.map((file): Source => {
    const offset = end;
    end += file.size;
    return { ...file, read: (from, to) => copy.read(offset + from, offset + Math.min(to, file.size)) };
  });
  return { name, sha256, sources, isDisc: list !== undefined };
}
