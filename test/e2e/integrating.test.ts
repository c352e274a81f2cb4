// What a program that is built on the service relies on.
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { documentSchema, manifestSchema } from '../../services/api/rest/result-schemas.ts';
import { damagedSgml, expectProblem, restClient, sgml, sha256 } from '../support/api-client.ts';
import { ROOT } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services, until } from '../support/service.ts';
import { convertedByCli, documentId, traps, zippedDocuments } from '../support/service-jobs.ts';

const newFolder = scratchFolders();
const start = services();
let service;
let api: ReturnType<typeof restClient>;
let trap: ReturnType<typeof traps>;
let shelf: string;

const post = (path, body?, init = {}) => api.call(path, { method: 'POST', body, ...init });

beforeAll(async () => {
  // Who may call is settled as in the default compose file.
  const compose = parse(readFileSync(join(ROOT, 'docker-compose.yml'), 'utf8'), { merge: true });
  const access = ['UNREEL_API_KEYS', 'UNREEL_ALLOW_OPEN', 'UNREEL_ALLOWED_HOSTS'].map((name) => [
    name,
    compose.services.api.environment[name].replace(/^\$\{\w+:-(.*)}$/, '$1'),
  ]);
  trap = traps(newFolder());
  shelf = newFolder();
  const folders = { UNREEL_DATA_DIR: newFolder(), UNREEL_IMPORT: shelf };
  service = await start('serve', { ...Object.fromEntries(access), ...folders, ...trap.env });
  api = restClient(service.url);
});

it('answers to no foreign name under the default compose file', async () => {
  const { links } = await api.convert(sgml(1));
  const under = (host, method, path) => {
    const { sending, response } = api.open(method, path, { host });
    sending.end();
    return response;
  };
  for (const [method, path] of [
    ['GET', '/v1/jobs'],
    ['GET', links.archive],
    ['DELETE', links.self],
  ]) {
    await expectProblem(under('api.rebound.example:8080', method, path), 403, 'foreign-origin');
  }
  for (const host of ['localhost:8080', '127.0.0.1:8080', 'API:8080']) {
    expect((await under(host, 'GET', links.self)).status).toBe(200);
  }
});

describe('POST /v1/convert', () => {
  it.each([
    ['succeeded', sgml(3)],
    ['partial', damagedSgml()],
  ])('gives the ZIP of a result that is %s, and keeps nothing', async (state, input) => {
    const before = await api.jobIds();
    const response = await post('/v1/convert?name=input', input);
    const zip = await buffer(response.body);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'application/zip',
      'content-length': `${zip.length}`,
      'unreel-state': state,
    });
    expect(await zippedDocuments(zip)).toEqual(convertedByCli(input, newFolder()));
    await expect.poll(api.jobIds, { timeout: 30_000 }).toEqual(before);
  });

  it('says what is wrong with an input or an option', async () => {
    const before = await api.jobIds();
    const problem = await expectProblem(post('/v1/convert', '%PDF-1.4\nNot a tape.\n'), 422, 'unrecognised-input');
    expect(problem.detail).toContain('PDF');
    await expectProblem(post('/v1/convert?biblo=ice', sgml(1)), 400, 'invalid-option');
    await expectProblem(post('/v1/convert'), 400, 'empty-input');
    await expect.poll(api.jobIds, { timeout: 30_000 }).toEqual(before);
  });

  it('deletes its job when the client leaves', async () => {
    const before = await api.jobIds();
    const { sending } = api.open('POST', '/v1/convert');
    sending.end(sgml(20_000));
    await until(async () => (await api.jobIds()).length > before.length);
    sending.destroy();
    await expect.poll(api.jobIds, { timeout: 30_000 }).toEqual(before);
  });
});

it('imports volumes by their paths, for a job and for one call', async () => {
  mkdirSync(join(shelf, '1999'));
  writeFileSync(join(shelf, '1999/größe 1.sgm'), sgml(1));
  writeFileSync(join(shelf, 'b.sgm'), sgml(2, { first: 2 }));
  const job = await api.convert(undefined, '?import=1999/größe 1.sgm&import=b.sgm');
  expect(job).toMatchObject({ counts: { documents: 3 }, inputs: [{ name: 'größe 1.sgm' }, { name: 'b.sgm' }] });
  expect((await api.json(job.links.manifest)).inputs[0].sha256).toBe(sha256(sgml(1)));
  const zip = await buffer((await post('/v1/convert?import=b.sgm')).body);
  expect(Object.keys(await zippedDocuments(zip))).toHaveLength(2);
  await expectProblem(post('/v1/jobs?import=missing'), 404, 'not-found');
  await expectProblem(post('/v1/jobs?import=1999/%2e%2e/b.sgm'), 400, 'invalid-option');
  await expectProblem(post('/v1/jobs?import=b.sgm', sgml(1)), 400, 'invalid-request');
});

