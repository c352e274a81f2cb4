// A result's table of contents. Each step of a job stores a listing of the files that it wrote, and the last step
// summarises the listings. That is enough to lay out the archive, and to find a file in a packed result.
import { hash } from 'node:crypto';
import { posix } from 'node:path';
import type { Summed } from '../../codecs/zip/layout.ts';
import { JOB } from '../layout.ts';
import { type JobRecord, readRecord } from '../records.ts';
import { notStored, type Store } from '../store/store.ts';
import { type Extent, extentOf } from './archive.ts';

export interface Listing {
  files: Summed[];
  /** Only in the planning step's listing: how many parts there are. */
  parts?: number;
}

/** The files that one step wrote. In a packed result, the step's ZIP starts with the same bytes as in the archive. */
export interface Batch extends Extent {
  step: string;
  /** Only in a packed result: the `folderMark` of each of their folders, concatenated. */
  folders?: string;
}

export interface Contents {
  packed: boolean;
  batches: Batch[];
}

export const listingKey = (id: string, step: string): string => `${JOB.sums(id)}${step}.json`;
export const contentsKey = (id: string): string => `${JOB.sums(id)}all.json`;
export const packKey = (id: string, step: string): string => `${JOB.result(id)}${step}.zip`;

/** A short hash of a file's folder, which keeps the table small. A false match only costs reading one more listing. */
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
