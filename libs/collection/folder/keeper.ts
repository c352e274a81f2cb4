// A collection in a folder. A change is prepared beside it, written down in a journal, and only then made. Each step
// of the journal takes its file from the work folder, so making it twice does no harm.

import {
  appendFileSync,
  constants,
  copyFileSync,
  createReadStream,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join, posix } from 'node:path';
import { linesOf } from '../../model/bytes/chunks.ts';
import { flush, flushAll } from '../../model/bytes/flush.ts';
import { groupBy } from '../../model/group.ts';
import { INDEX_PATH, MANIFEST_PATH } from '../../model/result/format.ts';
import { manifestText } from '../../model/result/seal.ts';
import { type CollectedFile, type CollectionManifest, HISTORY_PATH, JOURNAL_PATH, WORK_FOLDER } from '../format.ts';
import type { Keeper } from '../merge/keeper.ts';

const { basename, dirname } = posix;
const NEXT = `${WORK_FOLDER}/next`;
const JOURNAL_BATCH = 64 << 10;

/** Those that hold the files of one number and no other. */
const OWN_FOLDER = /^(documents|history)\//;

/** Paths are from the collection's root. */
type Move = [from: string, to: string];
type Step = Move | [removed: string];

export class FolderKeeper implements Keeper {
  readonly #root: string;
  #journal = '';
  #kept = 0;

  constructor(root: string) {
    this.#root = root;
    rmSync(join(root, NEXT), { recursive: true, force: true });
    mkdirSync(join(root, NEXT, 'authority'), { recursive: true });
  }

  readIndex = (path: string): AsyncIterable<Uint8Array> => createReadStream(`${this.#root}/${path}`);
  append = async (path: string, data: Uint8Array): Promise<void> => appendFileSync(join(this.#root, NEXT, path), data);
  read = async (at: string): Promise<Buffer> => readFileSync(`${this.#root}/${at}`);

  keep = async (data: Uint8Array): Promise<string> => {
    const at = `${NEXT}/${this.#kept++}`;
    writeFileSync(`${this.#root}/${at}`, data);
    return at;
  };

  async place(before: CollectedFile[], after: CollectedFile[]): Promise<void> {
    const sources = new Map(after.map(({ path, at = path }) => [path, at]));
    for (const file of after) file.at = undefined;
    const all = [...sources].filter(([path, at]) => path !== at).map(([path, at]): Move => [at, path]);
    const folders = this.#wholeFolders(all);
    for (const step of folders) this.#note(step);
    const moves = all.filter(([at]) => !folders.has(dirname(at)));

    // A file that is in the collection, or is needed twice, gets a second name first.
    const uses = (at: string): number => moves.filter(([from]) => from === at).length;
    const isShared = new Set(moves.map(([at]) => at)).size < moves.length;
    for (const [at, path] of moves) {
      const isFree = at.startsWith(`${WORK_FOLDER}/`) && !(isShared && uses(at) > 1);
      this.#note([isFree ? at : this.#link(at), path]);
    }
    for (const path of new Set(before.map((file) => file.path))) if (!sources.has(path)) this.#note([path]);
  }

  /** A converted document's folder moves in one step, if all of it and nothing else goes to a new place. */
  #wholeFolders(moves: Move[]): Map<string, string> {
    const filesUnder = new Map<string, number>();
    for (const [, path] of moves) {
      for (let at = dirname(path); at !== '.'; at = dirname(at)) filesUnder.set(at, (filesUnder.get(at) ?? 0) + 1);
    }
    const folders = new Map<string, string>();
    for (const [from, own] of groupBy(moves, ([at]) => dirname(at))) {
      if (!from.startsWith(`${WORK_FOLDER}/`) || basename(dirname(from)) !== 'documents') continue;
      const to = dirname((own[0] as Move)[1]);
      const isAlone = filesUnder.get(to) === own.length && own.every(([at, path]) => path === `${to}/${basename(at)}`);
      if (!isAlone || !OWN_FOLDER.test(to) || existsSync(`${this.#root}/${to}`)) continue;
      if (readdirSync(`${this.#root}/${from}`).length === own.length) folders.set(from, to);
    }
    return folders;
  }

  #link(path: string): string {
    const at = `${NEXT}/${this.#kept++}`;
    const [from, to] = [`${this.#root}/${path}`, `${this.#root}/${at}`];
    try {
      linkSync(from, to);
    } catch {
      copyFileSync(from, to, constants.COPYFILE_FICLONE);
    }
    return at;
  }