it('lists jobs by state, and keeps the filter in the link to the next page', async () => {
  const failed = [await api.convert('Not a tape.'), await api.convert(sgml(1)), await api.convert('Nor this.')];
  trap.set(9_000_077, 'hold');
  const running: any = await (await post('/v1/jobs', sgml(1, { first: 77 }))).json();
  await trap.holder(9_000_077);
  const ids = async (query) => (await api.json(`/v1/jobs?${query}`)).items.map(({ id }) => id);
  expect(await ids('state=running')).toEqual([running.id]);
  expect(await ids('state=failed,running')).toEqual([running.id, failed[2].id, failed[0].id]);
  expect(await ids('state=queued&state=failed')).toEqual([failed[2].id, failed[0].id]);
  const first = await api.call('/v1/jobs?state=failed&limit=1');
  const second = await api.json(/^<(.*)>/.exec(first.headers.get('link'))[1]);
  expect(second.items.map(({ id }) => id)).toEqual([failed[0].id]);
  trap.lift(9_000_077);
  await expectProblem(api.call('/v1/jobs?state=done'), 400, 'invalid-request');
});

it("echoes and logs a request's id, or makes one", async () => {
  const idOf = async (path, id?) =>
    (await api.call(path, { headers: id ? { 'x-request-id': id } : {} })).headers.get('x-request-id');
  for (const path of ['/v1/jobs', '/v1/jobs/none', '/v1/jobs/%zz', '/nowhere', '/healthz']) {
    expect(await idOf(path, `trace:${path}`)).toBe(`trace:${path}`);
    await until(() => service.logs.some(({ reqId }) => reqId === `trace:${path}`));
  }
  const made = [await idOf('/v1/jobs'), await idOf('/v1/jobs', 'two words'), await idOf('/v1/jobs', 'x'.repeat(201))];
  expect([...new Set(made)]).toEqual(Array(3).fill(expect.stringMatching(/^[\da-f-]{36}$/)));
});

it('tells its version', async () => {
  const { name, version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(await api.json('/version')).toEqual({ name, version });
});

describe('the OpenAPI document', () => {
  const PROGRAM = `
    import * as unreel from './client.ts';
    declare const process: { argv: string[] };
    const [, , url = '', text = ''] = process.argv;
    unreel.defaults.baseUrl = url;

    let job: unreel.Job = await unreel.submitJob({ file: [new File([text], 'week.sgm')] }, { biblio: 'ice' });
    while (job.endedAt === null) job = await unreel.getJob(job.id);
    const options: unreel.Options = job.options;
    const documents: unreel.Document[] = (await unreel.listDocuments(job.id)).items;
    const manifest: unreel.Manifest = await unreel.getManifest(job.id);
    const archive = await (await fetch(url + job.links.archive)).blob();
    const listed = await unreel.listJobs({ state: ['succeeded', 'partial'], limit: 1 });
    const problem: unreel.Problem = await unreel.getJob('none').catch((error) => error.data);
    // @ts-expect-error: the types are not \`any\`.
    documents[0]?.status === 'lost';
    console.log(JSON.stringify({
      state: job.state,
      counted: job.counts?.documents,
      biblio: options.biblio,
      path: documents[0]?.files[0]?.path,
      format: manifest.inputs[0]?.detected.format,
      archive: await archive.slice(0, 2).text(),
      listed: listed.items[0]?.id === job.id,
      code: problem.code,
    }));`;

  it('gives a TypeScript client that compiles and runs a job', async () => {
    const cwd = newFolder();
    const run = (tool, ...words) =>
      promisify(execFile)(join(ROOT, 'node_modules/.bin', tool), words, { cwd }).catch((error) => {
        throw new Error(`${error.stdout}${error.stderr}`);
      });
    symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
    writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
    writeFileSync(join(cwd, 'openapi.json'), await (await api.call('/openapi.json')).text());
    writeFileSync(join(cwd, 'main.ts'), PROGRAM);
    await run('oazapfts', '--optimistic', '--useUnknown', 'openapi.json', 'client.ts');
    const flags = '--strict --noEmit --skipLibCheck --allowImportingTsExtensions --module preserve --target es2022';
    await run('tsc', ...flags.split(' '), 'main.ts');
    expect(JSON.parse((await run('tsx', 'main.ts', api.url, `${sgml(2)}`)).stdout)).toEqual({
      state: 'succeeded',
      counted: 2,
      biblio: 'ice',
      path: `documents/${documentId(9_000_001)}/${documentId(9_000_001)}.xml`,
      format: 'sgml',
      archive: 'PK',
      listed: true,
      code: 'not-found',
    });
  });

  it('describes what a tape and a damaged file really give', async () => {
    for (const input of [readFileSync(join(ROOT, 'examples/sample.aws')), damagedSgml()]) {
      const { links } = await api.convert(input);
      expect(manifestSchema.safeParse(await api.json(links.manifest)).error).toBeUndefined();
      expect(
        documentSchema
          .array()
          .min(2)
          .safeParse((await api.json(links.documents)).items).error,
      ).toBeUndefined();
    }
  });
});
