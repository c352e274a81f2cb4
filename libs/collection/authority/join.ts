import { Cursor, lowest } from '../../model/sort/cursor.ts';
import { type Entry, publicationKey } from '../../writers/st37/entry.ts';
import type { Register } from '../../writers/st37/register/register.ts';
import { type Pair, pairUp } from './compare.ts';
import { withLeastLack } from './lack.ts';

const BATCH_PAIRS = 256;

/** The key is the office and number, whatever its spelling. */
async function* keyed(register: Register): AsyncGenerator<{ key: string; entry: Entry }[]> {
  for await (const batch of register.merged()) {
    yield batch.map(withLeastLack).map((entry) => ({ key: publicationKey(entry), entry }));
  }
}

const entriesIn = (items: { entry: Entry }[]): Entry[] => items.map(({ entry }) => entry);

/** Walks both sorted lists side by side. */
export async function* join(authority: Register, collection: Register): AsyncGenerator<Pair[]> {
  const listed = await new Cursor(keyed(authority)).start();
  const held = await new Cursor(keyed(collection)).start();
  const pairs: Pair[] = [];
  for (let key = lowest(listed, held); key !== undefined; key = lowest(listed, held)) {
    for (const pair of pairUp(entriesIn(await listed.take(key)), entriesIn(await held.take(key)))) pairs.push(pair);
    if (pairs.length >= BATCH_PAIRS) yield pairs.splice(0);
  }
  yield pairs;
}
