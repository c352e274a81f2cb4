import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { beforeAll, beforeEach, expect, it, onTestFinished } from 'vitest';
import { damagedSgml, filesIn, KEYS, restClient, SECRET, sgml, sha256 } from '../support/api-client.ts';
import { lacks } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { MAIN, services, until } from '../support/service.ts';

const large = sgml(40, { bytes: 100_000 });
const newFolder = scratchFolders();
const start = services();
let service;
let api: ReturnType<typeof restClient>;
let cwd: string;

beforeAll(async () => {
  service = await start('serve', { ...KEYS, UNREEL_DATA_DIR: newFolder(), UNREEL_MAX_UPLOAD_BYTES: '5000000' });
  api = restClient(service.url, SECRET);
});

beforeEach(() => {
  cwd = newFolder();
  writeFileSync(join(cwd, 'week.sgm'), sgml(3));
  writeFileSync(join(cwd, 'large.sgm'), large);
});

const environment = () => ({ XDG_STATE_HOME: join(cwd, 'state'), UNREEL_URL: service.url, UNREEL_API_KEY: SECRET });

function submit(words: string, env = {}) {
  const child = spawn(process.execPath, [MAIN, 'submit', ...words.split(' ')], {
    cwd,
    env: { ...environment(), ...env },
  });
  const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]);
  return Object.assign(
    ended.then(([[status], stdout, stderr]) => ({ status, stdout, stderr })),
    { child },
  );
}

const documentsIn = (out) => filesIn(join(cwd, out, 'documents'));

function converted(words: string) {
  execFileSync(process.execPath, [MAIN, 'convert', ...words.split(' '), '--out', 'local'], { cwd });
  return documentsIn('local');
}

/** A line to the service that fails once, when `after` bytes have gone one way: it is cut, or it stalls. */
async function faultyLine(way: 'up' | 'down', after: number, fault: 'cut' | 'stall') {
  const line = { url: '', up: 0, down: 0, failed: false };
  const server = createServer((client) => {
    const upstream = connect(service.httpPort, '127.0.0.1');
    for (const [name, from, to] of [['up', client, upstream] as const, ['down', upstream, client] as const]) {
      let stalled = false;
      from.on('error', () => {}).on('close', () => to.end());
      from.on('data', (bytes) => {
        if (stalled) return;
        line[name] += bytes.length;
        to.write(bytes);
        if (line.failed || name !== way || line[name] < after) return;
        line.failed = stalled = true;
        if (fault === 'cut') from.destroy();
      });
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  line.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return line;
}

it('gives the documents that convert gives, with the same options, and leaves nothing behind', async () => {
  writeFileSync(join(cwd, 'größe.sgm'), sgml(2, { first: 4 }));
  const words = 'week.sgm größe.sgm --biblio ice --pdf --tiff-tags literal --encoding cp850';
  const { status, stdout, stderr } = await submit(`${words} --out result`);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('Converted 5 documents');
  expect(documentsIn('result')).toEqual(converted(words));
  const [remote, local] = ['result', 'local'].map((out) => readFileSync(join(cwd, out, 'manifest.json'), 'utf8'));
  expect(JSON.parse(remote)).toEqual(JSON.parse(local));
  expect(readdirSync(cwd).sort()).toEqual(['größe.sgm', 'large.sgm', 'local', 'result', 'state', 'week.sgm']);
  expect(readdirSync(join(cwd, 'state/unreel'))).toEqual([]);
});

it("saves a ZIP, which is the job's archive", async () => {
  const { stdout } = await submit('week.sgm --out deep/result.zip');
  const archive = await api.call(`${stdout.split('\n')[0]}/archive`);
  expect(filesIn(join(cwd, 'deep'))).toEqual({ 'result.zip': sha256(await buffer(archive.body)) });
});

it('asks for a packed result, and resumes its download where the line was cut', async () => {
  const line = await faultyLine('down', 3_000_000, 'cut');
  const { status, stdout } = await submit(`large.sgm --packed --out result.zip --url ${line.url}`);
  const job = await api.json(new URL(stdout.split('\n')[0]).pathname);
  const archive = await buffer((await api.call(job.links.archive)).body);
  expect([status, line.failed, job.packed]).toEqual([0, true, true]);
  expect(sha256(readFileSync(join(cwd, 'result.zip')))).toBe(sha256(archive));
  expect(line.down).toBeLessThan(archive.length + 2_500_000);
});

it('takes a folder and standard input', async () => {
  mkdirSync(join(cwd, 'shelf/über'), { recursive: true });
  writeFileSync(join(cwd, 'shelf/über/a.sgm'), sgml(2, { first: 4 }));
  const running = submit('shelf - --out result');
  running.child.stdin.end(sgml(3));
  expect((await running).status).toBe(0);
  expect(documentsIn('result')).toEqual(converted('shelf week.sgm'));
});

it('exits with 3 for damage, and still downloads the rest', async () => {
  writeFileSync(join(cwd, 'damaged.sgm'), damagedSgml());
  const { status, stdout } = await submit('damaged.sgm --out result');
  expect([status, stdout]).toEqual([3, expect.stringContaining('1 document damaged')]);
  expect(Object.keys(documentsIn('result'))).toContain('EP9000001A1/EP9000001A1.xml');
});

it('exits with 3 if one of several inputs is empty', async () => {
  writeFileSync(join(cwd, 'empty'), '');
  const { status, stdout } = await submit('week.sgm empty');
  expect([status, stdout]).toEqual([3, expect.stringContaining('empty-file')]);
});

it.each([
  ['foreign.pdf', {}, 1, 'PDF'],
  ['empty', {}, 1, 'empty is empty'],
  ['missing', {}, 1, 'no such file'],
  ['large.sgm ./large.sgm', {}, 1, 'larger than'],
  ['week.sgm', { UNREEL_API_KEY: 'wrong' }, 1, 'UNREEL_API_KEY'],
  ['week.sgm', { UNREEL_API_KEY: 'two\nlines' }, 2, 'printable ASCII'],
  ['week.sgm --url localhost:8080', {}, 2, 'Give a URL'],
  ['week.sgm --encoding klingon', {}, 2, 'klingon'],
  ['week.sgm --no-wait', {}, 2, '--out'],
])('fails for %s %j with %i, and makes no output', async (words, env, expected, message) => {
  writeFileSync(join(cwd, 'foreign.pdf'), '%PDF-1.4\nNot a tape.\n');
  writeFileSync(join(cwd, 'empty'), '');
  const { status, stderr } = await submit(`${words} --out result`, env);
  expect([status, stderr]).toEqual([expected, expect.stringContaining(message)]);
  expect(readdirSync(cwd)).not.toContain('result');
});

it('says at once that nothing listens at the URL', async () => {
  const gone = createServer();
  await once(gone.listen(0, '127.0.0.1'), 'listening');
  const { port } = gone.address() as AddressInfo;
  await once(gone.close(), 'close');
  const { status, stderr } = await submit(`week.sgm --url http://127.0.0.1:${port}`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot reach.*"unreel serve"/)]);
});

it('says that the URL is not the root of the service', async () => {
  const { status, stderr } = await submit(`week.sgm --url ${service.url}/v1/jobs`);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`Unreel does not answer at ${service.url}/v1/jobs.`)]);
});

