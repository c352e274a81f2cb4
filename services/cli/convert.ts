import type { Command } from 'commander';
import type { ConvertOptions } from '../../libs/convert/convert.ts';
import { addConversionOptions, inputsFrom, threadsOption } from './options.ts';
import { showConversion, withProgressBar } from './progress.ts';
import { printSummary } from './summary.ts';

const HELP = `
Exit status: 0 all converted; 3 something damaged, rejected or missing; 1 nothing converted; 2 wrong usage.

Examples:
  unreel convert tape.aws --out result
  unreel convert volume-2.aws volume-1.aws --pdf --out result.zip`;

export function addConvertCommand(program: Command): void {
  const command = program
    .command('convert')
    .description('convert tapes, SGML files and discs; their form is detected')
    .argument('<input...>', 'files or folders, or - for standard input; give all volumes of a set together')
    .requiredOption('-o, --out <folder|file.zip>', 'where the result goes');
  addConversionOptions(command)
    .addOption(threadsOption())
    .option('--overwrite', 'replace an earlier result there, once the new one is whole')
    .addHelpText('after', HELP)
    .action(async (inputs: string[], { out, ...options }: ConvertOptions & { out: string }) => {
      const { convert } = await import('../../libs/convert/convert.ts');
      const manifest = await withProgressBar((bar) =>
        convert(inputsFrom(inputs), out, { ...options, onProgress: showConversion(bar) }),
      );
      printSummary(manifest, out);
    });
}
