import { type Command, InvalidArgumentError, Option } from 'commander';
import { isoDate } from '../../libs/model/document/date.ts';
import { DATE_ORDERS } from '../../libs/model/document/written-date.ts';
import { SPLITS, UPDATES } from '../../libs/writers/st37/definition.ts';
import type { Form } from '../../libs/writers/st37/forms.ts';

const BUILD_HELP = `
Exit status: 3 if an input that had to be converted is damaged, or an authority file holds fewer
entries than it declares. The files are still written.

Examples:
  unreel authority build result-1998 result-1999.zip week07.sgm --out authority
  unreel authority build week08.sgm --update differential --base EP_AF_19990217.txt --out update`;

const CONVERT_HELP = `
Exit status: 3 if the file holds fewer entries than it declares. It is still written.

Examples:
  unreel authority convert EP_AF_20160327.txt --format xsd --out authority
  unreel authority convert saved-by-a-spreadsheet.csv --date-order dmy --out clean.txt`;

const CHECK_HELP = `
Exit status: 0 if the two agree, 3 if they differ or the authority file is not the whole list.

Examples:
  unreel authority check result EP_AF_20160327.txt
  unreel authority check result-1998 EP_AF.zip --from 1998-01-01 --to 1998-12-31 --json`;

export function addAuthorityCommands(program: Command): void {
  const authority = program
    .command('authority')
    .description('build, convert and check WIPO ST.37 authority files')
    .addHelpText('after', '\nExample:\n  unreel authority check result EP_AF_20160327.txt');

  withOutput(authority.command('build'))
    .description('list what a collection holds; updates to a publication are applied in order')
    .argument('<input...>', 'results (folder or ZIP), authority files, or tapes and weeks not yet converted')
    .addOption(
      new Option('--update <category>', 'list everything, only what is new, or what is new or changed')
        .choices(UPDATES)
        .default('full'),
    )
    .option('--base <authority-file>', 'the list to bring up to date')
    .option('--since <date>', 'in an update, only what was published or changed from this day on', day)
    .option('--gaps', 'list the unused numbers in gaps of under 1,000 with code N')
    .addHelpText('after', BUILD_HELP)
    .action(async (inputs, options) => (await import('./authority-write.ts')).build(inputs, options));

  withOutput(authority.command('convert'))
    .description('write an authority file, sorted, in another form')
    .argument('<authority-file...>', 'the file, or its parts, in any form; may be a folder, gzip or ZIP')
    .addOption(new Option('--update <category>', 'what the file is (default: what it says, or full)').choices(UPDATES))
    .addHelpText('after', CONVERT_HELP)
    .action(async (inputs, options) => (await import('./authority-write.ts')).convert(inputs, options));

  authority
    .command('check')
    .description("compare a collection with an office's authority file")
    .usage('[options] <collection...> <authority-file>')
    .argument('<input...>', "the collection, as build takes it, and last the office's authority file")
    .option('--from <date>', 'compare only what was published from this day on', day)
    .option('--to <date>', 'compare only what was published up to this day', day)
    .addOption(dateOrder())
    .option('--json', 'print the findings and counts as JSON')
    .addHelpText('after', CHECK_HELP)
    .action(async (inputs, options) => (await import('./authority-check.ts')).check(inputs, options));
}

function withOutput(command: Command): Command {
  return command
    .requiredOption('-o, --out <path>', 'a folder, one .txt, .csv or .xml file, or - for standard output')
    .addOption(
      new Option(
        '--format <form>',
        'text, or XML after the DTD or the XSD (default: txt; dtd for an .xml file)',
      ).choices(['txt', 'csv', 'dtd', 'xsd'] satisfies Form[]),
    )
    .addOption(new Option('--split <by>', 'write a file for each year or kind').choices(SPLITS))
    .option('--date <date>', 'the day of production (default: today)', day)
    .addOption(dateOrder())
    .option('--overwrite', 'replace files that exist');
}

export function dateOrder(): Option {
  return new Option('--date-order <order>', 'how to read 01/02/2003').choices(DATE_ORDERS);
}

export function day(value: string): string {
  const date = /^\d{4}(-?)\d\d\1\d\d$/.test(value) && isoDate(value.replaceAll('-', ''));
  if (!date) throw new InvalidArgumentError('Give a day of the calendar as YYYY-MM-DD.');
  return date;
}
