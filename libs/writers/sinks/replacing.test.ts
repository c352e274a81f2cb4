import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { filesIn } from '../../../test/support/api-client.ts';
import { sourceOf, streamOf } from '../../../test/support/in-memory.ts';
import { inventedMixed } from '../../../test/support/invented.ts';
import { ROOT } from '../../../test/support/needs.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { zipOf } from '../../../test/support/zip.ts';
import { BAG, writeBag } from '../../collection/export/bag.ts';
import { filesInFolder } from '../../collection/results.ts';
import { convert } from '../../convert/convert.ts';
import { writeFiles } from './files.ts';
import { openFolder } from './folder-output.ts';

const newFolder = scratchFolders();
const textOf = (index: number) => Buffer.from(inventedMixed(index, 0).text);
const run = (input, out: string, options = {}) => convert(input, out, { threads: 0, overwrite: true, ...options });
const failAtFirstDocument = { onDocument: () => Promise.reject(new Error('Stopped')) };

function put(path: string, data: string | Buffer = 'mine') {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, data);
}

/** A folder that holds a result of the first invented document under `name`. */
async function withResult(name = 'out') {
  const root = newFolder();
  await run(sourceOf(textOf(0)), join(root, name));
  return { root, out: join(root, name) };
}

async function expectRefusal(root: string, attempt: () => Promise<unknown>, message: RegExp) {
  const before = filesIn(root);
  await expect(attempt()).rejects.toMatchObject({ code: 'output-exists', message: expect.stringMatching(message) });
  expect(filesIn(root)).toEqual(before);
}

describe('a result', () => {
  it('replaces an earlier one, leaves other files alone, and leaves nothing behind', async () => {
    const { root, out } = await withResult();
    put(join(out, 'notes.txt'));
    put(join(out, 'documents/.DS_Store'));
    await run(sourceOf(textOf(1)), out);
    expect(readdirSync(join(out, 'documents'))).toEqual(['EP9000002A1']);
    expect(readdirSync(out).sort()).toEqual([
      'authority',
      'documents',
      'documents.ndjson',
      'manifest.json',
      'notes.txt',
    ]);
    expect(readdirSync(root)).toEqual(['out']);
  });

  it.each(['1.0.0', '1.1.0'])('replaces one that release %s wrote', async (release) => {
    const out = newFolder();
    cpSync(join(ROOT, 'test/fixtures', release, 'result'), out, { recursive: true });
    await run(sourceOf(textOf(7)), out);
    expect(readdirSync(join(out, 'documents'))).toEqual(['EP9000008A1']);
  });

  it.each(['out', 'out.zip'])('stays in %s as it was if the new one fails', async (name) => {
    const { root, out } = await withResult(name);
    const before = filesIn(root);
    await expect(run(sourceOf(Buffer.from('No patent')), out)).rejects.toMatchObject({ code: 'unrecognised-input' });
    await expect(run(sourceOf(textOf(1)), out, failAtFirstDocument)).rejects.toThrow('Stopped');
    expect([filesIn(root), readdirSync(root)]).toEqual([before, [name]]);
  });

  it.each(['out', 'out.zip'])('has what came from a pipe kept beside %s, until a run succeeds', async (name) => {
    const { root, out } = await withResult(name);
    const before = filesIn(root);
    await expect(run(streamOf(textOf(1)), out, failAtFirstDocument)).rejects.toThrow('Stopped');
    expect(filesIn(root)).toMatchObject(before);
    expect(readdirSync(root).sort()).toEqual([name, expect.stringMatching(/\.partial$/)]);
    await run(streamOf(textOf(1)), out);
    expect(readdirSync(root)).toEqual([name]);
  });

  it('replaces what a failed first run left, but only when asked', async () => {
    const out = newFolder();
    await expect(run(sourceOf(textOf(0)), out, failAtFirstDocument)).rejects.toThrow('Stopped');
    await expectRefusal(out, () => run(sourceOf(textOf(1)), out, { overwrite: false }), /unfinished.*--overwrite/);
    await run(sourceOf(textOf(1)), out);
    expect(readdirSync(join(out, 'documents'))).toEqual(['EP9000002A1']);
    expect(readdirSync(out).filter((name) => name.startsWith('.'))).toEqual([]);
  });

  it.each([
    ['documents/thesis.txt', 'mine'],
    ['extras/photo.jpg', 'mine'],
    ['manifest.json', '{"name":"A web application"}'],
  ])("never replaces an ordinary folder's %s, or advises that", async (path, data) => {
    const out = newFolder();
    put(join(out, path), data);
    for (const overwrite of [false, true]) {
      await expectRefusal(out, () => run(sourceOf(textOf(0)), out, { overwrite }), /^(?!.*--overwrite).*not a result/);
    }
  });

  it.each(['documents/thesis.txt', 'documents/EP9000001A1/notes.txt', 'rejected/tape.aws'])(
    'never replaces one into which %s was put, even during the run',
    async (path) => {
      const { root, out } = await withResult();
      const onDocument = () => put(join(out, path));
      await expect(run(sourceOf(textOf(1)), out, { onDocument })).rejects.toThrow('does not list');
      expect(existsSync(join(out, path))).toBe(true);
      await expectRefusal(root, () => run(sourceOf(textOf(1)), out), /has a file in it that it does not list/);
    },
  );

  it('never replaces a collection, or goes among its files', async () => {
    const out = newFolder();
    cpSync(join(ROOT, 'test/fixtures/collection-1'), out, { recursive: true });
    await expectRefusal(out, () => run(sourceOf(textOf(0)), out), /is a collection/);
    await expectRefusal(out, () => run(sourceOf(textOf(0)), join(out, 'documents/new')), /would spoil/);
  });

  it('never replaces a ZIP of anything else', async () => {
    const root = newFolder();
    for (const bytes of [await zipOf({ 'tape.aws': 'x' }), await zipOf({ 'manifest.json': '{}' }), 'No ZIP']) {
      put(join(root, 'out.zip'), bytes);
      await expectRefusal(root, () => run(sourceOf(textOf(0)), join(root, 'out.zip')), /not a result/);
    }
  });

  it('never replaces its input, under any name', async () => {
    const { root, out } = await withResult();
    await run(sourceOf(textOf(0)), join(root, 'out.zip'));
    const link = join(newFolder(), 'link');
    symlinkSync(out, link);
    for (const input of [out, root, join(out, 'documents/EP9000001A1'), join(link, 'documents')]) {
      await expectRefusal(root, () => run(input, out), /would remove input/);
    }
    await expectRefusal(root, () => run(join(root, 'out.zip'), join(root, 'out.zip')), /would remove input/);
  });
});

