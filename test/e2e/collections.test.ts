// Collections in the service, over REST, tus, gRPC and `unreel submit`, against what `unreel collect` makes.
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { credentials, loadPackageDefinition, Metadata } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { fromBufferPromise } from 'yauzl';
import { expectProblem, filesIn, KEYS, OTHER_SECRET, restClient, SECRET, sgml, sha256 } from '../support/api-client.ts';
import { facsimiles, pagesTape, shelve, treeOf } from '../support/collections.ts';
import { unreel } from '../support/commands.ts';
import { lacks, ROOT } from '../support/needs.ts';
import { st33Records } from '../support/record-writer.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services, until } from '../support/service.ts';
import { bulletin, filesUnder } from '../support/service-jobs.ts';
import { PAGES_TAPE, SPOILT_TAPE, TEXT_TAPE } from '../support/shelf.ts';
import { writeTape } from '../support/tape-writer.ts';
import { quickEngine } from '../support/typed-pages.ts';

const newFolder = scratchFolders();
const start = services();
const SHELF = '/v1/collections/shelf';
const MEDIA = {
  'text.aws': TEXT_TAPE,
  'spoilt.aws': SPOILT_TAPE,
  'week.sgm': readFileSync(join(ROOT, 'examples/week.sgm')),
  'zz-again.aws': PAGES_TAPE,
};
const LISTED = [1, 4, 9].map((number) => `EP,900000${number},A1,\r\n`).join('');

let api: ReturnType<typeof restClient>;
let url: string;
let store: string;
let temporary: string;
let grpc;

beforeAll(async () => {
  const dataDir = newFolder();
  temporary = newFolder();
  store = join(dataDir, 'store');
  const service = await start('serve', {
    ...KEYS,
    UNREEL_TESSERACT: quickEngine(newFolder()),
    UNREEL_DATA_DIR: dataDir,
    TMPDIR: temporary,
  });
  url = service.url;
  api = restClient(url, SECRET);
  const proto = loadSync(join(ROOT, 'proto/unreel/v1/unreel.proto'), { longs: Number, enums: String, defaults: true });
  const { JobService } = (loadPackageDefinition(proto) as any).unreel.v1;
  grpc = new JobService(`127.0.0.1:${service.grpcPort}`, credentials.createInsecure());
});
afterAll(() => grpc.close());

const add = (name, more = '') => api.convert(MEDIA[name], `?collection=shelf&name=${name}${more}`);
const bytesOf = async (path, init?) => buffer((await api.call(path, init)).body);
const textOf = async (path, init?) => String(await bytesOf(path, init));
const key = () => Metadata.fromHttp2Headers({ authorization: `Bearer ${SECRET}` });
const ask = (method, request) => promisify(grpc[method]).call(grpc, request, key());
const download = async (method, request) =>
  Buffer.concat((await grpc[method](request, key()).toArray()).map(({ chunk }) => chunk));

async function unzipped(zip: Buffer) {
  const file = await fromBufferPromise(zip);
  const sums = {};
  for await (const entry of file.eachEntry()) {
    sums[entry.fileName] = sha256(await buffer(await file.openReadStreamPromise(entry)));
  }
  return sums;
}

it('has the jobs as soon as they have ended, and names the medium to read again first', async () => {
  const jobs = await Promise.all([add('text.aws', '&packed=true'), add('spoilt.aws'), add('week.sgm')]);
  expect(jobs.map(({ collection }) => collection)).toEqual(['shelf', 'shelf', 'shelf']);
  const shelf = await api.json(SHELF);
  expect(shelf).toMatchObject({ mediaCount: 3, readAgain: 1, joining: 0, complete: false, counts: { damaged: 1 } });
  expect(shelf.media[0]).toMatchObject({ medium: 'spoilt.aws', action: 'read again', stillDamaged: 1 });
  expect(await textOf(`${SHELF}/report?format=csv`)).toMatch(/\r\nspoilt\.aws,.*read again/);
  expect((await api.json(`${SHELF}/documents?status=damaged`)).items.map(({ id }) => id)).toEqual(['EP9000004A1']);
});

