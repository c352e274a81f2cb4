// One publication as a flat value, the same for every source. JSON Lines, Parquet, the JSON Schema, REST and gRPC all
// follow this declaration. Fields may be added, but none may be renamed or given another type.
import { z } from 'zod';

const text = (about: string): z.ZodString => z.string().describe(about);
const optional = (about: string): z.ZodNullable<z.ZodString> => z.string().nullable().describe(about);
const day = (about: string): z.ZodNullable<z.ZodISODate> => z.iso.date().nullable().describe(about);
const list = <Item extends z.ZodType>(item: Item, about: string): z.ZodArray<Item> => z.array(item).describe(about);

const KEY = 'Office and number as DOCDB writes them, without the kind: US-6336130, US-D453058, EP-0367306';

const party = z.object({
  name: text('"Surname, given names", or the one name that the source has'),
  city: optional('As in the address'),
  state: optional('The state or province'),
  country: optional('ST.3 code'),
  firstName: optional('Given names, where the source has them apart'),
  lastName: optional('The surname, where the source has it apart'),
});

const filing = z.object({
  office: text('ST.3 code'),
  number: text('As the source writes it'),
  date: day('The filing date'),
});

/** Another publication, as far as the source identifies it. */
const reference = {
  office: optional('ST.3 code'),
  number: optional("Spelt as in that publication's own record"),
  kind: optional('ST.16 code'),
  date: day('Its publication date, if the source gives the day'),
  key: optional(KEY),
};

const citation = z.object({
  type: z.enum(['patent', 'other']),
  text: text('The citation as printed'),
  ...reference,
  citedBy: z
    .enum(['examiner', 'applicant', 'third-party', 'other'])
    .nullable()
    .describe('Who cited it, if that is stated'),
  category: optional('From a search report: X, Y or A, or several with commas between them'),
});

const related = z.object({
  type: text("ST.36's name for the relation, such as continuation, division, reissue or related-publication"),
  role: z.enum(['parent', 'child']).nullable().describe('What the other application is to this one'),
  application: filing.nullable().describe('The other application'),
  ...reference,
});

const pct = z.object({
  applicationNumber: optional('As the source writes it'),
  filingDate: day('The international filing date'),
  publicationNumber: optional("WIPO's number"),
  publicationDate: day("The day of WIPO's publication"),
  key: optional("The key of WIPO's publication: WO-9220221"),
});

export const publicationSchema = z
  .object({
    id: text('The name of its folder: office, number and kind'),
    office: text('ST.3 code'),
    number: text('As in the index'),
    kind: text('ST.16 code, or empty if the source states none'),
    key: optional(KEY),
    publicationDate: day('The day of publication'),
    recordDate: day('The day on which the office issued the latest data about it'),
    language: optional('The language of publication: en'),
    status: z.enum(['converted', 'damaged']),
    form: z.enum(['text', 'facsimile']),
    exception: optional("ST.37's code: D deleted, E Euro-PCT without an A document, M missing"),
    titles: list(z.object({ lang: z.string(), text: z.string() }), 'In each language'),
    applicants: list(party, 'Where a grant names none: its inventors in the US, and elsewhere its owners'),
    inventors: list(party, 'In their order'),
    owners: list(party, 'Proprietors or assignees'),
    agents: list(party, 'Representatives'),
    ipc: list(z.string(), 'IPC symbols: G01V 1/38'),
    cpc: list(z.string(), 'CPC symbols: A01B 59/043'),
    locarno: list(z.string(), "A design's Locarno classes: 07-02"),
    nationalClasses: list(z.string(), 'US classes as printed, such as 224/42.07, and others as the source has them'),
    application: filing.nullable().describe('The application that it is a publication of'),
    priorities: list(filing, 'The priorities claimed'),
    related: list(related, 'Parents, divisions, provisional applications and earlier publications'),
    pct: pct.nullable().describe('The international application that it comes from'),
    designatedStates: list(z.string(), 'ST.3 codes'),
    citations: list(citation, 'From the front page and the search report'),
    abstract: optional("In the publication's language, or else the first that there is"),
    description: optional("In the publication's language, or else the first that there is"),
    claims: list(z.string(), 'The text of each claim'),
    dependencies: list(
      z.object({
        claim: z.int32().describe("The claim's number"),
        dependsOn: list(z.int32(), 'The numbers of the claims that it refers to'),
      }),
      'One for each of claims, in the same order',
    ),
    otherTexts: list(
      z.object({ section: z.string(), lang: z.string(), text: z.string() }),
      'Other languages and further sets of claims: one for each abstract, description or claim',
    ),
    textSource: z
      .enum(['office', 'ocr'])
      .nullable()
      .describe('Where the text comes from, if there is any. It is ocr if any of it is'),
    ocr: z
      .object({
        engine: optional('With its version. Null for OCR text that came with the images'),
        confidence: z.int32().nullable().describe("The engine's, from 0 to 100"),
      })
      .nullable()
      .describe('Set where textSource is ocr'),
    files: list(z.object({ path: z.string(), bytes: z.int(), sha256: z.string() }), 'Its files in the result'),
    medium: text('The name of the input that it was read from'),
  })
  .meta({
    title: 'Publication',
    description: 'Every field is always there: null or an empty list where there is nothing.',
  });

export type Publication = z.infer<typeof publicationSchema>;
export type Party = z.infer<typeof party>;
export type Citation = z.infer<typeof citation>;
export type Related = z.infer<typeof related>;
export type Reference = Pick<Citation, keyof typeof reference>;
