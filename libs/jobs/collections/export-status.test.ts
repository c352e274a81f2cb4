import { expect, it } from 'vitest';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { COLLECTION } from '../membership/layout.ts';
import { encodeRecord } from '../records.ts';
import { FolderStore } from '../store/folder.ts';
import { storeFull } from '../store/store.ts';
import { exportsOf, recordedExport } from './export-status.ts';

const folder = scratchFolders();
const ID = '0123abcd';

async function exporting() {
  const store = new FolderStore(folder());
  await store.prepare();
  await store.write(COLLECTION.head(ID, 1), encodeRecord({ version: 1, format: 2 }));
  const context: any = { journal: { store }, log: { warn() {} } };
  const bytes = recordedExport(context, ID, { head: { version: 1 } } as any, 'jsonl', async function* (_, onProgress) {
    for (const done of [1, 2, 3, 4]) {
      onProgress(done, 4);
      yield Buffer.from([done]);
    }
  });
  return { store, bytes };
}

it('tells how far a download is, and that its client has left', async () => {
  const { store, bytes } = await exporting();
  await bytes.next();
  await expect.poll(() => exportsOf(store, ID)).toMatchObject([{ format: 'jsonl', state: 'running', share: 0.25 }]);
  await bytes.return(undefined);
  expect(await exportsOf(store, ID)).toMatchObject([{ state: 'cancelled', share: 0.25 }]);
});

it('exports from a store that is full', async () => {
  const { store, bytes } = await exporting();
  store.write = () => Promise.reject(storeFull(undefined));
  const taken = [];
  for await (const [byte] of bytes) taken.push(byte);
  expect(taken).toEqual([1, 2, 3, 4]);
});
