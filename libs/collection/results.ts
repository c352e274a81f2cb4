// The documents' records of a result, whether it is a folder or a ZIP.
import { createReadStream, existsSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { membersOf } from '../codecs/zip/read.ts';
import { sourcesOf } from '../media/files.ts';
import { UnreelError } from '../model/diagnostics/error.ts';
import { type DocumentRecord, FORMAT_VERSION, INDEX_PATH, MANIFEST_PATH } from '../model/result/format.ts';
import { parseIndex, parseJson } from '../model/result/parse.ts';

type Opener = () => AsyncIterable<Uint8Array>;

export interface Result {
  index: Opener;
  manifest?: Opener;
}

export function resultInFolder(folder: string): Result | undefined {
  const [index, manifest] = [INDEX_PATH, MANIFEST_PATH]
    .map((name) => join(folder, name))
    .map((path) => (existsSync(path) ? () => createReadStream(path) : undefined));
  return index && { index, manifest };
}

/** The result may be inside the one folder that zipping it by hand puts around it. */
export async function resultInZip(path: string): Promise<Result | undefined> {
  const [source] = await sourcesOf([path]);
  if (!source || 'stream' in source) return undefined;
  const found = new Map<string, Opener>();
  try {
    for await (const { name, bytes } of membersOf(source)) {
      const own = name.replace(/^[^/]*\//, '');
      if (own === INDEX_PATH || own === MANIFEST_PATH) found.set(own, bytes);
    }
  } catch {
    // Not a sound ZIP. The reader of whatever else it is will say what is wrong.
    return undefined;
  }
  const index = found.get(INDEX_PATH);
  return index && { index, manifest: found.get(MANIFEST_PATH) };
}

export async function* recordsOfResult({ index, manifest }: Result): AsyncGenerator<DocumentRecord[]> {
  try {
    checkManifest(manifest ? await text(manifest()) : '');
    yield* parseIndex(index());
  } catch (cause) {
    if (cause instanceof UnreelError) throw cause;
    throw new UnreelError('invalid-result', `The result cannot be read: ${(cause as Error).message}.`, { cause });
  }
}

/** The manifest is written last, so without it the index may be incomplete. */
function checkManifest(json: string): void {
  const version = parseJson(json)?.formatVersion;
  if (typeof version !== 'number') {
    throw new UnreelError('invalid-result', `The result has no sound ${MANIFEST_PATH}: its conversion did not finish.`);
  }
  if (version > FORMAT_VERSION)
    throw new UnreelError('invalid-result', 'The result is from a later version of Unreel.');
}
