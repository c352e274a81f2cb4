import type { Command } from 'commander';
import type { CollectOptions, Notice } from '../../libs/collection/folder/options.ts';
import type { HistoryRecord } from '../../libs/collection/format.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { addConversionOptions, inputsFrom, threadsOption } from './options.ts';
import { showConversion, withProgressBar } from './progress.ts';
import { interruptible } from './signals.ts';
import { EXIT, print, printable } from './terminal.ts';

const COLLECT_HELP = `
What is already in is skipped, so after an interruption run the same command again. It is converted again if its
stored files are damaged, or if an earlier release or other options converted it. With no input, every stored file is
checked, and repaired where that is possible.
Exit status: 0 ready to sign off; 3 not ready; 1 no document was found; 2 wrong usage.

Examples:
  unreel collect shelf --out archive
  unreel collect tape-17-again.aws --out archive`;

const HISTORY_HELP = `
Example:
  unreel history archive "EP 0 138 357 B1"`;

const REMOVE_HELP = `
Example:
  unreel remove archive tape-17.aws --reason "Belongs to another office" --by "A. Archivist"`;

const WITHDRAW_HELP = `
Example:
  unreel withdraw archive <decision> --reason "A better copy was found" --by "A. Archivist"`;

const ACCEPT_HELP = `
What is accepted no longer prevents a sign-off. The report prints it as a reservation, with the reason.

Examples:
  unreel accept archive EP9000001A1 --reason "Page 2 is on no copy" --by "A. Archivist"
  unreel accept archive tape-17.aws --reason "The tape has snapped" --by "A. Archivist"`;

const CORRECT_HELP = `
Edit a copy, and never the file in the collection. The correction outlasts later merges.

Examples:
  unreel correct archive EP9000001A1.xml --reason "Misread name" --by "A. Archivist"
  unreel correct archive page0002.tif --publication EP9000001A1 --reason "Scanned from paper" --by "A. Archivist"`;

async function runCollect(
  inputs: string[],
  { out, ...options }: CollectOptions & { out: string },
  command: Command,
): Promise<void> {
  const { collect } = await import('../../libs/collection/folder/collect.ts');
  const { isComplete } = await import('../../libs/collection/verdict/verdict.ts');
  const { summaryLines } = await import('./verdict.ts');
  // What is not given is as the collection has it.
  for (const name of ['biblio', 'tiffTags'] as const) {
    if (command.getOptionValueSource(name) === 'default') options[name] = undefined;
  }
  const manifest = await interruptible((signal) =>
    withProgressBar((bar) => {
      const onInput = ({ name, outcome, reason }: Notice): void => {
        bar.stop();
        print([`${name}: ${outcome}${reason ? `. ${reason}` : ''}`]);
      };
      const onWait = (): void => console.error(printable(`Waiting for another run on ${out} to end.`));
      const controls = { signal, onProgress: showConversion(bar), onInput, onWait };
      return collect(inputsFrom(inputs), out, { ...options, ...controls });
    }),
  );
  print(summaryLines(manifest, out));
  process.exitCode = isComplete(manifest) ? EXIT.whole : EXIT.partial;
}

const RECORDS: Record<string, string> = { N: 'new', R: 'replacement', D: 'deletion', C: 'correction' };

function historyLine(line: HistoryRecord): string {
  const { recordDate = 'undated', kind, recordStatus = 'N', exception, status, outcome, source, files } = line;
  const what = exception === 'D' ? RECORDS.D : (RECORDS[recordStatus] ?? recordStatus);
  const state = status === 'damaged' ? `${outcome}, damaged` : outcome;
  return `${recordDate.padEnd(10)}  ${kind.padEnd(2)}  ${what?.padEnd(11)}  ${state.padEnd(10)}  ${source.input}  ${files[0]?.path}`;
}

function addDecisionCommands(program: Command): void {
  const deciding = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('<collection>', 'its folder')
      .requiredOption('--reason <text>', 'why; the report prints it')
      .requiredOption('--by <name>', 'who decided');

  deciding('remove', 'take a medium out of a collection, as if it had never been given')
    .argument('<medium>', 'its name, label or SHA-256')
    .option('-y, --yes', 'do not ask first')
    .addHelpText('after', REMOVE_HELP)
    .action(async (folder, medium, flags) => (await import('./decide.ts')).remove(folder, medium, flags));

  deciding('accept', 'accept damage that no other reading can mend')
    .argument('<medium-or-publication...>', "a medium's name, label or SHA-256, or a publication's number")
    .option('--missing', 'the publication is on the office’s list and on no medium')
    .addHelpText('after', ACCEPT_HELP)
    .action(async (folder, targets, flags) => (await import('./decide.ts')).accept(folder, targets, flags));

  deciding('correct', "correct a publication's text, or replace one of its pages")
    .argument('<file>', 'an edited copy of its XML, or a TIFF named as the page that it replaces')
    .option('--publication <number>', 'which publication, if the file does not say')
    .addHelpText('after', CORRECT_HELP)
    .action(async (folder, file, flags) => (await import('./decide.ts')).correct(folder, file, flags));

  deciding('withdraw', 'withdraw an acceptance or a correction')
    .argument('<decision>', 'its id, as unreel decisions lists it')
    .addHelpText('after', WITHDRAW_HELP)
    .action(async (folder, id, flags) => (await import('./decide.ts')).withdraw(folder, id, flags));

  program
    .command('decisions')
    .description('list what has been removed, accepted and corrected in a collection')
    .argument('<collection>', 'its folder')
    .option('--json', 'print them as JSON')
    .addHelpText('after', '\nExample:\n  unreel decisions archive')
    .action(async (folder, flags) => (await import('./decide.ts')).list(folder, flags));
}

export function addCollectCommands(program: Command): void {
  const command = program
    .command('collect')
    .description('add media or results to a collection, which holds each publication once, at its best and latest')
    .argument('[input...]', 'media, results or folders of them, or - for standard input')
    .requiredOption('-o, --out <folder>', 'the collection, which is started if there is none');
  addConversionOptions(command).addOption(threadsOption()).addHelpText('after', COLLECT_HELP).action(runCollect);

  program
    .command('history')
    .description("list a publication's records and readings in a collection, earliest first")
    .argument('<collection>', 'its folder')
    .argument('<publication>', 'office and number, with or without the kind')
    .option('--json', 'print the lines of history.ndjson')
    .addHelpText('after', HISTORY_HELP)
    .action(async (folder: string, name: string, { json }: { json?: boolean }) => {
      const { historyOf } = await import('../../libs/collection/folder/history.ts');
      const lines = await historyOf(folder, name);
      if (lines.length === 0) throw new UnreelError('not-found', `${folder} holds no ${name}.`);
      print(lines.map((line) => (json ? JSON.stringify(line) : historyLine(line))));
    });

  addDecisionCommands(program);
}
