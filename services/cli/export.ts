import { basename, resolve } from 'node:path';
import { FILE_FORMATS } from '../../libs/collection/export/formats.ts';
import type { ExportOptions } from '../../libs/collection/export/run.ts';
import { ST96_FOLDER, ST96_LIST, writeSt96 } from '../../libs/collection/export/st96-folder.ts';
import { filesAt, type ListedFiles, resultIn } from '../../libs/collection/results.ts';
import type { Problem } from '../../libs/collection/verify/listings.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import type { Destination } from '../../libs/writers/sinks/destination.ts';
import { writeFiles } from '../../libs/writers/sinks/files.ts';
import { type FolderKind, openFolder } from '../../libs/writers/sinks/folder-output.ts';
import type { Output } from '../../libs/writers/sinks/output.ts';
import { send, warn } from './output.ts';
import { type ProgressBar, showFiles, withProgressBar } from './progress.ts';
import { counted, inUnits, print } from './terminal.ts';

interface Flags extends Destination, ExportOptions {
  format: 'jsonl' | 'parquet' | 'st96' | 'bagit';
}

export async function run(path: string, given: Flags): Promise<void> {
  const flags = { ...given, inputs: [path] };
  const { format, from, to, since } = flags;
  if (from && to && from > to) throw new UnreelError('invalid-option', '--from is later than --to.');
  if (format === 'bagit' && (from || to || since)) {
    throw new UnreelError('invalid-option', 'A bag holds the whole result, so it takes no --from, --to or --since.');
  }
  const files = await resultIn(await filesAt(path));
  if (format === 'bagit') await exportBag(files, path, flags);
  else if (format === 'st96') await exportSt96(files, flags);
  else await exportFile(files, format === 'jsonl' && /\.gz$/i.test(flags.out) ? 'jsonl.gz' : format, flags);
}

/** Counts the publications that are written, and shows their number. */
function counterOn(bar: ProgressBar): { total: number; onWritten(count: number): void } {
  const counter = {
    total: 0,
    onWritten(count: number) {
      counter.total += count;
      bar.update(counter.total, null, counted(counter.total, 'publication'));
    },
  };
  return counter;
}

async function exportFile(files: ListedFiles, format: keyof typeof FILE_FORMATS, flags: Flags): Promise<void> {
  const { out } = flags;
  if (out === '-') {
    for await (const bytes of FILE_FORMATS[format](files, flags)) await send(bytes);
    return;
  }
  const { total } = await withProgressBar(async (bar) => {
    const counter = counterOn(bar);
    await writeFiles(
      [{ path: out, bytes: FILE_FORMATS[format](files, { ...flags, onWritten: counter.onWritten }) }],
      flags,
    );
    return counter;
  });
  print([`Wrote ${counted(total, 'publication')} to ${out}.`]);
}

/** The folder is left as it was if `write` fails. */
async function intoFolder<Outcome>(
  destination: Destination,
  kind: FolderKind,
  write: (output: Output, bar: ProgressBar) => Promise<Outcome>,
): Promise<Outcome> {
  if (destination.out === '-') throw new UnreelError('invalid-option', 'This format is a folder: give --out its name.');
  const output = await openFolder(destination, kind);
  try {
    const outcome = await withProgressBar((bar) => write(output, bar));
    await output.finish();
    return outcome;
  } catch (error) {
    await output.abandon(false);
    throw error;
  }
}

async function exportSt96(files: ListedFiles, flags: Flags): Promise<void> {
  const { publications, setAside, withSetAside, withoutLanguage } = await intoFolder(
    flags,
    ST96_FOLDER,
    (output, bar) => writeSt96(files, output, { ...flags, onWritten: counterOn(bar).onWritten }),
  );
  const lines = [`Wrote ${counted(publications, 'publication')} to ${flags.out}.`];
  if (setAside > 0) {
    const values = `${counted(setAside, 'value')} in ${counted(withSetAside, 'publication')}`;
    lines.push(`ST.96 has no place for ${values}. ${ST96_LIST} lists each.`);
  }
  if (withoutLanguage > 0) {
    lines.push(
      `No language is stated for ${counted(withoutLanguage, 'publication')}. ST.96 requires one, so it is a stand-in.`,
    );
  }
  print(lines);
}

async function exportBag(files: ListedFiles, path: string, destination: Destination): Promise<void> {
  // Verifying needs the readers of authority files, which are slow to load.
  const [{ BAG, writeBag }, { problemLines }] = await Promise.all([
    import('../../libs/collection/export/bag.ts'),
    import('./verify.ts'),
  ]);
  const { counts, notes } = await intoFolder(destination, BAG, (output, bar) => {
    const onProblems = (problems: Problem[]): void => {
      bar.hide();
      process.stderr.write(problemLines(problems));
    };
    const date = new Date().toISOString().slice(0, 10);
    return writeBag(files, output, { name: basename(resolve(path)), date, onProblems, onProgress: showFiles(bar) });
  });
  warn([...notes, ...(counts.unlisted > 0 ? [`Left out: ${counted(counts.unlisted, 'unlisted file')}.`] : [])]);
  print([`Wrote a bag of ${counted(counts.files, 'file')} (${inUnits(counts.bytes)}) to ${destination.out}.`]);
}