it('pages through one version, while a second reading makes the next one whole', async () => {
  const first = await api.json(`${SHELF}/documents?limit=1`);
  const found = await api.json(`${SHELF}/documents?limit=1&office=EP`);
  await add('zz-again.aws', '&packed=true');
  expect(await api.json(SHELF)).toMatchObject({ readAgain: 0, complete: true, counts: { damaged: 0 } });
  expect((await api.json(`${SHELF}/documents?status=damaged`)).total).toBe(0);
  for (const query of [`cursor=${first.next}`, `cursor=${found.next}&office=EP`]) {
    const rest = await api.json(`${SHELF}/documents?${query}`);
    expect(rest.items.filter(({ status }) => status === 'damaged')).toHaveLength(1);
  }
  expect((await api.json(`${SHELF}/documents?status=damaged`)).total).toBe(0);
  await expectProblem(api.call(`${SHELF}/documents?cursor=v99_5`), 400, 'invalid-request');
});

it('is byte for byte what `unreel collect` makes, and has copied no page', async () => {
  const [shelf, out] = [newFolder(), join(newFolder(), 'out')];
  for (const [name, bytes] of Object.entries(MEDIA)) writeFileSync(join(shelf, name), bytes);
  expect(unreel(['collect', shelf, '--out', out]).status).toBe(0);
  const expected = Object.entries(filesIn(out)).filter(([path]) => !path.startsWith('.collect/'));
  expect(await unzipped(await bytesOf(`${SHELF}/archive`))).toEqual(Object.fromEntries(expected));
  for (const [path, sum] of expected)
    expect([path, sha256(await bytesOf(`${SHELF}/files/${path}`))]).toEqual([path, sum]);

  const pages = expected.filter(([path]) => path.endsWith('.tif')).map(([, sum]) => sum);
  expect(pages.length).toBeGreaterThan(3);
  expect(Object.values(filesIn(join(store, 'collections'))).filter((sum) => pages.includes(sum))).toEqual([]);
  for (const path of ['places.tsv', 'documents', 'documents/EP9000001A1/none.xml', 'authority/..%2Fplaces.tsv']) {
    await expectProblem(api.call(`${SHELF}/files/${path}`), 404, 'not-found');
  }
});

it('has an archive with a length, which resumes only while the collection is the same', async () => {
  const path = '/v1/collections/resumed/archive';
  await api.convert(bulletin(900), '?collection=resumed');
  await api.convert(SPOILT_TAPE, '?collection=resumed&packed=true');
  // After a slow merge, as on a busy machine, a request does not wait for the next one.
  const merged = () => until(async () => (await api.json('/v1/collections/resumed')).joining === 0);
  await merged();
  const answer = await api.call(path);
  const whole = await buffer(answer.body);
  expect(Number(answer.headers.get('content-length'))).toBe(whole.length);
  const zip = join(newFolder(), 'archive.zip');
  writeFileSync(zip, whole);
  expect(unreel(['verify', zip]).status).toBe(0);
  const file = await fromBufferPromise(whole);
  for await (const entry of file.eachEntry())
    expect(crc32(await buffer(await file.openReadStreamPromise(entry)))).toBe(entry.crc32);

  const from = (start) => ({ headers: { range: `bytes=${start}-`, 'if-range': answer.headers.get('etag') } });
  for (const start of [7, whole.length >> 1, whole.length - 20_000])
    expect(sha256(await bytesOf(path, from(start)))).toBe(sha256(whole.subarray(start)));
  await api.convert(PAGES_TAPE, '?collection=resumed');
  await merged();
  const again = await api.call(path, from(7));
  expect([again.status, String((await buffer(again.body)).subarray(0, 2))]).toEqual([200, 'PK']);
  await api.call('/v1/collections/resumed', { method: 'DELETE' });
});

