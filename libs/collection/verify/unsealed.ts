// Results of release 1.0.0 have no checksums of their index and authority files, but the two must still agree.
import { INDEX_PATH, type Manifest } from '../../model/result/format.ts';
import { parseIndex } from '../../model/result/parse.ts';
import { checkCollection } from '../authority/check.ts';
import { AuthorityFileError } from '../authority/read/errors.ts';
import type { ResultFiles } from '../results.ts';

/** The authority files that do not list the publications of the index, with their dates. */
export async function disagreeingLists(files: ResultFiles, { authority }: Manifest): Promise<string[]> {
  const paths: string[] = [];
  if ((await files.size(INDEX_PATH)) === null) return paths;
  for (const path of authority) {
    if ((await files.size(path)) !== null && !(await agrees(files, path))) paths.push(path);
  }
  return paths;
}

async function agrees(files: ResultFiles, name: string): Promise<boolean> {
  try {
    const list = { name, stream: files.read(name) };
    const { counts, shortfalls, remarks } = await checkCollection(parseIndex(files.read(INDEX_PATH)), list);
    const { missing, damaged, extra, differentlyDated } = counts;
    return missing + damaged + extra + differentlyDated + shortfalls.length + remarks.length === 0;
  } catch (error) {
    if (error instanceof AuthorityFileError) return false;
    throw error;
  }
}
