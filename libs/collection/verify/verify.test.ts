import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { converted, memorySink } from '../../../test/support/in-memory.ts';
import { ROOT } from '../../../test/support/needs.ts';
import { filesInMemory, SPOILT_TAPE, TEXT_TAPE } from '../../../test/support/shelf.ts';
import { VERSION } from '../../model/version.ts';
import { writeBag } from '../export/bag.ts';
import { filesInFolder } from '../results.ts';
import { verify } from './verify.ts';

type Files = Map<string, Uint8Array>;
const stored: Record<string, Files> = {};
const BAG = { name: 'invented', date: '2026-01-15' };

async function problemsIn(files: Files, change: (files: Files) => unknown = () => {}, quick = false) {
  const copy = new Map(files);
  change(copy);
  const found: string[] = [];
  const { intact } = await verify(filesInMemory(copy), {
    quick,
    onProblems: (problems) => void found.push(...problems.map(({ type, path }) => `${type} ${path}`)),
  });
  expect(intact).toBe(found.length === 0);
  return found;
}

const flipped = (path: string) => (files: Files) => {
  const bytes = Buffer.from(files.get(path) as Uint8Array);
  bytes.writeUInt8(bytes.readUInt8(bytes.length >> 1) ^ 1, bytes.length >> 1);
  files.set(path, bytes);
};
const edited = (path: string, from: string | RegExp, to: string) => (files: Files) =>
  files.set(path, Buffer.from(String(files.get(path)).replace(from, to)));

beforeAll(async () => {
  stored.result = (await converted([TEXT_TAPE, SPOILT_TAPE], { pdf: true })).files;
  const bag = memorySink();
  await writeBag(filesInMemory(stored.result), bag, BAG);
  stored.bag = bag.files;
  const folder = join(ROOT, 'test/fixtures/1.0.0/result');
  stored.first = new Map();
  for await (const path of filesInFolder(folder).paths()) stored.first.set(path, readFileSync(join(folder, path)));
});

describe.each(['result', 'bag'])('a %s', (type) => {
  const root = type === 'bag' ? 'data/' : '';

  test('has a checksum for every file, and says what made it', async () => {
    const files = stored[type] as Files;
    expect([...files.keys()].some((path) => path.startsWith(`${root}rejected/`))).toBe(true);
    const counts = { files: files.size, unchecked: 0 };
    expect(await verify(filesInMemory(files))).toMatchObject({ type, intact: true, counts, unreelVersion: VERSION });
  });

  test('has each file named when one bit of it is changed, and when it is gone', async () => {
    const files = stored[type] as Files;
    for (const path of files.keys()) {
      // Nothing lists the last list, so a change in it shows in a file that it lists.
      const named = path.startsWith('tagmanifest') ? expect.any(String) : `changed ${path}`;
      expect(await problemsIn(files, flipped(path))).toContainEqual(named);
      expect(await problemsIn(files, (copy) => copy.delete(path))).toContain(`missing ${path}`);
    }
  });

  test('has a file named that nothing lists', async () => {
    const path = `${root}documents/EP9000001A1/note\tto self.txt`;
    expect(await problemsIn(stored[type] as Files, (files) => files.set(path, Buffer.of()))).toEqual([
      `unlisted ${path}`,
    ]);
  });
});

test('a quick check sees a size, and a changed index', async () => {
  const xml = 'documents/EP9000001A1/EP9000001A1.xml';
  const files = stored.result as Files;
  expect(await problemsIn(files, flipped(xml), true)).toEqual([]);
  expect(await problemsIn(files, edited(xml, 'Example', 'An'), true)).toEqual([`changed ${xml}`]);
  expect(await problemsIn(files, edited('documents.ndjson', 'Example', 'Another'), true)).toEqual([
    'changed documents.ndjson',
  ]);
});

test('a result of 1.0.0 is verified as far as it can be', async () => {
  const files = stored.first as Files;
  const [page = '', list = ''] = [/\.tif$/, /^authority.*txt$/].map((name) =>
    [...files.keys()].find((path) => name.test(path)),
  );
  expect(await verify(filesInMemory(files))).toMatchObject({
    intact: true,
    unreelVersion: null,
    counts: { unchecked: 4 },
  });
  expect(await problemsIn(files, flipped(page))).toEqual([`changed ${page}`]);
  expect(await problemsIn(files, edited(list, /.*\r\n/, ''))).toEqual([`changed ${list}`]);
  expect(await problemsIn(files, edited('documents.ndjson', /.*\n/, ''))).toContain('changed documents.ndjson');
});

test('no bag vouches for a changed file, and an unlisted one is left out', async () => {
  const files = new Map(stored.result).set('notes.txt', Buffer.of());
  const [whole, spoilt] = [memorySink(), memorySink()];
  await writeBag(filesInMemory(files), whole, BAG);
  expect(whole.files).toEqual(stored.bag);
  flipped('documents/EP9000001A1/imgf0001.tif')(files);
  await expect(writeBag(filesInMemory(files), spoilt, BAG)).rejects.toThrow('No bag was made');
  expect(spoilt.files.has('bagit.txt')).toBe(false);
});

test('a path that leads out of the folder is missing, not read', async () => {
  expect(await filesInFolder(join(ROOT, 'docs')).size('../package.json')).toBeNull();
});
