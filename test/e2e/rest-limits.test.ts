import { beforeAll, describe, expect, it } from 'vitest';
import { expectProblem, KEYS, OTHER_SECRET, restClient, SECRET, sgml } from '../support/api-client.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services, until } from '../support/service.ts';

const LIMIT = 1_000_000;
const newFolder = scratchFolders();
const start = services();
let service;
let api: ReturnType<typeof restClient>;
let stranger: ReturnType<typeof restClient>;
let job;

beforeAll(async () => {
  service = await start('serve', {
    ...KEYS,
    UNREEL_DATA_DIR: newFolder(),
    UNREEL_MAX_UPLOAD_BYTES: `${LIMIT}`,
    UNREEL_UPLOAD_IDLE_SECONDS: '3',
    UNREEL_LOG_LEVEL: 'debug',
  });
  api = restClient(service.url, SECRET);
  stranger = restClient(service.url);
  job = await api.convert(sgml(1));
});

describe('keys', () => {
  it('guard every route under /v1, and no other', async () => {
    const { paths } = await stranger.json('/openapi.json');
    for (const [path, methods] of Object.entries(paths)) {
      for (const method of Object.keys(methods)) {
        const { status } = await stranger.call(path.replace(/{\w+}/g, job.id), { method: method.toUpperCase() });
        expect([method, path, status]).toEqual([method, path, path.startsWith('/v1/') ? 401 : 200]);
      }
    }
    const refused = await restClient(service.url, 'wrong').call('/v1/jobs');
    expect(refused.headers.get('www-authenticate')).toBe('Bearer');
    await expectProblem(refused, 401, 'unauthenticated');
  });

  it("hide one owner's jobs from another", async () => {
    const other = restClient(service.url, OTHER_SECRET);
    expect(await other.jobIds()).toEqual([]);
    for (const [name, link] of Object.entries<string>(job.links)) {
      await expectProblem(other.call(link, { method: name === 'cancel' ? 'POST' : 'GET' }), 404, 'not-found');
    }
    await expectProblem(other.call(job.links.self, { method: 'DELETE' }), 404, 'not-found');
    const { url } = await other.json(`/v1/links?url=${job.links.archive}`, { method: 'POST' });
    await expectProblem(stranger.call(url), 404, 'not-found');
  });

  it('can be stood in for by a link, to read that one URL', async () => {
    const link = async (url) => (await api.json(`/v1/links?url=${encodeURIComponent(url)}`, { method: 'POST' })).url;
    const archive = await link(job.links.archive);
    expect(archive).not.toContain(SECRET);
    expect((await stranger.call(archive)).headers.get('content-type')).toBe('application/zip');
    expect((await stranger.json(await link(`${job.links.documents}?limit=1`))).items).toHaveLength(1);
    await expectProblem(stranger.call(archive.replace('/archive', '/documents')), 401, 'unauthenticated');
    await expectProblem(stranger.call(await link(job.links.self), { method: 'DELETE' }), 401, 'unauthenticated');
  });

  it('never reach the log, which names the job', async () => {
    const { url } = await api.json(`/v1/links?url=${job.links.manifest}`, { method: 'POST' });
    await stranger.call(url);
    await restClient(service.url, `${SECRET}-misspelt`).call('/v1/jobs');
    await api.call(job.links.cancel, { method: 'POST' });
    await until(() =>
      service.logs.some((line) => line.jobId === job.id && line.owner === 'archive' && line.method === 'POST'),
    );
    expect(service.output()).not.toContain(SECRET);
    expect(service.output()).not.toContain(url.split('.').at(-1));
  });
});

describe('an upload makes no job if it', () => {
  const part = '--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n';
  const form = { 'content-type': 'multipart/form-data; boundary=b' };
  const half = 'x'.repeat(LIMIT / 2 + 1);

  it.each([
    ['declares too much', { 'content-length': `${LIMIT + 1}` }, 'x', 413, 'upload-too-large'],
    ['declares too much in a form', { ...form, 'content-length': `${3 * LIMIT}` }, part, 413, 'upload-too-large'],
    ['sends too much in chunks', {}, half + half, 413, 'upload-too-large'],
    ['sends too much in several files', form, `${part}${half}\r\n${part}${half}\r\n`, 413, 'upload-too-large'],
    ['falls silent', { 'content-length': '100' }, 'x', 408, 'upload-idle'],
    ['falls silent in a file of a form', form, `${part}xx`, 408, 'upload-idle'],
    ['falls silent between the files of a form', form, `${part}xx\r\n--b\r\n`, 408, 'upload-idle'],
  ])('%s', async (_case, headers, bytes, status, code) => {
    const before = await api.jobIds();
    const { sending, response } = api.open('POST', '/v1/jobs', headers);
    sending.write(bytes);
    await expectProblem(response, status, code);
    sending.destroy();
    expect(await api.jobIds()).toEqual(before);
  });

  it('sends below the minimum rate, but not one that is merely slow', async () => {
    const trickle = (headers, opening, piece, times) => {
      const { sending, response } = api.open('POST', '/v1/jobs', headers);
      let left = times;
      sending.write(opening);
      const timer = setInterval(() => (left-- > 0 ? sending.write(piece) : sending.end()), 200);
      return response.finally(() => {
        clearInterval(timer);
        sending.destroy();
      });
    };
    const [raw, inForm, slow] = [
      trickle({}, 'x', 'x', 500),
      trickle(form, part, 'x', 500),
      trickle({}, sgml(1), ' '.repeat(1000), 25),
    ];
    await expectProblem(raw, 408, 'upload-idle');
    await expectProblem(inForm, 408, 'upload-idle');
    expect((await slow).status).toBe(202);
  });

  it.each([
    ['a raw body', {}, ''],
    ['a form', form, part],
  ])('breaks off in %s', async (_case, headers, opening) => {
    const before = await api.jobIds();
    const refusals = () => service.logs.filter((line) => line.code === 'upload-incomplete').length;
    const earlier = refusals();
    const { sending } = api.open('POST', '/v1/jobs', headers);
    sending.write(opening + sgml(2), () => sending.destroy());
    await until(() => refusals() > earlier);
    expect(await api.jobIds()).toEqual(before);
  });
});

it('takes an upload of exactly the limit', async () => {
  const body = Buffer.alloc(LIMIT, '\n');
  sgml(1).copy(body);
  expect((await api.convert(body)).state).toBe('succeeded');
});

it('gets its refusal to a client that reads nothing until it has sent everything', async () => {
  const { sending, response } = api.open('POST', '/v1/jobs');
  await new Promise((resolve, reject) => sending.on('error', reject).end(Buffer.alloc(30 * LIMIT), resolve));
  await expectProblem(response, 413, 'upload-too-large');
});

it('finishes an upload that is under way at SIGTERM', async () => {
  const { sending, response } = api.open('POST', '/v1/jobs', { expect: '100-continue', connection: 'keep-alive' });
  await new Promise((resolve) => sending.on('continue', resolve));
  const exited = service.stop();
  await until(() => service.logs.some((line) => line.msg === 'Draining'));
  sending.end(sgml(1));
  expect((await response).status).toBe(202);
  expect(await exited).toBe(0);
  expect(service.logs.at(-1)).toMatchObject({ drained: true });
});
