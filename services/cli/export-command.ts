import { type Command, Option } from 'commander';
import { day } from './authority.ts';
import { threadsOption } from './options.ts';
import { RESULT } from './sign-off.ts';

const HELP = `
Examples:
  unreel export archive --format parquet --out publications.parquet
  unreel export archive --format jsonl --since 2025-01-28 --out week.jsonl.gz
  unreel export archive --format st96 --from 1995-01-01 --to 1995-12-31 --out st96
  unreel export archive --format bagit --out bag`;

export function addExportCommand(program: Command): void {
  const format = new Option('--format <form>', 'what to write').choices(['jsonl', 'parquet', 'st96', 'bagit']);
  program
    .command('export')
    .description('write JSON Lines or Parquet for analysis, ST.96 XML, or a BagIt bag for an archive')
    .argument('<result>', RESULT)
    .addOption(format.makeOptionMandatory())
    .requiredOption('-o, --out <path>', 'a folder for st96 and bagit, or else a file or - for standard output')
    .option('--from <date>', 'only what was published from this day on', day)
    .option('--to <date>', 'only what was published up to this day', day)
    .option('--since <date>', 'only what the office published, changed or deleted from this day on', day)
    .addOption(threadsOption('encode'))
    .option('--overwrite', 'replace an earlier export')
    .addHelpText('after', HELP)
    .action(async (path, options) => (await import('./export.ts')).run(path, options));
}
