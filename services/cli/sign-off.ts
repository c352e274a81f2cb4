import type { Command } from 'commander';
import { dateOrder, day } from './authority.ts';

export const RESULT = 'a result (folder or ZIP), a collection or a bag';

const VERIFY_HELP = `
Exit status: 0 if every file is as listed, 3 if any is changed, missing or unlisted.

Example:
  unreel verify archive`;

const REPORT_HELP = `
Exit status: 0 once the report is written, whatever it says.

Examples:
  unreel report archive --against EP_AF_20160327.txt --verify --out report.html
  unreel report archive --out media.csv`;

export function addSignOffCommands(program: Command): void {
  program
    .command('verify')
    .description('check every file against its recorded checksum')
    .argument('<result>', RESULT)
    .option('--quick', "of the documents' files, check only the sizes")
    .option('--json', 'print the problems and counts as JSON')
    .addHelpText('after', VERIFY_HELP)
    .action(async (path, options) => (await import('./verify.ts')).run(path, options));

  program
    .command('report')
    .description('write the report to sign: media, coverage, and what is damaged or missing')
    .argument('<result>', RESULT)
    .requiredOption('-o, --out <file>', 'an .html, .csv or .json file; an earlier report is replaced')
    .option('--overwrite', 'replace the file even if it is not a report')
    .option('--against <authority-file>', "an office's list to compare with")
    .option('--from <date>', 'compare only what was published from this day on', day)
    .option('--to <date>', 'compare only what was published up to this day', day)
    .addOption(dateOrder())
    .option('--verify', 'read every file and check its checksum, not only its size')
    .option('--title <text>', 'what to call it (default: the name of its folder)')
    .addHelpText('after', REPORT_HELP)
    .action(async (path, options) => (await import('./report.ts')).run(path, options));
}
