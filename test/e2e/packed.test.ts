// How a result is stored, loose or packed, and the archive that is laid out from it.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { damagedSgml, expectProblem, filesIn, restClient, sgml, sha256 } from '../support/api-client.ts';
import { startGateway } from '../support/gateway.ts';
import { lacks, ROOT } from '../support/needs.ts';
import { S3_CREDENTIALS, S3_NEEDS, s3Env, startS3 } from '../support/s3.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services } from '../support/service.ts';
import { convertedByCli, zippedDocuments } from '../support/service-jobs.ts';

const newFolder = scratchFolders();
const start = services();
let api: ReturnType<typeof restClient>;

const bytesOf = async (path, headers = {}) => buffer((await api.call(path, { headers })).body);

describe('in a folder', () => {
  let dataDir: string;
  const jobs: Record<string, any> = {};
  const stored = ({ id }, path) => join(dataDir, 'store/jobs', id, path);

  /** Pages, text in several parts, a document larger than any buffer, and damage. */
  function volumes() {
    const form = new FormData();
    const text = Buffer.concat([sgml(30, { first: 100, bytes: 3000 }), sgml(1, { first: 200, bytes: 2_500_000 })]);
    for (const [n, bytes] of [readFileSync(join(ROOT, 'examples/sample.aws')), text, damagedSgml()].entries()) {
      form.append('file', new Blob([bytes]), `volume-${n}`);
    }
    return form;
  }

  beforeAll(async () => {
    dataDir = newFolder();
    api = restClient((await start('serve', { UNREEL_DATA_DIR: dataDir, UNREEL_PART_BYTES: '40000' })).url);
    jobs.loose = await api.convert(volumes());
    jobs.packed = await api.convert(volumes(), '?packed=true');
  });

  it.skipIf(lacks('unzip'))(
    'is a few ordinary ZIP files, which hold what the loose result and both archives do',
    async () => {
      const unzipped = (...zips) => {
        const out = newFolder();
        for (const zip of zips) execFileSync('unzip', ['-q', zip, '-d', out]);
        return filesIn(out);
      };
      const expected = filesIn(stored(jobs.loose, 'result'));
      const packs = readdirSync(stored(jobs.packed, 'result'));
      expect(packs.length).toBeGreaterThan(3);
      expect(packs.length).toBeLessThan(10);
      expect(unzipped(...packs.map((name) => stored(jobs.packed, `result/${name}`)))).toEqual(expected);
      for (const { links } of Object.values(jobs)) {
        const zip = join(newFolder(), 'result.zip');
        writeFileSync(zip, await bytesOf(links.archive));
        expect(unzipped(zip)).toEqual(expected);
      }
    },
  );

  it('answers every route as a loose result does', async () => {
    const { loose, packed } = jobs;
    expect([loose.packed, packed.packed, packed.state, packed.counts]).toEqual([false, true, 'partial', loose.counts]);
    const { items, next } = await api.json(`${loose.links.documents}?limit=20`);
    const { id, files } = items.find(({ form }) => form === 'facsimile');
    const paths = [
      ...Object.keys(filesIn(stored(loose, 'result'))).map((path) => `files/${path}`),
      ...['missing', 'documents', `documents/${id}/missing`, 'assemble.zip'].map((path) => `files/${path}`),
      ...['documents', `documents?cursor=${next}`, 'documents?cursor=7', 'documents?number=9000110'],
      ...['', '/pdf', `/previews/${files.at(-1).path.split('/').at(-1)}?width=50`].map(
        (rest) => `documents/${id}${rest}`,
      ),
      ...['map', 'diagnostics'],
    ];
    for (const path of paths) {
      for (const headers of [{}, { range: 'bytes=7-600000' }]) {
        const answerOf = async ({ links }) => {
          const response = await api.call(`${links.self}/${path}`, { headers });
          const about = ['content-type', 'content-length', 'content-range'].map((name) => response.headers.get(name));
          return [path, response.status, ...about, sha256(await buffer(response.body))];
        };
        expect(await answerOf(packed)).toEqual(await answerOf(loose));
      }
    }
  });

  it.each(['loose', 'packed'])('has an archive with a length, which resumes at any byte: %s', async (form) => {
    const path = jobs[form].links.archive;
    const whole = await bytesOf(path);
    const { headers } = await api.call(path, { method: 'HEAD' });
    expect([headers.get('content-length'), headers.get('accept-ranges')]).toEqual([`${whole.length}`, 'bytes']);
    const tag = headers.get('etag');
    // Steps that grow towards the middle cut through headers, data and the directory.
    const near = Array.from({ length: 13 }, (_, n) => 3 ** n);
    const cuts = [0, ...near, ...near.map((bytes) => whole.length - bytes).reverse(), whole.length];
    const pieces = cuts
      .slice(1)
      .map((end, n) => bytesOf(path, { range: `bytes=${cuts[n]}-${end - 1}`, 'if-range': tag }));
    expect(sha256(Buffer.concat(await Promise.all(pieces)))).toBe(sha256(whole));
    expect(await bytesOf(path, { range: 'bytes=9-', 'if-range': '"another"' })).toHaveLength(whole.length);
    await expectProblem(api.call(path, { headers: { range: `bytes=${whole.length}-` } }), 416, 'invalid-range');
  });

  it('makes a pack that is too large to be held in memory', async () => {
    const input = sgml(12, { bytes: 1_500_000 });
    const roomy = restClient(
      (await start('serve', { UNREEL_DATA_DIR: newFolder(), UNREEL_PART_BYTES: '99000000' })).url,
    );
    const { links } = await roomy.convert(input, '?packed');
    const archive = await buffer((await roomy.call(links.archive)).body);
    expect(archive.length).toBeGreaterThan(17 * 2 ** 20);
    const { items } = await roomy.json(links.documents);
    const stated = items.flatMap(({ files }) => files.map((file) => [file.path, file.sha256]));
    expect(await zippedDocuments(archive)).toEqual(Object.fromEntries(stated));
  });

  it('is another request to an idempotency key', async () => {
    const post = (query) =>
      api.call(`/v1/jobs${query}`, { method: 'POST', body: sgml(1), headers: { 'idempotency-key': 'one' } });
    expect([(await post('')).status, (await post('?packed=false')).status]).toEqual([202, 202]);
    await expectProblem(post('?packed'), 422, 'idempotency-conflict');
  });

  it.each([
    ['', 'manifest.json'],
    ['?packed', 'assemble.zip'],
  ])('breaks a download off if what is stored has been cut short: %s %s', async (query, name) => {
    const job = await api.convert(sgml(2), query);
    truncateSync(stored(job, `result/${name}`), 50);
    await expect(bytesOf(job.links.archive)).rejects.toThrow();
  });

  it('adds the table of contents that a result of 1.0.0 lacks, so that its archive can be resumed', async () => {
    const job = await api.convert(sgml(2));
    rmSync(stored(job, 'sums'), { recursive: true });
    const whole = await bytesOf(job.links.archive);
    expect(await zippedDocuments(whole)).toEqual(convertedByCli(sgml(2), newFolder()));
    expect(await bytesOf(job.links.archive, { range: 'bytes=9-' })).toEqual(whole.subarray(9));
    for (const path of Object.keys(filesIn(stored(job, 'result')))) expect(whole.includes(path), path).toBe(true);
  });
});

