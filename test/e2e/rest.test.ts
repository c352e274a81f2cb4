import { execFile, execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { damagedSgml, expectProblem, filesIn, restClient, sgml, sha256 } from '../support/api-client.ts';
import { lacks, shared } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { MAIN, services } from '../support/service.ts';

const newFolder = scratchFolders();
const start = services();
let service;
let api: ReturnType<typeof restClient>;
let job;

const post = (query, body, headers = {}) => api.call(`/v1/jobs${query}`, { method: 'POST', body, headers });

beforeAll(async () => {
  service = await start('serve', { UNREEL_DATA_DIR: newFolder() });
  api = restClient(service.url);
  job = await api.convert(sgml(5), '?name=week.sgm');
});

describe('submitting', () => {
  it('answers 202 with the job and its URL', async () => {
    const response = await post('', sgml(1));
    const accepted: any = await response.json();
    expect([response.status, response.headers.get('location')]).toEqual([202, `/v1/jobs/${accepted.id}`]);
    expect(await api.ended(accepted.links.self)).toMatchObject({
      state: 'succeeded',
      progress: { percent: 100 },
      counts: { documents: 1, damaged: 0 },
      error: null,
    });
  });

  it.each(['application/x-www-form-urlencoded', 'application/json', 'text/plain; charset=utf-16', 'binary', '', null])(
    'takes the bytes as they are under the content type %j',
    async (type) => {
      const { sending, response } = api.open('POST', '/v1/jobs', type === null ? {} : { 'content-type': type });
      sending.write(sgml(1));
      sending.end();
      const ended = await api.ended((await response).headers.get('location'));
      const { inputs } = await api.json(ended.links.manifest);
      expect(inputs[0].sha256).toBe(sha256(sgml(1)));
    },
  );

  it('makes one job of the files in a form', async () => {
    const form = new FormData();
    form.append('file', new Blob([sgml(1, { bytes: 3_000_000 })]), 'größe.sgm');
    form.append('other', new Blob([sgml(2, { first: 2 })]), 'b.sgm');
    expect(await api.convert(form)).toMatchObject({
      state: 'succeeded',
      inputs: [{ name: 'größe.sgm' }, { name: 'b.sgm' }],
      counts: { documents: 3 },
    });
  });

  it.each([
    ['filename="Bänder.aws"', 'Bänder.aws'],
    [`filename*=UTF-8''B%C3%A4nder.aws`, 'Bänder.aws'],
    ['filename="特許 1995; (a).aws"', '特許 1995; (a).aws'],
  ])('keeps the name %s from the form to the download', async (given, name) => {
    const form = `--b\r\nContent-Disposition: form-data; name="f"; ${given}\r\n\r\n${sgml(1)}\r\n--b--\r\n`;
    const { inputs, links }: any = await (
      await post('', form, { 'content-type': 'multipart/form-data; boundary=b' })
    ).json();
    const header = (await api.call(`${links.self}/inputs/0`)).headers.get('content-disposition');
    expect([inputs[0].name, decodeURIComponent(header.split("filename*=UTF-8''")[1])]).toEqual([name, name]);
  });

  it('makes no job of a form that has a field, is cut short or has no boundary', async () => {
    const before = await api.jobIds();
    const form = new FormData();
    form.append('file', new Blob([sgml(1)]), 'a.sgm');
    form.append('biblio', 'ice');
    await expectProblem(post('', form), 400, 'invalid-request');
    const cut = `--b\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\n${sgml(1)}`;
    await expectProblem(post('', cut, { 'content-type': 'multipart/form-data; boundary=b' }), 400, 'upload-incomplete');
    await expectProblem(post('', cut, { 'content-type': 'multipart/form-data' }), 400, 'upload-incomplete');
    expect(await api.jobIds()).toEqual(before);
  });

  it('refuses an empty body, however it is sent', async () => {
    await expectProblem(post('', undefined), 400, 'empty-input');
    await expectProblem(post('', '', { 'content-type': 'application/json' }), 400, 'empty-input');
    const { sending, response } = api.open('POST', '/v1/jobs', { 'transfer-encoding': 'chunked' });
    sending.end();
    await expectProblem(response, 400, 'empty-input');
  });

  it.each([
    ['?biblio=ice&pdf=true&tiffTags=literal', { biblio: 'ice', pdf: true, tiffTags: 'literal' }],
    ['?pdf&tiff-tags=literal&encoding=cp850', { biblio: 'sdobi', pdf: true, tiffTags: 'literal', encoding: 'cp850' }],
    ['?pdf=false', { pdf: false, tiffTags: 'tiff6', encoding: null }],
  ])('reads the options %s', async (query, options) => {
    expect((await api.json((await api.convert(sgml(1), query)).links.manifest)).options).toMatchObject(options);
  });

  it.each(['biblio=marc', 'biblo=ice', 'pdf=perhaps', 'encoding=klingon'])('refuses the option %s', async (option) => {
    const { detail } = await expectProblem(post(`?${option}`, sgml(1)), 400, 'invalid-option');
    expect(detail).toContain(option.split('=')[0]);
  });

  it('keeps only the last step of a name, without control characters', async () => {
    const { inputs } = await api.convert(sgml(1), `?name=${encodeURIComponent('C:\\tapes/../a\r\n.sgm')}`);
    expect(inputs[0].name).toBe('a.sgm');
  });

  it('gives the first job again for the same idempotency key, and only for the same request', async () => {
    const key = { 'idempotency-key': 'week 1' };
    const [first, second] = await Promise.all([post('', sgml(1), key), post('', sgml(1), key)]);
    expect(second.headers.get('location')).toBe(first.headers.get('location'));
    await expectProblem(post('', sgml(2), key), 422, 'idempotency-conflict');
  });

  it('ends a damaged input as partial, and a foreign one as failed', async () => {
    expect(await api.convert(damagedSgml())).toMatchObject({ state: 'partial', counts: { damaged: 1 } });
    const failed = await api.convert('%PDF-1.4\nNot a tape.\n');
    expect(failed).toMatchObject({ state: 'failed', error: { message: expect.stringContaining('PDF') } });
    await expectProblem(api.call(failed.links.archive), 409, 'no-result');
  });
});

describe('jobs', () => {
  async function everyPage(path) {
    const pages = [];
    for (let next = path; next; ) {
      const response = await api.call(next);
      const page: any = await response.json();
      pages.push(page.items.map((item) => item.id));
      next = /^<(.*)>; rel="next"$/.exec(response.headers.get('link'))?.[1];
      expect(page.next === null).toBe(next === undefined);
    }
    return pages;
  }

  it('lists jobs and documents in pages', async () => {
    await api.convert(sgml(1));
    expect((await everyPage('/v1/jobs?limit=1')).flat()).toEqual(await api.jobIds());
    expect(await everyPage(`${job.links.documents}?limit=3`)).toEqual([
      ['EP9000001A1', 'EP9000002A1', 'EP9000003A1'],
      ['EP9000004A1', 'EP9000005A1'],
    ]);
  });

  it.each(['limit=0', 'limit=1001', 'limit=many', 'cursor=nonsense', 'status=failed'])(
    'refuses the page %s',
    async (query) => {
      await expectProblem(api.call(`/v1/jobs?${query}`), 400, 'invalid-request');
    },
  );

  it('sends events until the job ends, then tells an EventSource to stop', async () => {
    const { links } = await api.json('/v1/jobs', { method: 'POST', body: sgml(300) });
    const response = await api.call(links.events);
    expect(response.headers.get('content-type')).toBe('text/event-stream');
    const events = [...(await response.text()).matchAll(/^data: (.*)$/gm)].map(([, data]) => JSON.parse(data));
    expect(events.at(-1)).toEqual(await api.json(links.self));
    expect(events.at(-1).state).toBe('succeeded');
    expect((await api.call(links.events, { headers: { 'last-event-id': 'succeeded' } })).status).toBe(204);
  });

  it('cancels a job, but leaves one that has ended', async () => {
    const { links } = await api.json('/v1/jobs', { method: 'POST', body: sgml(50_000) });
    const cancel = { method: 'POST', headers: { 'content-type': 'application/json' } };
    expect((await api.json(links.cancel, cancel)).state).toBe('cancelled');
    expect((await api.json(job.links.cancel, cancel)).state).toBe('succeeded');
  });

  it('deletes a job with its result', async () => {
    const { links } = await api.convert(sgml(1));
    expect((await api.call(links.self, { method: 'DELETE' })).status).toBe(204);
    for (const link of ['self', 'events', 'documents', 'manifest', 'archive']) {
      await expectProblem(api.call(links[link]), 404, 'not-found');
    }
  });
});

describe('result files', () => {
  it('are served whole, as data that no browser will run', async () => {
    const [file] = (await api.json(job.links.documents)).items[0].files;
    const response = await api.call(`${job.links.self}/files/${file.path}`);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'application/xml',
      'content-length': `${file.bytes}`,
      'content-disposition': 'attachment; filename="EP9000001A1.xml"',
      'content-security-policy': "default-src 'none'; sandbox",
      'x-content-type-options': 'nosniff',
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    expect(sha256(bytes)).toBe(file.sha256);
  });

  it('are served in ranges, and measured by HEAD', async () => {
    const whole = await (await api.call(job.links.manifest)).text();
    const ranged = (range) => api.call(job.links.manifest, { headers: { range: `bytes=${range}` } });
    const parts = await Promise.all(['2-5', '7-', '-4', '3-999999'].map(ranged));
    expect(parts.map((part) => part.status)).toEqual([206, 206, 206, 206]);
    expect(parts[0].headers.get('content-range')).toBe(`bytes 2-5/${whole.length}`);
    const expected = [whole.slice(2, 6), whole.slice(7), whole.slice(-4), whole.slice(3)];
    expect(await Promise.all(parts.map((part) => part.text()))).toEqual(expected);
    await expectProblem(ranged(`${whole.length}-`), 416, 'invalid-range');
    const head = await api.call(job.links.manifest, { method: 'HEAD' });
    expect(head.headers.get('content-length')).toBe(`${whole.length}`);
  });

  it.each(['../job.json', '..%2Fjob.json', '%2e%2e/job.json', 'documents', 'manifest.json/x', 'a%00', 'x'.repeat(300)])(
    'do not include %s',
    async (path) => {
      const { sending, response } = api.open('GET', `${job.links.self}/files/${path}`);
      sending.end();
      await expectProblem(response, 404, 'not-found');
    },
  );
});

describe('the service', () => {
  it("gives problem documents for Fastify's and Node's own errors", async () => {
    await expectProblem(api.call('/v2/jobs'), 404, 'not-found');
    await expectProblem(api.call('/v1/jobs', { method: 'PUT' }), 404, 'not-found');
    await expectProblem(api.call('/v1/jobs/%zz'), 400, 'invalid-request');
    await expectProblem(api.call('/v1/jobs', { headers: { padding: 'x'.repeat(70_000) } }), 431, 'invalid-request');
    const answer = await text(connect(service.httpPort, '127.0.0.1').end('not HTTP\r\n\r\n'));
    expect(answer).toMatch(/^HTTP\/1.1 400 .*application\/problem\+json.*"code":"invalid-request"/s);
  });

  it.each([
    ['POST', { origin: 'https://elsewhere.example' }, 403],
    ['POST', { origin: 'http://127.0.0.1:1' }, 403],
    ['POST', { origin: 'null' }, 403],
    ['POST', { 'sec-fetch-site': 'same-site' }, 403],
    ['GET', { host: 'rebound.example:8080' }, 403],
    ['POST', { host: 'localhost:8080', origin: 'http://localhost:8080' }, 202],
    ['POST', { 'sec-fetch-site': 'same-origin' }, 202],
    ['GET', { host: '[::1]:8080' }, 200],
  ])('without keys, answers %s with %j by %i', async (method, headers, status) => {
    const { sending, response } = api.open(method, '/v1/jobs', headers);
    sending.end(method === 'POST' ? sgml(1) : undefined);
    expect((await response).status).toBe(status);
    expect((await response).headers.has('access-control-allow-origin')).toBe(false);
  });

  it('reports its health and its metrics, by route and not by job', async () => {
    expect(await Promise.all([api.json('/healthz'), api.json('/readyz')])).toEqual([
      { status: 'ok' },
      { status: 'ok' },
    ]);
    const metrics = await (await api.call('/metrics')).text();
    expect(metrics).toContain(
      'unreel_http_request_duration_seconds_count{method="POST",route="/v1/jobs",status="202"}',
    );
    expect(metrics).not.toContain(job.id);
  });

  it('describes its routes, and shows them with nothing from another host', async () => {
    const { paths } = await api.json('/openapi.json');
    expect(Object.keys(paths)).toEqual(
      expect.arrayContaining(['/v1/jobs/{id}/files/{path}', '/v1/uploads', '/readyz']),
    );
    expect(Object.keys(paths['/v1/jobs'].post.responses)).toEqual(['202', 'default']);
    expect(paths['/v1/jobs'].post.parameters.map(({ name }) => name)).toContain('biblio');
    expect(Object.keys(paths['/v1/uploads/{id}'])).toContain('head');
    const page = await (await api.call('/docs')).text();
    const assets = [...page.matchAll(/(?:src|href)="([^"]*)"/g)].map(([, asset]) => asset);
    expect(assets.length).toBeGreaterThan(2);
    for (const asset of assets) {
      expect(asset).toMatch(/^\/docs\//);
      expect((await api.call(asset, { method: 'HEAD' })).status).toBe(200);
    }
  });
});

describe.skipIf(lacks('shared', 'curl', 'unzip'))('curl', () => {
  const curl = async (...words) => (await promisify(execFile)('curl', ['-sS', '--fail-with-body', ...words])).stdout;
  const sample = (path) => shared(`samples/${path}`);

  it.each([
    ['a tape', ['st35/EP1667425A1.aws'], (path) => ['--data-binary', `@${path}`]],
    ['a streamed tape', ['st35/full-text.aws'], (path) => ['-X', 'POST', '-T', path]],
    ['volumes', ['st33/volume-2.aws', 'st33/volume-1.aws'], (path) => ['-F', `file=@${path}`]],
  ])('sends %s and gets the documents that the command line writes', async (_case, inputs, flags) => {
    const folder = newFolder();
    const { links } = JSON.parse(await curl(...inputs.map(sample).flatMap(flags), `${api.url}/v1/jobs`));
    expect(await curl(api.url + links.events)).toContain('"state":"succeeded"');
    await curl('-o', join(folder, 'result.zip'), api.url + links.archive);
    execFileSync('unzip', ['-q', 'result.zip', '-d', 'job'], { cwd: folder });
    execFileSync(process.execPath, [MAIN, 'convert', ...inputs.map(sample), '--out', 'cli'], { cwd: folder });
    expect(filesIn(join(folder, 'job/documents'))).toEqual(filesIn(join(folder, 'cli/documents')));
    expect(readFileSync(join(folder, 'job/manifest.json'), 'utf8')).toBe(await curl(api.url + links.manifest));
  });
});
