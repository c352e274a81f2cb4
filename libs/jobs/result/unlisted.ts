// The archive of a result that release 1.0.0 stored. Nothing lists its sums, so it has no length until it ends.
import { type ZipEntry, zip } from '../../codecs/zip/write.ts';
import { JOB } from '../layout.ts';
import { collect, notStored, type Store } from '../store/store.ts';

/** Fetching several files at once hides an object store's latency. */
const FILES_AHEAD = 8;
/** A larger file is streamed when its turn comes. */
const WHOLE_BYTES = 2 ** 20;
const COMPRESSED_ALREADY = /\.(tif|pdf)$/;

export const unlistedArchive = (store: Store, id: string, modified: Date): AsyncIterable<Uint8Array> =>
  zip(entries(store, id), modified);

async function* entries(store: Store, id: string): AsyncIterable<ZipEntry> {
  const prefix = JOB.result(id);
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
  // A job deleted meanwhile must break the download off, not end it with files missing.
  if (!(await store.stat(JOB.request(id)))) throw notStored();
}
