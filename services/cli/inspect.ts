import type { Command } from 'commander';
import type { Inspection } from '../../libs/convert/inspect.ts';
import type { DataSet, InputSummary, MemberSummary } from '../../libs/model/result/format.ts';
import { encodingOption, inputsFrom, threadsOption } from './options.ts';
import { showConversion, withProgressBar } from './progress.ts';
import { counted, grouped, print } from './terminal.ts';

const HELP = `
Examples:
  unreel inspect unknown.tap
  unreel inspect week.zip --json`;

/** More than this many inputs, members, data sets or faults are left to --json. */
const SHOWN = 20;

const row = (name: string, ...facts: (string | false | null | undefined | 0)[]): string[] => {
  const known = facts.filter(Boolean);
  return known.length > 0 ? [`  ${name.padEnd(14)}${known.join(', ')}`] : [];
};

function some<T>(items: readonly T[], lines: (item: T, index: number) => string[]): string[] {
  const more = items.length > SHOWN ? [`  … and ${grouped(items.length - SHOWN)} more; see --json`] : [];
  return [...items.slice(0, SHOWN).flatMap(lines), ...more];
}

function dataSetLines(set: DataSet, index: number): string[] {
  return row(
    `Data set ${index + 1}`,
    set.name ?? 'unlabelled',
    set.recordFormat &&
      `record format ${set.recordFormat}, record length ${set.recordLength}, block size ${set.blockSize}`,
    counted(set.blocks, 'block'),
    set.statedBlocks !== null && `${set.trailer}1 counts ${set.statedBlocks}`,
    set.records !== null && counted(set.records, 'record'),
    set.created && `created ${set.created}`,
    (set.volumeSequence ?? 1) > 1 && `volume ${set.volumeSequence} of its set`,
  );
}

function inputLines({ name, detected, labels, bytes, members = [] }: MemberSummary & Partial<InputSummary>): string[] {
  return [
    `${name}: ${detected.description}`,
    ...row('Container', detected.wrapper, detected.container),
    ...row('Volume', labels?.volume, labels?.owner && `owner ${labels.owner}`),
    ...some(labels?.dataSets ?? [], dataSetLines),
    ...some(labels?.files ?? [], ({ blocks, minBlock, maxBlock, bytes }, index) =>
      row(
        `Tape file ${index + 1}`,
        `${counted(blocks, 'block')} of ${minBlock} to ${maxBlock} bytes`,
        `${grouped(bytes)} in all`,
      ),
    ),
    ...row('Records', detected.format, detected.framing && `descriptors: ${detected.framing}`),
    ...row(
      'Character set',
      detected.charset && `prefixes ${detected.charset}`,
      detected.encoding && `text ${detected.encoding}`,
    ),
    ...row(
      'Bytes',
      ...Object.entries(bytes).map(
        ([what, count]) => `${grouped(count)} ${what === 'converted' ? 'convertible' : what}`,
      ),
    ),
    ...some(members, (member) => inputLines(member).map((line) => `  ${line}`)),
  ];
}

function inspectionLines({ inputs, counts, documents, dates, diagnostics }: Inspection): string[] {
  const errorsFirst = diagnostics.toSorted((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
  return [
    ...some(inputs, inputLines),
    'In all',
    ...row(
      'Documents',
      grouped(counts.documents),
      documents && `${documents.first} to ${documents.last}`,
      counts.damaged && `${grouped(counts.damaged)} damaged`,
    ),
    ...row('Images', grouped(counts.images)),
    ...row('Published', dates ? `${dates.first} to ${dates.last}` : counts.documents > 0 && 'not stated'),
    diagnostics.length > 0 ? 'Faults' : 'No faults',
    ...some(errorsFirst, ({ severity, code, input, member, offset, document, message }) => [
      `  ${severity} ${code} at byte ${offset} of ${member ?? input}${document ? `, in ${document}` : ''}`,
      `    ${message}`,
    ]),
  ];
}

export function addInspectCommand(program: Command): void {
  program
    .command('inspect')
    .description('say what an input is, what it holds and what is wrong with it; writes nothing')
    .argument('<input...>', 'files or folders, or - for standard input')
    .option('--json', 'print everything as JSON')
    .addOption(encodingOption())
    .addOption(threadsOption())
    .addHelpText('after', HELP)
    .action(async (inputs: string[], { json, ...options }: { json?: boolean; encoding?: string; threads?: number }) => {
      const { inspect } = await import('../../libs/convert/inspect.ts');
      const found = await withProgressBar((bar) =>
        inspect(inputsFrom(inputs), { ...options, onProgress: showConversion(bar) }),
      );
      if (json) console.log(JSON.stringify(found, null, 2));
      else print(inspectionLines(found));
    });
}
