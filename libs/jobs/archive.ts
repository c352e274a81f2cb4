import type { ZipEntry } from '../codecs/zip/write.ts';
import { collect, type Store } from './store/store.ts';

/** Fetching several files at once hides an object store's latency. */
const FILES_AHEAD = 8;
/** A larger file is streamed when its turn comes. */
const WHOLE_BYTES = 2 ** 20;
const COMPRESSED_ALREADY = /\.(tif|pdf)$/;

/** Every file under `prefix`, in the order of their paths. */
export async function* archiveEntries(store: Store, prefix: string): AsyncIterable<ZipEntry> {
  const fetch = async (key: string): Promise<ZipEntry> => {
    const first = Buffer.concat(await collect(store.read(key, 0, WHOLE_BYTES)));
    const content = first.length < WHOLE_BYTES ? first : store.read(key);
    return { path: key.slice(prefix.length), content, compress: !COMPRESSED_ALREADY.test(key) };
  };
  const ahead: Promise<ZipEntry>[] = [];
  for await (const key of store.list(prefix)) {
    const entry = fetch(key);
    // Its failure is thrown in its turn, if that comes.
    entry.catch(() => {});
    if (ahead.push(entry) > FILES_AHEAD) yield* ahead.splice(0, 1);
  }
  yield* ahead;
}
