import { Upload } from 'tus-js-client';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { expectProblem, KEYS, OTHER_SECRET, restClient, SECRET, sgml, sha256 } from '../support/api-client.ts';
import { lacks } from '../support/needs.ts';
import { startRedis } from '../support/redis.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services, until } from '../support/service.ts';

const LIMIT = 1_000_000;
const TUS = { 'tus-resumable': '1.0.0' };
const BYTES = { ...TUS, 'content-type': 'application/offset+octet-stream' };
const week = sgml(20, { bytes: 30_000 });

const newFolder = scratchFolders();
const start = services();
let env;
let service;
let api: ReturnType<typeof restClient>;

async function restart() {
  await service?.kill();
  service = await start('serve', env);
  api = restClient(service.url, SECRET);
}

beforeAll(() => {
  const limits = { UNREEL_MAX_UPLOAD_BYTES: `${LIMIT}`, UNREEL_UPLOAD_IDLE_SECONDS: '3', UNREEL_RETENTION_DAYS: '2' };
  env = { ...KEYS, ...limits, UNREEL_DATA_DIR: newFolder() };
  return restart();
});

const send = (file, options = {}) =>
  new Promise<{ url: string; job?: string }>((resolve, reject) => {
    const upload = new Upload(file, {
      endpoint: `${api.url}/v1/uploads`,
      headers: api.key,
      onError: reject,
      onSuccess: ({ lastResponse }) => resolve({ url: upload.url, job: lastResponse.getHeader('Unreel-Job') }),
      ...options,
    });
    upload.start();
  });

const create = (headers) => api.call('/v1/uploads', { method: 'POST', headers: { ...TUS, ...headers } });
const created = async () => (await create({ 'upload-length': `${week.length}` })).headers.get('location');
const head = (url) => api.call(url, { method: 'HEAD', headers: TUS });
const offsetOf = async (url) => Number((await head(url)).headers.get('upload-offset'));
const patch = (url, offset, body) =>
  api.call(url, { method: 'PATCH', body, headers: { ...BYTES, 'upload-offset': `${offset}` } });

async function expectWeek(jobPath) {
  const job = await api.ended(jobPath);
  expect(job).toMatchObject({ state: 'succeeded', counts: { documents: 20 } });
  expect((await api.json(job.links.manifest)).inputs[0].sha256).toBe(sha256(week));
  return job;
}

describe('tus-js-client', () => {
  it.each([
    ['at once', {}],
    ['in chunks', { chunkSize: 200_000 }],
    ['with the request that creates it', { uploadDataDuringCreation: true }],
    ['by POST in place of PATCH', { overridePatchMethod: true }],
    ['without knowing its length', { uploadLengthDeferred: true, chunkSize: 200_000 }],
  ])('sends a file %s, and gets a job', async (_case, options) => {
    await expectWeek((await send(week, options)).job);
  });

  it('gives the name and options as metadata, among its own', async () => {
    const metadata = { filename: 'tapes/größe.sgm', filetype: '', biblio: 'ice', pdf: 'true', tiffTags: 'literal' };
    expect(
      await expectWeek((await send(week, { metadata: { ...metadata, encoding: 'cp850', packed: 'true' } })).job),
    ).toMatchObject({
      inputs: [{ name: 'größe.sgm' }],
      packed: true,
      options: { biblio: 'ice', pdf: true, tiffTags: 'literal', encoding: 'cp850' },
    });
  });

  it('resumes in a new process after the connection dropped and the old one was killed', async () => {
    const url = await created();
    const { sending } = api.open('PATCH', url, { ...BYTES, 'upload-offset': '0', 'content-length': week.length });
    sending.write(week.subarray(0, 500_000), () => sending.socket.end());
    const kept = await until(() => offsetOf(url));
    await restart();
    const sent = [];
    const { job } = await send(week, { uploadUrl: api.url + url, onChunkComplete: (bytes) => sent.push(bytes) });
    expect(sent).toEqual([week.length - kept]);
    await expectWeek(job);
  });

  it('finds the same job again after losing the last response', async () => {
    const { url, job } = await send(week);
    await expectWeek(job);
    const before = await api.jobIds();
    expect(await send(week, { uploadUrl: url })).toEqual({ url, job });
    expect((await api.json(url)).links.self).toBe(job);
    expect(await api.jobIds()).toEqual(before);
  });

  it('does not bring a deleted job back', async () => {
    const { url, job } = await send(week);
    await api.call(job, { method: 'DELETE' });
    expect((await head(url)).status).toBe(404);
  });

  it('makes one job of uploads that are held', async () => {
    const metadata = { hold: 'true' };
    const held = [await send(sgml(1), { metadata }), await send(sgml(2, { first: 2 }), { metadata })];
    expect(held.map(({ job }) => job)).toEqual([undefined, undefined]);
    const query = `?biblio=ice&uploads=${held.map(({ url }) => url.split('/').at(-1))}`;
    const job = await api.convert(undefined, query);
    expect(job).toMatchObject({ state: 'succeeded', counts: { documents: 3 }, options: { biblio: 'ice' } });
    expect((await api.convert(undefined, query)).id).toBe(job.id);
  });
});

