import { existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { convert } from '../../libs/index.ts';
import { recordsOf } from '../../libs/model/result/format.ts';
import { filesIn, sha256 } from '../support/api-client.ts';
import { helpTexts, unreel } from '../support/commands.ts';
import { memorySink } from '../support/in-memory.ts';
import { inventedFacsimile, inventedMixed } from '../support/invented.ts';
import { ROOT } from '../support/needs.ts';
import { st33Records, st35Records } from '../support/record-writer.ts';
import { scratchFolders } from '../support/scratch.ts';
import { documentsIn, zippedDocuments } from '../support/service-jobs.ts';
import { writeTape } from '../support/tape-writer.ts';

const SAMPLE = join(ROOT, 'examples/sample.aws');
const folder = scratchFolders();
function fileOf(bytes, name = 'input') {
  const path = join(folder(), name);
  writeFileSync(path, bytes);
  return path;
}

describe('unreel convert', () => {
  it('writes a result whose index describes its files', () => {
    const out = join(folder(), 'new/result');
    expect(unreel(['convert', SAMPLE, '--pdf', '--out', out])).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.stringContaining('3 documents and 8 images'),
    });
    const files = filesIn(out);
    const manifest = JSON.parse(readFileSync(join(out, 'manifest.json'), 'utf8'));
    expect(manifest).toMatchObject({
      formatVersion: 1,
      options: { pdf: true },
      counts: { documents: 3, images: 8, damaged: 0, warnings: 0 },
    });
    expect(manifest.inputs).toMatchObject([{ name: 'sample.aws', sha256: sha256(readFileSync(SAMPLE)) }]);
    const listed = recordsOf(readFileSync(join(out, 'documents.ndjson'), 'utf8')).flatMap((record) => record.files);
    for (const { path, bytes, sha256: sum } of listed)
      expect([statSync(join(out, path)).size, files[path]]).toEqual([bytes, sum]);
    expect(Object.keys(files).sort()).toEqual(
      [...listed.map(({ path }) => path), ...manifest.indexes.map(({ path }) => path), 'manifest.json'].sort(),
    );
    expect(listed.filter(({ path }) => path.endsWith('.pdf'))).toMatchObject([
      { path: 'documents/EP9000003A1/EP9000003A1.pdf' },
    ]);
  });

  it('gives the same bytes on any number of threads, in a ZIP, from a pipe and from a folder', async () => {
    const records = Array.from({ length: 520 }, (_, index) =>
      index % 2 ? st35Records(inventedMixed(index % 50)) : st33Records(inventedFacsimile(index % 9)),
    );
    const tape = writeTape(records.flat());
    const input = fileOf(tape);
    symlinkSync('.', join(input, '../loop'));
    const [plain, threaded, piped, listed, zip] = [
      folder(),
      folder(),
      folder(),
      folder(),
      join(folder(), 'result.zip'),
    ];
    const runs = [
      unreel(['convert', input, '--out', plain]),
      unreel(['convert', input, '--threads', '3', '--out', threaded]),
      unreel(['convert', '-', '--out', piped], tape),
      unreel(['convert', join(input, '..'), '--out', listed]),
      unreel(['convert', input, '--threads', '2', '--out', zip]),
    ];
    expect(runs.map(({ status, stderr }) => [status, stderr])).toEqual(Array(5).fill([0, '']));
    expect(readdirSync(join(plain, 'documents'))).toHaveLength(520);
    for (const other of [...[threaded, piped, listed].map(documentsIn), await zippedDocuments(readFileSync(zip))])
      expect(other).toEqual(documentsIn(plain));
    expect(readFileSync(join(threaded, 'documents.ndjson'))).toEqual(readFileSync(join(plain, 'documents.ndjson')));
  });

  it('exits 3 for damage, and says what to do', () => {
    const { status, stdout } = unreel(['convert', fileOf(readFileSync(SAMPLE).subarray(0, -2000)), '--out', folder()]);
    expect(status).toBe(3);
    expect(stdout).toMatch(/1 document damaged.*rejected\/.*record-damaged.*Read the medium again/s);
  });

  it.each(['result', 'result.zip'])('exits 1 and leaves no %s for input that is not ours', (name) => {
    const parent = folder();
    const run = unreel(['convert', fileOf('%PDF-1.4\n', 'evil\x1b[2J.pdf'), '--out', join(parent, name)]);
    expect(run).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/evil\?\[2J\.pdf looks like this: a file of type PDF/),
    });
    expect(readdirSync(parent)).toEqual([]);
    expect(unreel(['convert', join(parent, 'absent'), '--out', join(parent, name)])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no such file'),
    });
  });

  it.each([[[]], [['--biblio', 'marc']], [['--encoding', 'klingon']], [['--threads', 'many']], [['--unknown']]])(
    'exits 2 for wrong usage: %j',
    (args) => {
      const out = join(folder(), 'result');
      expect(unreel(['convert', SAMPLE, ...(args.length > 0 ? ['--out', out] : []), ...args]).status).toBe(2);
      expect(existsSync(out)).toBe(false);
    },
  );

  it('replaces nothing unasked, only a result when asked, and never its own input', () => {
    const out = folder();
    unreel(['convert', SAMPLE, '--out', out]);
    writeFileSync(join(out, 'notes.txt'), 'mine');
    expect(unreel(['convert', SAMPLE, '--out', out])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--overwrite'),
    });
    expect(unreel(['convert', out, '--overwrite', '--out', out]).status).toBe(2);
    expect(unreel(['convert', SAMPLE, '--overwrite', '--out', out]).status).toBe(0);
    expect(readdirSync(out).sort()).toEqual([
      'authority',
      'documents',
      'documents.ndjson',
      'manifest.json',
      'notes.txt',
    ]);
  });
});

