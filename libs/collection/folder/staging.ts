// Results that wait in the work folder to be merged. One that is marked ready outlives an interrupted run.
import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { type Chunks, tapped } from '../../model/bytes/chunks.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { LIMITS } from '../../model/limits.ts';
import { resultFile } from '../../model/result/file.ts';
import { INDEX_PATH, MANIFEST_PATH, type Manifest } from '../../model/result/format.ts';
import { parseIndex } from '../../model/result/parse.ts';
import { checksumOf } from '../../model/result/seal.ts';
import { VERSION } from '../../model/version.ts';
import { writeBelow } from '../../writers/sinks/folder.ts';
import { allFilesOf } from '../entries.ts';
import { HISTORY_PATH, isCollection } from '../format.ts';
import { isInside, type ListedFiles } from '../results.ts';
import type { Arrival } from '../storage.ts';
import { STAGED, type Workplace } from './lock.ts';

/** Another release converts again, rather than trust what this one left. */
const READY = `ready-${VERSION}.json`;

type Ready = Pick<Arrival, 'manifest' | 'discs'>;

export interface Staged extends Arrival {
  /** From the collection's root. */
  folder: string;
}

const indexOf = (manifest: Manifest): string => (isCollection(manifest) ? HISTORY_PATH : INDEX_PATH);

function staged({ pathOf }: Workplace, folder: string, ready: Ready): Staged {
  const entries: Arrival['entries'] = () =>
    parseIndex(createReadStream(pathOf(`${folder}/${indexOf(ready.manifest)}`)));
  return { ...ready, folder, entries, at: (path) => `${folder}/${path}` };
}

/** `fill` writes a result in the folder that it is given. */
export async function stage(place: Workplace, fill: (folder: string) => Promise<Ready>): Promise<Staged> {
  const folder = `${STAGED}/${Date.now()}-${randomUUID().slice(0, 8)}`;
  const path = place.pathOf(folder);
  try {
    await mkdir(path, { recursive: true });
    const ready = await fill(path);
    await writeFile(join(path, `${READY}.part`), JSON.stringify(ready));
    await rename(join(path, `${READY}.part`), join(path, READY));
    return staged(place, folder, ready);
  } catch (error) {
    await rm(path, { recursive: true, force: true });
    throw error;
  }
}

/** What an earlier run left ready, oldest first. A power cut may have cost it files, so it does not outlive a boot. */
export async function leftOver(place: Workplace): Promise<Staged[]> {
  const found: Staged[] = [];
  for (const name of (await readdir(place.pathOf(STAGED)).catch(() => [])).sort()) {
    const path = place.pathOf(`${STAGED}/${name}`);
    const readyAt = statSync(join(path, READY), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (readyAt < Date.now() - uptime() * 1000) await rm(path, { recursive: true, force: true });
    else found.push(staged(place, `${STAGED}/${name}`, JSON.parse(await readFile(join(path, READY), 'utf8'))));
  }
  return found;
}

async function writeSummed(folder: string, path: string, chunks: Chunks): Promise<string> {
  const sum = createHash('sha256');
  const summed = tapped(chunks, (chunk) => sum.update(chunk));
  await writeBelow(folder, path, summed);
  return sum.digest('hex');
}

/** Copies a result, and refuses it unless its files are as it lists them. */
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

  const indexes = isCollection(manifest) ? manifest.collection.indexes : manifest.indexes;
  if (manifest.checksum && manifest.checksum !== checksumOf(manifest)) {
    throw new UnreelError('invalid-result', `Its file ${MANIFEST_PATH} is changed.`);
  }
  await copy(indexes?.find(({ path }) => path === indexOf(manifest)) ?? { path: indexOf(manifest) });
  let documents = 0;
  for await (const records of parseIndex(createReadStream(join(folder, indexOf(manifest))))) {
    documents += records.length;
    for (const record of records) for (const file of allFilesOf(record)) await copy(file);
  }
  if (documents < manifest.counts.documents) {
    throw new UnreelError('invalid-result', `Its index has fewer documents than ${MANIFEST_PATH} counts.`);
  }
  const corrections = isCollection(manifest)
    ? (manifest.collection.decisions ?? []).flatMap(({ file }) => file ?? [])
    : [];
  for (const file of [...manifest.rejected, ...manifest.extras, ...corrections]) await copy(file);
  if (manifest.unreelVersion || Math.max(manifest.rejected.length, manifest.extras.length) < LIMITS.listed) return;
  for await (const path of files.paths()) if (/^(rejected|extras)\/[^/]*$/.test(path)) await copy({ path });
  await listAllKept(folder, manifest);
}

/** A manifest of 1.0.0 lists only the first 1,000 files that belong to no document. This adds the rest. */
async function listAllKept(folder: string, manifest: Manifest): Promise<void> {
  for (const kind of ['rejected', 'extras'] as const) {
    const listed = new Set(manifest[kind].map(({ path }) => path));
    const input = listed.size >= LIMITS.listed && manifest[kind].at(-1)?.input;
    for (const entry of input ? await readdir(join(folder, kind), { withFileTypes: true }) : []) {
      const path = `${kind}/${entry.name}`;
      if (!entry.isFile() || listed.has(path)) continue;
      const offset = Number(/-at-(\d+)\.bin$/.exec(path)?.[1] ?? 0);
      manifest[kind].push({ ...resultFile(path, await readFile(join(folder, path))), input: input as string, offset });
    }
  }
}
