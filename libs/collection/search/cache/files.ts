// The files of search indexes. One in use is unlinked, so nothing else can read, change or delete it, and no crash
// leaves it behind. A saved copy lets the next process start from it, and is trusted only if its checksum holds.
import { createHash, randomUUID } from 'node:crypto';
import { type FileHandle, lstat, mkdir, mkdtemp, open, readdir, rename, rm, utimes } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import sqlite, { type Database } from 'node-sqlite3-wasm';
import { LAYOUT } from './tokens.ts';

const CHUNK_BYTES = 2 ** 20;
const CRC_BYTES = 4;
const UNUSED_MS = 30 * 24 * 3600 * 1000;

/** A cache needs no journal. The lock is taken now and kept, since it is a folder beside the file. */
const SETTINGS = `PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
  PRAGMA cache_size = -1000; BEGIN EXCLUSIVE; COMMIT`;

export interface IndexFile {
  database: Database;
  handle: FileHandle;
}

/** The temporary folder is shared, so what another user has put there is refused. */
async function savedFolder(): Promise<string> {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `unreel-search-${user ?? 'cache'}`);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const found = await lstat(folder);
  const isPrivate = user === undefined || (found.uid === user && (found.mode & 0o077) === 0);
  if (!found.isDirectory() || !isPrivate) throw new Error(`${folder} is not private.`);
  return folder;
}

const fileName = (name: string): string => `${createHash('sha256').update(name).digest('hex')}.${LAYOUT}`;

/** Gives a CRC of the name and the bytes, so that one index cannot pass for another. */
async function copy(name: string, from: FileHandle, to: FileHandle, bytes: number): Promise<Buffer> {
  const chunk = Buffer.alloc(CHUNK_BYTES);
  let crc = crc32(name);
  for (let at = 0; at < bytes; at += CHUNK_BYTES) {
    const { bytesRead } = await from.read(chunk, 0, Math.min(CHUNK_BYTES, bytes - at), at);
    crc = crc32(chunk.subarray(0, bytesRead), crc);
    await to.appendFile(chunk.subarray(0, bytesRead));
  }
  const sum = Buffer.alloc(CRC_BYTES);
  sum.writeUInt32BE(crc);
  return sum;
}

async function restore(name: string, to: FileHandle): Promise<void> {
  const path = join(await savedFolder(), fileName(name));
  const from = await open(path);
  try {
    const bytes = (await from.stat()).size - CRC_BYTES;
    const { buffer: stated } = await from.read(Buffer.alloc(CRC_BYTES), 0, CRC_BYTES, Math.max(0, bytes));
    if (!stated.equals(await copy(name, from, to, bytes))) throw new Error(`${path} is corrupt.`);
    await utimes(path, new Date(), new Date());
  } finally {
    await from.close();
  }
}

/** Empty, unless a sound copy was saved as `savedAs`. */
export async function openIndexFile(savedAs: string | null): Promise<IndexFile> {
  const folder = await mkdtemp(join(tmpdir(), 'unreel-index-'));
  let handle: FileHandle | undefined;
  try {
    const path = join(folder, 'index');
    handle = await open(path, 'ax+', 0o600);
    if (savedAs !== null) await restore(savedAs, handle).catch(() => handle?.truncate());
    const database = new sqlite.Database(path);
    database.exec(SETTINGS);
    return { database, handle };
  } catch (error) {
    await handle?.close();
    throw error;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Removes the copies that have been unused longest, until the rest take no more than `room`. */
async function makeRoom(folder: string, room: number): Promise<void> {
  const paths = (await readdir(folder)).map((name) => join(folder, name));
  const files = await Promise.all(paths.map(async (path) => ({ path, stats: await lstat(path) })));
  let bytes = 0;
  for (const { path, stats } of files.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)) {
    bytes += stats.size;
    if (bytes > room || Date.now() - stats.mtimeMs > UNUSED_MS) await rm(path, { force: true });
  }
}

/** All saved copies together take no more than `mostBytes`. */
export async function saveIndexFile(name: string, { handle }: IndexFile, mostBytes: number): Promise<void> {
  const { size } = await handle.stat();
  if (size > mostBytes) return;
  const folder = await savedFolder();
  const [path, draft] = [join(folder, fileName(name)), join(folder, randomUUID())];
  await rm(path, { force: true });
  await makeRoom(folder, mostBytes - size);
  const to = await open(draft, 'ax', 0o600);
  try {
    await to.appendFile(await copy(name, handle, to, size));
    await rename(draft, path);
  } finally {
    await to.close();
    await rm(draft, { force: true });
  }
}

export async function removeSaved(name: string): Promise<void> {
  const folder = await savedFolder().catch(() => undefined);
  if (folder) await rm(join(folder, fileName(name)), { force: true });
}
