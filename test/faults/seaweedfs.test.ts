// A real SeaweedFS that runs out of volumes.
import { randomBytes } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { expectProblem, restClient } from '../support/api-client.ts';
import { lacks } from '../support/needs.ts';
import { s3Env } from '../support/s3.ts';
import { scratchFolders } from '../support/scratch.ts';
import { SEAWEEDFS_NEEDS, startSeaweedFs } from '../support/seaweedfs.ts';
import { services, until } from '../support/service.ts';
import { bulletin, convertedByCli, documentsOf, ended, post, submit, traps } from '../support/service-jobs.ts';

const folder = scratchFolders();
const start = services();

test.skipIf(lacks(...SEAWEEDFS_NEEDS))(
  'a full SeaweedFS refuses uploads with 507, loses no input, and takes work again once a job is deleted',
  { timeout: 300_000 },
  async () => {
    // The bucket takes seven volumes, and so does SeaweedFS's own log, which may ask first.
    const weed = await startSeaweedFs(folder(), ['-volume.max=14', '-master.volumeSizeLimitMB=1']);
    onTestFinished(weed.stop);
    const trap = traps(folder());
    const service = await start('serve', { ...s3Env(weed.port), ...trap.env, UNREEL_DATA_DIR: folder() });
    const api = restClient(service.url);
    // On a busy machine SeaweedFS is slow to make the bucket's first volumes.
    const kept = await until(() => submit(service, bulletin(3)).catch(() => undefined));
    await ended(service, kept);
    trap.set(101, 'hold');
    const caught = await submit(service, bulletin(3, 101));
    await trap.holder(101);

    const fillers: string[] = [];
    const refusal = await until(async () => {
      const answer = await post(service, randomBytes(2 * 2 ** 20));
      if (answer.status !== 202) return answer;
      fillers.push(answer.headers.get('location'));
      await api.call(`${fillers.at(-1)}/cancel`, { method: 'POST' });
    });
    await expectProblem(refusal, 507, 'storage-full');
    await expectProblem(post(service, bulletin(1)), 507, 'storage-full');
    expect((await api.call('/readyz')).status).toBe(200);
    expect(await documentsOf(service, kept)).toEqual(convertedByCli(bulletin(3), folder()));
    trap.lift(101);
    // There is no room even to record its failure, so the job waits.
    await until(() => service.logs.some(({ jobId, msg }) => jobId === caught && msg.includes('waits for room')));

    const deletions = await Promise.all(fillers.map((job) => api.call(job, { method: 'DELETE' })));
    expect(new Set(deletions.map(({ status }) => status))).toEqual(new Set([204]));
    const masterPort = weed.port + 2;
    await until(async () => {
      // Not awaited: it answers after minutes, but the first volume is writable much sooner.
      fetch(`http://127.0.0.1:${masterPort}/vol/vacuum`).catch(() => {});
      return (await post(service, bulletin(1))).status === 202;
    });
    if ((await ended(service, caught)).error?.code === 'storage-full') {
      await api.call(`/v1/jobs/${caught}/retry`, { method: 'POST' });
    }
    expect(await documentsOf(service, caught)).toEqual(convertedByCli(bulletin(3, 101), folder()));
  },
);