it('refuses an output that holds files before it uploads, unless told to overwrite', async () => {
  await submit('week.sgm --out result');
  const before = await api.jobIds();
  expect((await submit('large.sgm --out result')).status).toBe(2);
  expect(await api.jobIds()).toEqual(before);
  expect((await submit('large.sgm --out result --overwrite', { UNREEL_API_KEY: 'wrong' })).status).toBe(1);
  expect(documentsIn('result')).toEqual(converted('week.sgm'));
  expect((await submit('large.sgm --out result --overwrite')).status).toBe(0);
  expect(Object.keys(documentsIn('result'))).toHaveLength(40);
});

it('comes back for the same job after --no-wait, but not once the input has changed', async () => {
  const jobOf = async (words) => (await submit(words)).stdout.split('\n')[0];
  const first = await jobOf('week.sgm --no-wait');
  expect(await jobOf('week.sgm --no-wait')).toBe(first);
  writeFileSync(join(cwd, 'week.sgm'), sgml(3, { first: 7 }));
  const second = await jobOf('week.sgm --no-wait');
  expect(second).not.toBe(first);
  await api.call(second, { method: 'DELETE' });
  expect((await api.json(await jobOf('week.sgm'))).state).toBe('succeeded');
});

it('resumes an upload when the line drops', async () => {
  const line = await faultyLine('up', 3_000_000, 'cut');
  expect((await submit(`large.sgm --url ${line.url} --out result`)).status).toBe(0);
  expect(line.failed).toBe(true);
  expect(line.up).toBeLessThan(large.length + 1_000_000);
  expect(documentsIn('result')).toEqual(converted('large.sgm'));
});

it('resumes an upload after it was killed', async () => {
  const line = await faultyLine('up', 3_000_000, 'stall');
  const words = `large.sgm --url ${line.url} --out result`;
  const first = submit(words);
  await until(() => line.failed);
  first.child.kill('SIGKILL');
  await first;
  expect((await submit(words)).status).toBe(0);
  expect(line.up).toBeLessThan(large.length + 1_000_000);
  expect(documentsIn('result')).toEqual(converted('large.sgm'));
});

it('downloads again when the line drops', async () => {
  writeFileSync(join(cwd, 'many.sgm'), sgml(1000));
  const line = await faultyLine('down', 300_000, 'cut');
  expect((await submit(`many.sgm --url ${line.url} --out result`)).status).toBe(0);
  expect(line.failed).toBe(true);
  expect(documentsIn('result')).toEqual(converted('many.sgm'));
});

it.skipIf(lacks('script'))('shows progress on a terminal', () => {
  const command = '"$NODE" "$MAIN" submit large.sgm --out result';
  const env = { ...environment(), PATH: process.env.PATH, NODE: process.execPath, MAIN };
  expect(execFileSync('script', ['-qec', command, '/dev/null'], { cwd, env, encoding: 'utf8' })).toMatch(
    /\d+% +Uploaded .* of \d\.\d MB/,
  );
});
