// Every message is checked by the Standard Webhooks library, in a receiver on loopback.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished } from 'vitest';
import { readSettings } from '../../services/common/settings.ts';
import { damagedSgml, KEYS, restClient, SECRET, sgml } from '../support/api-client.ts';
import { lacks } from '../support/needs.ts';
import { startRedis } from '../support/redis.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services, until } from '../support/service.ts';
import { filesUnder } from '../support/service-jobs.ts';

const SIGNING_KEY = `whsec_${randomBytes(32).toString('base64')}`;
const newFolder = scratchFolders();
const start = services();
let received: { url: string; id: string; event: any }[];
let answer: () => number | Promise<number>;
let env;
let service;
let api: ReturnType<typeof restClient>;

const receiver = createServer(async (request, response) => {
  const { url, headers } = request as any;
  const event = new Webhook(SIGNING_KEY).verify(await text(request), headers);
  received.push({ url, id: headers['webhook-id'], event });
  response.writeHead(await answer(), { location: '/elsewhere' }).end();
});

async function restart() {
  await service?.kill();
  service = await start('serve', env);
  api = restClient(service.url, SECRET);
}
const post = (body) => api.json('/v1/jobs', { method: 'POST', body });
const emptied = (folder = env.UNREEL_DATA_DIR) =>
  until(() => !filesUnder(folder).some((path) => /^store\/(outbox|index\/open)\//.test(path)));

beforeAll(async () => {
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  env = {
    ...KEYS,
    UNREEL_DATA_DIR: newFolder(),
    UNREEL_RECOVERY_SECONDS: '3',
    UNREEL_WEBHOOK_URL: `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/hook`,
    UNREEL_WEBHOOK_SECRET: SIGNING_KEY,
  };
  await restart();
});
beforeEach(() => {
  received = [];
  answer = () => 204;
});
afterAll(() => receiver.close().closeAllConnections());

it.each([
  ['succeeded', sgml(2)],
  ['partial', damagedSgml()],
  ['failed', Buffer.from('Not a tape.')],
])('sends one message for a job that ends as %s', async (state, input) => {
  const { links, ...job } = await api.convert(input);
  await until(() => received.length);
  await emptied();
  const event = { type: 'job.ended', timestamp: job.endedAt, data: { ...job, state, owner: 'archive' } };
  expect(received).toEqual([{ url: '/hook', id: expect.stringMatching(/^msg_\w+$/), event }]);
});

it('sends a message for each end of a job that is retried', async () => {
  const { links } = await api.convert(Buffer.from('Not a tape.'));
  await api.call(links.retry, { method: 'POST' });
  await until(() => new Set(received.map(({ id }) => id)).size === 2);
  await emptied();
});

it('tries again under the same id, and follows no redirect', async () => {
  const answers = [500, 307, 200];
  answer = () => answers.shift();
  await post(sgml(1));
  await until(() => answers.length === 0);
  await emptied();
  expect(received).toEqual(Array(3).fill(received[0]));
});

it('delivers other messages while the answer to one hangs', async () => {
  let release;
  const held = new Promise<number>((resolve) => {
    release = resolve;
  });
  answer = () => (received.length > 1 ? 204 : held);
  const hanging = await post(sgml(1));
  await until(() => received.length);
  const next = await post(sgml(1));
  await until(() => service.logs.some(({ msg, jobId }) => jobId === next.id && msg === 'Webhook delivered'));
  // Had the second waited for the first to time out, that would be in the log.
  expect(service.logs.filter(({ msg, jobId }) => jobId === hanging.id && /Webhook/.test(msg))).toEqual([]);
  release(204);
  await emptied();
  expect(received).toHaveLength(2);
});

it('drops a message when the receiver answers 410', async () => {
  answer = () => 410;
  await post(sgml(1));
  await until(() => service.logs.some(({ msg }) => msg === 'Webhook given up'));
  await emptied();
  expect(received).toHaveLength(1);
});

it('delivers after a kill, though the job has been deleted', async () => {
  answer = () => 503;
  const { id, links } = await post(sgml(1));
  await until(() => service.logs.some(({ msg, jobId }) => jobId === id && msg === 'Webhook will be tried again'));
  await api.call(links.self, { method: 'DELETE' });
  expect(service.output()).not.toContain(SIGNING_KEY.slice(6));
  await service.kill();
  const [refused] = received.splice(0);
  answer = () => 200;
  await restart();
  await emptied();
  expect(received).toEqual([refused]);
});

it.skipIf(lacks('redis-server'))(
  'has one message for each job among several processes, a cancelled one too',
  async () => {
    const redis = await startRedis(newFolder());
    onTestFinished(redis.kill);
    const scaled = { ...env, UNREEL_DATA_DIR: newFolder(), UNREEL_REDIS_URL: redis.url };
    api = restClient((await start('api', scaled)).url, SECRET);
    const jobs = await Promise.all([1, 2, 3, 4].map((count) => post(sgml(count))));
    await api.call(jobs[0].links.cancel, { method: 'POST' });
    await until(() => received.length);
    await Promise.all([start('worker', scaled), start('worker', scaled)]);
    await emptied(scaled.UNREEL_DATA_DIR);
    // A message may come twice, and a receiver drops the repeat by its id.
    const told = [...new Map(received.map(({ id, event: { data } }) => [id, `${data.id} ${data.state}`])).values()];
    expect(told.sort()).toEqual(jobs.map(({ id }, n) => `${id} ${n === 0 ? 'cancelled' : 'succeeded'}`).sort());
  },
);

it.each([
  [{ UNREEL_WEBHOOK_SECRET: '' }, 'must both be set'],
  [{ UNREEL_WEBHOOK_SECRET: 'not base64' }, 'whsec_'],
  [{ UNREEL_WEBHOOK_URL: 'http://name:word@127.0.0.1/' }, 'password'],
])('refuses the settings %j', (wrong, message) => {
  expect(() => readSettings({ ...env, ...wrong })).toThrow(message);
});
