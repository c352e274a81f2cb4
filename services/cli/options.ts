import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Input } from '../../libs/model/bytes/ports.ts';
import { ENCODING_NAMES } from '../../libs/model/charset/encodings.ts';
import { BIBLIO_FORMS, DEFAULT_OPTIONS, TIFF_TAG_FORMS } from '../../libs/model/result/options.ts';

export const encodingOption = (): Option =>
  new Option(
    '--encoding <name>',
    `the text's character set, where it cannot be detected: ${ENCODING_NAMES.join(', ')}`,
  );

export const threadsOption = (): Option =>
  new Option('--threads <n>', 'threads that convert (default: one a core, up to 4)').argParser((value) => {
    if (!/^\d+$/.test(value) || Number(value) < 1 || Number(value) > 256)
      throw new InvalidArgumentError('Give 1 to 256.');
    return Number(value);
  });

/** The options that decide a result, for `convert` and `submit`. */
export function addConversionOptions(command: Command): Command {
  const choice = (flags: string, help: string, choices: readonly string[], preset: string): Option =>
    new Option(flags, help).choices(choices).default(preset);
  return command
    .addOption(
      choice('--biblio <form>', "the EPO's B tags, or ST.36's common elements", BIBLIO_FORMS, DEFAULT_OPTIONS.biblio),
    )
    .option('--pdf', 'also write each facsimile document as one PDF')
    .addOption(
      choice(
        '--tiff-tags <form>',
        'follow TIFF 6.0, or ST.35 Appendix 4 to the letter',
        TIFF_TAG_FORMS,
        DEFAULT_OPTIONS.tiffTags,
      ),
    )
    .addOption(encodingOption());
}

export const inputsFrom = (names: string[]): Input[] =>
  names.map((name) => (name === '-' ? { name: 'stdin', stream: process.stdin } : name));
