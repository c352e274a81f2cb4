import { type Command, InvalidArgumentError, Option } from 'commander';
import { addConversionOptions } from './options.ts';

const HELP = `
If it is interrupted, run the same command again to resume.

Exit status: 0 all converted; 3 something damaged, rejected or missing; 1 nothing converted; 2 wrong usage.

Examples:
  unreel submit tape.aws --out result
  UNREEL_API_KEY=secret unreel submit volume-1.aws volume-2.aws --url https://unreel.example --out result.zip`;

function serviceUrl(given: string): string {
  const url = URL.parse(given);
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password && !url.search) return url.href;
  throw new InvalidArgumentError('Give a URL such as http://127.0.0.1:8080.');
}

export function addSubmitCommand(program: Command): void {
  const command = program
    .command('submit')
    .description('upload to a running service, wait for the job, and download its result')
    .argument('<input...>', 'files or folders, or - for standard input; give all volumes of a set together')
    .addOption(
      new Option('--url <url>', 'the service').env('UNREEL_URL').default('http://127.0.0.1:8080').argParser(serviceUrl),
    )
    .addOption(
      new Option('--api-key <secret>', 'other users can see it here; prefer the variable').env('UNREEL_API_KEY'),
    )
    .option('-o, --out <folder|file.zip>', 'where the result goes; without it, the result stays on the service')
    .option('--overwrite', 'replace an earlier result there, once the new one is whole')
    .option('--collection <name>', 'have the job join this collection on the service')
    .option('--packed', 'have the service store the result as a few ZIP files')
    .addOption(new Option('--no-wait', "print the job's URL and stop once it is accepted").conflicts('out'));
  addConversionOptions(command)
    .addHelpText('after', HELP)
    .action(async (inputs, options) => (await import('./submit/run.ts')).submit(inputs, options));
}
