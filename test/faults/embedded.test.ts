// `unreel serve` with nothing installed, as a real process.
import { spawnSync } from 'node:child_process';
import { rmSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolders } from '../support/scratch.ts';
import { services, startService, until } from '../support/service.ts';
import {
  bulletin,
  convertedByCli,
  documentsOf,
  ended,
  filesUnder,
  getJob,
  post,
  submit,
  traps,
} from '../support/service-jobs.ts';

const folder = scratchFolders();
const start = services(afterEach);
const input = bulletin(100);
let undisturbed: Record<string, string>;
beforeAll(() => {
  undisturbed = convertedByCli(input, folder());
});

function setUp(more = {}) {
  const trap = traps(folder());
  const settings = { UNREEL_DATA_DIR: folder(), UNREEL_PART_BYTES: '10000', UNREEL_WORKER_THREADS: '2' };
  return { trap, env: { ...trap.env, ...settings, ...more } };
}

test('after kill -9, a restart finishes the running job and the waiting ones', async () => {
  const { trap, env } = setUp({ UNREEL_WORKER_THREADS: '1' });
  trap.set(50, 'hold');
  const first = await start('serve', env);
  const running = await submit(first, input);
  await trap.holder(50);
  await until(async () => (await getJob(first, running)).progress.documents >= 20);
  const waiting = await submit(first, input);
  await first.kill();

  trap.lift(50);
  const second = await start('serve', env);
  expect(await documentsOf(second, running)).toEqual(undisturbed);
  expect(await documentsOf(second, waiting)).toEqual(undisturbed);
  const resumed = second.logs.find((line) => line.jobId === running && line.msg === 'Waiting for parts');
  expect(resumed?.left).toBeLessThan(resumed?.parts);
});

test('a second process is kept out of the data folder, and a damaged queue is rebuilt', async () => {
  const { env } = setUp();
  const first = await start('serve', env);
  await expect(startService('serve', env)).rejects.toThrow(/status 1.*is in use by another process/s);
  const id = await submit(first, input);
  expect(await first.stop()).toBe(0);

  writeFileSync(join(env.UNREEL_DATA_DIR, 'queue/empty.tar.gz'), 'damaged');
  expect(await documentsOf(await start('serve', env), id)).toEqual(undisturbed);
});

test('a step that kills its thread, has a bug, or never ends fails only its own job', async () => {
  const { trap, env } = setUp({ UNREEL_JOB_TIMEOUT_SECONDS: '20' });
  trap.set(1001, 'kill-thread');
  trap.set(2001, 'throw');
  trap.set(3001, 'hold');
  const service = await start('serve', env);
  const errorOf = async (first: number) => (await ended(service, await submit(service, bulletin(2, first)))).error;
  const [crashed, buggy] = await Promise.all([errorOf(1001), errorOf(2001)]);
  expect([crashed?.code, buggy?.code, (await errorOf(3001))?.code]).toEqual([
    'worker-crashed',
    'internal',
    'job-timeout',
  ]);
  expect(buggy?.message).not.toContain('/private/path');
  expect(service.logs.filter((line) => line.err?.message === 'a bug at /private/path')).toHaveLength(1);
  expect(await documentsOf(service, await submit(service, input))).toEqual(undisturbed);
});

test('an input that takes the whole process down stops doing so, across restarts', async () => {
  const { trap, env } = setUp();
  trap.set(1001, 'hold');
  let service = await start('serve', env);
  const poison = await submit(service, bulletin(1, 1001));
  await trap.holder(1001);
  trap.set(1001, 'kill-process');
  await service.kill();
  for (let crashes = 1; crashes < 4; crashes++) await (await start('serve', env)).exited;
  service = await start('serve', env);
  expect((await ended(service, poison)).error?.code).toBe('worker-crashed');
});

const mount = (path: string) => spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=16m', 'tmpfs', path]).status === 0;

describe('a full disk', () => {
  test('refuses uploads, fails the running job clearly, and retries it once there is room', async ({ skip }) => {
    const { trap, env } = setUp();
    const disk = env.UNREEL_DATA_DIR;
    if (!mount(disk)) skip('mounting a tmpfs needs root on Linux');
    onTestFinished(() => void spawnSync('umount', ['--lazy', disk]));
    const service = await start('serve', env);
    const kept = await submit(service, input);
    const spare = await submit(service, bulletin(1));
    await Promise.all([ended(service, kept), ended(service, spare)]);

    const tooLarge = await post(service, Buffer.alloc(17 << 20));
    expect([tooLarge.status, await tooLarge.json()]).toMatchObject([507, { code: 'storage-full' }]);

    trap.set(1100, 'hold');
    const doomed = await submit(service, bulletin(1000, 1001));
    await trap.holder(1100);
    const { bavail, bsize } = statfsSync(disk);
    expect(() => writeFileSync(join(disk, 'filler'), Buffer.alloc((bavail + 1000) * bsize))).toThrow('ENOSPC');
    trap.lift(1100);
    expect(await ended(service, doomed)).toMatchObject({ state: 'failed', error: { code: 'storage-full' } });
    await until(() => !filesUnder(disk).some((path) => path.includes(`${doomed}/result`)));

    expect(() => writeFileSync(join(disk, 'more'), Buffer.alloc(16 << 20))).toThrow('ENOSPC');
    expect(await documentsOf(service, kept)).toEqual(undisturbed);
    expect((await fetch(`${service.url}/v1/jobs/${spare}`, { method: 'DELETE' })).status).toBe(204);
    for (const name of ['filler', 'more']) rmSync(join(disk, name));
    expect((await fetch(`${service.url}/v1/jobs/${doomed}/retry`, { method: 'POST' })).status).toBe(202);
    expect(await documentsOf(service, doomed)).toEqual(convertedByCli(bulletin(1000, 1001), folder()));
    await fetch(`${service.url}/v1/jobs/${doomed}`, { method: 'DELETE' });
    expect(await documentsOf(service, await submit(service, input))).toEqual(undisturbed);
  });
});