it.skipIf(lacks('curl', 'wget'))('never lets curl or wget resume a download with another version', async () => {
  const at = '/v1/collections/moving';
  const authorization = `authorization: Bearer ${SECRET}`;
  const clients = {
    curl: (file, url) => ['-s', '-C', '-', '-H', authorization, '-o', file, url],
    wget: (file, url) => ['-q', '-c', '--header', authorization, '-O', file, url],
  };
  /** What each client makes of the first half of `whole`: the digest of its file, or that it failed. */
  const resumed = (path, whole: Buffer) =>
    Promise.all(
      Object.entries(clients).map(([client, args]) => {
        const file = join(newFolder(), 'download');
        writeFileSync(file, whole.subarray(0, whole.length >> 1));
        const run = promisify(execFile)(client, args(file, api.url + path));
        return run.then(() => sha256(readFileSync(file))).catch(() => 'failed');
      }),
    );

  const add = async (bytes) => {
    await api.convert(bytes, '?collection=moving');
    await until(async () => (await api.json(at)).joining === 0);
  };
  await add(bulletin(10, 50));
  await add(bulletin(10, 60));
  const paths = ['archive', 'files/documents.ndjson', 'files/manifest.json'].map((path) => `${at}/${path}`);
  const before = await Promise.all(paths.map((path) => bytesOf(path)));
  for (const [n, path] of paths.entries()) {
    expect(await resumed(path, before[n])).toEqual([sha256(before[n]), sha256(before[n])]);
  }

  await add(bulletin(1));
  // That another client has downloaded the new version says nothing about this one.
  await bytesOf(paths[0]);
  for (const [n, path] of paths.entries()) {
    expect(await resumed(path, before[n])).toEqual(['failed', 'failed']);
    expect(await resumed(`${path}?version=2`, before[n])).toEqual([sha256(before[n]), sha256(before[n])]);
  }
  await expectProblem(api.call(paths[1], { headers: { range: 'bytes=9-' } }), 428, 'version-required');
  expect((await api.call(paths[1], { headers: { range: 'bytes=2-9' } })).status).toBe(206);
  expect(await download('DownloadArchive', { collection: 'moving', version: 2 })).toEqual(before[0]);
  const [latest] = await grpc.DownloadFile({ collection: 'moving', path: 'manifest.json' }, key()).toArray();
  expect(latest.version).toBe(3);
  await expectProblem(api.call(`${paths[0]}?version=99`), 410, 'version-gone');
  await expectProblem(api.call(`${at}/publications`, { headers: { range: 'bytes=9-' } }), 428, 'version-required');
  await api.call(at, { method: 'DELETE' });
});

it('joins volumes that come in separate jobs, as `unreel collect` does, and stores only the page between them', async () => {
  const records = facsimiles(3).flatMap((document) => st33Records(document, { maxData: 100 }));
  const cut = records.length >> 1;
  const [one, two] = [records.slice(0, cut + 1), records.slice(cut + 1)].map((part, at) =>
    writeTape(part, { volume: { number: at + 1, last: at === 1 } }),
  );
  const [media, out] = [{ two, short: one.subarray(0, 700), one }, join(newFolder(), 'out')];
  expect(unreel(['collect', ...shelve(newFolder(), media), '--out', out]).status).toBe(0);
  for (const [name, bytes] of Object.entries(media)) {
    await api.convert(bytes, `?collection=set&name=${name}`);
    expect((await api.json('/v1/collections/set')).complete).toBe(name === 'one');
  }
  expect(await unzipped(await bytesOf('/v1/collections/set/archive'))).toEqual(treeOf(out));
  const pages = Object.entries(treeOf(out)).flatMap(([path, sum]) => (/^documents.*tif$/.test(path) ? sum : []));
  const copied = Object.values(filesIn(join(store, 'collections'))).filter((sum) => pages.includes(sum));
  expect([pages.length, copied.length]).toEqual([9, 1]);
  await api.call('/v1/collections/set', { method: 'DELETE' });
});