describe('the protocol', () => {
  it('states its extensions and its limit', async () => {
    const { headers } = await api.call('/v1/uploads', { method: 'OPTIONS' });
    expect(headers.get('tus-max-size')).toBe(`${LIMIT}`);
    expect(headers.get('tus-extension')).toBe(
      'creation,creation-with-upload,creation-defer-length,termination,expiration',
    );
  });

  it.each([
    [{ 'upload-length': `${LIMIT + 1}` }, 413, 'upload-too-large'],
    [{ 'upload-length': '0' }, 400, 'empty-input'],
    [{ 'upload-length': '9', 'upload-metadata': `biblio ${btoa('marc')}` }, 400, 'invalid-option'],
    [{ 'upload-length': '9', 'upload-metadata': `encoding ${btoa('klingon')}` }, 400, 'invalid-option'],
    [{ 'upload-length': '9', 'upload-concat': 'partial' }, 501, 'invalid-request'],
    [{}, 400, 'invalid-request'],
  ])('refuses to create %j', async (headers, status, code) => {
    await expectProblem(create(headers), status, code);
  });

  it.each(['', '0.2.2', 'one'])('answers 412 with its own version to the version %j', async (version) => {
    const url = await created();
    const headers = { ...BYTES, 'tus-resumable': version, 'upload-length': '9', 'upload-offset': '0' };
    for (const [method, path] of [
      ['POST', '/v1/uploads'],
      ['HEAD', url],
      ['PATCH', url],
      ['DELETE', url],
    ]) {
      const answer = await api.call(path, { method, headers });
      expect([method, answer.status, answer.headers.get('tus-version')]).toEqual([method, 412, '1.0.0']);
    }
  });

  it.each([{ 'content-type': 'application/octet-stream' }, {}])('answers 415 to bytes with %j', async (type) => {
    const url = await created();
    const headers = { ...TUS, ...type, 'upload-offset': '0' };
    await expectProblem(api.call(url, { method: 'PATCH', body: week.subarray(0, 9), headers }), 415, 'invalid-request');
    expect(await offsetOf(url)).toBe(0);
    expect((await create({ ...type, 'upload-length': '9' })).status).toBe(201);
  });

  it('refuses a wrong offset, too many bytes and a job of what is unfinished', async () => {
    const url = await created();
    await expectProblem(patch(url, 5, 'x'), 409, 'upload-conflict');
    await expectProblem(patch(url, 0, Buffer.concat([week, sgml(1)])), 413, 'upload-too-large');
    await expectProblem(api.call(url), 409, 'upload-conflict');
    await expectProblem(
      api.call(`/v1/jobs?uploads=${url.split('/').at(-1)}`, { method: 'POST' }),
      409,
      'upload-conflict',
    );
    expect((await api.call(url, { method: 'DELETE', headers: TUS })).status).toBe(204);
    await expectProblem(patch(url, 0, 'x'), 404, 'not-found');
  });

  it('has room in a URL for the ids of a thousand uploads', async () => {
    const uploads = Array.from({ length: 1000 }, (_, index) => `${index}`.padStart(32, '0'));
    await expectProblem(api.call(`/v1/jobs?${new URLSearchParams({ uploads })}`, { method: 'POST' }), 404, 'not-found');
  });

  it('keeps what a client sent before it fell silent', async () => {
    const url = await created();
    const { sending, response } = api.open('PATCH', url, { ...BYTES, 'upload-offset': '0' });
    sending.write(week.subarray(0, 500));
    await expectProblem(response, 408, 'upload-idle');
    sending.destroy();
    await expectWeek((await patch(url, 500, week.subarray(500))).headers.get('unreel-job'));
  });

  it('cuts off a client that is below the minimum rate, and keeps what it sent', async () => {
    const url = await created();
    const { sending, response } = api.open('PATCH', url, { ...BYTES, 'upload-offset': '0' });
    let sent = 0;
    const timer = setInterval(() => sending.write(week.subarray(sent, ++sent)), 200);
    await expectProblem(
      response.finally(() => clearInterval(timer)),
      408,
      'upload-idle',
    );
    sending.destroy();
    expect(await offsetOf(url)).toBeGreaterThan(0);
  });

  it('says when an upload expires, counted from its last byte, until it is a job', async () => {
    const countedFrom = ({ headers }) => Date.parse(headers.get('upload-expires')) - 2 * 86_400_000;
    const before = Date.now() - 1000;
    const creation = await create({ 'upload-length': `${week.length}` });
    const url = creation.headers.get('location');
    expect(countedFrom(creation)).toBeGreaterThanOrEqual(before);
    expect(countedFrom(creation)).toBeLessThanOrEqual(Date.now());
    await until(() => Date.now() > countedFrom(creation) + 1100);
    const later = countedFrom(await patch(url, 0, week.subarray(0, 9)));
    expect(later).toBeGreaterThan(countedFrom(creation));
    expect(countedFrom(await head(url))).toBe(later);
    expect((await patch(url, 9, week.subarray(9))).headers.has('upload-expires')).toBe(false);
  });

  it("lets no other key's request break off its owner's", async () => {
    const url = await created();
    const { sending, response } = api.open('PATCH', url, { ...BYTES, 'upload-offset': '0' });
    const other = restClient(api.url, OTHER_SECRET);
    for (const [n, method] of ['HEAD', 'PATCH', 'DELETE', 'HEAD'].entries()) {
      await new Promise((sent) => sending.write(week.subarray(n * 100_000, (n + 1) * 100_000), sent));
      expect((await other.call(url, { method, headers: { ...BYTES, 'upload-offset': '0' } })).status).toBe(404);
    }
    sending.end(week.subarray(400_000));
    await expectWeek((await response).headers.get('unreel-job'));
  });

  it("hides one owner's uploads from another", async () => {
    const url = await created();
    const other = restClient(api.url, OTHER_SECRET);
    for (const method of ['HEAD', 'GET', 'PATCH', 'DELETE']) {
      expect((await other.call(url, { method, headers: { ...BYTES, 'upload-offset': '0' } })).status).toBe(404);
    }
    expect((await head(url)).status).toBe(200);
  });
});

it.skipIf(lacks('redis-server'))('goes on through another API process, which also honours links', async () => {
  const redis = await startRedis(newFolder());
  onTestFinished(redis.kill);
  const scaled = { ...KEYS, UNREEL_DATA_DIR: newFolder(), UNREEL_REDIS_URL: redis.url };
  const [first, second] = await Promise.all(['api', 'api', 'worker'].map((role) => start(role, scaled)));
  api = restClient(first.url, SECRET);
  const url = await created();
  await patch(url, 0, week.subarray(0, 5000));
  const sent = [];
  const { job } = await send(week, { uploadUrl: second.url + url, onChunkComplete: (bytes) => sent.push(bytes) });
  expect(sent).toEqual([week.length - 5000]);
  const { links } = await expectWeek(job);
  const link = await api.json(`/v1/links?url=${links.manifest}`, { method: 'POST' });
  expect((await restClient(second.url).json(link.url)).counts.documents).toBe(20);
});
