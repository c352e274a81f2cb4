// The one place that knows how earlier releases stored a job. Unfinished work is not migrated: see ../plan.ts.
import pLimit from 'p-limit';
import type { Summed } from '../../codecs/zip/layout.ts';
import { INDEX_PATH } from '../../model/result/format.ts';
import { DEFAULT_OPTIONS, type Options } from '../../model/result/options.ts';
import { parseIndex } from '../../model/result/parse.ts';
import { JOB } from '../layout.ts';
import { encodeRecord, type JobRecord, NOTHING_DONE, type Outcome, readRecord, type Start } from '../records.ts';
import { collect, notStored, type Store } from '../store/store.ts';
import { type Contents, contentsKey, contentsOf, type Listing, listingKey } from './contents.ts';
import { sum } from './output.ts';

const READS_AT_ONCE = 8;
const FILES_PER_LISTING = 10_000;

/** An option that was added after the job was stored has its default. */
export const optionsOf = (job: JobRecord): Options => ({ ...DEFAULT_OPTIONS, ...job.options });

/** Reads a job's outcome. Release 1.0.0 left out `status`, so it is filled in from the job's request and start. */
export async function readOutcome(store: Store, id: string): Promise<Outcome | null> {
  const stored = await readRecord<Omit<Outcome, 'status'> & Partial<Outcome>>(store, JOB.outcome(id));
  if (!stored) return null;
  if (stored.status) return { ...stored, status: stored.status };
  const [job, start] = await Promise.all([
    readRecord<JobRecord>(store, JOB.request(id)),
    readRecord<Start>(store, JOB.start(id)),
  ]);
  return job && { ...stored, status: { job, startedAt: start?.startedAt ?? null, done: NOTHING_DONE } };
}

/**
 * Release 1.0.0 stored no table of contents with a result. This reads such a result once, and stores the size and CRC
 * of each file. Several processes may do so at once: they write the same bytes.
 */
export async function addContents(store: Store, id: string): Promise<Contents> {
  const root = JOB.result(id);
  const measure = async (path: string): Promise<Summed> => {
    const file = { path, size: 0, crc: 0 };
    for await (const chunk of store.read(root + path)) sum(file, chunk);
    return file;
  };
  const writeListing = async (step: string, paths: string[], parts?: number): Promise<void> => {
    const listing: Listing = { files: await pLimit(READS_AT_ONCE).map(paths, measure), parts };
    await store.write(listingKey(id, step), encodeRecord(listing));
  };

  // As in a new result, the documents' files are listed in the order of the index, and the others with the plan.
  let parts = 0;
  const paths: string[] = [];
  for await (const entries of parseIndex(store.read(root + INDEX_PATH))) {
    const files = entries.flatMap(({ files, partial = [] }) => [...files, ...partial]);
    for (const { path } of files) if (isDocumentFile(path)) paths.push(path);
    if (paths.length >= FILES_PER_LISTING) await writeListing(`part-${parts++}`, paths.splice(0));
  }
  await writeListing(`part-${parts++}`, paths);
  await writeListing('plan', await collect(otherPaths(store, root)), parts);

  const contents = await contentsOf(store, { id }, { files: [] });
  await store.write(contentsKey(id), encodeRecord(contents));
  if (await store.stat(JOB.request(id))) return contents;
  // The job was deleted meanwhile, so the listings may be incomplete, and nothing else would remove them.
  await store.removeAll(JOB.sums(id));
  throw notStored();
}

const isDocumentFile = (path: string): boolean => path.startsWith('documents/');

async function* otherPaths(store: Store, root: string): AsyncGenerator<string> {
  for await (const key of store.list(root)) {
    const path = key.slice(root.length);
    if (!isDocumentFile(path)) yield path;
  }
}
