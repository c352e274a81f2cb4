import { ENCODING_NAMES, encodingNamed } from '../model/charset/encodings.ts';
import { UnreelError } from '../model/diagnostics/error.ts';
import { BIBLIO_FORMS, DEFAULT_OPTIONS, type Options, TIFF_TAG_FORMS } from '../model/result/options.ts';

function invalid(name: string, value: unknown, choices: readonly unknown[]): never {
  throw new UnreelError(
    'invalid-option',
    `${name} cannot be ${JSON.stringify(value)}; use one of ${choices.join(', ')}.`,
  );
}

/** Checks the options that were given and fills in the rest. */
export function resolveOptions(given: Partial<Options> = {}): Options {
  const choose = <Name extends 'biblio' | 'pdf' | 'tiffTags'>(
    name: Name,
    choices: readonly Options[Name][],
  ): Options[Name] => {
    const value = given[name] ?? DEFAULT_OPTIONS[name];
    return choices.includes(value) ? value : invalid(name, value, choices);
  };
  const { encoding } = given;
  return {
    biblio: choose('biblio', BIBLIO_FORMS),
    pdf: choose('pdf', [false, true]),
    tiffTags: choose('tiffTags', TIFF_TAG_FORMS),
    encoding: encoding ? (encodingNamed(encoding) ?? invalid('encoding', encoding, ENCODING_NAMES)) : null,
  };
}
