// Each command loads its work only when it runs, so that none waits for the libraries of another.
import { addAuthorityCommands } from './authority.ts';
import { addCollectCommands } from './collect.ts';
import { addConvertCommand } from './convert.ts';
import { addInspectCommand } from './inspect.ts';
import { runProgram } from './program.ts';
import { addServiceCommands } from './service.ts';
import { addSignOffCommands } from './sign-off.ts';
import { addSubmitCommand } from './submit.ts';

await runProgram([
  addConvertCommand,
  addInspectCommand,
  addCollectCommands,
  addSignOffCommands,
  addAuthorityCommands,
  addSubmitCommand,
  addServiceCommands,
]);
