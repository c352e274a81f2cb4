// What a conversion thread runs. A small conversion calls it directly.

import type { Recogniser } from '../codecs/ocr/recogniser.ts';
import type { Batch } from '../codecs/zip/write.ts';
import type { Options } from '../model/result/options.ts';
import { writeInFolder } from '../writers/sinks/folder.ts';
import type { OutputFile } from '../writers/sinks/output.ts';
import { convertDocuments, type PartResult } from './part.ts';

export interface Task {
  part: Uint8Array;
  options: Options;
  /** Whether the thread writes the files to a folder, packs them for a ZIP, returns them or drops them. */
  files: { folder: string } | { zipDate: Date } | 'return' | 'drop';
}

export interface TaskResult extends PartResult {
  /** Each document's files, if they were asked for. */
  files: OutputFile[][];
  /** All the files, if they are for a ZIP. */
  batch?: Batch;
}

export default async function runTask({ part, options, files }: Task, recogniser?: Recogniser): Promise<TaskResult> {
  const convert = (deliver: (own: OutputFile[]) => void): Promise<PartResult> =>
    convertDocuments(part, [], options, (document) => deliver(document.files), recogniser);
  if (files === 'drop') return { ...(await convert(() => {})), files: [] };
  if (files === 'return') {
    const returned: OutputFile[][] = [];
    // The part's buffer will be reused, so a file that is a view of it must be copied.
    const detached = ({ path, data }: OutputFile): OutputFile => ({
      path,
      data: data.buffer === part.buffer ? new Uint8Array(data) : data,
    });
    return { ...(await convert((own) => returned.push(own.map(detached)))), files: returned };
  }
  if ('folder' in files) return { ...(await convert((own) => writeInFolder(files.folder, own))), files: [] };
  const packer = (await import('../writers/sinks/zip.ts')).zipPacker(files.zipDate);
  return { ...(await convert(packer.add)), files: [], batch: packer.finish() };
}
