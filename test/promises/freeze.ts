// Records what this version offers and stores, for later ones to be tested against:
// `npm run build && npx tsx test/promises/freeze.ts`. Once released, a folder in test/fixtures is never changed.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { KEYS, restClient, SECRET } from '../support/api-client.ts';
import { unreel } from '../support/commands.ts';
import { inventedFacsimile, inventedMixed } from '../support/invented.ts';
import { ROOT } from '../support/needs.ts';
import { st33Records, st35Records } from '../support/record-writer.ts';
import { startService, until } from '../support/service.ts';
import { bulletin, traps } from '../support/service-jobs.ts';
import { writeTape } from '../support/tape-writer.ts';
import { publicSurface } from './surface.ts';

const folder = join(ROOT, 'test/fixtures', JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version);
const at = (path: string) => join(folder, path);
mkdirSync(folder);

const records = [st35Records(inventedMixed(0, 1)), st33Records(inventedFacsimile(1)), st35Records(inventedMixed(2, 1))];
// The last document loses its drawing, and keeps part of it as rejected bytes.
const tape = writeTape(records.flat()).subarray(0, -400);
const week = bulletin(4);
writeFileSync(at('tape.aws'), tape);
writeFileSync(at('week.sgm'), week);
unreel(['convert', at('tape.aws'), '--pdf', '--out', at('result')]);

// A collection in a folder, with a register, recognised text and each kind of decision that stays in force.
const collection = at('collection');
const example = (name: string) => join(ROOT, 'examples', name);
const decide = (...args: string[]) => unreel([...args, '--reason', 'Frozen', '--by', 'Registry']);
unreel(['collect', at('tape.aws'), example('other.aws'), '--out', collection]);
unreel(['collect', example('facsimile.aws'), example('register.csv'), '--ocr', 'en', '--out', collection]);
decide('remove', collection, 'other.aws', '--yes');
decide('accept', collection, 'tape.aws');
decide('correct', collection, example('scans/IE50001B1/page0002.tif'), '--publication', 'EP9000002A1');
rmSync(join(collection, '.collect'), { recursive: true, force: true });

const trapFolder = mkdtempSync(join(tmpdir(), 'unreel-traps-'));
const trap = traps(trapFolder);
const settings = { UNREEL_DATA_DIR: at('data'), UNREEL_PART_BYTES: '2000', UNREEL_WORKER_THREADS: '1' };
const service = await startService('serve', { ...KEYS, ...trap.env, ...settings });
try {
  const api = restClient(service.url, SECRET);
  const post = (body, headers = {}) => api.json('/v1/jobs', { method: 'POST', body, headers });
  const partial = await api.ended((await post(tape, { 'idempotency-key': 'tape' })).links.self);
  const failed = await api.convert('No patents here.');
  const packed = await api.ended(
    (await api.json('/v1/jobs?packed=true&collection=shelf', { method: 'POST', body: tape })).links.self,
  );
  const shelf = '/v1/collections/shelf';
  await until(async () => (await api.json(shelf)).joining === 0);
  await api.call(`${shelf}/decisions`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ action: 'accept', target: 'EP9000003A1', reason: 'Frozen', by: 'Registry' }),
  });
  await api.call(`${shelf}/authority-list?fileName=list.txt`, { method: 'PUT', body: 'EP,9000009,A1,1995-05-24\r\n' });
  await until(async () => (await api.json(`${shelf}/authority-list`)).comparison);
  await api.call(`${shelf}/file-check`, { method: 'POST' });
  await until(async () => (await api.json(`${shelf}/file-check`)).last);
  trap.set(3, 'hold');
  const running = await post(week);
  await trap.holder(3);
  await until(async () => (await api.json(running.links.self)).progress.documents > 0);
  const second = await post(week);
  const headers = {
    'tus-resumable': '1.0.0',
    'upload-length': `${week.length}`,
    'content-type': 'application/offset+octet-stream',
  };
  const upload = await api.call('/v1/uploads', { method: 'POST', headers, body: week.subarray(0, 1000) });
  const held = {
    ended: [partial, failed, packed],
    collections: [await api.json(shelf)],
    unfinished: [running.id, second.id],
    upload: upload.headers.get('location'),
  };
  writeFileSync(at('jobs.json'), `${JSON.stringify(held, null, 2)}\n`);
  writeFileSync(at('surface.txt'), `${(await publicSurface(api)).join('\n')}\n`);
} finally {
  await service.kill();
  for (const path of [trapFolder, at('data/queue'), at('data/queue.lock')])
    rmSync(path, { recursive: true, force: true });
}
execFileSync('npx', ['buf', 'build', 'proto', '--exclude-source-info', '-o', at('proto.binpb')], { cwd: ROOT });
