// What a result holds. Each step of a job lists the files that it wrote, and the last step sums the listings up. That
// is enough to lay the archive out, and to find a file in a packed result, without reading any file.
import { hash } from 'node:crypto';
import { posix } from 'node:path';
import { directoryOf, lengthOf, placed, type Summed } from '../../codecs/zip/layout.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { JOB } from '../layout.ts';
import { type JobRecord, readRecord } from '../records.ts';
import type { Store } from '../store/store.ts';

export interface Listing {
  files: Summed[];
  /** In the plan's listing: how many parts follow. */
  parts?: number;
}

/** The files of one step, as they lie in the archive. */
export interface Batch {
  step: string;
  count: number;
  /** Of their headers and data. A pack starts with the same bytes. */
  bytes: number;
  directoryBytes: number;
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

/** Null if a step was run by release 1.0.0, which lists nothing. `last` is the listing of the step under way. */
export async function contentsOf(store: Store, job: JobRecord, last: Listing): Promise<Contents | null> {
  const packed = job.packed ?? false;
  const modified = new Date(job.createdAt);
  const batches: Batch[] = [];
  let offset = 0;
  const add = (step: string, listing: Listing): void => {
    const files = placed(listing.files);
    const directoryBytes = directoryOf(files, modified, offset).length;
    const folders = packed ? [...new Set(files.map(({ path }) => folderMark(path)))].join('') : undefined;
    if (files.length > 0) batches.push({ step, count: files.length, bytes: lengthOf(files), directoryBytes, folders });
    offset += lengthOf(files);
  };

  const steps = ['plan'];
  for (const step of steps) {
    const listing = await readRecord<Listing>(store, listingKey(job.id, step));
    if (!listing && !packed) return null;
    if (!listing) throw new UnreelError('internal', 'A worker that cannot pack took part. Upgrade every worker.');
    steps.push(...Array.from({ length: listing.parts ?? 0 }, (_, part) => `part-${part}`));
    add(step, listing);
  }
  add('assemble', last);
  return { packed, batches };
}
