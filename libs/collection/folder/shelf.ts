// Finds the media and results among what `collect` is given.

import { existsSync } from 'node:fs';
import { access, constants, readdir, realpath, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { stemOf } from '../../convert/plan/by-name.ts';
import { sourcesOf } from '../../media/files.ts';
import { allOf, sha256Of, tapped } from '../../model/bytes/chunks.ts';
import type { Source } from '../../model/bytes/ports.ts';
import { groupBy } from '../../model/group.ts';
import { INDEX_PATH } from '../../model/result/format.ts';
import { isDraft, RESULT_NAMES } from '../../writers/sinks/destination.ts';
import { HISTORY_PATH, RANGES_PATH, WORK_FOLDER } from '../format.ts';
import { folderChecksum } from '../given/contents.ts';
import type { GivenInput } from '../given/copies.ts';
import { readTogether } from '../given/images.ts';
import { resultInZip } from '../results.ts';
import { type Sort, sortOf } from './sorts.ts';

/** `name` is the path within the folder that was given, so that a shelf gives the same names as its files one by one. */
export interface Item {
  name: string;
  path: string;
  /** A `disc` is any group of files that are read together as one medium. */
  holds: 'medium' | 'disc' | 'result';
  /** The files of a disc, unless they are simply all those in the folder at `path`. */
  members?: Item[];
  /** Set where it may belong with other items: for a file, or a folder of pages that has no text. */
  sort?: Sort;
  /** It was given by itself, and not found in a folder. */
  isNamed?: boolean;
  /** Why it cannot be read. */
  fault?: string;
}

/** What operating systems and version control leave beside the files. */
const CLUTTER =
  /^(\._.*|\.(DS_Store|localized|directory|Spotlight-V100|fseventsd|TemporaryItems|Trash.*|snapshots?|git.*|svn|hg)|__MACOSX|Thumbs\.db|desktop\.ini|lost\+found|\$RECYCLE\.BIN|System Volume Information)$/i;

/** What a result or a collection has at its top. */
const OWN_NAMES = [...RESULT_NAMES, HISTORY_PATH, 'history', 'corrections', RANGES_PATH, WORK_FOLDER];
const isOwn = (name: string): boolean => OWN_NAMES.includes(name) || isDraft(name);

async function fileItem(path: string, name: string): Promise<Item> {
  const item: Item = { name, path, holds: 'medium' };
  const sort = await sortOf((await sourcesIn(item))[0] as Source);
  return sort === 'archive' && (await resultInZip(path)) ? { ...item, holds: 'result' } : { ...item, sort };
}

/** Makes one medium of the texts that name files among `items`, and of those files. */
export async function withCompanions(items: Item[], folder?: Pick<Item, 'name' | 'path'>): Promise<Item[]> {
  const isText = ({ sort }: Item): boolean => sort === 'text' || sort === 'archive';
  if (!items.some(({ sort }) => sort === 'page') || !items.some(isText)) return items;
  const sources = new Map<Item, Source[]>();
  for (const item of items) if (item.sort && item.sort !== 'tape') sources.set(item, await sourcesIn(item));
  const names = await readTogether([...sources.values()].flat());
  const members = new Set(items.filter((item) => sources.get(item)?.some(({ name }) => names.has(name))));
  const sorted = [...members].sort((a, b) => (a.name < b.name ? -1 : 1));
  const text = sorted.find(isText);
  if (!text) return items;
  const { name, path } = folder ?? text;
  return [
    { name, path, holds: 'disc', members: sorted, isNamed: !folder },
    ...items.filter((item) => !members.has(item)),
  ];
}

/** One scan of a label does not make a shelf a disc. */
function areMostlyPages(children: Item[]): boolean {
  const patents = groupBy(children, ({ path, holds }) => (holds === 'medium' ? stemOf(path) : undefined));
  const hasCompanions = (path: string): boolean => !!stemOf(path) && (patents.get(stemOf(path))?.length ?? 0) > 1;
  const pages = children.filter(({ sort, path }) => sort === 'page' || hasCompanions(path)).length;
  return pages > 0 && 2 * pages >= children.length;
}

/** What cannot be read is an item too, so that the collection lists it. */
async function childItem(path: string, name: string): Promise<Item> {
  try {
    const info = await stat(path);
    if (info.isFile()) return await fileItem(path, name);
    if (!info.isDirectory()) return { name, path, holds: 'medium', fault: 'It is neither a file nor a folder.' };
    await access(path, constants.R_OK | constants.X_OK);
    return { name, path, holds: 'disc' };
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    return { name, path, holds: 'medium', fault: `It cannot be read (${code}).` };
  }
}

async function itemsIn(folder: string, name: string, prefix: string, above: string[]): Promise<Item[]> {
  const real = await realpath(folder);
  if (above.includes(real)) return [];
  const whole: Item = { name, path: folder, holds: 'disc' };
  const names = (await readdir(folder)).filter((each) => !CLUTTER.test(each)).sort();
  const itemsOf = async (child: Item): Promise<Item[]> =>
    child.holds === 'disc' ? itemsIn(child.path, child.name, `${child.name}/`, [...above, real]) : [child];
  if (names.includes(INDEX_PATH) || names.includes(WORK_FOLDER)) {
    const found: Item[][] = [[{ ...whole, holds: 'result' }]];
    // People keep tapes and scans beside a result, and its manifest says nothing of them.
    for (const child of names.filter((each) => !isOwn(each))) {
      found.push(await itemsOf(await childItem(join(folder, child), prefix + child)));
    }
    return found.flat();
  }
  const children: Item[] = [];
  for (const child of names) {
    const path = join(folder, child);
    children.push(await childItem(path, prefix + child));
    if (children.at(-1)?.sort === 'index') return [whole];
  }
  const isDisc = areMostlyPages(children);
  const members = new Set(children.filter(({ sort, fault }) => !fault && (isDisc ? sort !== 'tape' : sort === 'page')));
  const sort = [...members].some((member) => member.sort === 'text') ? undefined : 'page';
  const items: Item[] = members.size > 0 ? [{ ...whole, sort }] : [];
  if (members.size === children.length) return items;

  if (items[0]) items[0].members = [...members];
  for (const child of children.filter((each) => !members.has(each))) {
    for (const item of await itemsOf(child)) items.push(item);
  }
  return withCompanions(items, whole);
}

/** The collection itself, which may lie on the shelf, is left out. */
export async function itemsAt(path: string, collection: string): Promise<Item[]> {
  const name = basename(resolve(path));
  if (!(await stat(path)).isDirectory()) return [{ ...(await fileItem(path, name)), isNamed: true }];
  const items = await itemsIn(path, name, '', existsSync(collection) ? [await realpath(collection)] : []);
  return items.map((item) => ({ ...item, isNamed: item.path === path }));
}

async function sourcesIn({ name, path, holds, members }: Item): Promise<Source[]> {
  if (members) return (await Promise.all(members.map(sourcesIn))).flat();
  const files = (await sourcesOf([path])) as Source[];
  const below = (file: Source): string => (holds === 'medium' ? '' : file.name.slice(file.name.indexOf('/')));
  return files.map((file) => ({ ...file, name: name + below(file) }));
}

/** Reads all of it, for its checksum. */
export async function inputFrom(item: Item, signal?: AbortSignal): Promise<GivenInput> {
  const sources = await sourcesIn(item);
  const checksums: string[] = [];
  for (const source of sources) {
    checksums.push(await sha256Of(tapped(allOf(source), () => signal?.throwIfAborted())));
  }
  const isDisc = item.holds === 'disc';
  return { name: item.name, sha256: isDisc ? folderChecksum(checksums) : (checksums[0] as string), sources, isDisc };
}
