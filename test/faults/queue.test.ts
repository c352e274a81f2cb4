// A queue that is long, and a Redis that answers but will not do. The store is a folder.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, describe, expect, onTestFinished, test } from 'vitest';
import { INDEX, JOB, newJobId } from '../../libs/jobs/layout.ts';
import { mark } from '../../libs/jobs/records.ts';
import { openStore } from '../../libs/jobs/store/open.ts';
import { lacks } from '../support/needs.ts';
import { startRedis } from '../support/redis.ts';
import { scratchFolders } from '../support/scratch.ts';
import { type Env, freePort, type Service, services, until } from '../support/service.ts';
import { bulletin, ended, post, ready, submit, traps } from '../support/service-jobs.ts';

const folder = scratchFolders();
const start = services(afterEach);

const logged = (service: Service, msg: string) => service.logs.filter((line) => line.msg === msg);
const reasonLogged = (service: Service, reason: RegExp) =>
  until(() => service.logs.some((line) => reason.test(line.reason)));
const statusOf = async (service: Service, path: string) => (await fetch(service.url + path)).status;

function settings(more: Env = {}) {
  const trap = traps(folder());
  const small = { UNREEL_DATA_DIR: folder(), UNREEL_PART_BYTES: '10000', UNREEL_WORKER_THREADS: '1' };
  return { trap, env: { ...trap.env, ...small, ...more } };
}

async function redisWith(...options: string[]) {
  const redis = await startRedis(folder(), ['--save', '', ...options]);
  onTestFinished(redis.kill);
  return redis;
}

async function expectEndedInOrder(more: Env) {
  const { trap, env } = settings(more);
  const service = await start('serve', env);
  trap.set(1, 'hold');
  const ids: string[] = [];
  for (let n = 0; n < 12; n++) ids.push(await submit(service, bulletin(30)));
  trap.lift(1);
  await until(() => logged(service, 'Job ended').length === ids.length);
  const lineOf = (msg: string, id?: string) => service.logs.findIndex((line) => line.msg === msg && line.jobId === id);
  // Each has ended before the fourth after it has a part done.
  const late = ids.slice(0, -4).filter((id, n) => lineOf('Job ended', id) > lineOf('Part converted', ids[n + 4]));
  expect(late).toEqual([]);
}

test('in a backlog, jobs end about in the order they began', () => expectEndedInOrder({}));

test('the timeout counts all the steps of a job, but not its waiting; and a retry starts the clock again', async () => {
  const { trap, env } = settings({ UNREEL_JOB_TIMEOUT_SECONDS: '20' });
  const service = await start('serve', env);
  for (const number of [1015, 1055]) trap.set(number, 'hold');
  const slow = await submit(service, bulletin(70, 1001));
  const patient = await submit(service, bulletin(30));
  await trap.holder(1015);
  // This leaves ample time to reach the last part, even on a busy machine.
  await sleep(8000);
  trap.lift(1015);
  const held = await trap.holder(1055).then(Date.now);
  const failed = await ended(service, slow);
  expect(failed.error?.code).toBe('job-timeout');
  // Had the last step alone been counted, it would have had all 20 seconds.
  expect(Date.parse(failed.endedAt as string) - held).toBeLessThan(19_000);
  const { state, startedAt, endedAt } = await ended(service, patient);
  expect(state).toBe('succeeded');
  expect(Date.parse(endedAt as string) - Date.parse(startedAt as string)).toBeGreaterThan(15_000);

  trap.lift(1055);
  // The finished parts are not converted again.
  trap.set(1015, 'throw');
  expect((await fetch(`${service.url}/v1/jobs/${slow}/retry`, { method: 'POST' })).status).toBe(202);
  expect(await ended(service, slow)).toMatchObject({ state: 'succeeded', error: null, counts: { documents: 70 } });
});

