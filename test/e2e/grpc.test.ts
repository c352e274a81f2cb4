import { execFile, execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { credentials, loadPackageDefinition, Metadata, status } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { protoPath as HEALTH_PROTO } from 'grpc-health-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ZipFile } from 'yazl';
import { damagedSgml, filesIn, KEYS, OTHER_SECRET, restClient, SECRET, sgml, sha256 } from '../support/api-client.ts';
import { unreel as command } from '../support/commands.ts';
import { usGrant } from '../support/front-file.ts';
import { inventedFacsimile } from '../support/invented.ts';
import { lacks, ROOT, shared } from '../support/needs.ts';
import { st33Records } from '../support/record-writer.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services, until } from '../support/service.ts';
import { zippedDocuments } from '../support/service-jobs.ts';
import { writeTape } from '../support/tape-writer.ts';

const LIMIT = 100_000_000;
const PROTO = join(ROOT, 'proto/unreel/v1/unreel.proto');
const REFLECTION_PROTO = join(
  dirname(createRequire(import.meta.url).resolve('@grpc/reflection')),
  '../proto/grpc/reflection/v1/reflection.proto',
);
const { unreel, grpc }: any = loadPackageDefinition(
  loadSync([PROTO, HEALTH_PROTO, REFLECTION_PROTO], { longs: Number, enums: String, defaults: true, oneofs: true }),
);

const newFolder = scratchFolders();
const start = services();
const clients = [];
let service;
let conversion;
let jobs;
let shelf;

function connect(Client, { grpcPort } = service, security = credentials.createInsecure()) {
  clients.push(new Client(`127.0.0.1:${grpcPort}`, security, { 'grpc.ssl_target_name_override': 'localhost' }));
  return clients.at(-1);
}

beforeAll(async () => {
  shelf = newFolder();
  service = await start('serve', {
    ...KEYS,
    UNREEL_DATA_DIR: newFolder(),
    UNREEL_IMPORT: shelf,
    UNREEL_MAX_UPLOAD_BYTES: `${LIMIT}`,
  });
  conversion = connect(unreel.v1.ConversionService);
  jobs = connect(unreel.v1.JobService);
});
afterAll(() => {
  for (const client of clients) client.close();
});

const key = (secret = SECRET) => Metadata.fromHttp2Headers({ authorization: `Bearer ${secret}` });
const ask = (method, request, metadata = key(), client = jobs) =>
  promisify(client[method]).call(client, request, metadata);
const chunksOf = (bytes, size = 1_000_000) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => ({
    chunk: bytes.subarray(at * size, (at + 1) * size),
  }));

function sendAll(call, messages) {
  for (const message of messages) call.write(message);
  return call.end();
}
const convert = (header, bytes) => sendAll(conversion.Convert(key()), [{ header }, ...chunksOf(bytes)]).toArray();
const submit = (messages, metadata = key()) => promisify((done) => sendAll(jobs.SubmitJob(metadata, done), messages))();
const download = async (call) => Buffer.concat((await call.toArray()).map(({ chunk }) => chunk));

async function expectStatus(call, code, unreelCode) {
  const error = await call.then(
    () => ({ code: status.OK, metadata: new Metadata() }),
    (failure) => failure,
  );
  expect([status[error.code], error.metadata.get('unreel-code')[0]]).toEqual([code, unreelCode]);
  return error;
}

/** Puts the files together, and checks that each document comes after all of its own. */
function filesOf(responses) {
  const begun = {};
  const whole: Record<string, Buffer> = {};
  for (const { file, document } of responses) {
    for (const { path, sha256: stated } of document?.files ?? []) expect(sha256(whole[path])).toBe(stated);
    if (!file) continue;
    expect(file.offset).toBe(begun[file.path]?.length ?? 0);
    begun[file.path] = Buffer.concat([begun[file.path] ?? Buffer.alloc(0), file.data]);
    if (file.last) whole[file.path] = begun[file.path];
  }
  return whole;
}