describe.skipIf(lacks(...S3_NEEDS))('on S3', () => {
  const week = sgml(3000, { bytes: 2000 });
  let s3;
  let gateway;
  let put;
  let expected;

  beforeAll(async () => {
    // This blocks the process, and so the gateway once that runs in it.
    expected = convertedByCli(week, newFolder());
    s3 = await startS3();
    gateway = await startGateway(s3.port);
    const env = s3Env(gateway.port);
    const Bucket = env.UNREEL_S3_BUCKET;
    // The sweep's requests go by the clock, not by the job.
    const own = { UNREEL_DATA_DIR: newFolder(), UNREEL_IMPORT: `s3://${Bucket}/in`, UNREEL_RECOVERY_SECONDS: '600' };
    api = restClient((await start('serve', { ...env, ...own })).url);
    const credentials = {
      accessKeyId: S3_CREDENTIALS.AWS_ACCESS_KEY_ID,
      secretAccessKey: S3_CREDENTIALS.AWS_SECRET_ACCESS_KEY,
    };
    const endpoint = `http://127.0.0.1:${s3.port}`;
    const client = new S3Client({ endpoint, credentials, region: 'us-east-1', forcePathStyle: true });
    put = (Key, Body) => client.send(new PutObjectCommand({ Bucket, Key, Body }));
    await api.convert(sgml(1));
  });
  afterAll(async () => {
    gateway?.close();
    await s3?.stop();
  });

  it('stores 3,000 documents in 100 requests at most, and gives them back in 30', async () => {
    gateway.seen.length = 0;
    const { links } = await api.json('/v1/jobs?packed=true', { method: 'POST', body: week });
    expect(await (await api.call(links.events)).text()).toContain('"state":"succeeded"');
    // Looking at a running job, and at the store's health, costs by the second, and so by the machine's load.
    const isLook = ({ url }) => /prefix=jobs%2F[\w-]+%2F(&|$)|\/ready\//.test(url);
    expect(gateway.seen.splice(0).filter((request) => !isLook(request)).length).toBeLessThanOrEqual(100);
    const archive = await bytesOf(links.archive);
    expect(gateway.seen.length).toBeLessThanOrEqual(30);
    expect(await zippedDocuments(archive)).toEqual(expected);
  });

  it('imports from under a prefix, and from nowhere else in the bucket', async () => {
    await Promise.all(['in/1999/größe 1.sgm', 'beside.sgm', 'inner/b.sgm'].map((key) => put(key, sgml(2))));
    expect(await api.convert(undefined, '?import=1999/größe 1.sgm')).toMatchObject({ counts: { documents: 2 } });
    const post = (path) => api.call(`/v1/jobs?import=${encodeURIComponent(path)}`, { method: 'POST' });
    for (const path of ['../beside.sgm', '/beside.sgm']) await expectProblem(post(path), 400, 'invalid-option');
    for (const path of ['%2e%2e/beside.sgm', 'ner/b.sgm', '1999']) await expectProblem(post(path), 404, 'not-found');
  });
});
