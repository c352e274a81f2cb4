// The thread behind pglite.ts, which calls these functions by name.
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { PGlite } from '@electric-sql/pglite';
import { DEFAULT_SCHEMA, type PgQueryable, runMigrations } from 'bullmq';

export interface Answer {
  rows: unknown[];
  rowCount: number | undefined;
  notifications: { channel: string; payload: string }[];
}

/** PGlite has no autovacuum. */
const QUERIES_PER_VACUUM = 2000;
/** The write-ahead log is in memory too, so it is kept as small as PostgreSQL allows. */
const SETTINGS = ['shared_buffers=4MB', 'min_wal_size=2MB', 'max_wal_size=4MB', `search_path=${DEFAULT_SCHEMA}`];
const startParams = [...PGlite.defaultStartParams, ...SETTINGS.flatMap((setting) => ['-c', setting])];

let database: PGlite;
let queries = 0;
const notifications: Answer['notifications'] = [];

export async function makeImage(path: string): Promise<void> {
  const empty = await PGlite.create({ initDbStartParams: ['--wal-segsize=1'] });
  await migrate(empty);
  await empty.exec('CHECKPOINT');
  const image = await empty.dumpDataDir('gzip');
  await mkdir(dirname(path), { recursive: true });
  await writeFile(`${path}.draft`, new Uint8Array(await image.arrayBuffer()));
  await rename(`${path}.draft`, path);
}

/** False if the image is damaged, or from another version of PostgreSQL. */
export async function load(path: string): Promise<boolean> {
  try {
    // PGlite could unpack the image itself, but a damaged one would make it throw an error that cannot be caught.
    const loadDataDir = new Blob([gunzipSync(await readFile(path))]);
    database = await PGlite.create({ loadDataDir, startParams });
    await migrate(database);
  } catch {
    return false;
  }
  database.onNotification((channel, payload) => notifications.push({ channel, payload }));
  return true;
}

export async function query({ text, params }: { text: string; params?: unknown[] }): Promise<Answer> {
  if (++queries % QUERIES_PER_VACUUM === 0) await database.exec('VACUUM');
  const { rows, rowCount } = await database.query(text, params);
  return { rows, rowCount, notifications: notifications.splice(0) };
}

async function migrate(target: PGlite): Promise<void> {
  // Only `exec` takes several statements at once, and only `query` takes parameters.
  const run = async (text: string, params?: unknown[]): Promise<unknown> =>
    params ? target.query(text, params) : (await target.exec(text)).at(-1);
  await runMigrations({ query: run } as PgQueryable);
}