it('is compared with an authority file over gRPC as over REST', async () => {
  const check = (header, chunk = Buffer.from(LISTED)) => {
    const call = grpc.CheckAuthorityFile(key());
    call.write({ header: { collection: 'shelf', file: { size: LISTED.length }, ...header } });
    return call.end({ chunk }).toArray();
  };
  const { findings, counts, verdict } = await api.json(`${SHELF}/authority-check`, { method: 'POST', body: LISTED });
  const answers = await check({});
  const { outcome } = answers.pop();
  expect(answers.map(({ finding }) => finding)).toMatchObject(findings.map(({ type, number }) => ({ type, number })));
  expect(outcome).toMatchObject({ complete: false, verdict });
  expect(Object.fromEntries(outcome.counts.map(({ name, count }) => [name, count]))).toEqual(counts);
  const report = Buffer.concat((await check({ report: 'REPORT_FORMAT_JSON' })).map(({ chunk }) => chunk));
  expect(JSON.parse(String(report)).against.counts).toEqual(counts);

  await expect(check({}, Buffer.from(LISTED.slice(0, 17)))).rejects.toThrow('short of its declared size');
  await expect(check({ fromDate: '1995' })).rejects.toThrow('INVALID_ARGUMENT');
  await expect(check({ collection: 'none' })).rejects.toThrow('NOT_FOUND');
});

it('gives previews, PDFs, checks and reports as a job does', async () => {
  const document = `${SHELF}/documents/EP9000004A1`;
  expect((await textOf(`${document}/pdf`)).slice(0, 5)).toBe('%PDF-');
  const page = (await api.json(document)).files
    .find(({ image }) => image)
    .path.split('/')
    .at(-1);
  expect((await textOf(`${document}/previews/${page}`)).slice(1, 4)).toBe('PNG');
  expect((await api.json(`${SHELF}/map`)).items).toHaveLength(4);
  expect((await api.json(`${SHELF}/diagnostics`)).items).toEqual([]);

  const against = { method: 'POST', body: LISTED };
  const { findings } = await api.json(`${SHELF}/authority-check`, against);
  expect(findings.filter(({ type }) => type === 'missing').map(({ number }) => number)).toEqual(['9000009']);
  expect((await api.json(`${SHELF}/report?format=json`, against)).verdict.ready).toBe(false);
  expect((await api.json(`${SHELF}/report`, { headers: { accept: 'application/json' } })).verdict.ready).toBe(true);
  const { url } = await api.json(`/v1/links?url=${SHELF}/report`, { method: 'POST' });
  expect(await (await fetch(api.url + url)).text()).toContain('zz-again.aws');
  const [job] = await api.jobIds();
  expect(await api.json(`/v1/jobs/${job}/report?format=json`)).toMatchObject({ type: 'result', name: job });
  for (const init of [{}, against]) await expectProblem(api.call('/v1/jobs/none/report', init), 404, 'not-found');
});

it('is not ready to sign while a job of it has failed', async () => {
  const failed = await api.convert(Buffer.from('no tape'.repeat(50)), '?collection=shelf&name=noise.aws');
  expect(await api.json(SHELF)).toMatchObject({
    complete: false,
    leftOut: [{ job: failed.id, inputs: ['noise.aws'], error: failed.error }],
  });
  const { verdict } = await api.json(`${SHELF}/report?format=json`);
  expect(verdict).toMatchObject({ ready: false, open: [expect.stringContaining('noise.aws')] });
  await api.call(failed.links.self, { method: 'DELETE' });
  expect(await api.json(SHELF)).toMatchObject({ complete: true, leftOut: [] });
});

