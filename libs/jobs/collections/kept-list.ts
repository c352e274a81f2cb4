// The office's authority file that is kept with a collection.
import { randomUUID } from 'node:crypto';
import { type AuthorityFile, checkCollection } from '../../collection/authority/check.ts';
import { COLLECTION } from '../membership/layout.ts';
import { encodeRecord, readRecord } from '../records.ts';
import type { ListOptions } from '../review.ts';
import type { Store } from '../store/store.ts';

export interface KeptList extends ListOptions {
  /** The name under which its bytes are stored. */
  file: string;
  name: string;
  addedAt: string;
}

export const keptList = (store: Store, id: string): Promise<KeptList | null> => readRecord(store, COLLECTION.list(id));

export const openList = (store: Store, id: string, { name, file }: KeptList): AuthorityFile => ({
  name,
  // Lazy, because a report that is given another list never reads this one.
  stream: { [Symbol.asyncIterator]: () => store.read(COLLECTION.listFile(id, file))[Symbol.asyncIterator]() },
});

async function* noDocuments(): AsyncGenerator<never> {}

export async function keepList(store: Store, id: string, given: AuthorityFile, options: ListOptions): Promise<void> {
  const list: KeptList = { ...options, file: randomUUID(), name: given.name, addedAt: new Date().toISOString() };
  const key = COLLECTION.listFile(id, list.file);
  await store.write(key, given.stream);
  try {
    // Reads the whole file, so that a faulty one is refused now and not at every comparison.
    await checkCollection(noDocuments(), openList(store, id, list), options);
  } catch (error) {
    await store.remove(key);
    throw error;
  }
  const earlier = await keptList(store, id);
  await store.write(COLLECTION.list(id), encodeRecord(list));
  if (earlier) await store.remove(COLLECTION.listFile(id, earlier.file));
}

export async function deleteList(store: Store, id: string): Promise<void> {
  const list = await keptList(store, id);
  if (!list) return;
  await store.remove(COLLECTION.list(id));
  await store.remove(COLLECTION.listFile(id, list.file));
  await store.removeAll(COLLECTION.assessments(id));
}
