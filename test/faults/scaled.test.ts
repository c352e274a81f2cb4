// `unreel api` and `unreel worker` as real processes, on a real Redis and a real S3 server.
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { S3Store } from '../../libs/jobs/store/s3.ts';
import { collect } from '../../libs/jobs/store/store.ts';
import { type Fault, type Passing, startGateway } from '../support/gateway.ts';
import { lacks } from '../support/needs.ts';
import { startRedis } from '../support/redis.ts';
import { S3_NEEDS, s3Env, startLine, startS3 } from '../support/s3.ts';
import { scratchFolders } from '../support/scratch.ts';
import { type Service, services, until } from '../support/service.ts';
import {
  bulletin,
  convertedByCli,
  documentId,
  documentsOf,
  ended,
  getJob,
  post,
  ready,
  submit,
  traps,
} from '../support/service-jobs.ts';

const folder = scratchFolders();
const start = services(afterEach);
const input = bulletin(100);

describe.skipIf(lacks('redis-server', ...S3_NEEDS))('on Redis and S3', { timeout: 300_000 }, () => {
  let s3;
  let undisturbed: Record<string, string>;
  beforeAll(async () => {
    undisturbed = convertedByCli(input, folder());
    s3 = await startS3();
    return s3.stop;
  });

  async function cluster(count: number, more = {}) {
    const gateway = await startGateway(s3.port);
    const [redis, line] = await Promise.all([startRedis(folder()), startLine(gateway.port)]);
    onTestFinished(() => redis.kill().then(line.close).then(gateway.close));
    const trap = traps(folder());
    const env = {
      ...s3Env(line.port),
      ...trap.env,
      UNREEL_REDIS_URL: redis.url,
      UNREEL_PART_BYTES: '10000',
      UNREEL_WORKER_THREADS: '1',
      UNREEL_RECOVERY_SECONDS: '4',
      ...more,
    };
    const addWorker = () => start('worker', env);
    const [api, ...workers] = await Promise.all([start('api', env), ...Array.from({ length: count }, addWorker)]);
    await Promise.all([api, ...workers].map(ready));
    const credentials = { accessKeyId: env.AWS_ACCESS_KEY_ID, secretAccessKey: env.AWS_SECRET_ACCESS_KEY };
    const store = new S3Store(env.UNREEL_S3_BUCKET, {
      endpoint: env.UNREEL_S3_ENDPOINT,
      region: 'us-east-1',
      credentials,
    });
    /** Submits the input, and waits until a worker is in the middle of one of its parts. */
    const midPart = async () => {
      trap.set(55, 'hold');
      const id = await submit(api, input);
      const pid = await trap.holder(55);
      return { id, held: workers.find((worker) => worker.pid === pid) as Service };
    };
    return {
      redis,
      line,
      gateway,
      trap,
      env,
      api,
      workers,
      addWorker,
      midPart,
      store,
      keys: (top: string) => collect(store.list(top)),
    };
  }

  async function expectUnavailable(api: Service, worker: Service) {
    const answers = await Promise.all([post(api, input), fetch(`${api.url}/readyz`), fetch(`${worker.url}/readyz`)]);
    expect(answers.map((answer) => answer.status)).toEqual([503, 503, 503]);
    for (const path of ['healthz', 'metrics']) expect((await fetch(`${worker.url}/${path}`)).status).toBe(200);
  }

  test('one input uses every worker, and survives kill -9 of one mid-part', async () => {
    const { api, workers, trap, midPart } = await cluster(2);
    const { id, held } = await midPart();
    const survivor = workers.find((worker) => worker !== held) as Service;
    await until(() => survivor.logs.some((line) => line.jobId === id && line.msg === 'Part converted'));
    await held.kill();
    trap.lift(55);
    expect(await documentsOf(api, id)).toEqual(undisturbed);

    const metrics = await (await fetch(`${survivor.url}/metrics`)).text();
    expect(metrics.split('\n')).toEqual(
      expect.arrayContaining([
        'unreel_jobs_total{state="succeeded"} 1',
        `unreel_input_bytes_total ${input.length}`,
        'unreel_documents_total 100',
        'unreel_damaged_documents_total 0',
        'unreel_job_duration_seconds_count{state="succeeded"} 1',
        'unreel_queue_depth{state="waiting"} 0',
      ]),
    );
  });

  test('SIGTERM hands a slow part back, without waiting for its lock to lapse', async () => {
    const { api, trap, addWorker, midPart } = await cluster(1, {
      UNREEL_DRAIN_SECONDS: '10',
      UNREEL_RECOVERY_SECONDS: '3600',
    });
    const { id, held } = await midPart();
    expect(await held.stop()).toBe(0);
    expect(held.logs.at(-1)).toMatchObject({ msg: 'Stopped', drained: true });
    trap.lift(55);
    await addWorker();
    expect(await documentsOf(api, id)).toEqual(undisturbed);
  });

  test('a cancellation stops a part that another process is running, and a retry goes on from there', async () => {
    const { api, midPart, trap } = await cluster(1);
    const { id, held } = await midPart();
    const act = async (verb: string) => (await fetch(`${api.url}/v1/jobs/${id}/${verb}`, { method: 'POST' })).status;
    expect(await act('cancel')).toBe(200);
    // The only thread is held for good, so this job can run only if the part is stopped.
    expect((await ended(api, await submit(api, bulletin(1)))).state).toBe('succeeded');
    trap.lift(55);
    expect(await act('retry')).toBe(202);
    expect(await documentsOf(api, id)).toEqual(undisturbed);
    const parts = held.logs
      .filter((line) => line.jobId === id && line.msg === 'Part converted')
      .map(({ part }) => part);
    expect(parts).toEqual([...new Set(parts)]);
  });

  test('a deletion stops such a part too, and leaves nothing', async () => {
    const { api, midPart, keys } = await cluster(1);
    const { id } = await midPart();
    expect((await fetch(`${api.url}/v1/jobs/${id}`, { method: 'DELETE' })).ok).toBe(true);
    expect((await ended(api, await submit(api, bulletin(1)))).state).toBe('succeeded');
    await expect.poll(async () => (await keys('')).filter((key) => key.includes(id)), { timeout: 90_000 }).toEqual([]);
  });

  test('kill -9 of the API mid-upload makes no job, and loses none', async () => {
    const { api, env, trap, midPart, keys } = await cluster(1);
    const { id } = await midPart();
    const upload = request(`${api.url}/v1/jobs`, { method: 'POST' }).on('error', () => {});
    upload.write(bulletin(10_000));
    await until(async () => (await keys('uploads/')).filter((key) => key.includes('/bytes/')).length > 1);
    await api.kill();
    trap.lift(55);
    const next = await start('api', env);
    expect(await documentsOf(next, id)).toEqual(undisturbed);
    expect(await (await fetch(`${next.url}/v1/jobs`)).json()).toMatchObject({ items: [{ id }] });
  });

  test.each(['with its data', 'empty'])('kill -9 of Redis, which comes back %s', async (how) => {
    const { api, redis, trap, midPart } = await cluster(1);
    const { id, held } = await midPart();
    const waiting = await submit(api, input);
    await redis.kill();
    await expectUnavailable(api, held);
    expect((await getJob(api, id)).state).toBe('running');
    trap.lift(55);
    if (how === 'empty') redis.wipe();
    await redis.start();
    expect(await documentsOf(api, id)).toEqual(undisturbed);
    expect(await documentsOf(api, waiting)).toEqual(undisturbed);
  });

  test('Redis not answering, or down from the start, is a 503', async () => {
    const { api, redis, env, workers } = await cluster(1);
    redis.freeze();
    await expectUnavailable(api, workers[0] as Service);
    await Promise.all([redis.kill(), ...workers.map((worker) => worker.kill())]);
    const [lateApi, lateWorker] = await Promise.all([start('api', env), start('worker', env)]);
    await expectUnavailable(lateApi, lateWorker);
    await redis.start();
    await ready(lateApi);
    expect(await documentsOf(lateApi, await submit(lateApi, input))).toEqual(undisturbed);
  });

  test.each(['cut', 'silent'] as const)('the connection to the store is %s for a while', async (state) => {
    const { api, line, trap, midPart } = await cluster(1);
    const { id, held } = await midPart();
    line.set(state);
    trap.lift(55);
    await expectUnavailable(api, held);
    expect((await fetch(`${api.url}/v1/jobs/${id}`)).status).toBe(503);
    await until(() => held.logs.some((entry) => entry.jobId === id && entry.msg === 'Task will be tried again'));
    line.set('up');
    expect(await documentsOf(api, id)).toEqual(undisturbed);
  });

  test('an outage does not use up the retries', async () => {
    const { api, redis, line, gateway, trap, midPart } = await cluster(1);
    const { id, held } = await midPart();
    const retries = () => held.logs.filter(({ msg }) => msg === 'Task will be tried again');
    line.set('cut');
    trap.lift(55);
    await until(() => retries().length > 0);
    // The count of failed attempts that the queue reaches in an outage of some minutes.
    const tasks = redis.cli('keys', `bull:unreel:${id}_*[0-9]`).split('\n');
    for (const task of tasks) expect(redis.cli('hincrby', task, 'atm', '30')).toMatch(/^3\d$/);
    gateway.spoil(
      ({ method, url }) => method === 'PUT' && url.includes(documentId(100)) && { status: 503, code: 'SlowDown' },
    );
    line.set('up');
    await until(() => retries().some(({ err }) => err.stack.includes('SlowDown')));
    gateway.spoil();
    expect(await documentsOf(api, id)).toEqual(undisturbed);
  });

  test('404s from a gateway are an outage, and delete nothing', async () => {
    const { api, workers, gateway, store, midPart, trap } = await cluster(1, { UNREEL_RECOVERY_SECONDS: '2' });
    const finished = await submit(api, input);
    await ended(api, finished);
    const { id: running } = await midPart();
    gateway.spoil(() => ({ status: 404 }));
    for (const path of ['', `/${finished}`]) expect((await fetch(`${api.url}/v1/jobs${path}`)).status).toBe(503);

    // Even NoSuchKey is no order to delete: here the sweep is told that the job has no request.
    const isRequest = ({ method, url }: Passing) => method === 'GET' && url.includes(`${finished}/job.json`);
    gateway.spoil((passing) => isRequest(passing) && { status: 404, code: 'NoSuchKey' });
    await store.write(`index/open/${finished}`, new Uint8Array());
    await until(() =>
      [api, ...workers].some(({ logs }) => logs.some(({ msg }) => msg.includes('job.json is missing'))),
    );
    gateway.spoil();
    trap.lift(55);
    for (const id of [finished, running]) expect(await documentsOf(api, id)).toEqual(undisturbed);
  });

  test('an upload survives a lost answer or a conflict at any of its writes', async () => {
    const { api, gateway, addWorker } = await cluster(0);
    const ids = [];
    for (const fault of ['lose-answer', { status: 409, code: 'ConditionalRequestConflict' }] satisfies Fault[]) {
      const spoilt = new Set<string>();
      gateway.spoil(({ method, url }) => method === 'PUT' && !spoilt.has(url) && spoilt.add(url) && fault);
      ids.push(await submit(api, input));
    }
    gateway.spoil();
    await addWorker();
    for (const id of ids) expect(await documentsOf(api, id)).toEqual(undisturbed);
  });

  test('a store that denies writes is not ready, but serves results', async () => {
    const { api, gateway, workers } = await cluster(1);
    const id = await submit(api, input);
    await ended(api, id);
    gateway.spoil(({ method }) => method === 'PUT' && { status: 403, code: 'AccessDenied' });
    await expectUnavailable(api, workers[0] as Service);
    expect((await fetch(`${api.url}/readyz/reading`)).status).toBe(200);
    expect(await documentsOf(api, id)).toEqual(undisturbed);
    await until(() => api.logs.some(({ reason }) => reason?.includes('AccessDenied')));
    gateway.spoil(() => ({ status: 502 }));
    expect((await fetch(`${api.url}/readyz/reading`)).status).toBe(503);
  });

  test('a wrong secret for the store is named in the log', async () => {
    const { env } = await cluster(0);
    const api = await start('api', { ...env, AWS_SECRET_ACCESS_KEY: 'mistyped' });
    await until(() => api.logs.some(({ reason }) => reason?.includes('SignatureDoesNotMatch')));
  });

  test('listing costs one request for each job, and watching one for each poll', async () => {
    const { api, gateway, addWorker } = await cluster(0, { UNREEL_RECOVERY_SECONDS: '3600' });
    const requestsOf = async (work: () => Promise<unknown>) => {
      const before = gateway.seen.length;
      await work();
      return gateway.seen.slice(before).filter(({ method }) => method === 'GET').length;
    };
    const ids = await pLimit(4).map(Array(12).fill(bulletin(1)), (body) => submit(api, body));
    const list = async () => (await (await fetch(`${api.url}/v1/jobs`)).json()) as { items: unknown[] };
    const each = () =>
      Promise.all(
        ids
          .toSorted()
          .toReversed()
          .map((id) => getJob(api, id)),
      );
    // The sweep at start-up makes requests of its own.
    await until(async () => (await requestsOf(() => sleep(2000))) === 0);
    expect(await requestsOf(list)).toBe(3 + ids.length);

    const events = await fetch(`${api.url}/v1/jobs/${ids[0]}/events`);
    const from = Date.now();
    expect(await requestsOf(() => sleep(3000))).toBeLessThanOrEqual(Math.ceil((Date.now() - from) / 1000));
    await fetch(`${api.url}/v1/jobs/${ids[0]}/cancel`, { method: 'POST' });
    expect(await events.text()).toContain('"state":"cancelled"');
    expect((await list()).items).toEqual(await each());

    const worker = await addWorker();
    for (const id of ids) await ended(api, id);
    await worker.stop();
    expect(await requestsOf(list)).toBe(3 + ids.length);
    expect((await list()).items).toEqual(await each());
  });

  test('an input that crashes its worker every time fails alone', async () => {
    const { api, trap, addWorker } = await cluster(0, { UNREEL_WORKER_THREADS: '2' });
    trap.set(1001, 'kill-process');
    // This job is sure to be running beside the other when the first crash comes.
    trap.set(2001, 'hold');
    let worker = await addWorker();
    const bystander = await submit(api, bulletin(1, 2001));
    await trap.holder(2001);
    const poison = await submit(api, bulletin(1, 1001));
    const later = await submit(api, input);
    await worker.exited;
    trap.lift(2001);
    for (let crashes = 1; crashes < 4; crashes++) await (await addWorker()).exited;
    worker = await addWorker();
    expect(await ended(api, poison)).toMatchObject({ state: 'failed', error: { code: 'worker-crashed' } });
    expect((await ended(api, bystander)).state).toBe('succeeded');
    expect(await documentsOf(api, later)).toEqual(undisturbed);
  });

  test('200 jobs from 20 clients at once each give their own result', async () => {
    const { api, env, workers } = await cluster(2, { UNREEL_RECOVERY_SECONDS: '15' });
    const apis = [api, await start('api', env)] as const;
    const expected = convertedByCli(bulletin(200), folder());
    const numbers = Array.from({ length: 200 }, (_, n) => n + 1);
    const ids = await pLimit(20).map(numbers, (number) => submit(apis[number % 2] as Service, bulletin(1, number)));
    for (const [n, id] of ids.entries()) {
      const path = `documents/${documentId(n + 1)}/${documentId(n + 1)}.xml`;
      expect(await documentsOf(api, id)).toEqual({ [path]: expected[path] });
    }
    const endings = () => workers.flatMap((worker) => worker.logs.filter((line) => line.msg === 'Job ended'));
    await expect
      .poll(() =>
        endings()
          .map((line) => line.jobId)
          .sort(),
      )
      .toEqual(ids.toSorted());
  });
});
