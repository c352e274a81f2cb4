#!/usr/bin/env node
// Each command imports its implementation only when it runs, so that it does not load the other commands' libraries.
import { Command, CommanderError } from 'commander';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { VERSION } from '../../libs/model/version.ts';
import { addAuthorityCommands } from './authority.ts';
import { addCollectCommands } from './collect.ts';
import { addConvertCommand } from './convert.ts';
import { addExportCommand } from './export-command.ts';
import { addInspectCommand } from './inspect.ts';
import { addOcrCommand } from './ocr.ts';
import { addServiceCommands } from './service.ts';
import { addSignOffCommands } from './sign-off.ts';
import { addSubmitCommand } from './submit.ts';
import { EXIT, printable } from './terminal.ts';

const USAGE_ERRORS = ['invalid-option', 'invalid-request', 'output-exists'];

const program = new Command('unreel')
  .description('Converts patent archives (ST.35, ST.33, ST.40, ST.32, USPTO) to ST.36 XML, TIFF and ST.37.')
  .version(VERSION)
  .showHelpAfterError('Add --help for the options and an example.')
  .addHelpText('after', '\nExample:\n  unreel convert tape.aws --out result')
  .exitOverride();

addConvertCommand(program);
addInspectCommand(program);
addCollectCommands(program);
addOcrCommand(program);
addSignOffCommands(program);
addExportCommand(program);
addAuthorityCommands(program);
addSubmitCommand(program);
addServiceCommands(program);

// When a program such as `head` closes the pipe, the command carries on, so that no result is left half written.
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
