// The service's speed and memory, compared with the CLI's and with more workers.
import { deepStrictEqual, ok, strictEqual } from 'node:assert';
import { once } from 'node:events';
import { createReadStream, mkdtempSync, readFileSync, statSync } from 'node:fs';
import { type IncomingMessage, request } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { credentials, loadPackageDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { recordsOf } from '../../libs/model/result/format.ts';
import { startGateway } from '../support/gateway.ts';
import { present, ROOT } from '../support/needs.ts';
import { startRedis } from '../support/redis.ts';
import { S3_NEEDS, s3Env, startS3 } from '../support/s3.ts';
import { type Service, startService, until } from '../support/service.ts';
import { PAGES_A_DOCUMENT, writePagesTape, writeWeek } from './inputs.ts';
import { inMb, inSeconds, inTurns, peakMbOf, percentile, report, seconds, times, unreel } from './measure.ts';
import { pagesIn, tenfold } from './memory.ts';
import { TAPE_PAGES } from './speed.ts';

/** Runs `work` with services that it starts on one data folder, and ends them afterwards. */
export async function withServices<T>(folder: string, work: (start: typeof startService) => Promise<T>) {
  const UNREEL_DATA_DIR = mkdtempSync(join(folder, 'service-'));
  const started: Promise<Service>[] = [];
  try {
    return await work((role, env) => {
      const service = startService(role, { UNREEL_DATA_DIR, ...env });
      started.push(service);
      return service;
    });
  } finally {
    await Promise.allSettled(started.map(async (service) => (await service).kill()));
  }
}

export async function post(url: string, tape: string, query = '') {
  const upload = request(`${url}/v1/jobs${query}`, {
    method: 'POST',
    headers: { 'content-length': statSync(tape).size },
  });
  const [[answer]] = await Promise.all([
    once(upload, 'response'),
    pipeline(createReadStream(tape, { highWaterMark: 1 << 20 }), upload),
  ]);
  return `${url}/v1/jobs/${((await json(answer)) as { id: string }).id}`;
}

export async function succeeds(job: string) {
  ok((await (await fetch(`${job}/events`)).text()).includes('"state":"succeeded"'));
  return job;
}

const filesIn = (index: string) => recordsOf(index).map(({ files }) => files);

async function latencies(job: string, enough: () => boolean) {
  const milliseconds: number[] = [];
  while (!enough()) {
    const start = performance.now();
    await (await fetch(job)).json();
    milliseconds.push(performance.now() - start);
    await sleep(5);
  }
  return milliseconds;
}

export async function embedded(folder: string) {
  const tape = join(folder, 'pages.aws');
  await writePagesTape(tape, TAPE_PAGES);
  await withServices(folder, async (start) => {
    const { url, pid } = await start('serve', {});
    const first = await succeeds(await post(url, tape));
    const { service, cli } = await inTurns({
      service: () => seconds(async () => succeeds(await post(url, tape))),
      cli: async (round) => (await unreel(['convert', tape, '--out', join(folder, `out-${round}`)])).seconds,
    });
    const index = await (await fetch(`${first}/files/documents.ndjson`)).text();
    deepStrictEqual(filesIn(index), filesIn(readFileSync(join(folder, 'out-0/documents.ndjson'), 'utf8')));
    report(
      'The same tape from POST to `succeeded`, embedded',
      `${inSeconds(service)}, ${times(service / cli)} the CLI's time (${inSeconds(cli)})`,
      'at most 1.5×',
      service / cli <= 1.5,
    );

    const busy: number[] = [];
    while (busy.length < 500) {
      let ended = false;
      const job = await post(url, tape);
      const [polled] = await Promise.all([
        latencies(job, () => ended),
        succeeds(job).finally(() => {
          ended = true;
        }),
      ]);
      busy.push(...polled);
    }
    const end = performance.now() + 3000;
    const idle = await latencies(first, () => performance.now() > end);
    const [whileBusy, whileIdle] = [busy, idle].map((all) => percentile(all, 0.99));
    report(
      '`GET /v1/jobs/{id}` meanwhile, p99',
      `${whileBusy.toFixed(0)} ms; ${whileIdle.toFixed(0)} ms idle`,
      'under 50 ms',
      whileBusy < 50,
    );
    report('The embedded service: API, queue and worker', inMb(peakMbOf(pid)), 'under 500 MB', peakMbOf(pid) < 500);
  });
}

/** An API and `count` workers on Redis and the folder store. */
async function withWorkers<T>(
  folder: string,
  count: number,
  threads: number,
  work: (api: Service, workers: Service[]) => Promise<T>,
) {
  const redis = await startRedis(mkdtempSync(join(folder, 'redis-')));
  const settings = { UNREEL_REDIS_URL: redis.url, UNREEL_WORKER_THREADS: String(threads) };
  return withServices(folder, async (start) => {
    const roles = ['api', ...Array(count).fill('worker')];
    const [api, ...workers] = await Promise.all(roles.map((role) => start(role, settings)));
    return work(api, workers);
  }).finally(redis.kill);
}

export async function workers(folder: string) {
  if (!present('redis-server')) return report('Workers on Redis', '`redis-server` is not available');
  const tape = join(folder, 'pages.aws');
  await writePagesTape(tape, pagesIn(500));
  const timed = (api: Service) => async () => {
    let job = '';
    const took = await seconds(async () => {
      job = await succeeds(await post(api.url, tape));
    });
    await fetch(job, { method: 'DELETE' });
    return took;
  };
  const { one, two } = await withWorkers(folder, 1, 1, (alone) =>
    withWorkers(folder, 2, 1, (paired) => inTurns({ one: timed(alone), two: timed(paired) })),
  );
  report(
    'A 500 MB tape on two single-threaded workers, from POST to `succeeded`',
    `${inSeconds(two)}, ${times(one / two)} as fast as one (${inSeconds(one)})`,
    '1.6×',
    one / two >= 1.6,
  );
}

/** What the API alone asks of S3, counted by a proxy in front of Ceph. */
export async function requests(folder: string) {
  if (!['redis-server', ...S3_NEEDS].every(present)) return report('Requests to S3', 'Redis or Ceph is not available');
  const [redis, s3] = await Promise.all([startRedis(folder), startS3()]);
  const gateway = await startGateway(s3.port);
  const settings = { ...s3Env(s3.port), UNREEL_REDIS_URL: redis.url, UNREEL_PART_BYTES: '1000000' };
  const counted = async (work: () => Promise<unknown>) => {
    gateway.seen.length = 0;
    const took = await seconds(work, false);
    return { count: gateway.seen.length, took };
  };
  await withServices(folder, async (start) => {
    const watched = { UNREEL_S3_ENDPOINT: `http://127.0.0.1:${gateway.port}`, UNREEL_RECOVERY_SECONDS: '3600' };
    const [api] = await Promise.all([start('api', { ...settings, ...watched }), start('worker', settings)]);
    await until(async () => (await fetch(`${api.url}/readyz`)).ok);
    const [small, large] = [join(folder, 'one.sgm'), join(folder, 'week.sgm')];
    await Promise.all([writeWeek(small, 1), writeWeek(large, 3000)]);
    const jobs: string[] = [];
    while (jobs.length < 100) jobs.push(await post(api.url, small));
    for (const job of jobs) await succeeds(job);
    const listing = await counted(async () => {
      const { items } = (await (await fetch(`${api.url}/v1/jobs?limit=100`)).json()) as { items: unknown[] };
      strictEqual(items.length, 100);
    });
    report('Listing 100 jobs on S3', `${listing.count} requests`, 'at most 110', listing.count <= 110);

    const job = await post(api.url, large);
    const { count, took } = await counted(() => succeeds(job));
    const measured = `${(count / took).toFixed(1)} requests a second, for ${inSeconds(took)}`;
    report('Watching a job of 3,000 documents on S3', measured, 'at most 2', count / took <= 2);
  }).finally(() => Promise.all([gateway.close(), redis.kill(), s3.stop()]));
}

/** Reads at about 40 MB/s, which is slower than the service can send. */
async function downloadSlowly(url: string) {
  const [answer] = (await once(request(url).end(), 'response')) as [IncomingMessage];
  const start = performance.now();
  let bytes = 0;
  for await (const chunk of answer) {
    bytes += chunk.length;
    const ahead = bytes / 40_000 - (performance.now() - start);
    if (ahead > 10) await sleep(ahead);
  }
  return bytes;
}

async function convertOverGrpc(port: number, tape: string) {
  const { v1 } = loadPackageDefinition(loadSync(join(ROOT, 'proto/unreel/v1/unreel.proto'))).unreel as any;
  const client = new v1.ConversionService(`127.0.0.1:${port}`, credentials.createInsecure());
  const call = client.convert();
  async function* requests() {
    yield { header: { name: 'tape', size: statSync(tape).size } };
    for await (const chunk of createReadStream(tape, { highWaterMark: 1 << 18 })) yield { chunk };
  }
  const sent = pipeline(requests, call);
  let summary;
  for await (const response of call) summary = response.summary;
  await sent;
  client.close();
  return summary;
}

export async function streams(folder: string) {
  if (!present('redis-server')) return report('Memory of API and worker', '`redis-server` is not available');
  const tapeOf = (factor: number) => join(folder, `pages-${factor}.aws`);
  for (const factor of [1, 10]) await writePagesTape(tapeOf(factor), factor * pagesIn(50));
  const measure =
    (work: (api: Service, worker: Service, factor: number) => Promise<{ seconds: number; peakMb: number }>) =>
    (factor: number) =>
      withWorkers(folder, 1, 2, (api, [worker]) => work(api, worker, factor));

  const converting = measure(async (api, worker, factor) => {
    const took = await seconds(async () => succeeds(await post(api.url, tapeOf(factor))));
    return { seconds: took, peakMb: peakMbOf(worker.pid) };
  });
  const downloading = measure(async (api, _, factor) => {
    const took = await seconds(async () => {
      const job = await succeeds(await post(api.url, tapeOf(factor)));
      ok((await downloadSlowly(`${job}/archive`)) > factor * 45e6);
    });
    return { seconds: took, peakMb: peakMbOf(api.pid) };
  });
  const streaming = measure(async (api, _, factor) => {
    const documents = (factor * pagesIn(50)) / PAGES_A_DOCUMENT;
    const took = await seconds(async () =>
      strictEqual(Number((await convertOverGrpc(api.grpcPort, tapeOf(factor))).counts.documents), documents),
    );
    return { seconds: took, peakMb: peakMbOf(api.pid) };
  });
  await tenfold('Worker with two threads: tapes of 50 MB and 500 MB', converting);
  await tenfold('API: their upload, then their ZIP to a slow client', downloading);
  await tenfold('API: the same tapes through gRPC `Convert`', streaming);
}