describe.skipIf(lacks('redis-server', 'openssl'))('on Redis', () => {
  test('in a backlog, jobs end about in the order they began', async () =>
    expectEndedInOrder({ UNREEL_REDIS_URL: (await redisWith()).url }));

  test('a failover that leaves Redis read-only is not ready, serves results, and recovers', async () => {
    const [redis, primary] = await Promise.all([redisWith(), redisWith()]);
    const service = await start('serve', settings({ UNREEL_REDIS_URL: redis.url, UNREEL_RECOVERY_SECONDS: '2' }).env);
    const id = await submit(service, bulletin(1));
    await ended(service, id);
    redis.cli('replicaof', '127.0.0.1', String(primary.port));
    const paths = ['/readyz', '/readyz/reading', `/v1/jobs/${id}/files/manifest.json`];
    expect(await Promise.all(paths.map((path) => statusOf(service, path)))).toEqual([503, 200, 200]);
    expect((await post(service, bulletin(1))).status).toBe(503);
    await reasonLogged(service, /READONLY/);
    redis.cli('replicaof', 'no', 'one');
    await ready(service);
    expect((await ended(service, await submit(service, bulletin(30)))).state).toBe('succeeded');
  });

  test.each(['api', 'worker'])('unreel %s refuses Redis Cluster at start', async (role) => {
    const redis = await redisWith('--cluster-enabled', 'yes', '--cluster-port', String(await freePort()));
    redis.cli('cluster', 'addslotsrange', '0', '16383');
    const starting = start(role, settings({ UNREEL_REDIS_URL: redis.url }).env);
    await expect(starting).rejects.toThrow(/status [1-9].*Redis Cluster/s);
  });

  test('a wrong password is named in the log, and not written there', async () => {
    const redis = await redisWith('--requirepass', 'right');
    const UNREEL_REDIS_URL = redis.url.replace('//', '//:mistyped@');
    const service = await start('serve', settings({ UNREEL_REDIS_URL, UNREEL_LOG_LEVEL: 'debug' }).env);
    await reasonLogged(service, /WRONGPASS/);
    expect(await statusOf(service, '/readyz')).toBe(503);
    await expect
      .poll(() => logged(service, 'The queue or the store is unavailable').at(-1)?.reason)
      .toMatch(/WRONGPASS/);
    expect(service.output()).not.toContain('mistyped');
  });

  test('a certificate that is not trusted is named in the log', async () => {
    const pem = join(folder(), 'redis.pem');
    const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout - -out -';
    writeFileSync(pem, execFileSync('openssl', request.split(' '), { stdio: 'pipe' }));
    const port = String(await freePort());
    await redisWith('--tls-port', port, '--tls-cert-file', pem, '--tls-key-file', pem, '--tls-auth-clients', 'no');
    const service = await start('worker', settings({ UNREEL_REDIS_URL: `rediss://127.0.0.1:${port}` }).env);
    await reasonLogged(service, /self-signed certificate/);
    expect(await statusOf(service, '/readyz')).toBe(503);
  });

  test('one process sweeps at a time, and another takes over when it dies', async () => {
    const { env } = settings({ UNREEL_REDIS_URL: (await redisWith()).url, UNREEL_RECOVERY_SECONDS: '2' });
    const all = await Promise.all([start('api', env), start('api', env)]);
    // Every sweep warns of this job, and leaves it as it is.
    const store = await openStore({ folder: join(env.UNREEL_DATA_DIR, 'store') });
    const id = newJobId(new Date());
    await mark(store, `${JOB.result(id)}manifest.json`);
    await mark(store, INDEX.open + id);
    const sweeps = (service: Service) => service.logs.filter((line) => line.jobId === id).length;
    const sweeper = await until(() => all.find((service) => sweeps(service) >= 3));
    const other = all.find((service) => service !== sweeper) as Service;
    expect(sweeps(other)).toBeLessThan(2);
    await sweeper.kill();
    await until(() => sweeps(other) >= 2);
    expect(await store.stat(`${JOB.result(id)}manifest.json`)).not.toBeNull();
  });
});
