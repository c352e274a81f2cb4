import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Input } from '../../libs/model/bytes/ports.ts';
import { ENCODING_NAMES } from '../../libs/model/charset/encodings.ts';
import { dashed, mapOptions } from '../../libs/model/result/options.ts';

const FLAGS = mapOptions(({ help, values }, name) => {
  const flag = `--${dashed(name)}`;
  if (name === 'encoding') return new Option(`${flag} <name>`, `${help}: ${ENCODING_NAMES.join(', ')}`);
  if (name === 'ocr') return new Option(`${flag} <languages>`, help);
  if (values[0] === false) return new Option(flag, help);
  return new Option(`${flag} <form>`, help).choices(values.map(String)).default(values[0]);
});

export const encodingOption = (): Option => FLAGS.encoding;

export const threadsOption = (work = 'convert', byDefault = 'one a core, up to 4'): Option =>
  new Option('--threads <n>', `threads that ${work} (default: ${byDefault})`).argParser((value) => {
    if (!/^\d+$/.test(value) || Number(value) < 1 || Number(value) > 256)
      throw new InvalidArgumentError('Give 1 to 256.');
    return Number(value);
  });

/** The options that decide a result, for `convert` and `submit`. */
export function addConversionOptions(command: Command): Command {
  for (const flag of Object.values(FLAGS)) command.addOption(flag);
  return command;
}

export const inputsFrom = (names: string[]): Input[] =>
  names.map((name) => (name === '-' ? { name: 'stdin', stream: process.stdin } : name));
