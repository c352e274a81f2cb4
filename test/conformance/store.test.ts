// One contract for both stores.
import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { openStore } from '../../libs/jobs/store/open.ts';
import { collect, readWhole, type Store } from '../../libs/jobs/store/store.ts';
import { type Fault, startGateway } from '../support/gateway.ts';
import { lacks } from '../support/needs.ts';
import { S3_NEEDS, s3Env, startLine, startS3 } from '../support/s3.ts';
import { scratchFolders } from '../support/scratch.ts';
import { SEAWEEDFS_NEEDS, startSeaweedFs } from '../support/seaweedfs.ts';

const folder = scratchFolders();
const bytes = (text: string) => Buffer.from(text);
const MIB = 2 ** 20;

async function* chunked(data: Buffer, thenThrow?: Error) {
  for (let at = 0; at < data.length; at += 700_001) yield data.subarray(at, at + 700_001);
  if (thenThrow) throw thenThrow;
}

const IN_BYTE_ORDER = ['order/B', 'order/a-1', 'order/a.x', 'order/a/1', 'order/a/2/z', 'order/a0', 'order/a~2/1'];

const codesOf = (calls: Promise<unknown>[]) => Promise.all(calls.map((call) => call.catch((error) => error.code)));
const reads = (store: Store) => [store.stat('a'), readWhole(store, 'a'), collect(store.list('a/'))];

