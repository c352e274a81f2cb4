// Results that wait in the work folder to be merged. One that is marked ready outlives an interrupted run.

import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { type ConvertOptions, convertWith } from '../../convert/convert.ts';
import { inspect } from '../../convert/inspect.ts';
import { resolveOptions } from '../../convert/options.ts';
import { allOf, type Chunks, tapped } from '../../model/bytes/chunks.ts';
import type { Source } from '../../model/bytes/ports.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { LIMITS } from '../../model/limits.ts';
import { safeName } from '../../model/result/file.ts';
import { FORMAT_VERSION, INDEX_PATH, MANIFEST_PATH, type Manifest } from '../../model/result/format.ts';
import { parseIndex } from '../../model/result/parse.ts';
import { writeBelow } from '../../writers/sinks/folder.ts';
import { HISTORY_PATH, isCollection, WORK_FOLDER } from '../format.ts';
import type { Arrival } from '../merge/arrival.ts';
import { allFilesOf } from '../merge/entries.ts';
import { isInside, type ListedFiles } from '../results.ts';
import { completeIndex, listAllKept } from './first-release.ts';

export const STAGED = `${WORK_FOLDER}/staged`;
const READY = 'ready.json';

type Ready = Pick<Arrival, 'manifest' | 'disc' | 'replaces'>;

export interface Staged extends Arrival {
  /** From the collection's root. */
  folder: string;
}

const indexOf = (manifest: Manifest): string => (isCollection(manifest) ? HISTORY_PATH : INDEX_PATH);

function staged(root: string, folder: string, ready: Ready): Staged {
  const records = (): ReturnType<typeof parseIndex> =>
    parseIndex(createReadStream(join(root, folder, indexOf(ready.manifest))));
  return { ...ready, folder, records, at: (path) => `${folder}/${path}` };
}

/** `fill` writes a result in the folder that it is given. */
export async function stage(root: string, fill: (folder: string) => Promise<Ready>): Promise<Staged> {
  const folder = `${STAGED}/${Date.now()}-${randomUUID().slice(0, 8)}`;
  const path = join(root, folder);
  try {
    await mkdir(path, { recursive: true });
    const ready = await fill(path);
    await writeFile(join(path, `${READY}.part`), JSON.stringify(ready));
    await rename(join(path, `${READY}.part`), join(path, READY));
    return staged(root, folder, ready);
  } catch (error) {
    await rm(path, { recursive: true, force: true });
    throw error;
  }
}

/** What an earlier run left ready, oldest first. A power cut may have cost it files, so it does not outlive a boot. */
export async function leftOver(root: string): Promise<Staged[]> {
  const found: Staged[] = [];
  for (const name of (await readdir(join(root, STAGED)).catch(() => [])).sort()) {
    const path = join(root, STAGED, name);
    const readyAt = statSync(join(path, READY), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (readyAt < Date.now() - uptime() * 1000) await rm(path, { recursive: true, force: true });
    else found.push(staged(root, `${STAGED}/${name}`, JSON.parse(await readFile(join(path, READY), 'utf8'))));
  }
  return found;
}

/** What `inspect` says of files that no drive wrote, such as a delivery note. */
const NO_MEDIUM = /^(plain text|JSON text|an HTML page|a file of type|ST\.36 XML)/;

async function writeSummed(folder: string, path: string, chunks: Chunks): Promise<string> {
  const sum = createHash('sha256');
  const summed = tapped(chunks, (chunk) => sum.update(chunk));
  await writeBelow(folder, path, summed);
  return sum.digest('hex');
}

/** Whole, with its framing, so that a later release can try it again. */
async function keepWhole(folder: string, source: Source, number: number): Promise<Manifest['rejected'][number]> {
  const path = `rejected/${String(number).padStart(6, '0')}-${safeName(source.name)}-at-0.bin`;
  const sha256 = await writeSummed(folder, path, allOf(source));
  return { path, bytes: source.size, sha256, input: source.name, offset: 0 };
}

/** A medium that gives no document is still a medium, and one to read again. */
export async function convertInto(folder: string, sources: Source[], options: ConvertOptions): Promise<Manifest> {
  try {
    return await convertWith({ hasSummaries: false }, sources, folder, options);
  } catch (error) {
    if (!(error instanceof UnreelError) || !['empty-input', 'unrecognised-input'].includes(error.code)) throw error;
    const { documents: _, dates: __, ...found } = await inspect(sources, options);
    const description = found.inputs[0]?.detected.description ?? '';
    if (NO_MEDIUM.test(description)) throw new UnreelError('no-medium', `It is ${description}.`);
    await writeFile(join(folder, INDEX_PATH), '');
    const rejected: Manifest['rejected'] = [];
    for (const source of sources)
      if (source.size > 0) rejected.push(await keepWhole(folder, source, rejected.length + 1));
    const stated = { formatVersion: FORMAT_VERSION, options: resolveOptions(options) };
    return { ...stated, ...found, rejected, extras: [], authority: [] };
  }
}

/** Copies a result, and believes it only if its files are as its lists say. */
export async function copyInto(
  folder: string,
  files: ListedFiles,
  manifest: Manifest,
  signal?: AbortSignal,
): Promise<void> {
  const copy = async ({ path, sha256 }: { path: string; sha256?: string }): Promise<void> => {
    signal?.throwIfAborted();
    const fault = (state: string): UnreelError => new UnreelError('invalid-result', `Its file ${path} is ${state}.`);
    if (!isInside(path) || (await files.size(path)) === null) throw fault('missing');
    async function* bytes(): AsyncGenerator<Uint8Array> {
      try {
        yield* files.read(path);
      } catch {
        throw fault('unreadable');
      }
    }
    const found = await writeSummed(folder, path, bytes());
    if (sha256 && found !== sha256) throw fault('changed');
  };

  await copy({ path: indexOf(manifest) });
  let documents = 0;
  for await (const records of parseIndex(createReadStream(join(folder, indexOf(manifest))))) {
    documents += records.length;
    for (const record of records) for (const file of allFilesOf(record)) await copy(file);
  }
  if (documents < manifest.counts.documents) {
    throw new UnreelError('invalid-result', `Its index has fewer documents than ${MANIFEST_PATH} counts.`);
  }
  await completeIndex(folder, manifest);
  for (const file of [...manifest.rejected, ...manifest.extras]) await copy(file);
  if (manifest.unreelVersion || Math.max(manifest.rejected.length, manifest.extras.length) < LIMITS.listed) return;
  for await (const path of files.paths()) if (/^(rejected|extras)\/[^/]*$/.test(path)) await copy({ path });
  await listAllKept(folder, manifest);
}
