// Reads the files and the index of a result or collection, in a folder, a ZIP or a store.
import { createReadStream, existsSync, readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { opendir } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { type Member, membersOf } from '../codecs/zip/read.ts';
import { sourcesOf } from '../media/files.ts';
import { CHUNK_BYTES } from '../model/bytes/read-range.ts';
import { UnreelError } from '../model/diagnostics/error.ts';
import {
  type DocumentRecord,
  FORMAT_VERSION,
  INDEX_PATH,
  MANIFEST_PATH,
  type Manifest,
} from '../model/result/format.ts';
import { parseIndex, parseJson } from '../model/result/parse.ts';

/** A folder, a ZIP or a place in a store. Paths are from the result's root. */
export interface ResultFiles {
  /** Null where there is no such file. */
  size(path: string): Promise<number | null>;
  read(path: string): AsyncIterable<Uint8Array>;
}

export interface ListedFiles extends ResultFiles {
  /** Every file that is there, in any order. */
  paths(): AsyncIterable<string>;
}

/** A result may come from anywhere, and its paths must not lead out of it. */
export function isInside(path: string): boolean {
  return (
    typeof path === 'string' && !path.includes('\0') && path.split(/[/\\]/).every((name) => !/^\.{0,2}$/.test(name))
  );
}

export function filesInFolder(folder: string): ListedFiles {
  async function* below(prefix: string): AsyncGenerator<string> {
    const path = join(folder, prefix);
    // `documents` may hold millions of folders. Each of those is small, and several times quicker to read at once.
    const isSmall = prefix.split('/').length > 2;
    for await (const entry of isSmall ? readdirSync(path, { withFileTypes: true }) : await opendir(path)) {
      if (entry.isDirectory()) yield* below(`${prefix}${entry.name}/`);
      else yield prefix + entry.name;
    }
  }
  return {
    async size(path) {
      const info = isInside(path) ? statIfThere(join(folder, path)) : undefined;
      return info?.isFile() ? info.size : null;
    },
    read(path) {
      if (!isInside(path)) throw new UnreelError('invalid-result', `The result names a file outside itself: ${path}.`);
      return bytesOf(join(folder, path));
    },
    paths: () => below(''),
  };
}

/** Most files are small, and a stream would cost more than reading them. */
export async function* bytesOf(path: string, start = 0, end = Number.POSITIVE_INFINITY): AsyncGenerator<Uint8Array> {
  if (statSync(path).size <= CHUNK_BYTES) yield readFileSync(path).subarray(start, end);
  else if (start < end) yield* createReadStream(path, { start, end: end - 1, highWaterMark: CHUNK_BYTES });
}

/** Synchronous, which is several times quicker for the millions of files of a collection. */
export function statIfThere(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (['ENOTDIR', 'ELOOP', 'ENAMETOOLONG'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

export function resultInFolder(folder: string): ListedFiles | undefined {
  // A bag holds its result in `data`.
  const root = ['', 'data'].map((name) => join(folder, name)).find((each) => existsSync(join(each, INDEX_PATH)));
  return root === undefined ? undefined : filesInFolder(root);
}

/** Undefined unless it is an undamaged ZIP. Converting any other file will report what is wrong with it. */
export async function filesInZip(path: string): Promise<ListedFiles | undefined> {
  const [source] = await sourcesOf([path]);
  if (!source || 'stream' in source) return undefined;
  const members = new Map<string, Member>();
  try {
    for await (const member of membersOf(source))
      if (!/\/$|^__MACOSX\//.test(member.name)) members.set(member.name, member);
  } catch {
    return undefined;
  }
  // The files may be inside the one folder that zipping them by hand puts around them.
  const names = [...members.keys()];
  const folder = /^[^/]*\//.exec(names[0] ?? '')?.[0] ?? '';
  const root = names.every((name) => name.startsWith(folder)) ? folder : '';
  return {
    size: async (path) => members.get(root + path)?.size ?? null,
    async *read(path) {
      const member = members.get(root + path);
      if (!member) throw new UnreelError('invalid-result', `The result has no ${path}.`);
      try {
        yield* member.bytes();
      } catch (cause) {
        if (cause instanceof Error && 'syscall' in cause) throw cause;
        throw new UnreelError('invalid-result', `${path} cannot be unpacked: ${(cause as Error).message}.`, { cause });
      }
    },
    async *paths() {
      for (const name of names) yield name.slice(root.length);
    },
  };
}

/** The files in a folder or a ZIP. */
export async function filesAt(path: string): Promise<ListedFiles> {
  const files = statIfThere(path)?.isDirectory() ? filesInFolder(path) : await filesInZip(path);
  if (files) return files;
  throw new UnreelError('invalid-result', `${path} is neither a folder nor a sound ZIP.`);
}

/** `folder` is empty, or ends in a slash. */
export function filesBelow(files: ListedFiles, folder: string): ListedFiles {
  return {
    size: (path) => files.size(folder + path),
    read: (path) => files.read(folder + path),
    async *paths() {
      for await (const path of files.paths()) if (path.startsWith(folder)) yield path.slice(folder.length);
    },
  };
}

/** The files themselves, or the payload if they are a bag. */
export async function resultIn(files: ListedFiles): Promise<ListedFiles> {
  return (await files.size(`data/${MANIFEST_PATH}`)) === null ? files : filesBelow(files, 'data/');
}

export async function resultInZip(path: string): Promise<ListedFiles | undefined> {
  const files = await filesInZip(path);
  return files && (await files.size(INDEX_PATH)) !== null ? files : undefined;
}

export async function* recordsOfResult(files: ResultFiles): AsyncGenerator<DocumentRecord[]> {
  try {
    await manifestOfResult(files);
    yield* parseIndex(files.read(INDEX_PATH));
  } catch (cause) {
    if (cause instanceof UnreelError) throw cause;
    throw new UnreelError('invalid-result', `The result cannot be read: ${(cause as Error).message}.`, { cause });
  }
}

/** The manifest is written last, so without it the index may be incomplete. */
export async function manifestOfResult(files: ResultFiles): Promise<Manifest> {
  const manifest = (await files.size(MANIFEST_PATH)) === null ? null : parseJson(await text(files.read(MANIFEST_PATH)));
  const version = manifest?.formatVersion;
  if (typeof version !== 'number') {
    throw new UnreelError('invalid-result', `The result has no sound ${MANIFEST_PATH}: its conversion did not finish.`);
  }
  if (version > FORMAT_VERSION)
    throw new UnreelError('invalid-result', 'The result is from a later version of Unreel.');
  return manifest as unknown as Manifest;
}