it("is its key's alone, and refuses a bad name or other options before the upload", async () => {
  const other = restClient(api.url, OTHER_SECRET);
  expect((await other.json('/v1/collections')).items).toEqual([]);
  expect((await other.json('/v1/jobs?collection=shelf')).items).toEqual([]);
  for (const route of ['', '/documents', '/documents/EP9000004A1', '/files/manifest.json', '/report', '/archive']) {
    await expectProblem(other.call(SHELF + route), 404, 'not-found');
  }
  await expectProblem(other.call(SHELF, { method: 'DELETE' }), 404, 'not-found');
  await other.convert(sgml(2, { first: 50 }), '?collection=shelf');
  expect((await other.json(`${SHELF}/documents?q=EP9000050A1`)).total).toBe(1);
  expect((await api.json(`${SHELF}/documents?q=EP9000050A1`)).total).toBe(0);

  for (const query of ['collection=..%2Fx', 'collection=', 'collection=shelf&biblio=ice']) {
    await expectProblem(api.call(`/v1/jobs?${query}`, { method: 'POST', body: sgml(1) }), 400, 'invalid-option');
  }
});

it('is joined by tus, gRPC and `unreel submit`, and read over gRPC', async () => {
  const body = sgml(1);
  const headers = {
    'tus-resumable': '1.0.0',
    'upload-length': `${body.length}`,
    'upload-metadata': `collection ${btoa('ways')}`,
    'content-type': 'application/offset+octet-stream',
  };
  await api.ended((await api.call('/v1/uploads', { method: 'POST', headers, body })).headers.get('unreel-job'));
  const chunk = sgml(1, { first: 2 });
  const { job }: any = await promisify((done) => {
    const call = grpc.SubmitJob(key(), done);
    call.write({ header: { inputs: [{ name: 'two.sgm', size: chunk.length }], collection: 'ways' } });
    call.end({ chunk });
  })();
  expect(job.collection).toBe('ways');
  await api.ended(`/v1/jobs/${job.id}`);
  const file = join(newFolder(), 'three.sgm');
  writeFileSync(file, sgml(1, { first: 3 }));
  expect(unreel(['submit', file, '--url', api.url, '--api-key', SECRET, '--collection', 'ways']).status).toBe(0);

  const collection = 'ways';
  const got = await ask('GetCollection', { name: collection });
  expect(got.collection).toMatchObject({ counts: { documents: 3 }, mediaCount: 3, complete: true });
  expect(got.media).toContainEqual(expect.objectContaining({ name: 'two.sgm', size: chunk.length, readAgain: false }));
  const first = await ask('ListCollections', { pageSize: 1 });
  const second = await ask('ListCollections', { pageToken: first.nextPageToken });
  expect([...first.collections, ...second.collections].map(({ name }) => name)).toEqual(['shelf', 'ways']);
  expect((await ask('ListJobs', { collection })).jobs).toHaveLength(3);
  const found = await ask('ListDocuments', { collection, query: 'EP9000002A1' });
  expect(found).toMatchObject({ total: 1, documents: [{ id: 'EP9000002A1' }] });
  const { documents } = await ask('ListDocuments', { collection, query: 'EP9000002A1 text=*' });
  expect(documents[0].passages[0]).toMatchObject({
    ocr: false,
    marks: expect.arrayContaining([expect.objectContaining({ start: 0 })]),
  });
  const { path, sha256: sum } = found.documents[0].files[0];
  expect(sha256(await download('DownloadFile', { collection, path }))).toBe(sum);
  expect(await unzipped(await download('DownloadArchive', { collection }))).toMatchObject({ [path]: sum });
  expect(String(await download('DownloadReport', { collection, format: 'REPORT_FORMAT_CSV' }))).toContain('three.sgm');
  await ask('DeleteCollection', { name: collection });
  await expectProblem(api.call('/v1/collections/ways'), 404, 'not-found');
  expect((await api.call(`/v1/jobs/${job.id}/files/${path}`)).status).toBe(200);
});