describe('Convert', () => {
  it('gives every file, each document after its files, and then a summary', async () => {
    const responses = await convert({ name: 'week.sgm', options: { biblio: 'BIBLIO_ICE', pdf: true } }, sgml(3));
    const documents = responses.flatMap(({ document }) => document ?? []);
    expect(documents.map(({ id }) => id)).toEqual(['EP9000001A1', 'EP9000002A1', 'EP9000003A1']);
    expect(documents[0]).toMatchObject({ publicationDate: '1999-01-06', source: { input: 'week.sgm', offset: 0 } });
    expect(responses.at(-1).summary).toMatchObject({ whole: true, counts: { documents: 3 } });
    const { options } = JSON.parse(filesOf(responses)['manifest.json'].toString());
    expect(options).toEqual({ biblio: 'ice', pdf: true, tiffTags: 'tiff6', encoding: null, ocr: null });
  });

  it('carries a file that is larger than a message', async () => {
    const files = filesOf(await convert({}, sgml(1, { bytes: 5_000_000 })));
    expect(files['documents/EP9000001A1/EP9000001A1.xml'].length).toBeGreaterThan(4 * 2 ** 20);
  });

  it('answers while the upload is still going', async () => {
    const call = conversion.Convert(key());
    const responses = [];
    call.on('data', (response) => responses.push(response));
    for (const message of [{ header: {} }, ...chunksOf(sgml(100, { bytes: 20_000 }))]) call.write(message);
    await until(() => responses.some(({ document }) => document));
    await once(call.end(), 'end');
    expect(responses.at(-1).summary.counts.documents).toBe(100);
  });

  it('spools a ZIP', async () => {
    const zip = new ZipFile();
    zip.addBuffer(sgml(2), 'week.sgm');
    zip.end();
    expect((await convert({}, await buffer(zip.outputStream))).at(-1).summary.counts.documents).toBe(2);
  });

  it('reports damage on the document, and still ends well', async () => {
    const responses = await convert({}, damagedSgml());
    const { status: state, diagnostics } = responses.findLast(({ document }) => document).document;
    expect(state).toBe('DOCUMENT_STATUS_DAMAGED');
    expect(diagnostics.map(({ severity }) => severity)).toContain('SEVERITY_ERROR');
    expect(responses.at(-1).summary).toMatchObject({ whole: false, counts: { damaged: 1 } });
  });

  it.each([
    [{}, Buffer.from('%PDF-1.4\nNot a tape.\n'), 'INVALID_ARGUMENT', 'unrecognised-input'],
    [{}, Buffer.alloc(0), 'INVALID_ARGUMENT', 'empty-input'],
    [{ size: 9999 }, sgml(1), 'INVALID_ARGUMENT', 'upload-incomplete'],
    [{ size: 99 }, sgml(1), 'INVALID_ARGUMENT', 'invalid-request'],
    [{ size: LIMIT + 1 }, sgml(1), 'RESOURCE_EXHAUSTED', 'upload-too-large'],
    [{ options: { encoding: 'klingon' } }, sgml(1), 'INVALID_ARGUMENT', 'invalid-option'],
    [{ options: { biblio: 7 } }, sgml(1), 'INVALID_ARGUMENT', 'invalid-option'],
  ])('refuses case %# (%j)', async (header, bytes, code, unreelCode) => {
    await expectStatus(convert(header, bytes), code, unreelCode);
  });

  it('frees its slot when a call is cancelled or passes its deadline', async () => {
    // More of each than are converted at once.
    const abandoned = [1, 2, 3, 4, 5].flatMap(() => [
      conversion.Convert(key()),
      conversion.Convert(key(), { deadline: Date.now() + 1000 }),
    ]);
    const outcomes = abandoned.map((call) => once(call, 'error').then(([error]) => status[error.code]));
    for (const call of abandoned) for (const message of [{ header: {} }, { chunk: sgml(5) }]) call.write(message);
    expect(await outcomes[1]).toBe('DEADLINE_EXCEEDED');
    for (const call of abandoned) call.cancel();
    await Promise.all(outcomes);
    const many = await Promise.all([1, 2, 3, 4, 5, 6].map((count) => convert({}, sgml(count))));
    expect(many.map((responses) => responses.at(-1).summary.counts.documents)).toEqual([1, 2, 3, 4, 5, 6]);
  });
});

