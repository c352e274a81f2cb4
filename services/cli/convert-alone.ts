import { addConvertCommand } from './convert.ts';
import { runProgram } from './program.ts';

void runProgram([addConvertCommand]);
