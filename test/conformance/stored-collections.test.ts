// What a collection in a store withstands: merges at once, a death at any write, and jobs that go.
import { buffer } from 'node:stream/consumers';
import { pino } from 'pino';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Joining } from '../../libs/jobs/collections/joining.ts';
import { merge } from '../../libs/jobs/collections/merge.ts';
import type { JobsContext } from '../../libs/jobs/context.ts';
import { Journal } from '../../libs/jobs/journal.ts';
import { collect, type Store, storeUnavailable } from '../../libs/jobs/store/store.ts';
import { StoredJobs } from '../../libs/jobs/stored-jobs.ts';
import { sweep } from '../../libs/jobs/sweep.ts';
import { DEFAULT_OPTIONS } from '../../libs/model/result/options.ts';
import { createMetrics } from '../../services/common/metrics.ts';
import { readSettings } from '../../services/common/settings.ts';
import { openBackends, storeAddress } from '../../services/runtime/backends.ts';
import { startWorker } from '../../services/worker/start.ts';
import { sha256 } from '../support/api-client.ts';
import { ebd, plainTiff } from '../support/collections.ts';
import { inventedGrant } from '../support/invented.ts';
import { lacks } from '../support/needs.ts';
import { startRedis } from '../support/redis.ts';
import { S3_NEEDS, s3Env, startS3 } from '../support/s3.ts';
import { scratchFolders } from '../support/scratch.ts';
import { type Env, shareQueueImage, until } from '../support/service.ts';
import { bulletin, documentId, zippedDocuments } from '../support/service-jobs.ts';
import { PAGES_TAPE } from '../support/shelf.ts';
import { zipOf } from '../support/zip.ts';

const folder = scratchFolders();
const HOUR = 3_600_000;
const WRITES = ['write', 'create', 'stage', 'commit', 'remove', 'removeAll'];

const nameOf = (bytes: Uint8Array) => sha256(bytes).slice(0, 8);
const SIGNED = { reason: 'It is so', by: 'Ada' };

/** Takes so many writes, and then none: as if its process had been killed. */
function dyingAfter(store: Store, writes: number): Store {
  let left = writes;
  return new Proxy(store, {
    get: (_, name: string) =>
      typeof store[name] !== 'function'
        ? store[name]
        : (...args) =>
            WRITES.includes(name) && left-- <= 0 ? Promise.reject(storeUnavailable('killed')) : store[name](...args),
  });
}

