// One of Unreel's own results may be given as an input, and its documents are then read as ST.36.
import type { InputFile } from '../../media/input-file.ts';
import { linesOf } from '../../model/bytes/chunks.ts';
import { INDEX_PATH } from '../../model/result/format.ts';

/** From the result's root: what it holds besides its documents and the raw bytes of its damage. */
const BOOKKEEPING = /^(?:manifest\.json|\w+\.ndjson|(?:authority|extras|partial)\/.*)$/;
const DAMAGED_ENTRY = /^\{"id":"([^"]+)".*?"status":"damaged"/;

const indexesAmong = (files: Iterable<InputFile>): InputFile[] =>
  [...files].filter(({ path }) => `/${path}`.endsWith(`/${INDEX_PATH}`));

const rootOf = (index: InputFile): string => index.path.slice(0, -INDEX_PATH.length);

export function resultBookkeeping(files: Iterable<InputFile>): (file: InputFile) => boolean {
  const roots = indexesAmong(files).map(rootOf);
  return ({ path }) => roots.some((root) => path.startsWith(root) && BOOKKEEPING.test(path.slice(root.length)));
}

async function* bytesIn(file: InputFile): AsyncGenerator<Uint8Array> {
  for await (const { data } of file.peek()) yield data;
}

/** The folders of the damaged documents. Their XML is valid, and only the index says that it is incomplete. */
export async function damagedFolders(files: Iterable<InputFile>): Promise<Set<string>> {
  const folders = new Set<string>();
  for (const index of indexesAmong(files)) {
    for await (const lines of linesOf(bytesIn(index))) {
      const ids = lines.flatMap((line) => DAMAGED_ENTRY.exec(line)?.[1] ?? []);
      for (const id of ids) folders.add(`${rootOf(index)}documents/${id}`);
    }
  }
  return folders;
}
