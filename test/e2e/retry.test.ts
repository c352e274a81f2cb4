// A failed job is retried and gives its input back, by each way in.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { credentials, loadPackageDefinition, status } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { expectProblem, restClient } from '../support/api-client.ts';
import { startBrowser } from '../support/browser.ts';
import { lacks, ROOT } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { type Service, services } from '../support/service.ts';
import { bulletin, convertedByCli, documentsOf, ended, submit, traps } from '../support/service-jobs.ts';

const folder = scratchFolders();
const start = services();
const input = bulletin(40);
let service: Service;
let trap: ReturnType<typeof traps>;
let undisturbed: Record<string, string>;

beforeAll(async () => {
  undisturbed = convertedByCli(input, folder());
  trap = traps(folder());
  service = await start('serve', { ...trap.env, UNREEL_DATA_DIR: folder(), UNREEL_PART_BYTES: '10000' });
});

async function failedJob() {
  trap.set(35, 'throw');
  const id = await submit(service, input);
  expect((await ended(service, id)).state).toBe('failed');
  trap.lift(35);
  return id;
}

it('over REST', async () => {
  const api = restClient(service.url);
  const id = await failedJob();
  const { links } = await api.json(`/v1/jobs/${id}`);
  await expectProblem(api.call(links.archive), 409, 'no-result');
  expect(await (await api.call(`${links.self}/inputs/0`)).text()).toBe(String(input));
  const ranged = await api.call(`${links.self}/inputs/0`, { headers: { range: 'bytes=1-6' } });
  expect([ranged.status, await ranged.text()]).toEqual([206, 'PATDOC']);
  await expectProblem(api.call(`${links.self}/inputs/1`), 404, 'not-found');
  await expectProblem(api.call(`${links.self}/inputs/length`), 400, 'invalid-request');

  const retried = await api.call(links.retry, { method: 'POST' });
  expect([retried.status, await retried.json()]).toMatchObject([202, { id, error: null, endedAt: null }]);
  expect(await documentsOf(service, id)).toEqual(undisturbed);
  await expectProblem(api.call(links.retry, { method: 'POST' }), 409, 'not-retryable');
});

it('over gRPC', async () => {
  const { unreel }: any = loadPackageDefinition(loadSync(join(ROOT, 'proto/unreel/v1/unreel.proto')));
  const client = new unreel.v1.JobService(`127.0.0.1:${service.grpcPort}`, credentials.createInsecure());
  onTestFinished(() => client.close());
  const id = await failedJob();
  const messages = await client.DownloadInput({ id }).toArray();
  expect(Buffer.concat(messages.map(({ chunk }) => chunk))).toEqual(input);
  const retry = () => promisify(client.RetryJob).call(client, { id });
  expect(await retry()).toMatchObject({ job: { id } });
  expect(await documentsOf(service, id)).toEqual(undisturbed);
  await expect(retry()).rejects.toMatchObject({ code: status.FAILED_PRECONDITION });
});

describe.skipIf(lacks('chromium'))('in the console', () => {
  it('by a link and a button', async () => {
    const id = await failedJob();
    const browser = await startBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${service.url}/#/jobs/${id}`);
    const sent = page.locator('section', { hasText: 'What was sent' }).getByRole('link');
    const [download] = await Promise.all([page.waitForEvent('download'), sent.click()]);
    expect(readFileSync(await download.path())).toEqual(input);
    await page.getByRole('button', { name: 'Retry' }).click();
    await page.getByText('Download everything').waitFor();
    expect(await documentsOf(service, id)).toEqual(undisturbed);
  });
});
