// What a conversion thread runs. A small conversion calls it directly.

import type { Batch } from '../codecs/zip/write.ts';
import type { Options } from '../model/result/options.ts';
import { writeInFolder } from '../writers/sinks/folder.ts';
import type { OutputFile } from '../writers/sinks/output.ts';
import { convertDocuments, type PartResult } from './part.ts';

export interface Task {
  part: Uint8Array;
  options: Options;
  /** The thread writes the files to a folder, packs them for a ZIP, hands them back or drops them. */
  files: { folder: string } | { zipDate: Date } | 'return' | 'drop';
}

export interface TaskResult extends PartResult {
  /** Each document's files, if they were asked for. */
  files: OutputFile[][];
  /** All the files, if they are for a ZIP. */
  batch?: Batch;
}

export default async function runTask({ part, options, files }: Task): Promise<TaskResult> {
  if (typeof files === 'object' && 'zipDate' in files) {
    const packer = (await import('../writers/sinks/zip.ts')).zipPacker(files.zipDate);
    const result = await convertDocuments(part, [], options, (document) => packer.add(document.files));
    return { ...result, files: [], batch: packer.finish() };
  }
  const made: OutputFile[][] = [];
  const result = await convertDocuments(part, [], options, (document) => void made.push(document.files));
  // Written together, as calls to the system between documents would empty the processor's caches.
  if (typeof files === 'object') writeInFolder(files.folder, made.flat());
  // The part's memory will be used again, so a file that is a piece of it must be copied.
  const detached = ({ path, data }: OutputFile): OutputFile => ({
    path,
    data: data.buffer === part.buffer ? new Uint8Array(data) : data,
  });
  return { ...result, files: files === 'return' ? made.map((own) => own.map(detached)) : [] };
}
