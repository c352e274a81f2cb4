// One contract for both queues. Two `Jobs` over the same store and queue stand for two API processes.
import { randomBytes, randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import type { JobsContext } from '../../libs/jobs/context.ts';
import { hasEnded, type Jobs } from '../../libs/jobs/jobs.ts';
import { Journal } from '../../libs/jobs/journal.ts';
import { INDEX, JOB } from '../../libs/jobs/layout.ts';
import { encodeRecord } from '../../libs/jobs/records.ts';
import { collect } from '../../libs/jobs/store/store.ts';
import { StoredJobs } from '../../libs/jobs/stored-jobs.ts';
import { sweep } from '../../libs/jobs/sweep.ts';
import { DEFAULT_OPTIONS } from '../../libs/model/result/options.ts';
import { VERSION } from '../../libs/model/version.ts';
import { createMetrics } from '../../services/common/metrics.ts';
import { readSettings, type Settings } from '../../services/common/settings.ts';
import { openBackends, storeAddress } from '../../services/runtime/backends.ts';
import { startWorker } from '../../services/worker/start.ts';
import { lacks } from '../support/needs.ts';
import { startRedis } from '../support/redis.ts';
import { S3_NEEDS, s3Env, startS3 } from '../support/s3.ts';
import { scratchFolders } from '../support/scratch.ts';
import { type Env, shareQueueImage, until } from '../support/service.ts';
import { bulletin, convertedByCli, documentId, zippedDocuments } from '../support/service-jobs.ts';

const folder = scratchFolders();
const request = { options: DEFAULT_OPTIONS };
const HOUR = 3_600_000;
const brokenOff = new Error('broken off');

async function* chunks(...pieces: (Buffer | Error)[]) {
  for (const piece of pieces) {
    if (piece instanceof Error) throw piece;
    yield piece;
  }
}
const files = (...bodies: Buffer[]) => bodies.map((body, n) => ({ name: `volume-${n}`, body: chunks(body) }));
const codeOf = (call: Promise<unknown>) =>
  call.then(
    () => 'no error',
    (error) => error.code ?? error.message,
  );

function contract(backends: () => Env) {
  let settings: Settings;
  let context: JobsContext;
  let jobs: Jobs;
  let other: Jobs;
  let worker: { close(): Promise<void> } | undefined;

  const api = (limits = {}) =>
    new StoredJobs({ ...context, journal: new Journal(context.journal.store) }, { ...settings, ...limits });
  const work = () => {
    worker ??= startWorker({ context, store: storeAddress(settings), settings, metrics: createMetrics(context) });
  };
  const ended = (owner: string, id: string) =>
    until(async () => {
      const job = await jobs.get(owner, id);
      return hasEnded(job.state) ? job : null;
    });
  const stored = async () => {
    const lists = ['idempotency/', 'index/', 'jobs/', 'uploads/'].map((top) =>
      collect(context.journal.store.list(top)),
    );
    return (await Promise.all(lists)).flat();
  };
  const upload = async (id: string, body: Buffer) => {
    await jobs.uploads.create('north', { id, size: body.length, metadata: { filename: `${id}.sgm` } });
    await jobs.uploads.append('north', id, 0, chunks(body));
  };

  beforeAll(async () => {
    settings = readSettings({ ...backends(), UNREEL_DATA_DIR: folder(), UNREEL_PART_BYTES: '10000' });
    shareQueueImage(settings.dataDir);
    context = await openBackends(settings, pino({ level: 'silent' }));
    [jobs, other] = [api(), api()];
    await until(() => jobs.checkReady().then(() => true));
  });
  afterAll(() => context.queue.close());

  // Whatever a test did, deleting its jobs and letting its uploads expire leaves nothing behind.
  afterEach(async () => {
    for (const job of (await jobs.list('north', { limit: 100 })).items) await jobs.delete('north', job.id);
    work();
    await until(async () => Object.values(await context.queue.depth()).every((tasks) => tasks === 0));
    await worker?.close();
    worker = undefined;
    await sweep(context, HOUR, Date.now() + 24 * HOUR);
    expect(await stored()).toEqual([]);
  });

  test('a job in many parts reports rising progress and gives what the CLI gives', async () => {
    const input = bulletin(60);
    const { id, state } = await jobs.submit('north', files(input), request);
    expect([state, await codeOf(jobs.manifest('north', id))]).toEqual(['queued', 'no-result']);
    const watching = collect(other.watch('north', id, new AbortController().signal));
    work();
    const seen = await watching;
    const percents = seen.map((job) => job.progress.percent);
    expect(percents).toEqual(percents.toSorted((a, b) => a - b));
    expect(seen.at(-1)).toMatchObject({
      state: 'succeeded',
      counts: { documents: 60 },
      progress: { percent: 100, bytes: input.length, totalBytes: input.length, documents: 60 },
    });
    expect(await zippedDocuments(await buffer((await other.archive('north', id)).read()))).toEqual(
      convertedByCli(input, folder()),
    );

    const first = await other.documents('north', id, { limit: 40 });
    const second = await other.documents('north', id, { limit: 20, cursor: first.next as string });
    const ids = [...first.items, ...second.items].map((document) => document.id);
    expect([ids, second.next]).toEqual([Array.from({ length: 60 }, (_, n) => documentId(n + 1)), null]);
    for (const cursor of ['7', '-1', 'x', '99999999']) {
      expect(await codeOf(other.documents('north', id, { limit: 1, cursor }))).toBe('invalid-request');
    }

    const file = await other.file('north', id, `documents/${ids[0]}/${ids[0]}.xml`);
    const whole = await buffer(file.read());
    expect([file.size, whole.length]).toEqual([first.items[0]?.files[0]?.bytes, file.size]);
    expect(await buffer(file.read(2, 5))).toEqual(whole.subarray(2, 5));
    for (const path of ['', 'documents', 'missing', '../job.json', '/manifest.json', 'a\0b', 'x'.repeat(2000)]) {
      expect(await codeOf(other.file('north', id, path))).toBe('not-found');
    }
    await until(async () => !(await stored()).some((key) => /\/(work|open|waiting)\//.test(key)));
  });

  test('input that is not ours fails, saying so, and is kept', async () => {
    const input = Buffer.from('%PDF-1.4\nnot a tape\n');
    const { id } = await jobs.submit('north', files(input), request);
    work();
    expect((await ended('north', id)).error).toMatchObject({
      code: 'unrecognised-input',
      message: expect.stringContaining('PDF'),
    });
    expect(await codeOf(jobs.archive('north', id))).toBe('no-result');
    await until(async () => (await context.journal.ids(INDEX.open)).length === 0);
    const [segment] = (await stored()).filter((key) => key.includes('/bytes/'));
    expect(await buffer(context.journal.store.read(segment))).toEqual(input);
  });

  test('an empty, oversized or broken-off upload leaves nothing', async () => {
    const small = api({ maxUploadBytes: 100 });
    const calls = [
      jobs.submit('north', [], request),
      jobs.submit('north', files(Buffer.alloc(0)), request),
      small.submit('north', files(Buffer.alloc(60), Buffer.alloc(41)), request),
      jobs.submit('north', [{ name: 'cut', body: chunks(Buffer.alloc(9 << 20), bulletin(1), brokenOff) }], request),
    ];
    expect(await Promise.all(calls.map(codeOf))).toEqual([
      'empty-input',
      'empty-input',
      'upload-too-large',
      'broken off',
    ]);
    expect(await stored()).toEqual([]);
  });

  test("another owner's jobs and uploads do not exist", async () => {
    const { id } = await jobs.submit('north', files(bulletin(1)), request);
    await upload('u', bulletin(1));
    const calls = [
      ...(['get', 'cancel', 'delete', 'retry', 'manifest', 'archive'] as const).map((method) =>
        jobs[method]('south', id),
      ),
      jobs.documents('south', id, { limit: 1 }),
      jobs.input('south', id, 0),
      jobs.file('south', id, 'manifest.json'),
      collect(jobs.watch('south', id, new AbortController().signal)),
      jobs.uploads.get('south', 'u'),
      jobs.uploads.delete('south', 'u'),
      jobs.uploads.submit('south', ['u'], request),
      jobs.get('north', '../index'),
    ];
    expect(new Set(await Promise.all(calls.map(codeOf)))).toEqual(new Set(['not-found']));
    expect(await jobs.list('south', { limit: 10 })).toEqual({ items: [], next: null });
  });

  test('lists newest first, and a page survives the deletion of its cursor', async () => {
    const ids = [];
    for (let n = 0; n < 5; n++) ids.unshift((await jobs.submit('north', files(bulletin(1)), request)).id);
    const first = await other.list('north', { limit: 2 });
    await jobs.delete('north', ids[1] as string);
    const second = await other.list('north', { limit: 3, cursor: first.next as string });
    expect([[...first.items, ...second.items].map((job) => job.id), second.next]).toEqual([ids, null]);
    expect(await codeOf(jobs.list('north', { limit: 1, cursor: '../x' }))).toBe('invalid-request');
  });

  test('an idempotency key gives one job, even to requests that race', async () => {
    const keyed = { ...request, idempotencyKey: 'tape 7/ä' };
    const raced = await Promise.all(
      [jobs, other, jobs, other].map((to) => to.submit('north', files(bulletin(2)), keyed)),
    );
    const ids = raced.map((job) => job.id);
    expect(new Set(ids).size).toBe(1);
    expect((await jobs.list('north', { limit: 10 })).items).toHaveLength(1);

    const withPdf = { ...keyed, options: { ...DEFAULT_OPTIONS, pdf: true } };
    expect(await codeOf(jobs.submit('north', files(bulletin(2, 5)), keyed))).toBe('idempotency-conflict');
    expect(await codeOf(jobs.submit('north', files(bulletin(2)), withPdf))).toBe('idempotency-conflict');
    const souths = await jobs.submit('south', files(bulletin(2)), keyed);
    expect(ids).not.toContain(souths.id);
    await jobs.delete('south', souths.id);

    await jobs.delete('north', ids[0] as string);
    expect(ids).not.toContain((await jobs.submit('north', files(bulletin(3)), keyed)).id);
  });

  test('only so many jobs may wait, but a repeated request is still answered', async () => {
    const tight = api({ maxWaitingJobs: 2 });
    const keyed = { ...request, idempotencyKey: 'k' };
    const { id } = await tight.submit('north', files(bulletin(1)), keyed);
    const raced = await Promise.all([1, 2, 3].map(() => codeOf(tight.submit('north', files(bulletin(1)), request))));
    expect(raced.sort()).toEqual(['no error', 'too-many-jobs', 'too-many-jobs']);
    expect((await tight.submit('north', files(bulletin(1)), keyed)).id).toBe(id);
    await other.cancel('north', id);
    expect(await codeOf(tight.submit('north', files(bulletin(1)), request))).toBe('no error');
  });

  test('a cancelled job is never run, and an ended one cannot be cancelled', async () => {
    const first = await jobs.submit('north', files(bulletin(1)), request);
    const second = await jobs.submit('north', files(bulletin(1)), request);
    await other.cancel('north', first.id);
    work();
    const done = await ended('north', second.id);
    expect(await other.cancel('north', second.id)).toEqual({ ...done, state: 'succeeded' });
    expect(await jobs.get('north', first.id)).toMatchObject({ state: 'cancelled', startedAt: null, counts: null });
  });

  test('a job that was cancelled while it waited can be retried, and one that has a result cannot', async () => {
    const input = bulletin(30);
    const { id } = await jobs.submit('north', files(input), request);
    expect(await codeOf(other.retry('north', id))).toBe('not-retryable');
    await jobs.cancel('north', id);
    expect(await other.retry('north', id)).toMatchObject({ id, state: 'queued', endedAt: null });
    await sweep(context, HOUR, Date.now() + 2 * HOUR);
    work();
    expect(await ended('north', id)).toMatchObject({ state: 'succeeded', counts: { documents: 30 } });
    expect(await codeOf(other.retry('north', id))).toBe('not-retryable');
  });

  test('a job that is cancelled and retried at any moment gives the whole result', async () => {
    const input = bulletin(60);
    const { id } = await jobs.submit('north', files(input), request);
    work();
    for (let ms = 0; (await jobs.cancel('north', id)).state === 'cancelled'; ms = 2 * ms + 10) {
      await other.retry('north', id);
      await sleep(ms);
      await sweep(context, undefined);
    }
    expect(await zippedDocuments(await buffer((await jobs.archive('north', id)).read()))).toEqual(
      convertedByCli(input, folder()),
    );
  });

  /** A job that `release` has half converted, with tasks for its parts still in the queue. */
  async function halfDone(input: Buffer, release: string) {
    const { journal, queue } = context;
    const { id } = await jobs.submit('north', files(input), request);
    const job = await journal.request(id);
    const parts = [0, 1, 99].map((index) => ({ index, through: { percent: 50, bytes: 1, documents: 1 } }));
    await journal.store.write(JOB.plan(id), encodeRecord({ release, partBytes: 5000 }));
    await journal.start(job);
    await journal.store.write(`${JOB.done(id)}plan`, encodeRecord({ parts }));
    await journal.store.write(`${JOB.done(id)}part-0`, encodeRecord({ counts: {} }));
    await journal.store.write(`${JOB.result(id)}documents/EP1A1/EP1A1.xml`, Buffer.from('from the earlier run'));
    await queue.addParts(job, parts.slice(1));
    return id;
  }

  async function expectConvertedAfresh(id: string, input: Buffer) {
    work();
    expect(await ended('north', id)).toMatchObject({ state: 'succeeded', error: null });
    expect(await zippedDocuments(await buffer((await jobs.archive('north', id)).read()))).toEqual(
      convertedByCli(input, folder()),
    );
    expect(await codeOf(jobs.file('north', id, 'documents/EP1A1/EP1A1.xml'))).toBe('not-found');
  }

  test('a job that another release began is planned again, and keeps nothing of that run', async () => {
    const input = bulletin(30);
    await expectConvertedAfresh(await halfDone(input, '0.9.0'), input);
  });

  test('a job that failed on a full store can be retried while its old tasks are still queued', async () => {
    const input = bulletin(30);
    const id = await halfDone(input, VERSION);
    await context.journal.end(id, { state: 'failed', counts: null, error: { code: 'storage-full', message: 'Full.' } });
    expect(await other.retry('north', id)).toMatchObject({ state: 'queued', error: null });
    await expectConvertedAfresh(id, input);
  });

  test('each input is given back, whole or by range', async () => {
    const large = randomBytes(9 << 20);
    const { id } = await jobs.submit('north', files(large, Buffer.alloc(0)), request);
    const [first, second] = await Promise.all([other.input('north', id, 0), other.input('north', id, 1)]);
    expect([first.name, first.size, (await buffer(second.read())).length]).toEqual(['volume-0', large.length, 0]);
    expect((await buffer(first.read())).equals(large)).toBe(true);
    const across = [(8 << 20) - 2, (8 << 20) + 2];
    expect(await buffer(first.read(...across))).toEqual(large.subarray(...across));
    expect(await codeOf(other.input('north', id, 2))).toBe('not-found');
  });

  test('a deletion that is cut short is finished by the sweep', async () => {
    const { id } = await jobs.submit('north', files(bulletin(1)), request);
    vi.spyOn(context.journal.store, 'remove').mockRejectedValueOnce(brokenOff);
    await expect(jobs.delete('north', id)).rejects.toBe(brokenOff);
    await sweep(context, undefined);
    expect(await codeOf(jobs.get('north', id))).toBe('not-found');
  });

  test('an upload resumes through another process, at the byte where it broke off', async () => {
    const input = bulletin(30);
    await jobs.uploads.create('north', { id: 'u', size: null, metadata: { filename: 'week.sgm' } });
    await expect(jobs.uploads.append('north', 'u', 0, chunks(input.subarray(0, 777), brokenOff))).rejects.toBe(
      brokenOff,
    );
    expect(await other.uploads.get('north', 'u')).toMatchObject({ offset: 777, size: null });
    const refused = [
      other.uploads.append('north', 'u', 0, chunks(input)),
      other.uploads.declareSize('north', 'u', 776),
      other.uploads.submit('north', ['u'], request),
    ];
    expect(new Set(await Promise.all(refused.map(codeOf)))).toEqual(new Set(['upload-conflict']));

    const middle = (to: Jobs) => codeOf(to.uploads.append('north', 'u', 777, chunks(input.subarray(777, 15_000))));
    expect((await Promise.all([jobs, other].map(middle))).sort()).toEqual(['no error', 'upload-conflict']);
    await other.uploads.declareSize('north', 'u', input.length);
    expect(await codeOf(other.uploads.append('north', 'u', 15_000, chunks(input)))).toBe('upload-too-large');
    expect(await other.uploads.append('north', 'u', 15_000, chunks(input.subarray(15_000)))).toBe(input.length);

    const { id, inputs } = await jobs.uploads.submit('north', ['u'], request);
    expect(inputs).toEqual([{ name: 'week.sgm', bytes: input.length }]);
    work();
    await ended('north', id);
    expect(await zippedDocuments(await buffer((await jobs.archive('north', id)).read()))).toEqual(
      convertedByCli(input, folder()),
    );
    expect((await other.uploads.submit('north', ['u'], request)).id).toBe(id);
  });

  test('several uploads make one job, which then owns them', async () => {
    for (const [n, id] of ['a', 'b', 'c'].entries()) await upload(id, bulletin(2, 1 + 2 * n));
    const { id } = await jobs.uploads.submit('north', ['a', 'b'], request);
    expect((await other.uploads.submit('north', ['b', 'a'], request)).id).toBe(id);
    expect(await codeOf(other.uploads.submit('north', ['b', 'c'], request))).toBe('upload-conflict');
    expect(await codeOf(other.uploads.submit('north', ['c'], request))).toBe('no error');
    await jobs.uploads.delete('north', 'a');
    await sweep(context, HOUR, Date.now() + 24 * HOUR);
    work();
    expect(await ended('north', id)).toMatchObject({ state: 'succeeded', counts: { documents: 4 } });
  });

  test('retention clears ended jobs and abandoned uploads when it is set, and only those past it', async () => {
    const { id } = await jobs.submit('north', files(bulletin(1)), request);
    await upload('abandoned', bulletin(1));
    work();
    await until(async () => (await context.journal.ids(INDEX.ended)).length > 0 && !(await context.queue.has(id)));
    const both = () => Promise.all([jobs.manifest('north', id), jobs.uploads.get('north', 'abandoned')].map(codeOf));
    await sweep(context, undefined, Date.now() + 9000 * HOUR);
    await sweep(context, HOUR, Date.now() + HOUR / 2);
    expect(await both()).toEqual(['no error', 'no error']);
    await sweep(context, HOUR, Date.now() + 2 * HOUR);
    expect([await both(), await stored()]).toEqual([['not-found', 'not-found'], []]);
  });

  test('a job that never reached the queue is run after the next sweep', async () => {
    vi.spyOn(context.queue, 'addJob').mockRejectedValueOnce(new Error('queue down'));
    const { id } = await jobs.submit('north', files(bulletin(1)), request);
    expect(await context.queue.has(id)).toBe(false);
    await sweep(context, undefined);
    work();
    expect((await ended('north', id)).state).toBe('succeeded');
  });

  test('a record from a later version is refused, not misread', async () => {
    const id = randomUUID();
    await context.journal.store.write(`jobs/${id}/job.json`, Buffer.from('{"formatVersion":2,"owner":"north"}'));
    await expect(jobs.get('north', id)).rejects.toThrow('later version');
    await context.journal.store.removeAll(`jobs/${id}/`);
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
