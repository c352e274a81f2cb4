// Finds the media and results among what `collect` is given.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { stemOf } from '../../convert/plan/by-name.ts';
import { classify } from '../../convert/plan/classify.ts';
import { fileSource, sourcesOf } from '../../media/files.ts';
import { sourceFile } from '../../media/input-file.ts';
import type { Source } from '../../model/bytes/ports.ts';
import { Ledger } from '../../model/ledger.ts';
import { INDEX_PATH } from '../../model/result/format.ts';
import { groupBy } from '../../writers/st37/register/group.ts';
import { WORK_FOLDER } from '../format.ts';
import { folderChecksum } from '../merge/arrival.ts';
import { resultInZip } from '../results.ts';

/** `name` is the path within the folder that was given, so that a shelf gives the same names as its files one by one. */
export interface Item {
  name: string;
  path: string;
  holds: 'medium' | 'disc' | 'result';
}

/** What operating systems leave beside the files. */
const CLUTTER = /^(\.|__MACOSX$|Thumbs\.db$|desktop\.ini$)/i;

/** What it is if it is read together with the files around it, as a page or an index is. */
async function kindOf(source: Source): Promise<string | undefined> {
  const ledger = new Ledger({ write: async () => {} });
  const origin = { input: source.name, account: ledger.open(source.name), source: 0 };
  const file = sourceFile(source, origin, ledger.accountOf(origin));
  await classify(file);
  return file.kind;
}

async function fileItem(path: string, name: string): Promise<Item> {
  return { name, path, holds: (await resultInZip(path)) ? 'result' : 'medium' };
}

async function* itemsIn(folder: string, name: string, prefix: string, above: string[]): AsyncGenerator<Item> {
  const real = await realpath(folder);
  if (above.includes(real)) return;
  if ([INDEX_PATH, WORK_FOLDER].some((own) => existsSync(join(folder, own))))
    return yield { name, path: folder, holds: 'result' };
  const children = [];
  for (const child of (await readdir(folder)).filter((each) => !CLUTTER.test(each)).sort()) {
    const path = join(folder, child);
    const info = await stat(path);
    const kind = info.isFile() ? await kindOf(fileSource(path, child, info.size)) : undefined;
    if (kind === 'index') return yield { name, path: folder, holds: 'disc' };
    children.push({ path, info, kind, name: prefix + child });
  }
  // One scan of a label does not make a shelf a disc.
  const patents = groupBy(children, ({ path, info }) => (info.isFile() ? stemOf(path) : undefined));
  const hasCompanions = (path: string): boolean => !!stemOf(path) && (patents.get(stemOf(path))?.length ?? 0) > 1;
  const pages = children.filter(({ kind, path }) => kind || hasCompanions(path)).length;
  if (pages > 0 && 2 * pages >= children.length) return yield { name, path: folder, holds: 'disc' };
  for (const { path, info, name } of children) {
    if (info.isDirectory()) yield* itemsIn(path, name, `${name}/`, [...above, real]);
    else if (info.isFile()) yield await fileItem(path, name);
  }
}

/** The collection itself, which may lie on the shelf, is left out. */
export async function itemsAt(path: string, collection: string): Promise<Item[]> {
  const name = basename(resolve(path));
  if (!(await stat(path)).isDirectory()) return [await fileItem(path, name)];
  const items: Item[] = [];
  for await (const item of itemsIn(path, name, '', existsSync(collection) ? [await realpath(collection)] : []))
    items.push(item);
  return items;
}

export async function sourcesIn({ name, path, holds }: Item): Promise<Source[]> {
  if (holds === 'medium') return [fileSource(path, name, (await stat(path)).size)];
  const files = (await sourcesOf([path])) as Source[];
  return files.map((file) => ({ ...file, name: name + file.name.slice(file.name.indexOf('/')) }));
}

export async function checksumOf(item: Item, signal?: AbortSignal): Promise<string> {
  const checksums: string[] = [];
  for (const source of await sourcesIn(item)) {
    const hash = createHash('sha256');
    for await (const chunk of source.read(0, source.size)) {
      signal?.throwIfAborted();
      hash.update(chunk);
    }
    checksums.push(hash.digest('hex'));
  }
  return item.holds === 'disc' ? folderChecksum(checksums) : (checksums[0] as string);
}
