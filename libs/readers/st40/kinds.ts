import { isTiff } from '../../codecs/tiff/read.ts';
import type { InputFile } from '../../media/input-file.ts';
import { startsLikeAws } from '../../media/tape/aws.ts';
import { startsLikeSimh } from '../../media/tape/simh.ts';
import type { Window } from '../../model/bytes/window.ts';
import { findPrefix } from '../records/find-prefix.ts';
import { discPath, isDiscExtra, isIndexName } from './disc-index.ts';
import { pageFilePrefix } from './page-file.ts';

/** Enough bytes to reach the second record of a file of ST.33 records, or a later one if the second is damaged. */
const RECORD_SEARCHES = [21 << 10, 128 << 10];

/** An ST.40 page file and a file of ST.33 records start alike, but only the latter has a second prefix. */
async function isPageFile(window: Window): Promise<boolean> {
  if (!pageFilePrefix(window.peek(0, 256))) return false;
  for (const bytes of RECORD_SEARCHES) if (findPrefix(await window.head(bytes), 256)) return false;
  return !(await startsLikeSimh(window));
}

/** A file's kind is found from its content. Only a disc's index is known by its name, which the standard fixes. */
export async function kindOf({ path }: InputFile, window: Window): Promise<'index' | 'tiff' | 'page' | undefined> {
  if (isIndexName(path)) return 'index';
  const head = await window.head(260);
  if (await startsLikeAws(window)) return undefined;
  if (isTiff(head)) return 'tiff';
  return (await isPageFile(window)) ? 'page' : undefined;
}

/** A disc's root is that of its image, or the folder of an index. */
export function discExtras(files: Set<InputFile>): (file: InputFile) => boolean {
  const roots = [...files].flatMap(({ kind, path }) =>
    kind === 'index' ? [discPath(path).replace(/[^/]*$/, '')] : [],
  );
  return ({ path, origin, address }) =>
    (address !== undefined && isDiscExtra(discPath(origin.member ?? ''))) ||
    roots.some((root) => discPath(path).startsWith(root) && isDiscExtra(discPath(path).slice(root.length)));
}
