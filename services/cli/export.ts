import { existsSync, statSync } from 'node:fs';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { basename, join, relative, resolve } from 'node:path';
import { writeWhole } from '../../libs/collection/authority/output.ts';
import { writeBag } from '../../libs/collection/export/bag.ts';
import { jsonLines } from '../../libs/collection/export/jsonl.ts';
import { filesAt, type ListedFiles, resultIn } from '../../libs/collection/results.ts';
import { BAG_DECLARATION, type Problem } from '../../libs/collection/verify/listings.ts';
import { tapped } from '../../libs/model/bytes/chunks.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { folderOutput } from '../../libs/writers/sinks/folder.ts';
import { isWithin } from '../../libs/writers/sinks/open.ts';
import { send, warn } from './output.ts';
import { showFiles, withProgressBar } from './progress.ts';
import { counted, inUnits, print } from './terminal.ts';
import { problemLines } from './verify.ts';

const PARTIAL = '.partial';

interface Flags {
  format: 'bagit' | 'jsonl';
  out: string;
  overwrite?: boolean;
}

export async function run(path: string, flags: Flags): Promise<void> {
  if (flags.out !== '-') refuseOwnFile(flags.out, path);
  const files = await resultIn(await filesAt(path));
  await (flags.format === 'bagit' ? exportBag(files, path, flags) : exportLines(files, flags));
}

/** What is written must not take the place of what it is made from. */
export function refuseOwnFile(out: string, result: string): void {
  const own =
    /^(?:data[/\\])?(?:manifest\.json$|\w+\.ndjson$|(?:data|documents|history|authority|rejected|partial|extras)\b(?![.-]))/;
  if (isWithin(result, out) || (isWithin(out, result) && own.test(relative(result, out)))) {
    throw new UnreelError('output-exists', `Writing ${out} would spoil ${result}. Choose another output.`);
  }
}

async function exportLines(files: ListedFiles, { out, overwrite }: Flags): Promise<void> {
  if (out === '-') {
    for await (const line of jsonLines(files)) await send(line);
    return;
  }
  const existing = statSync(out, { throwIfNoEntry: false });
  if (existing && !existing.isFile())
    throw new UnreelError('output-exists', `${out} is no file. Name the file to write.`);
  if (existing && !overwrite) throw new UnreelError('output-exists', `${out} exists. Use --overwrite to replace it.`);
  let count = 0;
  const lines = tapped(jsonLines(files), () => count++);
  await writeWhole(out, lines);
  print([`Wrote ${counted(count, 'publication')} to ${out}.`]);
}

async function exportBag(files: ListedFiles, path: string, { out, overwrite }: Flags): Promise<void> {
  if (out === '-') throw new UnreelError('invalid-option', 'A bag is a folder: give --out its name.');
  const existing = statSync(out, { throwIfNoEntry: false });
  if (existing && !existing.isDirectory())
    throw new UnreelError('output-exists', `${out} is a file, and a bag is a folder.`);
  if (existing && (await readdir(out)).some((name) => name !== PARTIAL)) {
    const isBag = existsSync(join(out, BAG_DECLARATION));
    const remedy = isBag ? 'Use --overwrite to replace it.' : 'Choose another output.';
    if (!isBag || !overwrite)
      throw new UnreelError('output-exists', `${out} is ${isBag ? 'a bag' : 'not empty'}. ${remedy}`);
  }
  // Made inside its folder, which may be a mounted disc, and moved up once it is whole.
  const created = await mkdir(out, { recursive: true });
  const partial = join(out, PARTIAL);
  try {
    await rm(partial, { recursive: true, force: true });
    const sink = await folderOutput(partial);
    const { counts, notes } = await withProgressBar((bar) => {
      const onProblems = (problems: Problem[]): void => {
        bar.hide();
        process.stderr.write(problemLines(problems));
      };
      const date = new Date().toISOString().slice(0, 10);
      return writeBag(files, sink, { name: basename(resolve(path)), date, onProblems, onProgress: showFiles(bar) });
    });
    for (const name of await readdir(out)) if (name !== PARTIAL) await rm(join(out, name), { recursive: true });
    for (const name of await readdir(partial)) await rename(join(partial, name), join(out, name));
    warn([...notes, ...(counts.unlisted > 0 ? [`Left out: ${counted(counts.unlisted, 'unlisted file')}.`] : [])]);
    print([`Wrote a bag of ${counted(counts.files, 'file')} (${inUnits(counts.bytes)}) to ${out}.`]);
  } catch (error) {
    if (created) await rm(created, { recursive: true, force: true });
    throw error;
  } finally {
    await rm(partial, { recursive: true, force: true });
  }
}
