// What a merge needs from the place that holds a collection. A folder and the service's store both provide it.
import type { Chunks } from '../model/bytes/chunks.ts';
import type { Source } from '../model/bytes/ports.ts';
import type { DocumentRecord, Manifest } from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';
import type { CollectedFile } from './format.ts';

/** Several inputs that are one medium, such as the files in a disc's folder. */
export interface Disc {
  name: string;
  inputs: string[];
}

/** A result, or another collection, that is to be added. */
export interface Arrival {
  manifest: Manifest;
  /** The entries of its index; for a collection, those of its history. It can be called more than once. */
  entries(): AsyncIterable<DocumentRecord[]>;
  /** Where the storage finds a file of the manifest, or of the entries that were read last. */
  at(path: string): string;
  /** Known where the collection converted it. Otherwise the names of its inputs tell which are of one folder. */
  discs?: Disc[];
}

/** Reads one version of a collection. */
export interface StorageReader {
  /** `location` is a path in the collection, or a file's `at`. Throws an error for which `isMissing` is true. */
  read(location: string, start?: number, end?: number): AsyncIterable<Uint8Array>;
}

/** Bytes of the current version that new ones resemble, so that a store can share what they have in common. */
export interface Earlier {
  path: string;
  start: number;
  data: Uint8Array;
}

/** Prepares the next version. Nothing takes effect until its owner commits the new manifest. */
export interface Storage extends StorageReader {
  /** Whether a file is there with the right size, where that costs nothing to find out. Otherwise true. */
  seemsSound(file: CollectedFile): boolean;
  /** Adds to the next version of an index or an authority file. */
  append(path: string, data: Uint8Array, earlier?: Earlier): Promise<void>;
  /** Stores a new file, and gives its `at`. */
  keep(data: Uint8Array): Promise<string>;
  /**
   * Takes the files of one number, or of one medium, as they were listed and as they will be. The bytes at each `at`
   * get its `path`, and `at` is taken off.
   */
  place(before: CollectedFile[], after: CollectedFile[]): Promise<void>;
  /** Converts media to a result that waits to be merged. */
  convert(sources: Source[], options: Options, discs: Disc[]): Promise<Arrival>;
  /** Copies of media, under names of the caller's choice. */
  copies: {
    get(name: string): Promise<Source | undefined>;
    put(name: string, data: Chunks): Promise<void>;
    delete(name: string): Promise<void>;
  };
}

export const isMissing = (error: unknown): boolean =>
  ['ENOENT', 'ENOTDIR', 'EISDIR', 'not-found'].includes((error as { code?: string } | null)?.code ?? '');

/** Undefined if there is no such file. */
export async function readIfThere(
  storage: StorageReader,
  ...where: Parameters<StorageReader['read']>
): Promise<Buffer | undefined> {
  const chunks: Uint8Array[] = [];
  try {
    for await (const chunk of storage.read(...where)) chunks.push(chunk);
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
  return Buffer.concat(chunks);
}
