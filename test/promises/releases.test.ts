// What each release offered must still be offered, and what it stored must still open.
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { recordsOf } from '../../libs/model/result/format.ts';
import { KEYS, restClient, SECRET } from '../support/api-client.ts';
import { unreel } from '../support/commands.ts';
import { converted } from '../support/in-memory.ts';
import { ROOT } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services } from '../support/service.ts';
import { convertedByCli, documentsIn, zippedDocuments } from '../support/service-jobs.ts';
import { publicSurface } from './surface.ts';

const FIXTURES = join(ROOT, 'test/fixtures');
const folder = scratchFolders();
const start = services();
let surface: string[];

/** The paths of all fields in a JSON value. */
const fieldsIn = (value, path = ''): string[] =>
  Object.entries(value && typeof value === 'object' ? value : {}).flatMap(([key, inner]) => [
    path + key,
    ...fieldsIn(inner, `${path}${key}.`),
  ]);

describe.each(readdirSync(FIXTURES).filter((name) => /^\d/.test(name)))('release %s', (version) => {
  const at = (path: string) => join(FIXTURES, version, path);
  const read = (path: string) => readFileSync(at(path));
  const { ended, unfinished, upload, collections = [] } = JSON.parse(String(read('jobs.json')));
  let api: ReturnType<typeof restClient>;
  const documentsOf = async ({ links }) =>
    zippedDocuments(Buffer.from(await (await api.call(links.archive)).arrayBuffer()));

  beforeAll(async () => {
    const data = folder();
    cpSync(at('data'), data, { recursive: true });
    const service = await start('serve', { ...KEYS, UNREEL_DATA_DIR: data });
    api = restClient(service.url, SECRET);
  });

  it('still has its exports, flags, routes, fields, settings and codes', async () => {
    surface ??= await publicSurface(api);
    const promised = String(read('surface.txt')).trim().split('\n');
    expect(promised.filter((line) => !surface.includes(line))).toEqual([]);
  });

  it('still has its RPCs and messages', () => {
    const buf = spawnSync('npx', ['buf', 'breaking', 'proto', '--against', at('proto.binpb')], { cwd: ROOT });
    expect(buf.status, `${buf.stdout}${buf.stderr}`).toBe(0);
  });

  it('still has the fields of its manifest and index', async () => {
    const { manifest, records } = await converted(read('tape.aws'), { pdf: true });
    const then = [JSON.parse(String(read('result/manifest.json'))), recordsOf(String(read('result/documents.ndjson')))];
    expect(fieldsIn([manifest, records])).toEqual(expect.arrayContaining(fieldsIn(then)));
  });

  it('has a result that gives the authority file it holds', () => {
    const out = join(folder(), 'built.txt');
    expect(unreel(['authority', 'build', at('result'), '--out', out]).stderr).toBe('');
    const [stored] = JSON.parse(String(read('result/manifest.json'))).authority;
    expect(readFileSync(out, 'utf8')).toBe(String(read(`result/${stored}`)));
  });

  it('has ended jobs that are listed, found by their key, searched, shown and downloaded', async () => {
    expect((await api.jobIds()).sort()).toEqual([...ended.map(({ id }) => id), ...unfinished].sort());
    for (const job of ended) expect(await api.json(job.links.self)).toMatchObject(job);

    const [job] = ended;
    const again = { method: 'POST', body: read('tape.aws'), headers: { 'idempotency-key': 'tape' } };
    expect((await api.json('/v1/jobs', again)).id).toBe(job.id);
    expect(await documentsOf(job)).toEqual(documentsIn(at(`data/store/jobs/${job.id}/result`)));
    expect((await api.json(`${job.links.documents}?q=TI=wurfeln`)).total).toBe(2);
    for (const path of [
      'map',
      'diagnostics',
      'documents/EP9000002A1/pdf',
      'documents/EP9000002A1/previews/page0001.tif',
    ]) {
      expect((await api.call(`${job.links.self}/${path}`)).status, path).toBe(200);
    }
  });

  it.each(collections)('has the collection $name, whose files lie in a packed result', async (collection: any) => {
    const path = `/v1/collections/${collection.name}`;
    expect(await api.json(path)).toMatchObject(collection);
    const pages = (documents) => Object.entries(documents).filter(([name]) => name.endsWith('.tif'));
    const stored = pages(documentsIn(at('result')));
    expect(stored.length).toBeGreaterThan(0);
    expect(Object.fromEntries(pages(await documentsOf({ links: { archive: `${path}/archive` } })))).toEqual(
      Object.fromEntries(stored),
    );
  });

  const folders = readdirSync(at('')).filter((name) => name === 'collection');
  it.each(folders)('has a %s in a folder that keeps its files and decisions', () => {
    const copy = folder();
    cpSync(at('collection'), copy, { recursive: true });
    expect(unreel(['verify', copy]).status).toBe(0);
    // With no input, this derives everything again.
    expect(unreel(['collect', '--out', copy]).status).toBe(0);
    expect(documentsIn(copy)).toEqual(documentsIn(at('collection')));
    const decisionsIn = (root) => JSON.parse(readFileSync(join(root, 'manifest.json'), 'utf8')).collection.decisions;
    expect(decisionsIn(copy)).toEqual(decisionsIn(at('collection')));
    expect(decisionsIn(copy)).toHaveLength(3);
  });

  it('has an ended job that can join a collection', async () => {
    const [job] = ended;
    const joined = await api.json(`/v1/collections/joined/jobs/${job.id}`, { method: 'PUT' });
    expect(joined).toMatchObject({
      leftOut: [],
      counts: { documents: job.counts.documents, images: job.counts.images },
    });
  });

  it('has two unfinished jobs and half an upload, which are finished', async () => {
    const headers = {
      'tus-resumable': '1.0.0',
      'upload-offset': '1000',
      'content-type': 'application/offset+octet-stream',
    };
    const rest = await api.call(upload, { method: 'PATCH', headers, body: read('week.sgm').subarray(1000) });
    const expected = convertedByCli(read('week.sgm'), folder());
    for (const path of [...unfinished.map((id) => `/v1/jobs/${id}`), rest.headers.get('unreel-job')]) {
      const job = await api.ended(path);
      expect([job.state, await documentsOf(job)]).toEqual(['succeeded', expected]);
    }
  });
});