describe('jobs', () => {
  const week = sgml(3);
  const header = { inputs: [{ name: 'week.sgm', size: week.length }] };
  const jobIds = async () => (await ask('ListJobs', {})).jobs.map(({ id }) => id);
  const ended = async ({ id }) => (await jobs.WatchJob({ id }, key()).toArray()).at(-1).job;

  it('are submitted in volumes, watched, downloaded and deleted, as REST sees them', async () => {
    const second = sgml(2, { first: 4 });
    const inputs = [...header.inputs, { name: 'second.sgm', size: second.length }];
    const options = { biblio: 'BIBLIO_SDOBI', pdf: false, tiffTags: 'TIFF_TAGS_LITERAL', encoding: 'cp850' };
    const { job } = await submit([{ header: { inputs, options } }, ...chunksOf(Buffer.concat([week, second]), 500)]);
    const { id } = job;
    expect(await ended(job)).toMatchObject({ state: 'JOB_STATE_SUCCEEDED', inputs, options, counts: { documents: 5 } });

    const first = await ask('ListDocuments', { id, pageSize: 4 });
    const last = await ask('ListDocuments', { id, pageToken: first.nextPageToken });
    expect([first.documents.length, last.documents[0].id, last.nextPageToken]).toEqual([4, 'EP9000005A1', '']);
    const [{ path, sha256: stated }] = last.documents[0].files;
    expect(sha256(await download(jobs.DownloadFile({ id, path }, key())))).toBe(stated);
    const overRest = await restClient(service.url, SECRET).call(`/v1/jobs/${id}/archive`);
    expect(await download(jobs.DownloadArchive({ id }, key()))).toEqual(await buffer(overRest.body));

    await ask('DeleteJob', { id });
    await expectStatus(ask('GetJob', { id }), 'NOT_FOUND', 'not-found');
  });

  it('stream their publications, and one that is too large for a message as JSON', async () => {
    const description = 'It folds. '.repeat(500_000).trim();
    const input = Buffer.from(usGrant({ number: '09999002', description }) + usGrant() + usGrant({ date: '20170103' }));
    const { job } = await submit([
      { header: { inputs: [{ name: 'week.xml', size: input.length }] } },
      ...chunksOf(input, 1 << 20),
    ]);
    await ended(job);
    const messages = await jobs.StreamPublications({ id: job.id, from: '2018-01-01' }, key()).toArray();
    expect(messages.pop().publication).toMatchObject({
      key: 'US-9999001',
      dependencies: [{}, { claim: 2, dependsOn: [1] }],
    });
    expect(JSON.parse(String(Buffer.concat(messages.map(({ jsonChunk }) => jsonChunk)))).description).toBe(description);
    await expectStatus(
      jobs.StreamPublications({ id: job.id, since: '2018' }, key()).toArray(),
      'INVALID_ARGUMENT',
      'invalid-request',
    );
  });

  it.each([
    ['empty-file', { 'empty.aws': Buffer.alloc(0), 'week.sgm': week, 'zero.aws': Buffer.alloc(0) }],
    ['trailer-missing', { 'cut.aws': writeTape(st33Records(inventedFacsimile(1)), { labels: 'no-trailer' }) }],
  ])('are partial for %s by every way in, as on the command line', async (code, files) => {
    const [api, folder, names] = [restClient(service.url, SECRET), newFolder(), Object.keys(files)];
    const form = new FormData();
    for (const name of names) {
      writeFileSync(join(shelf, name), files[name]);
      form.append('file', new Blob([files[name]]), name);
    }
    const paths = names.map((name) => join(shelf, name));
    const manifestIn = (out) => JSON.parse(readFileSync(join(folder, out, 'manifest.json'), 'utf8'));
    expect(command(['convert', ...paths, '--out', join(folder, 'local')]).status).toBe(3);
    const { diagnostics, counts } = manifestIn('local');
    expect(diagnostics).toContainEqual(expect.objectContaining({ code, severity: 'error' }));

    const remote = ['--url', service.url, '--api-key', SECRET, '--out', join(folder, 'over-tus')];
    expect(command(['submit', ...paths, ...remote]).status).toBe(3);
    expect(manifestIn('over-tus')).toMatchObject({ diagnostics, counts });
    const inputs = names.map((name) => ({ name, size: files[name].length }));
    const { job } = await submit([{ header: { inputs } }, { chunk: Buffer.concat(Object.values(files)) }]);
    const imports = names.map((name) => `import=${name}`).join('&');
    for (const { state, links } of [
      await api.ended(`/v1/jobs/${job.id}`),
      await api.convert(form),
      await api.convert(undefined, `?${imports}`),
    ]) {
      expect([state, await api.json(links.manifest)]).toMatchObject(['partial', { diagnostics, counts }]);
    }
    if (names.length === 1) expect((await convert({}, files[names[0]])).at(-1).summary.whole).toBe(false);
  });

  it('are listed in pages, and made once for an idempotency key', async () => {
    const keyed = (idempotencyKey) => submit([{ header: { ...header, idempotencyKey } }, { chunk: week }]);
    const [a, b, again] = [await keyed('a'), await keyed('b'), await keyed('a')].map(({ job }) => job.id);
    const first = await ask('ListJobs', { pageSize: 1 });
    const second = await ask('ListJobs', { pageSize: 1, pageToken: first.nextPageToken });
    expect([first.jobs[0].id, second.jobs[0].id, again]).toEqual([b, a, a]);
  });

  it('are imported and packed, and read the same', async () => {
    writeFileSync(join(shelf, 'week.sgm'), week);
    const { job } = await submit([{ header: { imports: ['week.sgm'], packed: true } }]);
    expect(await ended(job)).toMatchObject({ state: 'JOB_STATE_SUCCEEDED', packed: true, inputs: header.inputs });
    const { id } = job;
    const [{ path, sha256: stated }] = (await ask('ListDocuments', { id })).documents[2].files;
    expect(sha256(await download(jobs.DownloadFile({ id, path }, key())))).toBe(stated);
    expect((await zippedDocuments(await download(jobs.DownloadArchive({ id }, key()))))[path]).toBe(stated);
    await expectStatus(submit([{ header: { imports: ['../week.sgm'] } }]), 'INVALID_ARGUMENT', 'invalid-option');
  });

  it('are listed by state', async () => {
    const { job } = await submit([{ header: { inputs: [{ size: 5 }] } }, { chunk: Buffer.from('words') }]);
    await ended(job);
    const idsIn = async (...states) => (await ask('ListJobs', { states })).jobs.map(({ id }) => id);
    expect(await idsIn('JOB_STATE_FAILED', 'JOB_STATE_CANCELLED')).toEqual([job.id]);
    expect(await idsIn('JOB_STATE_SUCCEEDED')).not.toContain(job.id);
    await expectStatus(idsIn('JOB_STATE_UNSPECIFIED'), 'INVALID_ARGUMENT', 'invalid-request');
  });

  it("are asked for under the caller's request id, which is echoed and logged", async () => {
    const metadata = key();
    metadata.set('x-request-id', 'trace-7');
    const [headers] = await once(
      jobs.ListJobs({}, metadata, () => {}),
      'metadata',
    );
    const error = await expectStatus(ask('GetJob', { id: 'none' }, metadata), 'NOT_FOUND', 'not-found');
    expect([headers, error.metadata].flatMap((each) => each.get('x-request-id'))).toEqual(['trace-7', 'trace-7']);
    await until(() => service.logs.filter(({ reqId }) => reqId === 'trace-7').length === 2);
  });

  it('are cancelled', async () => {
    const large = sgml(50_000);
    const { job } = await submit([{ header: { inputs: [{ size: large.length }] } }, ...chunksOf(large)]);
    await ask('CancelJob', job);
    expect((await ended(job)).state).toBe('JOB_STATE_CANCELLED');
    await expectStatus(jobs.DownloadArchive(job, key()).toArray(), 'FAILED_PRECONDITION', 'no-result');
  });

  it.each([
    ['is short', [{ header }, { chunk: week.subarray(1) }], 'upload-incomplete'],
    ['is long', [{ header }, { chunk: week }, { chunk: week }], 'invalid-request'],
    ['has no header', [{ chunk: week }], 'invalid-request'],
    ['has two headers', [{ header }, { header }], 'invalid-request'],
    ['declares no size', [{ header: { inputs: [{ name: 'a' }] } }, { chunk: week }], 'empty-input'],
    ['is nothing', [], 'invalid-request'],
  ])('are not made of an upload that %s', async (_case, messages, code) => {
    const before = await jobIds();
    await expectStatus(submit(messages), 'INVALID_ARGUMENT', code);
    expect(await jobIds()).toEqual(before);
  });

  it('are not made of an upload that is cancelled', async () => {
    const before = await jobIds();
    const refusals = () => service.logs.filter(({ method }) => method?.endsWith('/SubmitJob')).length;
    const earlier = refusals();
    const call = jobs.SubmitJob(key(), () => {});
    call.write({ header });
    await promisify(call.write).call(call, { chunk: sgml(2) });
    await jobIds();
    call.cancel();
    await until(() => refusals() > earlier);
    expect(await jobIds()).toEqual(before);
  });

  it("need a key on every call, and hide one owner's from another", async () => {
    const { job } = await submit([{ header: { ...header, collection: 'own' } }, { chunk: week }]);
    const decision = { action: 'DECISION_ACTION_ACCEPT', target: 'EP9000001A1', reason: 'Lost', by: 'Archivist' };
    const ofCollection = [
      'AddJobToCollection',
      'Decide',
      'ListDecisions',
      'ListHistory',
      'StartOcr',
      'GetOcr',
      'CancelOcr',
    ];
    const requestFor = (method) =>
      ofCollection.includes(method)
        ? { id: job.id, collection: 'own', document: 'EP9000001A1', languages: 'en', ...decision }
        : { id: job.id, name: 'own' };
    const unkeyed = [
      submit([{ header }], key('wrong')),
      conversion.Convert().toArray(),
      ask('ListJobs', {}, new Metadata()),
    ];
    await Promise.all(unkeyed.map((call) => expectStatus(call, 'UNAUTHENTICATED', 'unauthenticated')));
    const upload = [{ header: { id: job.id, file: { name: 'list.txt', size: 1 } } }, { chunk: Buffer.from('x') }];
    for (const [method, { requestStream, responseStream }] of Object.entries<any>(unreel.v1.JobService.service)) {
      if (['SubmitJob', 'ListJobs', 'ListCollections'].includes(method)) continue;
      const as = (secret) => {
        if (requestStream) return sendAll(jobs[method](key(secret)), upload).toArray();
        const request = requestFor(method);
        return responseStream ? jobs[method](request, key(secret)).toArray() : ask(method, request, key(secret));
      };
      await expectStatus(as('wrong'), 'UNAUTHENTICATED', 'unauthenticated');
      await expectStatus(as(OTHER_SECRET), 'NOT_FOUND', 'not-found');
    }
    expect(service.output()).not.toContain(SECRET);
  });
});

