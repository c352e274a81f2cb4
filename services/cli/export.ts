import { basename, resolve } from 'node:path';
import { BAG, writeBag } from '../../libs/collection/export/bag.ts';
import { jsonLines } from '../../libs/collection/export/jsonl.ts';
import { filesAt, type ListedFiles, resultIn } from '../../libs/collection/results.ts';
import type { Problem } from '../../libs/collection/verify/listings.ts';
import { tapped } from '../../libs/model/bytes/chunks.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import type { Destination } from '../../libs/writers/sinks/destination.ts';
import { writeFiles } from '../../libs/writers/sinks/files.ts';
import { openFolder } from '../../libs/writers/sinks/folder-output.ts';
import { send, warn } from './output.ts';
import { showFiles, withProgressBar } from './progress.ts';
import { counted, inUnits, print } from './terminal.ts';
import { problemLines } from './verify.ts';

interface Flags extends Destination {
  format: 'bagit' | 'jsonl';
}

export async function run(path: string, flags: Flags): Promise<void> {
  const files = await resultIn(await filesAt(path));
  const destination = { ...flags, inputs: [path] };
  await (flags.format === 'bagit' ? exportBag(files, path, destination) : exportLines(files, destination));
}

async function exportLines(files: ListedFiles, destination: Destination): Promise<void> {
  const { out } = destination;
  if (out === '-') {
    for await (const line of jsonLines(files)) await send(line);
    return;
  }
  let count = 0;
  await writeFiles([{ path: out, bytes: tapped(jsonLines(files), () => count++) }], destination);
  print([`Wrote ${counted(count, 'publication')} to ${out}.`]);
}

async function exportBag(files: ListedFiles, path: string, destination: Destination): Promise<void> {
  const { out } = destination;
  if (out === '-') throw new UnreelError('invalid-option', 'A bag is a folder: give --out its name.');
  const output = await openFolder(destination, BAG);
  try {
    const { counts, notes } = await withProgressBar((bar) => {
      const onProblems = (problems: Problem[]): void => {
        bar.hide();
        process.stderr.write(problemLines(problems));
      };
      const date = new Date().toISOString().slice(0, 10);
      return writeBag(files, output, { name: basename(resolve(path)), date, onProblems, onProgress: showFiles(bar) });
    });
    await output.finish();
    warn([...notes, ...(counts.unlisted > 0 ? [`Left out: ${counted(counts.unlisted, 'unlisted file')}.`] : [])]);
    print([`Wrote a bag of ${counted(counts.files, 'file')} (${inUnits(counts.bytes)}) to ${out}.`]);
  } catch (error) {
    await output.abandon(false);
    throw error;
  }
}