function contract(backends: () => Env) {
  let context: JobsContext;
  let store: Store;
  let jobs: StoredJobs;
  let worker;
  /** Unless it is restored, no worker is told to merge, and the test does. */
  let queueing;

  beforeAll(async () => {
    const settings = readSettings({ ...backends(), UNREEL_DATA_DIR: folder() });
    shareQueueImage(settings.dataDir);
    context = await openBackends(settings, pino({ level: 'silent' }));
    store = context.journal.store;
    jobs = new StoredJobs(context, settings);
    await until(() => jobs.checkReady().then(() => true));
    queueing = vi.spyOn(context.queue, 'addCollection').mockResolvedValue();
    worker = startWorker({ context, store: storeAddress(settings), settings, metrics: createMetrics(context) });
  });
  afterAll(() => worker.close().then(() => context.queue.close()));

  function submit(collection: string | undefined, bytes: Uint8Array, options = {}, packed = false) {
    const body = (async function* () {
      yield bytes;
    })();
    const request = { options: { ...DEFAULT_OPTIONS, ...options }, collection, packed };
    return jobs.submit('north', [{ name: nameOf(bytes), body }], request);
  }
  async function converted(...request: Parameters<typeof submit>) {
    const { id } = await submit(...request);
    await until(async () => (await jobs.get('north', id)).endedAt && !(await context.queue.has(id)));
    return { id, collection: (await context.journal.request(id)).collection?.id };
  }
  const join = (id: string, on = store, prepare = (order) => merge(on, order)) =>
    new Joining({ ...context, journal: new Journal(on) }, id, prepare).run();
  async function documentsIn(name: string, version?: number) {
    const { id } = await jobs.collections.open('north', name, version);
    return zippedDocuments(await buffer((await jobs.collections.results.archive('north', id)).read()));
  }
  const keys = (prefix: string) => collect(store.list(prefix));

  test('of two merges from one state, the slower starts again and nothing is lost', async () => {
    const { collection } = await converted('race', bulletin(2));
    let hasLost = false;
    await join(collection, store, async (order) => {
      const prepared = await merge(store, order);
      if (hasLost) return prepared;
      hasLost = true;
      await converted('race', bulletin(2, 3));
      await join(collection);
      return prepared;
    });
    expect(await jobs.collections.get('north', 'race')).toMatchObject({ mediaCount: 2, joining: 0, complete: true });
    expect(Object.keys(await documentsIn('race'))).toHaveLength(4);

    const states = async () =>
      new Set((await keys(`collections/${collection}/states/`)).map((key) => key.split('/')[3]));
    await sweep(context, undefined);
    expect([(await states()).size, Object.keys(await documentsIn('race', 1)).length]).toEqual([2, 4]);
    await sweep(context, undefined, Date.now() + HOUR);
    expect([(await states()).size, Object.keys(await documentsIn('race')).length]).toEqual([1, 4]);
    await expect(documentsIn('race', 1)).rejects.toThrow('has changed');
  });

  test('a merge that dies at any write leaves it whole, and the next one finishes', async () => {
    const { collection } = await converted('death', bulletin(2));
    await join(collection);
    const before = await documentsIn('death');
    await converted('death', bulletin(2, 3), {}, true);
    let writes = 0;
    while (!(await join(collection, dyingAfter(store, writes++)).catch(() => false))) {
      expect(await documentsIn('death', 1)).toEqual(before);
      expect(writes).toBeLessThan(40);
    }
    expect(writes).toBeGreaterThan(8);
    expect(await jobs.collections.get('north', 'death')).toMatchObject({ counts: { documents: 4 }, complete: true });
    expect(await documentsIn('death')).toMatchObject(before);
  });

  test('finds each of many files, after a merge that put others between them', async () => {
    const { collection } = await converted('many', Buffer.concat([bulletin(400), bulletin(400, 801)]), {}, true);
    await join(collection);
    await converted('many', bulletin(500, 351), {}, true);
    await join(collection);
    const { id } = await jobs.collections.open('north', 'many');
    for (let number = 1; number <= 1200; number += 109) {
      const name = documentId(number);
      const file = await jobs.collections.results.file('north', id, `documents/${name}/${name}.xml`);
      expect(String(await buffer(file.read()))).toContain(`widget ${name.slice(2, -2)}`);
    }
  });

  test('a medium that comes again with a PDF takes the place of its first conversion', async () => {
    const { collection } = await converted('again', PAGES_TAPE);
    await join(collection);
    await converted('again', PAGES_TAPE, { pdf: true });
    await converted('again', PAGES_TAPE);
    await join(collection);
    expect(Object.keys(await documentsIn('again')).filter((path) => path.endsWith('.pdf'))).toHaveLength(3);
    expect((await jobs.collections.get('north', 'again')).mediaCount).toBe(1);
  });

  test('a job that cannot be merged is named, and keeps no other out', async () => {
    const broken = await converted('mixed', bulletin(1));
    await store.remove(`jobs/${broken.id}/result/manifest.json`);
    await converted('mixed', bulletin(1, 2));
    await join(broken.collection);
    expect(await jobs.collections.get('north', 'mixed')).toMatchObject({
      counts: { documents: 1 },
      leftOut: [{ job: broken.id, error: { code: 'not-merged' } }],
      complete: false,
    });
  });

  async function joined(...request: Parameters<typeof submit>) {
    const job = await converted(...request);
    await join(job.collection);
    return job;
  }
  const collectionNamed = (name: string) => jobs.collections.get('north', name);
  const decide = (name: string, action, target: string) =>
    jobs.collections.decide('north', name, { action, target, ...SIGNED });

  test('a small job adds little to the store, and the indexes stay those of one merge', async () => {
    const { collection } = await joined('growth', bulletin(600), {}, true);
    const sizesIn = async (prefix: string) =>
      new Map(await Promise.all((await keys(prefix)).map(async (key) => [key, (await store.stat(key)).size] as const)));
    const before = await sizesIn(`collections/${collection}/`);
    await joined('growth', bulletin(1, 700));
    const added = [...(await sizesIn(`collections/${collection}/`))].filter(([key]) => !before.has(key));
    const total = (sizes) => [...sizes].reduce((sum, [, size]) => sum + size, 0);
    expect(total(added)).toBeLessThan(total(before) / 10);

    await sweep(context, undefined, Date.now() + HOUR);
    const { id } = await jobs.collections.open('north', 'growth');
    for (const { path, sha256: sum } of ((await jobs.collections.results.manifest('north', id)) as any).collection
      .indexes)
      expect(sha256(await buffer((await jobs.collections.results.file('north', id, path)).read())), path).toBe(sum);
  });

  test('a removed medium leaves no byte behind once its job is deleted, though it shared the job', async () => {
    const wrong = ebd({ date: '19970108', status: 'R', owner: 'Wrongly Delivered' });
    await joined('removal', Buffer.from(ebd({ body: '<SDOAB LA=E><P>Bees climb it.</SDOAB>' })));
    const shelf = await zipOf({ 'wrong.sgm': wrong, 'right.sgm': ebd({ number: '0700002' }) });
    const { id } = await joined('removal', shelf, {}, true);
    const withWrongText = async () => {
      const all = await Promise.all(['collections/', 'jobs/', 'uploads/'].map(keys));
      const texts = await Promise.all(all.flat().map(async (key) => [key, String(await buffer(store.read(key)))]));
      return texts.filter(([, text]) => text.includes('Wrongly Delivered')).map(([key]) => key.split('/')[0]);
    };
    await jobs.delete('north', id);
    expect(new Set(await withWrongText())).toEqual(new Set(['collections', 'jobs']));
    await decide('removal', 'remove', 'wrong.sgm');
    expect(await withWrongText()).toEqual([]);
    expect(Object.keys(await documentsIn('removal'))).toHaveLength(2);
    await expect(documentsIn('removal', 2)).rejects.toMatchObject({ code: 'version-gone' });
  });

  test('is not ready while a job is converting or was cancelled, even after that has expired', async () => {
    await joined('pending', bulletin(1));
    await joined('pending', Buffer.from('One week, from the basement.'));
    expect(await collectionNamed('pending')).toMatchObject({ complete: true, otherFiles: [{ state: 'note' }] });
    vi.spyOn(context.queue, 'addJob').mockResolvedValueOnce();
    const { id } = await submit('pending', bulletin(1, 2));
    expect((await collectionNamed('pending')).verdict.open).toEqual(['1 job is still being converted.']);
    await jobs.cancel('north', id);
    const leftOut = { complete: false, converting: 0, leftOut: [{ job: id, error: { code: 'cancelled' } }] };
    expect(await collectionNamed('pending')).toMatchObject(leftOut);
    await sweep(context, HOUR, Date.now() + 2 * HOUR);
    await expect(jobs.get('north', id)).rejects.toThrow('no such job');
    expect(await collectionNamed('pending')).toMatchObject(leftOut);
    expect((await decide('pending', 'accept', id)).verdict).toMatchObject({
      ready: true,
      reservations: [expect.stringContaining(id)],
    });
  });

  test('a finished job joins other collections, and its result lasts as long as any of them', async () => {
    const { id } = await converted(undefined, bulletin(2));
    queueing.mockImplementation(async (collection) => void (await join(collection)));
    for (const name of ['one', 'other'])
      expect(await jobs.collections.addJob('north', name, id)).toMatchObject({ complete: true });
    queueing.mockResolvedValue();
    await expect(jobs.collections.addJob('south', 'one', id)).rejects.toMatchObject({ code: 'not-found' });
    await jobs.delete('north', id);
    await jobs.collections.delete('north', 'one');
    expect(Object.keys(await documentsIn('other'))).toHaveLength(2);
    await jobs.collections.delete('north', 'other');
    expect(await keys(`jobs/${id}/`)).toEqual([]);
  });

  test('images find their text in a job that is gone', async () => {
    const { id } = await joined('images', Buffer.from(inventedGrant(0, 1)));
    await jobs.delete('north', id);
    await joined('images', await zipOf({ 'US06999001-20020101-D00001.TIF': plainTiff() }));
    expect(await collectionNamed('images')).toMatchObject({
      counts: { images: 1 },
      verdict: { ready: true, reservations: [] },
    });
  });

  test('a stored file that has changed is restored when its medium comes again', async () => {
    const { id } = await joined('repair', bulletin(1));
    const before = await documentsIn('repair');
    const key = `jobs/${id}/result/${Object.keys(before)[0]}`;
    await store.write(key, (await buffer(store.read(key))).fill(0x20, 100, 110));
    await joined('repair', bulletin(1));
    expect(await documentsIn('repair')).toEqual(before);
  });

  test('the sweep has a job taken in that expired first, and deleting the collections leaves nothing', async () => {
    const { id } = await converted('late', bulletin(3));
    await sweep(context, HOUR, Date.now() + 2 * HOUR);
    await expect(jobs.get('north', id)).rejects.toThrow('no such job');
    queueing.mockRestore();
    await sweep(context, undefined);
    await until(async () => (await jobs.collections.get('north', 'late')).complete);
    expect(Object.keys(await documentsIn('late'))).toHaveLength(3);
    expect(Object.keys(await documentsIn('death'))).toHaveLength(4);

    await until(async () => Object.values(await context.queue.depth()).every((tasks) => tasks === 0));
    for (const { name } of (await jobs.collections.list('north', { limit: 100 })).items) {
      await jobs.collections.delete('north', name);
    }
    await sweep(context, undefined);
    const left = await Promise.all(['collections/', 'collection-names/', 'index/', 'jobs/', 'uploads/'].map(keys));
    expect(left.flat()).toEqual([]);
  });
}

describe('on PGlite and a folder', () => contract(() => ({})));

describe.skipIf(lacks('redis-server', ...S3_NEEDS))('on Redis and S3', () => {
  let redis;
  let s3;
  beforeAll(async () => {
    [redis, s3] = await Promise.all([startRedis(folder()), startS3()]);
    return () => Promise.all([redis.kill(), s3.stop()]);
  });
  contract(() => {
    const env = { ...s3Env(s3.port), UNREEL_REDIS_URL: redis.url };
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    return env;
  });
});