describe('without a key', () => {
  it.each(['', 'unreel.v1.JobService', 'unreel.v1.ConversionService'])(
    'the health of %j can be checked',
    async (name) => {
      const health = connect(grpc.health.v1.Health);
      expect(await ask('Check', { service: name }, new Metadata(), health)).toEqual({ status: 'SERVING' });
    },
  );

  it('reflection lists the services and describes them', async () => {
    const call = connect(grpc.reflection.v1.ServerReflection).ServerReflectionInfo();
    const requests = [{ listServices: '' }, { fileContainingSymbol: 'unreel.v1.JobService' }];
    const [listed, described] = await sendAll(call, requests).toArray();
    expect(listed.listServicesResponse.service.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['unreel.v1.ConversionService', 'unreel.v1.JobService', 'grpc.health.v1.Health']),
    );
    expect(described.fileDescriptorResponse.fileDescriptorProto[0].toString()).toContain('idempotency_key');
  });
});

describe.skipIf(lacks('openssl'))('with TLS and a short idle limit', () => {
  let secure;
  let cert;
  const over = (Client) => connect(Client, secure, credentials.createSsl(cert));

  beforeAll(async () => {
    const folder = newFolder();
    const subject = '-subj /CN=localhost -addext subjectAltName=DNS:localhost,IP:127.0.0.1';
    const command = `req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem ${subject}`;
    execFileSync('openssl', command.split(' '), { cwd: folder, stdio: 'ignore' });
    cert = readFileSync(join(folder, 'cert.pem'));
    secure = await start('serve', {
      UNREEL_DATA_DIR: newFolder(),
      UNREEL_TLS_CERT: join(folder, 'cert.pem'),
      UNREEL_TLS_KEY: join(folder, 'key.pem'),
      UNREEL_UPLOAD_IDLE_SECONDS: '2',
    });
  });

  it('serves gRPC and REST, and nothing in the clear', async () => {
    expect((await ask('ListJobs', {}, new Metadata(), over(unreel.v1.JobService))).jobs).toEqual([]);
    await expectStatus(ask('ListJobs', {}, key(), connect(unreel.v1.JobService, secure)), 'UNAVAILABLE', undefined);
    const [response] = await once(get(`${secure.url}/readyz`, { ca: cert }), 'response');
    expect(response.resume().statusCode).toBe(200);
  });

  it('ends an upload that falls silent', async () => {
    const call = over(unreel.v1.ConversionService).Convert();
    call.write({ header: {} });
    await expectStatus(call.toArray(), 'DEADLINE_EXCEEDED', 'upload-idle');
  });

  it('ends an upload that is below the minimum rate', async () => {
    const call = over(unreel.v1.ConversionService).Convert();
    call.write({ header: {} });
    const timer = setInterval(() => call.write({ chunk: Buffer.from(' ') }), 200);
    await expectStatus(
      call.toArray().finally(() => clearInterval(timer)),
      'DEADLINE_EXCEEDED',
      'upload-idle',
    );
  });

  it('stops reading from a client that does not read, and eventually ends the call', async () => {
    const call = over(unreel.v1.ConversionService).Convert();
    call.on('error', () => {}).write({ header: {} });
    // Until it has read once, grpc-js's client buffers without limit.
    call.read();
    const chunk = sgml(10, { bytes: 25_000 });
    let taken = 0;
    const sendMore = () => call.write({ chunk }, (error) => error || (++taken < 1000 && sendMore()));
    const earlier = secure.logs.length;
    sendMore();
    await until(() => secure.logs.slice(earlier).some((line) => line.code === 'upload-idle' && taken > 0));
    call.cancel();
    expect(taken).toBeLessThan(500);
  });
});

