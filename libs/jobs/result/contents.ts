// What a result holds. Each step of a job lists the files that it wrote, and the last step sums the listings up. That
// is enough to lay the archive out, and to find a file in a packed result, without reading any file.
import { hash } from 'node:crypto';
import { posix } from 'node:path';
import type { Summed } from '../../codecs/zip/layout.ts';
import { JOB } from '../layout.ts';
import { type JobRecord, readRecord } from '../records.ts';
import { notStored, type Store } from '../store/store.ts';
import { type Extent, extentOf } from './archive.ts';

export interface Listing {
  files: Summed[];
  /** In the plan's listing: how many parts follow. */
  parts?: number;
}

/** The files of one step. A pack starts with the bytes that they have in the archive. */
export interface Batch extends Extent {
  step: string;
  /** In a packed result: the marks of their folders, end to end. */
  folders?: string;
}

export interface Contents {
  packed: boolean;
  batches: Batch[];
}

export const listingKey = (id: string, step: string): string => `${JOB.sums(id)}${step}.json`;
export const contentsKey = (id: string): string => `${JOB.sums(id)}all.json`;
export const packKey = (id: string, step: string): string => `${JOB.result(id)}${step}.zip`;

/** Five characters for a document keep the contents small. A false match only costs reading one more listing. */
export const folderMark = (path: string): string => hash('sha1', posix.dirname(path), 'base64url').slice(0, 5);

/** Sums up the stored listings of a job's steps. `last` is that of the assembly, which is not stored yet. */
export async function contentsOf(
  store: Store,
  job: Pick<JobRecord, 'id' | 'packed'>,
  last: Listing,
): Promise<Contents> {
  const packed = job.packed ?? false;
  const batches: Batch[] = [];
  let offset = 0;
  const add = (step: string, { files }: Listing): void => {
    const extent = extentOf(files, offset);
    const folders = packed ? [...new Set(files.map(({ path }) => folderMark(path)))].join('') : undefined;
    if (files.length > 0) batches.push({ step, ...extent, folders });
    offset += extent.bytes;
  };

  const steps = ['plan'];
  for (const step of steps) {
    const listing = await readRecord<Listing>(store, listingKey(job.id, step));
    if (!listing) throw notStored();
    steps.push(...Array.from({ length: listing.parts ?? 0 }, (_, part) => `part-${part}`));
    add(step, listing);
  }
  add('assemble', last);
  return { packed, batches };
}
