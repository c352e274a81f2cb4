// What a conversion thread runs. A small conversion calls it directly.

import type { Options } from '../model/result/options.ts';
import { writeInFolder } from '../writers/sinks/folder.ts';
import type { OutputFile } from './document.ts';
import { convertDocuments, type PartResult } from './part.ts';

export interface Task {
  part: Uint8Array;
  options: Options;
  /** A folder that the thread writes to itself, or whether to hand the files back or drop them. */
  files: { folder: string } | 'return' | 'drop';
}

export interface TaskResult extends PartResult {
  /** Each document's files, if they were asked for. */
  files: OutputFile[][];
}

export default async function runTask({ part, options, files }: Task): Promise<TaskResult> {
  const returned: OutputFile[][] = [];
  // The part's memory will be used again, so a file that is a piece of it must be copied.
  const detached = ({ path, data }: OutputFile): OutputFile => ({
    path,
    data: data.buffer === part.buffer ? new Uint8Array(data) : data,
  });
  const result = await convertDocuments(part, [], options, (document) => {
    if (files === 'return') returned.push(document.files.map(detached));
    else if (files !== 'drop') writeInFolder(files.folder, document.files);
  });
  return { ...result, files: returned };
}
