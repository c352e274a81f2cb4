// What a result, a collection or a bag says that its files are.

import { text } from 'node:stream/consumers';
import { linesOf } from '../../model/bytes/chunks.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { FORMAT_VERSION, INDEX_PATH, MANIFEST_PATH, type Manifest } from '../../model/result/format.ts';
import { parseJson } from '../../model/result/parse.ts';
import { checksumOf, manifestText } from '../../model/result/seal.ts';
import { COLLECTION_VERSION, HISTORY_PATH, isCollection } from '../format.ts';
import type { ResultFiles } from '../results.ts';

/** With no digest, it is known only that the file should be there. */
export interface Expected {
  path: string;
  bytes?: number;
  algorithm?: string;
  digest?: string;
}

export interface Problem {
  type: 'changed' | 'missing' | 'unlisted';
  path: string;
}

/** Takes what a listing says, and what is wrong with the listing itself. */
export interface Collector {
  expect(files: Expected[]): Promise<void>;
  fault(problem: Problem): void;
}

export const BAG_ALGORITHMS = ['md5', 'sha1', 'sha256', 'sha512'];
export const BAG_DECLARATION = 'bagit.txt';
export const BAG_INFO = 'bag-info.txt';
export const PAYLOAD = 'data/';

const has = async (files: ResultFiles, path: string): Promise<boolean> => (await files.size(path)) !== null;

export async function isBag(files: ResultFiles): Promise<boolean> {
  return (await has(files, BAG_DECLARATION)) || has(files, 'manifest-sha256.txt');
}

export async function isResult(files: ResultFiles): Promise<boolean> {
  return (await has(files, MANIFEST_PATH)) || has(files, INDEX_PATH);
}

/** Lists every file of a result, and gives its manifest if that can be read. A broken list is read as far as it goes. */
export async function listResult(files: ResultFiles, collector: Collector): Promise<Manifest | undefined> {
  const manifest = await readManifest(files, collector);
  const hasHistory = manifest ? isCollection(manifest) : await has(files, HISTORY_PATH);
  const indexes = hasHistory ? [INDEX_PATH, HISTORY_PATH] : [INDEX_PATH];
  const named = [MANIFEST_PATH, ...indexes, ...(manifest?.authority ?? [])];
  await collector.expect([...named.map((path) => ({ path })), ...filesListedIn(manifest)]);
  for (const path of indexes) {
    let lines = 0;
    for await (const batch of linesIn(files, path, collector)) {
      const records = batch.map(parseJson);
      if (records.some((record) => !record?.files)) collector.fault({ type: 'changed', path });
      lines += records.length;
      await collector.expect(filesListedIn(records));
    }
    // Where the index has no checksum, only the count of documents shows a lost line.
    const isCounted = path === INDEX_PATH && manifest && !hasIndexChecksums(manifest) && (await has(files, path));
    if (isCounted && lines !== manifest.counts.documents) collector.fault({ type: 'changed', path });
  }
  return manifest;
}

export const hasIndexChecksums = (manifest: Manifest): boolean => isCollection(manifest) || Boolean(manifest.indexes);

async function readManifest(files: ResultFiles, collector: Collector): Promise<Manifest | undefined> {
  if (!(await has(files, MANIFEST_PATH))) return undefined;
  const json = await text(files.read(MANIFEST_PATH)).catch(emptyIfDamaged);
  const manifest = parseJson(json) as Manifest | null;
  const lists = manifest && [manifest.authority, manifest.inputs, manifest.rejected, manifest.extras];
  if (!manifest?.counts || !lists?.every(Array.isArray))
    return void collector.fault({ type: 'changed', path: MANIFEST_PATH });
  const isSealed = manifest.checksum !== undefined || manifest.unreelVersion !== undefined;
  if (isSealed && (manifest.checksum !== checksumOf(manifest) || json !== manifestText(manifest))) {
    collector.fault({ type: 'changed', path: MANIFEST_PATH });
  } else if (
    manifest.formatVersion > FORMAT_VERSION ||
    (isCollection(manifest) && manifest.collection.version > COLLECTION_VERSION)
  ) {
    throw new UnreelError('invalid-result', 'The result is from a later version of Unreel.');
  }
  return manifest;
}

/** Finds every object with a path, a size and a checksum, in any field, so that no new kind of file is overlooked. */
function filesListedIn(value: unknown, found: Expected[] = []): Expected[] {
  if (typeof value !== 'object' || value === null) return found;
  const { path, bytes, sha256 } = value as Record<string, unknown>;
  if (typeof path === 'string' && typeof bytes === 'number' && typeof sha256 === 'string') {
    found.push({ path, bytes, algorithm: 'sha256', digest: sha256 });
  } else for (const inner of Object.values(value)) filesListedIn(inner, found);
  return found;
}

/** Lists the files of a bag (RFC 8493), and says whether that includes its tag files. */
export async function listBag(files: ResultFiles, collector: Collector): Promise<boolean> {
  const present: string[] = [];
  const declaration = (await has(files, BAG_DECLARATION))
    ? await text(files.read(BAG_DECLARATION)).catch(emptyIfDamaged)
    : '';
  // Before BagIt 1.0, a percent sign in a name was written as it is.
  const escapes = /BagIt-Version:\s*0\./i.test(declaration) ? /%0[AD]/gi : /%(?:0A|0D|25)/gi;
  for (const algorithm of BAG_ALGORITHMS) {
    for (const name of [`manifest-${algorithm}.txt`, `tagmanifest-${algorithm}.txt`]) {
      if (await has(files, name)) present.push(name);
      for await (const lines of linesIn(files, name, collector)) {
        const listed = lines.flatMap((line) => {
          const [, digest, path = ''] = /^([\da-f]+)[ \t]+\*?(?:\.\/)?(.+)$/i.exec(line) ?? [];
          if (!digest) collector.fault({ type: 'changed', path: name });
          const decoded = path.replace(escapes, decodeURIComponent);
          return digest ? { path: decoded, algorithm, digest: digest.toLowerCase() } : [];
        });
        await collector.expect(listed);
      }
    }
  }
  const info = (await has(files, BAG_INFO)) ? await text(files.read(BAG_INFO)).catch(emptyIfDamaged) : '';
  const needed = [BAG_DECLARATION, ...present];
  if (!present.some((name) => name.startsWith('manifest'))) needed.push('manifest-sha256.txt');
  // Other programs' bags need not have one.
  if (/^Bag-Software-Agent: unreel/m.test(info)) needed.push('tagmanifest-sha256.txt');
  await collector.expect(needed.map((path) => ({ path })));
  return present.some((name) => name.startsWith('tag'));
}

/** The lines that are not empty, in batches. */
async function* linesIn(files: ResultFiles, path: string, collector: Collector): AsyncGenerator<string[]> {
  if (!(await has(files, path))) return;
  try {
    for await (const lines of linesOf(files.read(path), /[\r\n]/)) {
      yield lines.flatMap((line) => line.replace(/^\ufeff/, '') || []);
    }
  } catch (error) {
    emptyIfDamaged(error);
    collector.fault({ type: 'changed', path });
  }
}

/** A ZIP's member that cannot be unpacked is a changed file. A failing disc or store says nothing of the file. */
export function emptyIfDamaged(error: unknown): '' {
  if (error instanceof UnreelError && error.code === 'invalid-result') return '';
  throw error;
}