function contract(open: () => Promise<Store>, { rivals = 8, ordered = IN_BYTE_ORDER } = {}) {
  let store: Store;
  beforeAll(async () => {
    store = await open();
    await store.check();
  });
  const text = async (key: string, start?: number, end?: number) =>
    Buffer.concat(await collect(store.read(key, start, end))).toString();

  test('reads back the last write, whole or by range', async () => {
    await store.write('range/EP1~2/a.txt', bytes('first'));
    await store.write('range/EP1~2/a.txt', bytes('0123456789'));
    const ranges = [[], [3], [2, 5], [8, 99], [4, 4], [10], [50, 60]];
    const found = await Promise.all(ranges.map((range) => text('range/EP1~2/a.txt', ...range)));
    expect(found).toEqual(['0123456789', '3456789', '234', '89', '', '', '']);
    const entry = await store.stat('range/EP1~2/a.txt');
    expect(entry?.size).toBe(10);
    expect(Math.abs(Date.now() - Number(entry?.modified))).toBeLessThan(120_000);
  });

  test('an empty object is not a missing one', async () => {
    await store.write('empty/bytes', bytes(''));
    await store.write('empty/stream', chunked(bytes('')));
    expect([await text('empty/bytes'), await text('empty/stream')]).toEqual(['', '']);
    for (const key of ['empty/none', 'empty', 'empty/bytes/below']) {
      expect(await store.stat(key)).toBeNull();
      await expect(text(key)).rejects.toMatchObject({ code: 'not-found' });
    }
  });

  test('takes a stream of several S3 parts', async () => {
    const data = randomBytes(17 * MIB + 3);
    await store.write('large/a', chunked(data));
    expect((await readWhole(store, 'large/a')).equals(data)).toBe(true);
    expect(Buffer.concat(await collect(store.read('large/a', 5, 9 * MIB))).equals(data.subarray(5, 9 * MIB))).toBe(
      true,
    );
  });

  test.each([10, 9 * MIB])('a stream that breaks after %i bytes changes nothing and keeps its error', async (size) => {
    const broken = new Error('broken off');
    await store.write('broken/a', bytes('before'));
    await expect(store.write('broken/a', chunked(Buffer.alloc(size), broken))).rejects.toBe(broken);
    expect(await text('broken/a')).toBe('before');
    expect(await collect(store.list('broken/'))).toEqual(['broken/a']);
  });

  test('of many that create one key at once, one wins', async () => {
    for (let round = 0; round < 5; round++) {
      const key = `race/${randomUUID()}`;
      const won = await Promise.all(Array.from({ length: rivals }, (_, n) => store.create(key, bytes(`${n}`))));
      expect(won.filter(Boolean)).toHaveLength(1);
      expect(await text(key)).toBe(`${won.indexOf(true)}`);
    }
  });

  test('objects can be staged and committed again', async () => {
    for (const content of ['a longer first try', 'second']) {
      await Promise.all([store.stage('batch/x/a', bytes(content)), store.stage('batch/b', chunked(bytes(content)))]);
      await store.commit(['batch/x/a', 'batch/b']);
      expect([await text('batch/x/a'), await text('batch/b')]).toEqual([content, content]);
    }
  });

  test('lists in byte order, from any key on', async () => {
    for (const key of ['orderly/x', ...ordered.toReversed()]) await store.write(key, bytes(''));
    expect(await collect(store.list('order/'))).toEqual(ordered);
    for (const [n, key] of ordered.entries())
      expect(await collect(store.list('order/', key))).toEqual(ordered.slice(n + 1));
    expect(await collect(store.list('order/', 'order/a/15'))).toEqual(ordered.slice(4));
    expect(await collect(store.list('nothing/'))).toEqual([]);
  });

  test("lists each key of a result once, over pages that end inside a document's folder", async () => {
    const documents = Array.from({ length: 350 }, (_, n) => `result/documents/EP${n >> 1}${n % 2 ? '~2' : ''}/`);
    const keys = [
      ...documents.flatMap((document) => ['a.tif', 'b.tif', 'c.xml'].map((name) => document + name)),
      ...['documents.ndjson', 'documents-1', 'manifest.json'].map((name) => `result/${name}`),
    ];
    await pLimit(16).map(keys, (key) => store.stage(key, bytes('x')));
    await store.commit(keys);
    expect((await collect(store.list('result/'))).sort()).toEqual(keys.sort());
    await store.removeAll('result/');
    expect(await collect(store.list('result/'))).toEqual([]);
  });

  test('lists and removes more than a page, and only under the prefix', async () => {
    const keys = Array.from({ length: 1100 }, (_, n) => `many/${1000 + n}`);
    await pLimit(16).map([...keys, 'many-more/kept'], (key) => store.stage(key, bytes('x')));
    await store.commit(keys);
    await store.remove('many/1000');
    await store.remove('many/1000');
    expect(await collect(store.list('many/'))).toEqual(keys.slice(1));
    await store.removeAll('many/');
    await store.removeAll('many/');
    expect(await collect(store.list('many/'))).toEqual([]);
    expect(await text('many-more/kept')).toBe('x');
  });
}

describe('the folder store', () => {
  contract(() => openStore({ folder: folder() }));

  test('is unavailable, not empty, while its folder is gone', async () => {
    const root = join(folder(), 'share');
    const store = await openStore({ folder: root });
    renameSync(root, `${root}-unmounted`);
    expect(new Set(await codesOf([store.check(), ...reads(store)]))).toEqual(new Set(['unavailable']));
  });

  test.each(['../outside', '/absolute', 'a//b', 'a/./b', 'a\\b', '.drafts/x'])('refuses the key %s', async (key) => {
    const store = await openStore({ folder: folder() });
    await expect(store.write(key, bytes('x'))).rejects.toThrow('cannot be a key');
  });
});

