// Search parameters in a query string, and what a search adds to the documents that it finds.
import { z } from 'zod';
import { SECTIONS } from '../../../libs/collection/search/columns.ts';
import type { Passage } from '../../../libs/collection/search/passages.ts';
import { parseQuery, type Query } from '../../../libs/collection/search/query.ts';
import { named } from './schemas.ts';

const field = (description: string): z.ZodOptional<z.ZodString> => z.string().optional().describe(description);

export const searchFields = z.object({
  q: field('Words in any usual field, or field=value with the names of ST.40 Appendix H: TI=pump* AND NOT KD=B1'),
  number: field('The publication number, with or without office, padding and kind'),
  office: field('ST.3 codes, such as EP,WO'),
  kind: field('ST.16 codes, such as A1,A2 or B*'),
  from: field('Published in or after this year, month or day: 1995, 1995-05 or 1995-05-24'),
  to: field('Published in or before this year, month or day'),
  ipc: field('An IPC symbol, or a level above it: G01V 1/38, G01V'),
  title: field('Words of a title in any language'),
  applicant: field("Words of an applicant's name"),
  inventor: field("Words of an inventor's name"),
  abstract: field('Words of an abstract in any language'),
  description: field('Words of the description'),
  claims: field('Words of the claims'),
  text: field('Like q, but a word with no field is also looked for in all the text'),
  representative: field("Words of a representative's name"),
  language: field('The language of publication, such as en,fr'),
  designated: field('ST.3 codes of designated states, such as DE,FR'),
  nationalClass: field('A symbol of the national classification: 257/40, 257*'),
  priority: field("A priority's year, country and number: 89DE03901234"),
  status: field('converted or damaged'),
  code: field('The code of a diagnostic that the document has'),
});

export const passageSchema = named('Passage', "Where a document's text has the words of a search", {
  section: z.enum(SECTIONS),
  ocr: z.boolean().describe("Whether the text was recognised from page images, and is not the office's"),
  page: z.string().optional().describe('In recognised text: the image on which the paragraph begins'),
  number: z.string().optional().describe('The num of the paragraph or claim in the XML'),
  text: z.string().describe('Plain text, never markup'),
  marks: z
    .array(z.object({ start: z.int(), end: z.int() }))
    .describe('The matching words, as offsets in UTF-16 code units. The end is exclusive'),
}) satisfies z.ZodType<Passage>;

/** Null if every field is empty, as when a blank form is submitted. */
export function queryOf({ q, from = '', to = '', ...fields }: z.output<typeof searchFields>): Query | null {
  const period = `${from.trim()}..${to.trim()}`;
  const parts = [[undefined, q], ['date', period === '..' ? '' : period], ...Object.entries(fields)];
  const and = parts.flatMap(([name, text]) => (text?.trim() ? parseQuery(text, name) : []));
  return and.length > 0 ? { and } : null;
}
