// Outputs that are folders. A first one is written in place. One that replaces another is written as a draft, and
// changes places with it once it is whole. Only files that the earlier output lists as its own are ever removed.
import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { mkdir, opendir, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { flushAll } from '../../model/bytes/flush.ts';
import {
  type Destination,
  draftName,
  outputRefused,
  protectArchives,
  protectInputs,
  realPath,
  removeDrafts,
} from './destination.ts';
import { writeBelow } from './folder.ts';
import type { Output } from './output.ts';

/** A kind of output, such as a result or a bag. */
export interface FolderKind {
  noun: string;
  /** The file at its top that is written last, and so says that it is whole. */
  lastFile: string;
  /** Whether it may have this name at its top. Other names in the folder are left alone. */
  owns(name: string): boolean;
  /** With `overwrite`, a first one may be written among other files. */
  mayShareFolder?: boolean;
  /** The path of each file of the earlier output in `folder`, once. Throws `outputRefused` if it is something else. */
  filesIn(folder: string): AsyncIterable<string>;
}

/** Lies in a folder while it is being written, and holds the kind's noun. It lets a later run replace what is left. */
const UNFINISHED = '.unreel-unfinished';
/** What a file system or a file manager puts in a folder unasked. */
const SYSTEM_FILE = /^(lost\+found|\.DS_Store|Thumbs\.db|desktop\.ini|\._.*)$/;
const DRAFT = /\.unreel-[\da-f]{8}\.partial$/;

const namesIn = (folder: string): string[] =>
  (existsSync(folder) ? readdirSync(folder) : []).filter((name) => !SYSTEM_FILE.test(name) && !DRAFT.test(name));

const ownNamesIn = (folder: string, kind: FolderKind): string[] =>
  namesIn(folder).filter((name) => name !== UNFINISHED && kind.owns(name));

const isUnfinished = (folder: string, { noun }: FolderKind): boolean =>
  existsSync(join(folder, UNFINISHED)) && readFileSync(join(folder, UNFINISHED), 'utf8') === noun;

async function countFiles(path: string): Promise<number> {
  if (!lstatSync(path).isDirectory()) return 1;
  let count = 0;
  for await (const entry of await opendir(path)) {
    if (entry.isDirectory()) count += await countFiles(join(path, entry.name));
    else if (!SYSTEM_FILE.test(entry.name)) count++;
  }
  return count;
}

/** Throws unless everything under `names` belongs to an earlier output. Counting needs no memory for millions of paths. */
async function checkEarlier(out: string, names: string[], kind: FolderKind): Promise<void> {
  if (isUnfinished(out, kind)) return;
  let unlisted = 0;
  for await (const path of kind.filesIn(out)) {
    if (lstatSync(join(out, path), { throwIfNoEntry: false })?.isFile()) unlisted--;
  }
  for (const name of names) unlisted += await countFiles(join(out, name));
  if (unlisted <= 0) return;
  const files = unlisted === 1 ? 'a file' : `${unlisted} files`;
  throw outputRefused(`The ${kind.noun} in ${out} has ${files} in it that it does not list. Choose another output.`);
}

/** Throws if the folder may not be written. Otherwise gives the names of the earlier output, which is to be replaced. */
export async function checkFolder(destination: Destination, kind: FolderKind): Promise<string[]> {
  const { out, overwrite } = destination;
  protectArchives(out);
  if (statSync(out, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw outputRefused(`${out} is a file, and a ${kind.noun} is a folder. Choose another output.`);
  }
  const earlier = ownNamesIn(out, kind);
  if (earlier.length === 0) {
    const isEmpty = namesIn(out).every((name) => name === UNFINISHED);
    if (!isEmpty && !(overwrite && kind.mayShareFolder))
      throw outputRefused(`${out} is not empty. Choose another output.`);
    return [];
  }
  await checkEarlier(out, earlier, kind);
  protectInputs(
    earlier.map((name) => join(out, name)),
    destination,
  );
  if (overwrite) return earlier;
  const what = `${isUnfinished(out, kind) ? 'an unfinished' : 'a'} ${kind.noun}`;
  throw outputRefused(`${out} holds ${what}. Choose another output, or replace it with --overwrite.`);
}

export async function openFolder(destination: Destination, kind: FolderKind): Promise<Output & { folder: string }> {
  const earlier = await checkFolder(destination, kind);
  return earlier.length === 0 ? inPlace(realPath(destination.out), kind) : replacing(destination, kind);
}

async function inPlace(folder: string, kind: FolderKind): Promise<Output & { folder: string }> {
  const firstCreated = await mkdir(folder, { recursive: true });
  await writeFile(join(folder, UNFINISHED), kind.noun);
  return {
    folder,
    write: (path, data) => writeBelow(folder, path, data),
    finish: () => rm(join(folder, UNFINISHED)),
    async abandon(keep) {
      if (keep) return;
      for (const name of [...ownNamesIn(folder, kind), UNFINISHED]) {
        await rm(join(folder, name), { recursive: true, force: true });
      }
      for (let path = folder; firstCreated && path.startsWith(firstCreated); path = dirname(path)) {
        await rmdir(path).catch(() => {});
      }
    },
  };
}

/**
 * A draft lies beside the output, so that the earlier one still verifies if the run is killed. Where it cannot be
 * moved there, as from a mounted disc, it could not be moved back either, and stays inside.
 */
async function newDraft(folder: string): Promise<string> {
  const name = draftName(folder);
  const [inside, beside] = [join(folder, name), join(dirname(folder), name)];
  await mkdir(inside);
  return rename(inside, beside).then(
    () => beside,
    () => inside,
  );
}

async function replacing(destination: Destination, kind: FolderKind): Promise<Output & { folder: string }> {
  const target = realPath(destination.out);
  const draft = await newDraft(target);
  const output = await inPlace(draft, kind);
  return {
    ...output,
    isReplacing: true,
    async finish() {
      await flushAll(draft);
      // The folder may have changed during a long run.
      swap(target, await checkFolder(destination, kind), draft, kind);
      for (const folder of [target, dirname(target)]) removeDrafts(folder, target);
    },
    async abandon(keep) {
      if (!keep) await rm(draft, { recursive: true, force: true });
    },
  };
}

/** Moves the earlier output into the draft's folder and the draft into its place, or else leaves both as they were. */
function swap(target: string, earlier: string[], draft: string, kind: FolderKind): void {
  const lastFileLast = (names: string[]): string[] =>
    names.toSorted((a, b) => Number(a === kind.lastFile) - Number(b === kind.lastFile));
  const fresh = lastFileLast(ownNamesIn(draft, kind));
  const aside = join(draft, '.replaced');
  const moves = [
    // This fails if another run has removed the draft meanwhile.
    [join(draft, UNFINISHED), join(target, UNFINISHED)],
    ...lastFileLast(earlier)
      .reverse()
      .map((name) => [join(target, name), join(aside, name)]),
    ...fresh.map((name) => [join(draft, name), join(target, name)]),
  ] as [from: string, to: string][];
  mkdirSync(aside);
  let done = 0;
  try {
    for (const [from, to] of moves) {
      renameSync(from, to);
      done++;
    }
  } catch (error) {
    for (const [from, to] of moves.slice(0, done).reverse()) renameSync(to, from);
    throw error;
  }
  rmSync(join(target, UNFINISHED));
}