describe('unreel inspect', () => {
  it('explains a tape, in words and as JSON', () => {
    const cut = fileOf(readFileSync(SAMPLE).subarray(0, -2000));
    expect(unreel(['inspect', cut])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(
        /AWS tape image.*UNREEL\.SAMPLE.*record format VB.*1995-05-24.*record-damaged at byte \d+/s,
      ),
    });
    expect(JSON.parse(unreel(['inspect', cut, '--json']).stdout)).toMatchObject({
      inputs: [
        {
          detected: { container: 'aws', framing: 'bdw+rdw', format: 'st35+st33', charset: 'ebcdic', encoding: 'cp500' },
        },
      ],
      counts: { documents: 3, damaged: 1 },
      dates: { first: '1995-05-24', last: '1995-05-24' },
    });
  });
});

it('has --help with an example for every command', () => {
  const all = helpTexts();
  expect(all.length).toBeGreaterThanOrEqual(11);
  for (const [command, help] of all) expect(help, command).toMatch(/Examples?:\n.*unreel /s);
});

describe('the library', () => {
  const week = Buffer.from(Array.from({ length: 40 }, (_, index) => inventedMixed(index, 0).text).join('\n'));
  it.each([
    ['a tape', readFileSync(SAMPLE)],
    ['SGML', week],
  ])('gives documents while %s is still coming, and stops when told to', async (_, tape) => {
    const stop = new AbortController();
    const { promise: first, resolve } = withResolvers();
    async function* stream() {
      yield tape.subarray(0, 40_000);
      stop.abort(new Error(`Enough after ${await first}`));
      yield tape.subarray(40_000);
    }
    const converting = convert({ name: 'tape', stream: stream() }, memorySink(), {
      signal: stop.signal,
      onDocument: ({ id }) => resolve(id),
    });
    await expect(converting).rejects.toThrow('Enough after EP9000001A1');
  });

  it("passes on its sink's failure", async () => {
    const full = { write: () => Promise.reject(new Error('No room')) };
    for (const threads of [0, 1]) await expect(convert(SAMPLE, full, { threads })).rejects.toThrow('No room');
  });
});

function withResolvers() {
  let resolve;
  const promise = new Promise((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}