it('outlives its jobs, and takes their files with it', async () => {
  const before = await unzipped(await bytesOf(`${SHELF}/archive`));
  const { items } = await api.json('/v1/jobs?collection=shelf');
  expect(items).toHaveLength(4);
  for (const { links } of items) {
    expect((await api.call(links.self, { method: 'DELETE' })).status).toBe(204);
    await expectProblem(api.call(links.manifest), 404, 'not-found');
  }
  expect((await api.json('/v1/jobs?collection=shelf')).items).toEqual([]);
  expect(await unzipped(await bytesOf(`${SHELF}/archive`))).toEqual(before);

  const saved = () => filesUnder(temporary).filter((path) => path.startsWith('unreel-search')).length;
  const savedBefore = saved();
  expect((await api.call(SHELF, { method: 'DELETE' })).status).toBe(204);
  expect(saved()).toBe(savedBefore - 1);
  expect(filesUnder(join(store, 'jobs')).filter((path) => items.some(({ id }) => path.startsWith(id)))).toEqual([]);
});

describe('decisions', () => {
  const at = '/v1/collections/decided';
  const signed = { reason: 'Checked against the paper copy', by: 'Registry' };
  const send = (decision, path = `${at}/decisions`) =>
    api.call(path, { method: 'POST', body: JSON.stringify({ ...signed, ...decision }) });
  const decide = async (decision): Promise<any> => {
    const answer = await send(decision);
    const outcome = await answer.json();
    expect(answer.status, JSON.stringify(outcome)).toBe(200);
    return outcome;
  };
  const merged = () =>
    until(async () => {
      const collection = await api.json(at);
      return collection.joining + collection.converting === 0 && collection;
    });

  it('adds finished jobs without a second upload, and gives the verdict on them', async () => {
    const [spoilt, wrong, failed] = await Promise.all([
      api.convert(SPOILT_TAPE, '?name=spoilt.aws'),
      api.convert(bulletin(2), '?name=wrong.sgm&packed=true'),
      api.convert(Buffer.from('Not a tape.')),
    ]);
    const add = ({ id }, client = api) => client.call(`${at}/jobs/${id}`, { method: 'PUT' });
    await expectProblem(add(failed), 409, 'no-result');
    await expectProblem(add(spoilt, restClient(api.url, OTHER_SECRET)), 404, 'not-found');
    expect([(await add(spoilt)).status, (await add(spoilt)).status]).toEqual([200, 200]);
    await ask('AddJobToCollection', { collection: 'decided', id: wrong.id });
    const { verdict, ...collection } = await merged();
    expect(collection).toMatchObject({ mediaCount: 2, complete: false, otherFiles: [], counts: { documents: 5 } });
    expect(verdict).toMatchObject({ ready: false, open: expect.arrayContaining([expect.any(String)]) });
    expect((await ask('GetCollection', { name: 'decided' })).collection.verdict).toEqual(verdict);
    expect((await api.json(`${at}/report?format=json`)).verdict).toEqual(verdict);
  });

  it('refuses a decision that is malformed, unsigned, about nothing or from another key', async () => {
    const remove = { action: 'remove', target: 'wrong.sgm' };
    for (const wrong of [{ action: 'burn' }, { by: ' ' }, { reason: undefined }, { dryrun: true }]) {
      await expectProblem(send({ ...remove, ...wrong }), 400, 'invalid-request');
    }
    await expectProblem(send(remove, `${at}/decisions?dryRun=true`), 400, 'invalid-request');
    await expectProblem(api.call(`${at}/decisions`, { method: 'POST', body: 'action=remove' }), 400, 'invalid-request');
    await expectProblem(send({ ...remove, reason: 'x'.repeat(70_000) }), 413, 'upload-too-large');
    const latin1 = Buffer.from(JSON.stringify({ ...signed, ...remove, by: 'Prüfstelle' }), 'latin1');
    await expectProblem(api.call(`${at}/decisions`, { method: 'POST', body: latin1 }), 400, 'invalid-request');
    await expectProblem(send({ ...remove, target: 'other.aws' }), 404, 'not-found');
    const other = restClient(api.url, OTHER_SECRET);
    const body = JSON.stringify({ ...signed, ...remove });
    await expectProblem(other.call(`${at}/decisions`, { method: 'POST', body }), 404, 'not-found');
    await expect(ask('Decide', { collection: 'decided', ...signed })).rejects.toThrow('INVALID_ARGUMENT');
    expect((await api.json(`${at}/decisions`)).items).toEqual([]);
  });

  it('removes a medium, but not in a dry run', async () => {
    const found = async () => (await api.json(`${at}/documents?q=widget`)).total;
    const remove = { action: 'remove', target: 'wrong.sgm' };
    expect((await decide({ ...remove, dryRun: true })).effects[0]).toContain('wrong.sgm');
    expect(await found()).toBe(2);
    expect((await decide(remove)).decision).toMatchObject({ ...remove, ...signed, subject: 'medium' });
    expect([await found(), (await api.json(at)).mediaCount]).toEqual([0, 1]);
    await expectProblem(api.call(`${at}/documents/EP0000001A1/history`), 404, 'not-found');
  });

  it('accepts damage as a reservation, until that is withdrawn over gRPC', async () => {
    const { decision, verdict } = await decide({ action: 'accept', target: 'EP9000004A1' });
    expect(verdict).toMatchObject({ ready: true, open: [] });
    expect(verdict.reservations.join()).toContain(signed.reason);
    expect(await api.json(at)).toMatchObject({ complete: true, verdict });
    const withdrawal = { collection: 'decided', action: 'DECISION_ACTION_WITHDRAW', target: decision.id, ...signed };
    expect(await ask('Decide', withdrawal)).toMatchObject({
      verdict: { ready: false },
      decision: { withdrawn: signed },
    });
  });

  it('corrects a page from a form and an XML file over gRPC, and keeps the originals in the history', async () => {
    const pagesOf = async (root) =>
      (await api.json(`${root}/documents/EP9000004A1`)).files.filter(({ image }) => image);
    const sound = (await api.convert(PAGES_TAPE)).links.self;
    const held = (await pagesOf(at)).map(({ path }) => path);
    const lost = (await pagesOf(sound)).find(({ path }) => !held.includes(path));
    const form = new FormData();
    form.append('file', new Blob([await bytesOf(`${sound}/files/${lost.path}`)]), lost.path.split('/').at(-1));
    for (const [name, value] of Object.entries({ action: 'correct', target: 'EP9000004A1', ...signed })) {
      form.append(name, value);
    }
    expect(await api.json(`${at}/decisions`, { method: 'POST', body: form })).toMatchObject({
      verdict: { ready: true },
    });
    expect(sha256(await bytesOf(`${at}/files/${lost.path}`))).toBe(lost.sha256);

    await api.convert(sgml(1, { first: 70 }), '?collection=decided');
    await merged();
    const xml = 'documents/EP9000070A1/EP9000070A1.xml';
    const fileData = Buffer.from((await textOf(`${at}/files/${xml}`)).replace('widget', 'gadget'));
    await ask('Decide', {
      collection: 'decided',
      action: 'DECISION_ACTION_CORRECT',
      fileName: 'edited.xml',
      fileData,
      ...signed,
    });
    expect(await textOf(`${at}/files/${xml}`)).toContain('gadget');
    const [original] = (await api.json(`${at}/documents/EP9000070A1/history`)).items;
    expect(await textOf(`${at}/files/${original.files[0].path}`)).not.toContain('gadget');
    const readings = await grpc.ListHistory({ collection: 'decided', document: 'EP 9 000 070' }, key()).toArray();
    expect(readings).toMatchObject([{ medium: original.medium, outcome: original.outcome }]);
  });

  it('lists the decisions alike over REST and gRPC', async () => {
    const { items } = await api.json(`${at}/decisions`);
    expect(items.map(({ action }) => action)).toEqual(['remove', 'accept', 'correct', 'correct']);
    const messages = await grpc.ListDecisions({ collection: 'decided' }, key()).toArray();
    expect(messages.map(({ decision }) => decision)).toMatchObject(
      items.map(({ id, target, time, action }) => ({
        id,
        target,
        time,
        action: `DECISION_ACTION_${action.toUpperCase()}`,
      })),
    );
  });
});