  #note(step: Step): void {
    this.#journal += `${JSON.stringify(step)}\n`;
    if (this.#journal.length >= JOURNAL_BATCH) this.#flush();
  }

  #flush(): void {
    appendFileSync(join(this.#root, NEXT, 'journal'), this.#journal);
    this.#journal = '';
  }

  /** Ahead of the rest, so that the time they take can be told apart. */
  async flushIndexes({ collection }: CollectionManifest): Promise<void> {
    for (const { path } of collection.indexes) await flush(join(this.#root, NEXT, path));
  }

  /** After this the change is certain, and `finishJournal` makes it. `spent` are folders that it uses up. */
  async commit(held: CollectionManifest | undefined, manifest: CollectionManifest, spent: string[]): Promise<void> {
    writeFileSync(join(this.#root, NEXT, MANIFEST_PATH), manifestText(manifest));
    const paths = [...manifest.collection.indexes.map(({ path }) => path), MANIFEST_PATH];
    for (const path of paths) this.#note([`${NEXT}/${path}`, path]);
    for (const { path } of held?.collection.indexes ?? []) if (!paths.includes(path)) this.#note([path]);
    for (const folder of spent) this.#note([folder]);
    this.#flush();
    // After a power cut, a journal must find every file that it names.
    for (const folder of [...spent, NEXT]) await flushAll(join(this.#root, folder));
    renameSync(join(this.#root, NEXT, 'journal'), join(this.#root, JOURNAL_PATH));
    await flush(join(this.#root, WORK_FOLDER));
  }
}

function move(from: string, to: string): void {
  const folder = dirname(to);
  if (!existsSync(folder)) mkdirSync(folder, { recursive: true });
  try {
    renameSync(from, to);
  } catch (error) {
    if (existsSync(from)) throw error;
  }
}

function remove(root: string, path: string): void {
  rmSync(join(root, path), { recursive: true, force: true });
  try {
    for (let folder = dirname(path); folder !== '.'; folder = dirname(folder)) rmdirSync(join(root, folder));
  } catch {
    // It holds other files.
  }
}

/** Makes the change that the journal holds, if there is one, whether this run wrote it or one that was killed. */
export async function finishJournal(root: string, onIndexed?: (milliseconds: number) => void): Promise<void> {
  const journal = join(root, JOURNAL_PATH);
  if (existsSync(journal)) {
    const spent: string[] = [];
    for await (const lines of linesOf(createReadStream(journal))) {
      for (const [from, to] of lines.map((line) => JSON.parse(line) as Step)) {
        const started = performance.now();
        if (to) move(`${root}/${from}`, `${root}/${to}`);
        else if (from.startsWith(`${WORK_FOLDER}/`)) spent.push(from);
        else remove(root, from);
        // This frees the old index, in a time that follows its size.
        if (to === INDEX_PATH || to === HISTORY_PATH) onIndexed?.(performance.now() - started);
      }
    }
    // File systems with a log of their own store the moves in order, so this waits for them all.
    await flush(root);
    // These take long to remove, and the collection need not wait for that.
    mkdirSync(join(root, NEXT), { recursive: true });
    for (const folder of spent) move(`${root}/${folder}`, `${root}/${NEXT}/spent-${basename(folder)}`);
    rmSync(journal);
  }
  rmSync(join(root, NEXT), { recursive: true, force: true });
}
