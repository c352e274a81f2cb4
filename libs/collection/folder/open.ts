import { readdir, stat } from 'node:fs/promises';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { MANIFEST_PATH, type Manifest } from '../../model/result/format.ts';
import { COLLECTION_VERSION, type CollectionManifest, isCollection, WORK_FOLDER } from '../format.ts';
import { filesInFolder, manifestOfResult, type ResultFiles } from '../results.ts';

/** Of a result or a collection that is to be read or added to. */
export async function manifestIn(files: ResultFiles): Promise<Manifest> {
  const manifest = await manifestOfResult(files);
  if (isCollection(manifest) && manifest.collection.version > COLLECTION_VERSION) {
    throw new UnreelError('invalid-result', 'The collection is from a later version of Unreel.');
  }
  return manifest;
}

/** Undefined where there is none yet. Throws if the folder holds something else. */
export async function collectionAt(folder: string): Promise<CollectionManifest | undefined> {
  const refusal = (why: string): UnreelError => new UnreelError('output-exists', `${folder} ${why}`);
  const info = await stat(folder).catch(() => undefined);
  if (info?.isFile() || (!info && /\.zip$/i.test(folder))) throw refusal('is a file, and a collection is a folder.');
  const names = info ? await readdir(folder) : [];
  if (!names.includes(MANIFEST_PATH)) {
    if (names.includes(WORK_FOLDER) || names.every((name) => name.startsWith('.') || name === 'lost+found'))
      return undefined;
    throw refusal('is not empty, and holds no collection. Choose another output.');
  }
  const manifest = await manifestIn(filesInFolder(folder));
  if (!isCollection(manifest))
    throw refusal('is a result, not a collection. Give it as an input, and choose another output.');
  return manifest;
}

export async function existingCollectionAt(folder: string): Promise<CollectionManifest> {
  const manifest = await collectionAt(folder);
  if (!manifest) throw new UnreelError('unreadable-input', `There is no collection in ${folder}.`);
  return manifest;
}