describe('OCR', () => {
  const at = '/v1/collections/scans';
  const post = (query, body?) => api.call(`${at}/ocr${query}`, { method: 'POST', body });
  const ended = async () => {
    await until(async () => (await api.json(`${at}/ocr`)).endedAt);
    return api.json(`${at}/ocr`);
  };
  const ocrXml = (number) => textOf(`${at}/files/documents/EP${number}A1/EP${number}A1.ocr.xml`);

  it('reads the pages of jobs that have been deleted, in several parts', async () => {
    const { id } = await api.convert(pagesTape(facsimiles(9, 2)), '?collection=scans&packed=true');
    await until(async () => (await api.json(at)).mediaCount === 1);
    await api.call(`/v1/jobs/${id}`, { method: 'DELETE' });
    await expectProblem(await api.call(`${at}/ocr`), 404, 'not-found');
    const started = await post('?languages=EN');
    expect([started.status, started.headers.get('location')]).toEqual([202, `${at}/ocr`]);
    expect(await ended()).toMatchObject({ state: 'succeeded', totalPages: 18, pagesDone: 18, publications: 9 });
    expect(await ocrXml(9000009)).toContain('ladder');
    expect((await api.json(at)).complete).toBe(true);
  });

  it('has nothing left to read in that language, and reads again in a further one, over gRPC too', async () => {
    const { version } = await api.json(at);
    await post('', JSON.stringify({ languages: ['en'] }));
    expect(await ended()).toMatchObject({ state: 'succeeded', totalPages: 0 });
    expect((await api.json(at)).version).toBe(version);
    await ask('StartOcr', { collection: 'scans', languages: 'de' });
    await ended();
    const { run } = await ask('GetOcr', { collection: 'scans' });
    expect(run).toMatchObject({ state: 'JOB_STATE_SUCCEEDED', pagesDone: 18 });
    expect((await api.json(`${at}/documents`)).items[0].ocr.languages).toEqual(['de', 'en']);
  });

  it('can be cancelled', async () => {
    await post('?languages=fr');
    expect((await ask('CancelOcr', { collection: 'scans' })).run.state).toBe('JOB_STATE_CANCELLED');
    expect(await ended()).toMatchObject({ state: 'cancelled', error: null });
  });

  it('refuses an unknown language and another key, and fails where a language has no data', async () => {
    for (const query of ['', '?languages=xx']) await expectProblem(await post(query), 400, 'invalid-option');
    await expectProblem(await api.call('/v1/jobs?ocr=xx', { method: 'POST', body: PAGES_TAPE }), 400, 'invalid-option');
    await expectProblem(await restClient(url, OTHER_SECRET).call(`${at}/ocr`), 404, 'not-found');
    const error = { code: 'invalid-option', message: expect.stringContaining('spa.traineddata') };
    await post('?languages=es');
    expect(await ended()).toMatchObject({ state: 'failed', error });
    expect(await api.convert(PAGES_TAPE, '?ocr=es')).toMatchObject({ state: 'failed', error });
  });

  it.each([false, true])('is an option of a job that joins a collection (packed: %s)', async (packed) => {
    const from = packed ? 20 : 10;
    const job = await api.convert(pagesTape(facsimiles(1, 2, from)), `?collection=scans&ocr=en&packed=${packed}`);
    expect(job).toMatchObject({ state: 'succeeded', options: { ocr: 'en' } });
    await until(async () => (await api.json(at)).joining === 0);
    expect(await ocrXml(9000001 + from)).toContain('ladder');
  });
});
