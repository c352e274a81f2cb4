// How options are spelt in a query and in tus metadata.
import { z } from 'zod';
import { resolveOptions } from '../../../libs/convert/options.ts';
import { BIBLIO_FORMS, type Options, TIFF_TAG_FORMS } from '../../../libs/model/result/options.ts';
import { ApiError } from '../failure.ts';

/** A bare `?pdf` means yes. */
export const flag = z.stringbool({ truthy: ['true', '1', 'yes', ''], falsy: ['false', '0', 'no'] });

export const optionFields = z.object({
  biblio: z.enum(BIBLIO_FORMS).optional().describe('B tags (sdobi, the default) or ST.36 common elements (ice)'),
  pdf: flag.optional().describe('true to write each facsimile document as a PDF as well'),
  tiffTags: z.enum(TIFF_TAG_FORMS).optional().describe('Follow TIFF 6.0 (the default) or ST.35 Appendix 4 literally'),
  'tiff-tags': z.enum(TIFF_TAG_FORMS).optional().describe('The same as tiffTags, as the command line spells it'),
  encoding: z.string().optional().describe('The character set of SGML text; detected if left out'),
  name: z.string().optional().describe("The file's name, for the manifest"),
  filename: z.string().optional().describe('The same as name, as tus clients spell it'),
});

export function parseOptions<T extends z.ZodType>(schema: T, given: unknown): z.output<T> {
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path, message }) => [...path, message].join(': '));
  throw new ApiError('invalid-option', `${faults.join('. ')}.`);
}

export function optionsOf(fields: z.output<typeof optionFields>): Options {
  return resolveOptions({ ...fields, tiffTags: fields.tiffTags ?? fields['tiff-tags'] });
}
