// What the real service cannot be made to do on demand, against a `Jobs` that does.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { credentials, loadPackageDefinition, status } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import { expect, it, onTestFinished } from 'vitest';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { DEFAULT_OPTIONS } from '../../libs/model/result/options.ts';
import { expectProblem, restClient } from '../../test/support/api-client.ts';
import { ROOT } from '../../test/support/needs.ts';
import { readSettings } from '../common/settings.ts';
import { FAILURES } from './failure.ts';
import { startApi } from './start.ts';

async function serve(jobs, env = {}) {
  const settings = readSettings({ UNREEL_HTTP_PORT: '0', UNREEL_GRPC_PORT: '0', ...env });
  const dependencies = { settings, log: pino({ level: 'silent' }), registry: new Registry() };
  const running = await startApi({ ...dependencies, jobs: { checkReady: async () => {}, ...jobs } });
  onTestFinished(running.close);
  return { ...running, ...restClient(`http://127.0.0.1:${running.httpPort}`) };
}

const failing = (error) => () => Promise.reject(error);

it.each([
  ['unavailable', 503, '5'],
  ['too-many-jobs', 429, '10'],
  ['storage-full', 507, null],
])('answers %s with %i, over tus too', async (code, status, retryAfter) => {
  const refuse = failing(new UnreelError(code, 'No.'));
  const api = await serve({ submit: refuse, uploads: { create: refuse } });
  const headers = { 'tus-resumable': '1.0.0', 'upload-length': '1' };
  for (const path of ['/v1/jobs', '/v1/uploads']) {
    const response = await api.call(path, { method: 'POST', body: 'x', headers });
    expect(response.headers.get('retry-after')).toBe(retryAfter);
    await expectProblem(response, status, code);
  }
});

it('is alive but not ready while the store is down', async () => {
  const api = await serve({ checkReady: failing(new UnreelError('unavailable', 'The store does not answer.')) });
  await expectProblem(api.call('/readyz'), 503, 'unavailable');
  expect((await api.call('/healthz')).status).toBe(200);
});

it.each([
  ['an unexpected error', new Error('/srv/private')],
  ['an error that is not meant for clients', new UnreelError('unreadable-input', '/srv/private')],
])('hides the message of %s', async (_case, error) => {
  const api = await serve({ get: failing(error) });
  expect((await expectProblem(api.call('/v1/jobs/any'), 500, 'internal')).detail).not.toContain('private');
});

it('breaks off a failed download, so that it cannot look complete', async () => {
  async function* archive(chunks) {
    yield* chunks;
    throw new UnreelError('unavailable', 'The store does not answer.');
  }
  const api = await serve({
    get: async () => ({ endedAt: '1999-01-06T00:00:00.000Z' }),
    archive: async (_owner, id) => ({ size: 99, read: () => archive(id === 'begun' ? [Buffer.from('PK')] : []) }),
  });
  const unbegun = await api.call('/v1/jobs/unbegun/archive');
  expect(unbegun.headers.has('content-disposition')).toBe(false);
  await expectProblem(unbegun, 503, 'unavailable');
  await expect(api.call('/v1/jobs/begun/archive').then((response) => response.text())).rejects.toThrow();
});

it('stops reading an archive when its client leaves', async () => {
  let stop;
  const stopped = new Promise((resolve) => {
    stop = resolve;
  });
  async function* endless() {
    try {
      for (;;) yield Buffer.alloc(65_536);
    } finally {
      stop('stopped');
    }
  }
  const api = await serve({ archive: async () => ({ size: null, read: endless }) });
  await (await api.call('/v1/jobs/any/archive')).body.cancel();
  expect(await stopped).toBe('stopped');
});

it('shortens a page of jobs that would not fit in a gRPC message', async () => {
  const inputs = Array(1000).fill({ name: 'n'.repeat(250), bytes: 1 });
  const job = { state: 'queued', inputs, options: DEFAULT_OPTIONS };
  const api = await serve({ list: async (_owner, { limit }) => ({ items: Array(limit).fill(job), next: `${limit}` }) });
  const { unreel }: any = loadPackageDefinition(loadSync(join(ROOT, 'proto/unreel/v1/unreel.proto')));
  const client = new unreel.v1.JobService(`127.0.0.1:${api.grpcPort}`, credentials.createInsecure());
  onTestFinished(() => client.close());
  const page = await promisify(client.ListJobs).call(client, { pageSize: 20 });
  expect([page.jobs.length, page.nextPageToken]).toEqual([10, '10']);
});

it('limits the rate of requests, but not of probes', async () => {
  const api = await serve({ list: async () => ({ items: [], next: null }) }, { UNREEL_RATE_LIMIT_PER_MINUTE: '2' });
  expect([await api.jobIds(), await api.jobIds()]).toEqual([[], []]);
  const refused = await api.call('/v1/jobs');
  expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
  await expectProblem(refused, 429, 'rate-limited');
  expect((await api.call('/readyz')).status).toBe(200);
});

it('closes without waiting for the jobs that are watched, or for a connection that is never used', async () => {
  const job = { id: 'any', state: 'running', options: DEFAULT_OPTIONS };
  async function* watch(_owner, _id, signal) {
    yield job;
    if (!signal.aborted) await new Promise((resolve) => signal.addEventListener('abort', resolve));
  }
  const api = await serve({ get: async () => job, watch }, { UNREEL_DRAIN_SECONDS: '3600' });
  await once(connect(api.httpPort, '127.0.0.1'), 'connect');
  const events = await api.call('/v1/jobs/any/events');
  await api.close();
  expect(await events.text()).toMatch(/^id: running\ndata: .*\n\n$/);
});

it.each([
  ['UNREEL_HTTP_PORT', 'httpPort'],
  ['UNREEL_GRPC_PORT', 'grpcPort'],
])('names %s when that port is taken', async (variable, port) => {
  const first = await serve({});
  await expect(serve({}, { [variable]: `${first[port]}` })).rejects.toThrow(`using it. Set ${variable}`);
});

it('has exactly its error codes in the manual, with their statuses', () => {
  const rows = readFileSync(join(ROOT, 'docs/rest.md'), 'utf8').matchAll(/^\| `(.+?)` +\| (\d+) +\| `(\w+)`/gm);
  expect([...rows].map(([, code, http, grpc]) => [code, Number(http), grpc])).toEqual(
    Object.entries(FAILURES).map(([code, { http, grpc }]) => [code, http, status[grpc]]),
  );
});
