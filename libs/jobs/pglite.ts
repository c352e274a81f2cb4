import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createPostgresBackend } from 'bullmq';
import { Tinypool } from 'tinypool';
import type { Answer } from './pglite-thread.ts';
import type { Backend } from './queue.ts';

const require = createRequire(import.meta.url);

/**
 * BullMQ's PostgreSQL backend over PGlite, on a thread of its own. The database is in memory, so neither a crash nor a
 * full disk can corrupt it; it starts empty, and the sweep refills it from the store. `folder` caches an image of the
 * empty database, which loads several times faster than a new one can be created.
 */
export async function pgliteBackend(folder: string): Promise<Backend> {
  const filename = pathToFileURL(require.resolve('#dist/libs/jobs/pglite-thread.js')).href;
  // Running one task at a time also keeps the queries on PGlite's single connection in order.
  const oneThread = { filename, minThreads: 1, maxThreads: 1, useAtomics: false };
  const thread = new Tinypool(oneThread);
  const image = join(folder, 'empty.tar.gz');
  const load = (): Promise<boolean> => thread.run(image, { name: 'load' });
  if (!existsSync(image) || !(await load())) {
    // Tinypool would give the child an empty environment, without settings such as OPENSSL_CONF.
    const env = process.env as Record<string, string>;
    // Creating a database takes several hundred megabytes, which are released only when a process ends.
    const maker = new Tinypool({ ...oneThread, runtime: 'child_process', env });
    await maker.run(image, { name: 'makeImage' }).finally(() => maker.destroy());
    await load();
  }

  const clients = new Set<EventEmitter>();
  const query = async (text: string, params?: unknown[]): Promise<Answer> => {
    const answer: Answer = await thread.run({ text, params }, { name: 'query' });
    for (const notification of answer.notifications) {
      for (const client of clients) client.emit('notification', notification);
    }
    return answer;
  };
  const connect = async (): Promise<object> => {
    const client: EventEmitter = Object.assign(new EventEmitter(), { query, release: () => clients.delete(client) });
    clients.add(client);
    return client;
  };
  const pool = Object.assign(new EventEmitter().setMaxListeners(0), { query, connect, end: () => thread.destroy() });
  const factory = createPostgresBackend as unknown as Backend['factory'];
  return {
    factory,
    connection: pool,
    workerConnection: pool,
    check: async () => void (await query('SELECT 1')),
    fault: () => undefined,
    // No other process can use this queue.
    lease: async () => true,
    close: pool.end,
  };
}
