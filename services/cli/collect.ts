import type { Command } from 'commander';
import type { CollectOptions, Notice } from '../../libs/collection/folder/options.ts';
import {
  type CollectionManifest,
  type HistoryRecord,
  isComplete,
  type Medium,
  type MissingWeeks,
} from '../../libs/collection/format.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { addConversionOptions, inputsFrom, threadsOption } from './options.ts';
import { showConversion, withProgressBar } from './progress.ts';
import { counted, EXIT, grouped, print, printable } from './terminal.ts';

const LISTED = 20;
const INTERRUPTED = { SIGINT: 130, SIGTERM: 143 };

const COLLECT_HELP = `
What is already in is skipped, so after an interruption run the same command again.
Exit status: 0 nothing is still damaged or lost; 3 something is; 1 no document was found; 2 wrong usage.

Examples:
  unreel collect shelf --out archive
  unreel collect tape-17-again.aws --out archive`;

const HISTORY_HELP = `
Example:
  unreel history archive "EP 0 138 357 B1"`;

const firstOf = (lines: string[]): string[] =>
  lines.length > LISTED
    ? [...lines.slice(0, LISTED), `  and ${grouped(lines.length - LISTED)} more: see manifest.json`]
    : lines;
const section = (title: string, lines: string[]): string[] => (lines.length > 0 ? [title, ...lines] : []);

function whatIsWanting({ name, label, wanting, counts, diagnostics }: Medium): string {
  const fault = diagnostics.find(({ severity }) => severity === 'error');
  const reasons = [
    wanting.documents > 0 && `${counted(wanting.documents, 'document')} damaged.`,
    wanting.gaps > 0 && (counts.documents === 0 ? 'It gave no document.' : 'Documents may be lost.'),
    wanting.gaps > 0 && fault?.message,
  ];
  return `  ${name}${label ? ` (${label})` : ''}: ${reasons.filter(Boolean).join(' ')}`;
}

const weeksIn = ({ office, from, to, fromDate, toDate, count }: MissingWeeks): string =>
  `  ${office} ${from} (${fromDate})${count > 1 ? ` to ${to} (${toDate}), ${counted(count, 'week')}` : ''}`;

function summaryOf({ counts, inputs, collection }: CollectionManifest, out: string): string[] {
  const nameOf = (sha256: string): string | undefined => inputs.find((medium) => medium.sha256 === sha256)?.name;
  const differences = collection.differences.map(
    ({ variants }) =>
      `  ${variants.map(({ path, media }) => `${path} (${media.map(nameOf).join(', ')})`).join(' against ')}`,
  );
  const media = `${grouped(inputs.length)} ${inputs.length === 1 ? 'medium' : 'media'}`;
  return [
    `${out} holds ${counted(counts.documents, 'publication')} from ${media}; ${counts.damaged ? grouped(counts.damaged) : 'none'} damaged.`,
    ...section('Read again:', inputs.filter(({ action }) => action !== 'none').map(whatIsWanting)),
    ...section('Sound readings that differ:', firstOf(differences)),
    ...section('Missing weeks:', firstOf(collection.missingWeeks.map(weeksIn))),
  ];
}

async function runCollect(
  inputs: string[],
  { out, ...options }: CollectOptions & { out: string },
  command: Command,
): Promise<void> {
  const { collect } = await import('../../libs/collection/folder/collect.ts');
  // What is not given is as the collection has it.
  for (const name of ['biblio', 'tiffTags'] as const) {
    if (command.getOptionValueSource(name) === 'default') options[name] = undefined;
  }
  const stop = new AbortController();
  for (const [signal, status] of Object.entries(INTERRUPTED)) process.once(signal, () => stop.abort(status));
  let refused = false;
  try {
    const manifest = await withProgressBar((bar) => {
      const onInput = ({ name, outcome, reason }: Notice): void => {
        bar.stop();
        refused ||= outcome === 'refused';
        print([`${name}: ${outcome}${reason ? `. ${reason}` : ''}`]);
      };
      const onWait = (): void => console.error(printable(`Waiting for another run on ${out} to end.`));
      const controls = { signal: stop.signal, onProgress: showConversion(bar), onInput, onWait };
      return collect(inputsFrom(inputs), out, { ...options, ...controls });
    });
    print(summaryOf(manifest, out));
    process.exitCode = isComplete(manifest) && !refused ? EXIT.whole : EXIT.partial;
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    console.error('Stopped. Run the same command again to go on.');
    process.exit(stop.signal.reason);
  }
}

const RECORDS: Record<string, string> = { N: 'new', R: 'replacement', D: 'deletion', C: 'correction' };

function historyLine(line: HistoryRecord): string {
  const { recordDate = 'undated', kind, recordStatus = 'N', exception, status, outcome, source, files } = line;
  const what = exception === 'D' ? RECORDS.D : (RECORDS[recordStatus] ?? recordStatus);
  const state = status === 'damaged' ? `${outcome}, damaged` : outcome;
  return `${recordDate.padEnd(10)}  ${kind.padEnd(2)}  ${what?.padEnd(11)}  ${state.padEnd(10)}  ${source.input}  ${files[0]?.path}`;
}

export function addCollectCommands(program: Command): void {
  const command = program
    .command('collect')
    .description('add media or results to a collection, which holds each publication once, at its best and latest')
    .argument('<input...>', 'media, results or folders of them, or - for standard input')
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
}
