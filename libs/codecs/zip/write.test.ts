import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { fromBufferPromise } from 'yauzl';
import { lacks } from '../../../test/support/needs.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { type ZipEntry, zip } from './write.ts';

const folder = scratchFolders();
const DAY = new Date('2001-02-03T04:05:06Z');
const noise = randomBytes(300_000);
const words = Buffer.from('claim '.repeat(9000));

async function* each<T>(items: Iterable<T>) {
  yield* items;
}
const mixed = (): ZipEntry[] => [
  { path: 'a/empty', content: Buffer.alloc(0), compress: true },
  { path: 'a/wörter.xml', content: words, compress: true },
  { path: 'a~2/noise.tif', content: noise, compress: false },
  { path: 'long.xml', content: each([words, words]), compress: true },
  { path: 'long.pdf', content: each([noise, noise]), compress: false },
];

test('yauzl reads every kind of entry back', async () => {
  const file = await fromBufferPromise(await buffer(zip(each(mixed()), DAY)));
  const [names, found] = [[], []];
  for await (const entry of file.eachEntry()) {
    expect(entry.getLastModDate({ timezone: 'UTC' })).toEqual(DAY);
    names.push(entry.fileName);
    found.push((await buffer(await file.openReadStreamPromise(entry))).toString('hex'));
  }
  expect(names).toEqual(mixed().map(({ path }) => path));
  const expected = [[], [words], [noise], [words, words], [noise, noise]];
  expect(found).toEqual(expected.map((chunks) => Buffer.concat(chunks).toString('hex')));
});

test('an entry that cannot be read breaks the ZIP off', async () => {
  async function* content() {
    yield words;
    throw new Error('store down');
  }
  await expect(buffer(zip(each([{ path: 'a', content: content(), compress: true }]), DAY))).rejects.toThrow(
    'store down',
  );
});

test('reads no further than it is read, and lets go when dropped', async () => {
  let given = 0;
  let closed = false;
  async function* endless() {
    try {
      for (; ; given++) yield noise;
    } finally {
      closed = true;
    }
  }
  let taken = 0;
  for await (const _ of zip(each([{ path: 'a', content: endless(), compress: false }]), DAY)) if (++taken > 20) break;
  await expect.poll(() => closed, { timeout: 30_000 }).toBe(true);
  expect(given).toBeLessThan(60);
});

describe.skipIf(lacks('unzip'))('Info-ZIP', () => {
  test('accepts the checksums, and the ZIP64 directory of 66,000 entries', async () => {
    const many = Array.from({ length: 66_000 }, (_, n) => ({ path: `${n}`, content: Buffer.of(n), compress: false }));
    const path = join(folder(), 'many.zip');
    await writeFile(path, await buffer(zip(each([...mixed(), ...many]), DAY)));
    expect(execFileSync('unzip', ['-tq', path]).toString()).toContain('No errors');
    expect(execFileSync('unzip', ['-Zt', path]).toString()).toMatch(/^66005 files/);
  });
});
