// Conversion options in a query string or in tus metadata.

import { z } from 'zod';
import { resolveOptions } from '../../../libs/convert/options.ts';
import type { JobRequest } from '../../../libs/jobs/jobs.ts';
import { NAME_PATTERN, NAME_RULE } from '../../../libs/jobs/membership/layout.ts';
import { dashed, mapOptions, type Options } from '../../../libs/model/result/options.ts';
import { ApiError, type FailureCode } from '../failure.ts';

/** A bare `?pdf` means yes. */
export const flag = z.stringbool({ truthy: ['true', '1', 'yes', ''], falsy: ['false', '0', 'no'] });

const fields = mapOptions(({ help, values }) => {
  const text = values[0] === null ? z.string() : z.enum(values.map(String));
  return (values[0] === false ? flag : text).optional().describe(help);
});

export const optionFields = z.object({
  ...fields,
  // The command line's spellings, such as `tiff-tags`.
  ...Object.fromEntries(Object.entries(fields).map(([name, field]) => [dashed(name), field])),
  name: z.string().optional().describe("The file's name, for the manifest"),
  filename: z.string().optional().describe('The same as name, as tus clients spell it'),
});

export const jobFields = optionFields.extend({
  packed: flag.optional().describe('true to store the result as a few ZIP files. Every route answers the same'),
  collection: z
    .string()
    .regex(NAME_PATTERN, NAME_RULE)
    .optional()
    .describe('The collection that the job joins when it ends, which is created if necessary'),
});

export function parseFields<T extends z.ZodType>(schema: T, given: unknown, code: FailureCode): z.output<T> {
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path, message }) => [...path, message].join(': '));
  throw new ApiError(code, `${faults.join('. ')}.`);
}

export const parseOptions = <T extends z.ZodType>(schema: T, given: unknown): z.output<T> =>
  parseFields(schema, given, 'invalid-option');

export function optionsOf(given: Record<string, unknown>): Options {
  return resolveOptions(mapOptions((_, name) => given[name] ?? given[dashed(name)]) as Options);
}

export const jobRequestOf = (given: z.output<typeof jobFields>): JobRequest => ({
  options: optionsOf(given),
  packed: given.packed,
  collection: given.collection,
});
