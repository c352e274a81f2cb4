// Tells an earlier result, which may be replaced, from everything else.
import { createReadStream, statSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Chunks } from '../../model/bytes/chunks.ts';
import { INDEX_PATH, MANIFEST_PATH, type Manifest } from '../../model/result/format.ts';
import { parseIndex, parseJson } from '../../model/result/parse.ts';
import { outputRefused, RESULT_NAMES } from './destination.ts';
import type { FolderKind } from './folder-output.ts';

/** Gives undefined for a file that is not there. */
type ReadFile = (path: string) => AsyncIterable<Uint8Array> | undefined;

/** The path of every file of the result at `out`. */
async function* listedFiles(out: string, read: ReadFile): AsyncGenerator<string> {
  const refusal = (what: string): Error => outputRefused(`${out} ${what}. Choose another output.`);
  const json = read(MANIFEST_PATH);
  const manifest = (json && parseJson(await text(json))) as Manifest | null | undefined;
  if (manifest?.formatVersion && 'collection' in manifest) throw refusal('is a collection, which is never replaced');
  const lists = manifest?.formatVersion ? [manifest.authority, manifest.rejected, manifest.extras] : [];
  if (!manifest || lists.length === 0 || !lists.every(Array.isArray))
    throw refusal('holds files that are not a result');
  const kept = [...manifest.rejected, ...manifest.extras, ...(manifest.indexes ?? [])].map(({ path }) => path);
  yield* new Set([MANIFEST_PATH, INDEX_PATH, ...manifest.authority, ...kept]);
  const index: Chunks = read(INDEX_PATH) ?? [];
  try {
    for await (const entries of parseIndex(index)) {
      for (const { files, rejected = [], partial = [] } of entries) {
        for (const { path } of [...files, ...rejected, ...partial]) yield path;
      }
    }
  } catch {
    throw refusal('holds a result whose index cannot be read, so its files cannot be told from others');
  }
}

export const RESULT: FolderKind = {
  noun: 'result',
  lastFile: MANIFEST_PATH,
  mayShareFolder: true,
  owns: (name) => RESULT_NAMES.includes(name),
  filesIn: (folder) =>
    listedFiles(folder, (path) =>
      statSync(join(folder, path), { throwIfNoEntry: false })?.isFile()
        ? createReadStream(join(folder, path))
        : undefined,
    ),
};

/** Throws if `out` is a file with anything in it but a result. */
export async function checkEarlierZip(out: string): Promise<void> {
  const existing = statSync(out, { throwIfNoEntry: false });
  if (!existing?.isFile() || existing.size === 0) return;
  const { membersOf } = await import('../../codecs/zip/read.ts');
  const read = (start: number, end: number): AsyncIterable<Uint8Array> =>
    createReadStream(out, { start, end: end - 1 });
  const notResult = outputRefused(`${out} holds files that are not a result. Choose another output.`);
  const lists = new Map<string, ReadFile>();
  let unlisted = 0;
  try {
    for await (const { name, bytes } of membersOf({ name: out, size: existing.size, read })) {
      if (name === MANIFEST_PATH || name === INDEX_PATH) lists.set(name, bytes);
      if (!name.endsWith('/')) unlisted++;
    }
  } catch {
    throw notResult;
  }
  for await (const _ of listedFiles(out, (path) => lists.get(path)?.(path))) unlisted--;
  if (unlisted > 0) throw notResult;
}
