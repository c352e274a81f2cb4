import { randomUUID } from 'node:crypto';
import { constants, mkdirSync, writeFileSync } from 'node:fs';
import { access, link, mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import pLimit from 'p-limit';
import { FEW_FILES, fileSystemFlusher, flush } from '../../model/bytes/flush.ts';
import {
  type Content,
  hasCode,
  isKey,
  type Listed,
  notStored,
  type Store,
  storeFull,
  storeUnavailable,
} from './store.ts';

const READ_BYTES = 2 ** 20;
/** A draft untouched for this long was left by a process that died. */
const STALE_DRAFT_MS = 3_600_000;

const isAbsent = (error: unknown): boolean => hasCode(error, 'ENOENT') || hasCode(error, 'ENOTDIR');

function fail(error: unknown): never {
  throw hasCode(error, 'ENOSPC') || hasCode(error, 'EDQUOT') ? storeFull(error) : storeUnavailable(error);
}

const nullIfAbsent = (error: unknown): null => (isAbsent(error) ? null : fail(error));

/** A store in a folder, which several processes may share. An object is written as a draft, then moved into place. */
export class FolderStore implements Store {
  readonly remote = false;
  readonly #root: string;
  readonly #drafts: string;
  #flushAll?: () => Promise<boolean>;

  constructor(root: string) {
    this.#root = resolve(root);
    this.#drafts = join(this.#root, '.drafts');
  }

  /** Makes the folder if it is missing, and clears away old drafts. */
  async prepare(): Promise<void> {
    await mkdir(this.#drafts, { recursive: true });
    // The flusher starts a child process, which a worker thread could not wait for if it were terminated.
    if (isMainThread) this.#flushAll = fileSystemFlusher(this.#root);
    for (const name of await readdir(this.#drafts)) {
      const draft = join(this.#drafts, name);
      const found = await stat(draft).catch(nullIfAbsent);
      if (found && Date.now() - found.mtimeMs > STALE_DRAFT_MS) await rm(draft, { force: true });
    }
  }

  write(key: string, content: Content): Promise<void> {
    return this.#writeAndMove(key, content, rename);
  }

  async create(key: string, content: Uint8Array): Promise<boolean> {
    let created = true;
    // Unlike rename, link refuses to replace.
    await this.#writeAndMove(key, content, (draft, path) =>
      link(draft, path).catch((error) => {
        if (!hasCode(error, 'EEXIST')) throw error;
        created = false;
      }),
    );
    return created;
  }

  /** Writes synchronously, which for small files costs far less than a trip to the thread pool for each. */
  async stage(key: string, content: Content): Promise<void> {
    if (!(content instanceof Uint8Array)) return this.write(key, content);
    const path = this.#path(key);
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content, { flag: 'wx' });
    } catch (error) {
      // An earlier run may have committed this key, so it must be replaced atomically.
      return hasCode(error, 'EEXIST') ? this.write(key, content) : fail(error);
    }
  }

  async commit(keys: string[]): Promise<void> {
    if (keys.length > FEW_FILES && (await this.#flushAll?.())) return;
    const paths = new Set([this.#root]);
    for (const key of keys) for (let path = this.#path(key); !paths.has(path); path = dirname(path)) paths.add(path);
    await pLimit(2).map(paths, flush).catch(fail);
  }

  async *read(key: string, start = 0, end = Number.POSITIVE_INFINITY): AsyncIterable<Uint8Array> {
    const file = await open(this.#path(key)).catch(this.#nullIfSurelyAbsent);
    if (!file) throw notStored();
    try {
      const found = await file.stat().catch(fail);
      if (!found.isFile()) throw notStored();
      const stop = Math.min(end, found.size);
      for (let at = start; at < stop; ) {
        const buffer = Buffer.allocUnsafe(Math.min(READ_BYTES, stop - at));
        const { bytesRead } = await file.read(buffer, 0, buffer.length, at).catch(fail);
        if (bytesRead === 0) fail(new Error(`${key} shrank while it was read`));
        at += bytesRead;
        yield buffer.subarray(0, bytesRead);
      }
    } finally {
      await file.close();
    }
  }

  async stat(key: string): Promise<Listed | null> {
    const found = await stat(this.#path(key)).catch(this.#nullIfSurelyAbsent);
    return found?.isFile() ? { size: found.size, modified: found.mtime } : null;
  }

  async *list(prefix: string, after = ''): AsyncIterable<string> {
    const folder = this.#path(prefix.slice(0, -1));
    const entries = await readdir(folder, { withFileTypes: true }).catch(this.#nullIfSurelyAbsent);
    const keys = (entries ?? [])
      .filter((entry) => isKey(entry.name))
      .map((entry) => prefix + entry.name + (entry.isDirectory() ? '/' : ''));
    for (const key of keys.sort()) {
      if (!key.endsWith('/')) {
        if (key > after) yield key;
      } else if (key > after || after.startsWith(key)) yield* this.list(key, after);
    }
  }

  async remove(key: string): Promise<void> {
    await rm(this.#path(key), { force: true }).catch(fail);
  }

  async removeAll(prefix: string): Promise<void> {
    await rm(this.#path(prefix.slice(0, -1)), { recursive: true, force: true, maxRetries: 3 }).catch(fail);
  }

  check(): Promise<void> {
    return access(this.#drafts, constants.W_OK).catch(fail);
  }

  /** On a network share that is not mounted, every file seems absent. The drafts folder shows whether it is mounted. */
  readonly #nullIfSurelyAbsent = (error: unknown): Promise<null> =>
    isAbsent(error) ? access(this.#drafts).then(() => null, fail) : fail(error);

  #path(key: string): string {
    if (!isKey(key)) throw new RangeError(`${JSON.stringify(key)} cannot be a key`);
    return join(this.#root, key);
  }

  async #writeAndMove(
    key: string,
    content: Content,
    move: (draft: string, path: string) => Promise<void>,
  ): Promise<void> {
    const path = this.#path(key);
    const draft = join(this.#drafts, randomUUID());
    try {
      await writeDurably(draft, content);
      const firstMade = await mkdir(dirname(path), { recursive: true }).catch(fail);
      await move(draft, path).catch(fail);
      // A new name is durable only once its folder has been flushed.
      const changed = [dirname(path)];
      for (let made = dirname(path); firstMade && made.length >= firstMade.length; made = dirname(made)) {
        changed.push(dirname(made));
      }
      await Promise.all(changed.map((folder) => flush(folder).catch(nullIfAbsent)));
    } finally {
      await rm(draft, { force: true }).catch(fail);
    }
  }
}

async function writeDurably(path: string, content: Content): Promise<void> {
  const file = await open(path, 'wx').catch(fail);
  try {
    for await (const chunk of content instanceof Uint8Array ? [content] : content) {
      await file.writeFile(chunk).catch(fail);
    }
    await file.sync().catch(fail);
  } finally {
    await file.close().catch(fail);
  }
}