function onS3(start, allowances = {}) {
  let s3;
  beforeAll(async () => {
    s3 = await start();
  });
  afterAll(() => s3.stop());
  const open = (port: number) => {
    const env = s3Env(port);
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    return openStore({ bucket: env.UNREEL_S3_BUCKET, endpoint: env.UNREEL_S3_ENDPOINT });
  };
  contract(() => open(s3.port), allowances);

  test.each(['cut', 'silent'] as const)('is unavailable, not empty, while the connection is %s', async (state) => {
    const line = await startLine(s3.port);
    const store = await open(line.port);
    await store.check();
    line.set(state);
    const calls = [store.check(), ...reads(store), store.create('a', bytes('')), store.remove('a')];
    expect(await codesOf(calls)).toEqual(calls.map(() => 'unavailable'));
    line.set('up');
    expect(await store.create('a', bytes(''))).toBe(true);
    line.close();
  });

  async function behindGateway() {
    const gateway = await startGateway(s3.port);
    onTestFinished(gateway.close);
    const store = await open(gateway.port);
    await store.check();
    return { gateway, store };
  }

  test.each<Fault>([{ status: 404 }, { status: 404, code: 'NoSuchBucket' }])(
    'does not take %j for absence',
    async (fault) => {
      const { gateway, store } = await behindGateway();
      await store.write('a', bytes('kept'));
      gateway.spoil(() => fault);
      const calls = [store.check(), ...reads(store), store.remove('a'), store.removeAll('a/')];
      expect(await codesOf(calls)).toEqual(calls.map(() => 'unavailable'));
      gateway.spoilOne(({ method }) => method === 'HEAD', fault);
      expect(await store.stat('a')).toMatchObject({ size: 4 });
    },
  );

  test.each<Fault>([
    'lose-answer',
    'withhold-answer',
    { status: 409, code: 'ConditionalRequestConflict' },
    { status: 503, code: 'SlowDown' },
  ])('writes, and knows who created a key, after %j', async (fault) => {
    const { gateway, store } = await behindGateway();
    for (const created of [true, false]) {
      const met = gateway.spoilOne(({ method }) => method === 'PUT', fault);
      // The same bytes both times: equal content does not make it one's own.
      expect([await store.create('a', bytes('same')), met()]).toEqual([created, true]);
    }
    gateway.spoilOne(({ method }) => method === 'PUT', fault);
    await store.write('a', bytes('other'));
    expect(String(await readWhole(store, 'a'))).toBe('other');
  });

  test('is not ready while writes are denied, but is while it is full', async () => {
    const { gateway, store } = await behindGateway();
    gateway.spoil(({ method }) => method === 'PUT' && { status: 403, code: 'AccessDenied' });
    await expect(store.check()).rejects.toMatchObject({ code: 'unavailable', cause: { name: 'AccessDenied' } });
    gateway.spoil(({ method }) => method === 'PUT' && { status: 403, code: 'QuotaExceeded' });
    await store.check();
  });

  test('sends Content-MD5, and no other checksum, with each PUT, part and batch delete', async () => {
    const { gateway, store } = await behindGateway();
    gateway.seen.length = 0;
    await store.write('sum/empty', bytes(''));
    await store.create('sum/created', bytes('x'));
    await store.write('sum/stream', chunked(bytes('x')));
    await store.write('sum/parts', chunked(randomBytes(9 * MIB)));
    await store.removeAll('sum/');
    const summed = gateway.seen.filter(({ method, url }) => method === 'PUT' || url.includes('?delete'));
    expect(summed).toHaveLength(6);
    for (const { headers, body } of summed) {
      expect(headers['content-md5']).toBe(createHash('md5').update(body).digest('base64'));
      expect(Object.keys(headers).filter((name) => name.includes('checksum'))).toEqual([]);
    }
  });
}

describe.skipIf(lacks(...S3_NEEDS))('the S3 store on Ceph', () => onS3(startS3));

describe.skipIf(lacks(...SEAWEEDFS_NEEDS))('the S3 store on SeaweedFS', () => {
  onS3(() => startSeaweedFs(folder()), {
    // Version 4.18 answers the writers of one key a second apart, so eight would outlast the store's deadline.
    rivals: 3,
    // It lists `a/1` before `a.x`, so here the names with a dash or a dot extend no folder's.
    ordered: ['order/B', 'order/B-1', 'order/B.x', 'order/a/1', 'order/a/2/z', 'order/a0', 'order/a~2/1'],
  });
});
