// A ZIP whose layout is computed before any file is read. So its length is known, and a range request fetches only the
// files that it overlaps.

import { directoryOf, headerOf, lengthOf, placed, type Summed } from '../../codecs/zip/layout.ts';
import { ending } from '../../codecs/zip/records.ts';
import { inMemory, joined } from '../../media/ranges.ts';
import type { StoredFile } from '../jobs.ts';
import { onDemand } from './ranges.ts';

/** The space that some consecutive files take in an archive. */
export interface Extent {
  count: number;
  /** The length of their headers and data. */
  bytes: number;
  directoryBytes: number;
}

export interface Run extends Extent {
  files(): Promise<(Summed & { content: StoredFile })[]>;
  /** Their headers and data, if those are stored as one object. */
  packed?: StoredFile;
}

/** The extent of files whose first header is at `offset`. */
export function extentOf(summed: Summed[], offset: number): Extent {
  const files = placed(summed);
  const directoryBytes = directoryOf(files, new Date('2000-01-01'), offset).length;
  return { count: files.length, bytes: lengthOf(files), directoryBytes };
}

/** The files of all runs, followed by the ZIP's central directory. */
export function archiveOf(runs: Run[], modified: Date): StoredFile {
  const entries: StoredFile[] = [];
  const directory: StoredFile[] = [];
  let [count, offset] = [0, 0];
  for (const run of runs) {
    const start = offset;
    const loose = async (): Promise<StoredFile> =>
      joined((await run.files()).flatMap((file) => [inMemory(headerOf(file, modified)), file.content]));
    const listed = async (): Promise<StoredFile> => inMemory(directoryOf(placed(await run.files()), modified, start));
    entries.push(run.packed ?? onDemand(run.bytes, loose));
    directory.push(onDemand(run.directoryBytes, listed));
    count += run.count;
    offset += run.bytes;
  }
  return joined([...entries, ...directory, inMemory(ending(count, offset, offset + joined(directory).size))]);
}
