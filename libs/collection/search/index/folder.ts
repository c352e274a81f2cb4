// The folder of index files, which all of one user's processes on a machine share. A file in it is complete and never
// changes: the next version is made from a copy, and renamed into place. So a crash cannot damage one, and neither
// searches nor processes need to lock each other out.
import { hash } from 'node:crypto';
import { lstat, mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LAYOUT } from './tokens.ts';

const HOUR_MS = 3600 * 1000;
const COLLECTION_UNUSED_MS = 30 * 24 * HOUR_MS;

export const digestOf = (text: string | Uint8Array): string => hash('sha256', text).slice(0, 24);

/** How the names of all of a result's files start. */
export const stemOf = (name: string, isCollection: boolean): string =>
  `${isCollection ? 'collection' : 'job'}-${digestOf(name)}.${LAYOUT}.`;

export class IndexFolder {
  readonly #mostBytes: number;
  readonly #shared = join(tmpdir(), `unreel-search-${process.getuid?.() ?? 'cache'}`);
  #own: Promise<string> | undefined;

  constructor(mostBytes: number) {
    this.#mostBytes = mostBytes;
  }

  /** Makes the folder if it has gone. If other users could reach it, this process uses one of its own. */
  async path(): Promise<string> {
    await mkdir(this.#shared, { recursive: true, mode: 0o700 }).catch(() => {});
    if (await isPrivate(this.#shared)) return this.#shared;
    this.#own ??= mkdtemp(`${this.#shared}-`);
    await mkdir(await this.#own, { recursive: true, mode: 0o700 });
    return this.#own;
  }

  async startingWith(start: string): Promise<string[]> {
    const folder = (await isPrivate(this.#shared)) ? this.#shared : await this.#own;
    if (!folder) return [];
    const names = await readdir(folder).catch(() => []);
    return names.filter((name) => name.startsWith(start)).map((name) => join(folder, name));
  }

  async remove(start: string, except?: string): Promise<void> {
    for (const path of await this.startingWith(start)) if (path !== except) await remove(path);
  }

  /** Gives `work` a folder for drafts and links, and removes it afterwards. */
  async withScratch<Outcome>(stem: string, work: (scratch: string) => Promise<Outcome>): Promise<Outcome> {
    const scratch = await mkdtemp(join(await this.path(), `${stem}scratch-`));
    return work(scratch).finally(() => remove(scratch));
  }

  /**
   * Keeps what was used in the last hour, and beyond that the collections' indexes that fit. Jobs' indexes go because a
   * job can expire unnoticed, and scratch folders because a killed process leaves them behind.
   */
  async sweep(): Promise<void> {
    const paths = await this.startingWith('');
    const found = await Promise.all(
      paths.map((path) =>
        lstat(path).then(
          (stats) => ({ path, ...stats }),
          () => [],
        ),
      ),
    );
    const lasting = new RegExp(`collection-\\w+\\.${LAYOUT}\\.[\\w.]+\\.sqlite$`);
    let bytes = 0;
    for (const { path, size, mtimeMs } of found.flat().sort((a, b) => b.mtimeMs - a.mtimeMs)) {
      const mayLast = lasting.test(path) && bytes + size <= this.#mostBytes;
      if (Date.now() - mtimeMs > (mayLast ? COLLECTION_UNUSED_MS : HOUR_MS)) await remove(path);
      else bytes += size;
    }
  }
}

const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true, maxRetries: 3 });

async function isPrivate(folder: string): Promise<boolean> {
  const [user, found] = [process.getuid?.(), await lstat(folder).catch(() => null)];
  if (!found?.isDirectory()) return false;
  return user === undefined || (found.uid === user && (found.mode & 0o077) === 0);
}