describe('a bag', () => {
  async function exportBag(result: string, out: string) {
    const output = await openFolder({ out, overwrite: true, inputs: [result] }, BAG);
    await writeBag(filesInFolder(result), output, { name: 'result', date: '2026-01-15', onProblems() {} });
    await output.finish();
  }

  it("replaces Unreel's own, but not another program's or its own source", async () => {
    const { root, out: result } = await withResult();
    const bag = join(root, 'bag');
    await exportBag(result, bag);
    put(join(bag, 'notes.txt'));
    await exportBag(result, bag);
    expect(readFileSync(join(bag, 'notes.txt'), 'utf8')).toBe('mine');
    await expectRefusal(root, () => exportBag(join(bag, 'data'), bag), /would remove input/);
    await expectRefusal(root, () => run(sourceOf(textOf(1)), join(bag, 'data')), /would spoil/);
    put(join(bag, 'bag-info.txt'), 'Bag-Software-Agent: another\n');
    await expectRefusal(root, () => exportBag(result, bag), /not a bag made by Unreel/);
  });
});

describe('single files', () => {
  const bytes = [Buffer.from('new')];

  it('are all replaced, or none', async () => {
    const root = newFolder();
    const [first, second] = ['first.txt', 'second.txt'].map((name) => join(root, name));
    put(first);
    const before = filesIn(root);
    async function* failing() {
      yield* bytes;
      throw new Error('No room');
    }
    const files = [
      { path: first, bytes },
      { path: second, bytes: failing() },
    ];
    await expect(writeFiles(files, { overwrite: true })).rejects.toThrow(/second\.txt: No room/);
    expect(filesIn(root)).toEqual(before);
  });

  it("never replace an input or a result's file, but may lie beside those", async () => {
    const { root, out } = await withResult();
    const write = (path: string, inputs: string[]) => writeFiles([{ path, bytes }], { overwrite: true, inputs });
    const list = join(root, 'list.txt');
    put(list);
    for (const input of [list, root]) await expectRefusal(root, () => write(list, [input]), /would remove input/);
    for (const path of ['manifest.json', 'authority/list.txt']) {
      await expectRefusal(root, () => write(join(out, path), []), /would spoil/);
    }
    put(join(out, 'all.jsonl'));
    await write(join(out, 'all.jsonl'), [out]);
    expect(readFileSync(join(out, 'all.jsonl'), 'utf8')).toBe('new');
  });
});