const PYTHON = '/usr/bin/python3';
const hasGrpcio = spawnSync(PYTHON, ['-c', 'import grpc_tools, grpc']).status === 0;

describe.skipIf(lacks('shared', 'unzip', hasGrpcio ? PYTHON : 'python3-grpc-tools'))("Python's grpcio", () => {
  it.each(['unreel.v1.JobService', 'grpc.health.v1.Health'])('accepts what reflection says of %s', async (symbol) => {
    const call = connect(grpc.reflection.v1.ServerReflection).ServerReflectionInfo();
    const [{ fileDescriptorResponse }] = await sendAll(call, [{ fileContainingSymbol: symbol }]).toArray();
    const script = [
      'import sys; from google.protobuf.descriptor_pool import DescriptorPool',
      'pool = DescriptorPool(); pool.AddSerializedFile(sys.stdin.buffer.read())',
      'print(pool.FindServiceByName(sys.argv[1]).full_name)',
    ].join('\n');
    const [input] = fileDescriptorResponse.fileDescriptorProto;
    expect(execFileSync(PYTHON, ['-c', script, symbol], { input, encoding: 'utf8' })).toBe(`${symbol}\n`);
  });

  it('is built from the proto, and gets the same documents from Convert as from a job', async () => {
    const cwd = newFolder();
    const generate = ['-I', join(ROOT, 'proto'), '--python_out=.', '--grpc_python_out=.', PROTO];
    execFileSync(PYTHON, ['-m', 'grpc_tools.protoc', ...generate], { cwd });
    const client = [join(ROOT, 'test/e2e/grpc-client.py'), `127.0.0.1:${service.grpcPort}`, SECRET];
    const { stdout } = await promisify(execFile)(PYTHON, [...client, shared('samples/st35/EP1667425A1.aws'), '.'], {
      cwd,
      env: { PYTHONPATH: cwd },
    });
    expect(JSON.parse(stdout)).toEqual({
      documents: ['EP1667425A1'],
      whole: true,
      state: 'JOB_STATE_SUCCEEDED',
      withoutKey: ['UNAUTHENTICATED', 'unauthenticated'],
    });
    execFileSync('unzip', ['-q', 'job.zip', '-d', 'job'], { cwd });
    const converted = filesIn(join(cwd, 'convert/documents'));
    expect(Object.keys(converted)).toHaveLength(12);
    expect(converted).toEqual(filesIn(join(cwd, 'job/documents')));
  });
});
