import { normalLanguages } from '../codecs/ocr/languages.ts';
import { ENCODING_NAMES, encodingNamed } from '../model/charset/encodings.ts';
import { UnreelError } from '../model/diagnostics/error.ts';
import { mapOptions, type Options } from '../model/result/options.ts';

function invalid(name: string, value: unknown, choices: readonly unknown[]): never {
  const advice = `use one of ${choices.join(', ')}`;
  throw new UnreelError('invalid-option', `${name} cannot be ${JSON.stringify(value)}; ${advice}.`);
}

/** Checks the options that were given and fills in the rest. */
export function resolveOptions(given: Partial<Options> = {}): Options {
  return mapOptions(({ values }, name) => {
    const value = given[name] ?? values[0];
    if (name === 'ocr') return normalLanguages(`${value ?? ''}`) || null;
    if (name !== 'encoding') return values.includes(value) ? value : invalid(name, value, values);
    return value ? (encodingNamed(`${value}`) ?? invalid(name, value, ENCODING_NAMES)) : null;
  }) as Options;
}
