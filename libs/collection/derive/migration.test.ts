import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { opened, treeOf } from '../../../test/support/collections.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { collect } from '../folder/collect.ts';

const STORED = fileURLToPath(new URL('../../../test/fixtures/collection-1', import.meta.url));
const folder = scratchFolders();

it('a collection of 1.1.0 is derived again from its history, and loses nothing', async () => {
  const out = join(folder(), 'collection');
  cpSync(STORED, out, { recursive: true });
  await collect([], out);
  const [before, after] = [opened(STORED), opened(out)];
  const ofDocuments = (root: string) =>
    Object.entries(treeOf(root)).filter(([path]) => /^(documents|history)\//.test(path));
  expect(ofDocuments(out)).toEqual(ofDocuments(STORED));
  expect([after.authority(), after.history, after.toReadAgain]).toEqual([
    before.authority(),
    before.history,
    before.toReadAgain,
  ]);
  expect(after.records).toEqual(before.records);
  expect(after.manifest.collection.version).toBeGreaterThan(before.manifest.collection.version);
});
