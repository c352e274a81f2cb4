import { Command, CommanderError } from 'commander';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { VERSION } from '../../libs/model/version.ts';
import { EXIT, printable } from './terminal.ts';

const USAGE_ERRORS = ['invalid-option', 'output-exists'];

/** Runs the command line, and sets the exit status. */
export async function runProgram(commands: ((program: Command) => void)[]): Promise<void> {
  const program = new Command('unreel')
    .description('Converts patent archives (ST.35, ST.33, ST.40, ST.32, USPTO) to ST.36 XML, TIFF and ST.37.')
    .version(VERSION)
    .showHelpAfterError('Add --help for the options and an example.')
    .addHelpText('after', '\nExample:\n  unreel convert tape.aws --out result')
    .exitOverride();

  for (const add of commands) add(program);

  // A reader that has seen enough, such as `head`, is no failure, and no reason to leave a result half written.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });

  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.whole : EXIT.usage;
    else if (error instanceof UnreelError || (error instanceof Error && 'syscall' in error)) {
      console.error(`unreel: ${error.message.split('\n').map(printable).join('\n')}`);
      process.exitCode = error instanceof UnreelError && USAGE_ERRORS.includes(error.code) ? EXIT.usage : EXIT.failed;
    } else throw error;
  }
}
