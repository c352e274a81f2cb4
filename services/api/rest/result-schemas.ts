// The schemas of a stored result, for the OpenAPI document. The compiler checks each against its type. Responses are
// not filtered through them, so fields that a later release stored still reach the client.
import type { FastifySerializerCompiler } from 'fastify';
import { z } from 'zod';
import { type Frame, SECTIONS } from '../../../libs/model/document/frame.ts';
import type { DocumentRecord, InputSummary, Labels, Manifest } from '../../../libs/model/result/format.ts';
import { countsSchema, named, optionsSchema } from './schemas.ts';

export const asStored: FastifySerializerCompiler<unknown> = () => (data) => JSON.stringify(data);

const count = z.int().nonnegative();
const text = z.string();
const texts = z.array(text);
const maybeText = text.nullable();
const maybeNumber = z.number().nullable();

const frame = named('Frame', 'An image and its place on the paper', {
  page: count,
  frame: count.describe('0 for a whole page'),
  width: count,
  height: count,
  dpi: maybeNumber,
  unequalDpi: z.object({ across: count, down: count }).optional().describe('Where pixels are not square'),
  rotation: z.literal([1, 2, 3, 4]).describe("Where the top is: 12, 9, 6 or 3 o'clock"),
  widthMm: maybeNumber,
  heightMm: maybeNumber,
  x: maybeNumber,
  y: maybeNumber,
  pageWidthMm: maybeNumber,
  pageHeightMm: maybeNumber,
  sections: z.array(z.enum(SECTIONS)),
  sourceTags: z.record(text, text).optional().describe("A source TIFF's text in the tags that are written anew"),
}) satisfies z.ZodType<Frame>;

export const resultFileSchema = named('ResultFile', 'A file of the result', {
  path: text.describe("From the result's root"),
  bytes: count,
  sha256: text,
  image: frame.optional(),
});
const searchable = z.object({ abstract: texts, description: texts, claims: texts });

const partialFile = named('PartialFile', 'The rows before the fault in a damaged image', {
  ...resultFileSchema.shape,
  rows: count,
  of: frame,
});
const place = { input: text, member: text.optional().describe('A file inside a ZIP or a disc'), offset: z.number() };
const placedFile = named('PlacedFile', 'Bytes of the input, kept as they are', { ...resultFileSchema.shape, ...place });

const diagnostic = named('Diagnostic', 'A fault in the input. An error means that something was lost', {
  code: text,
  severity: z.enum(['error', 'warning']),
  message: text,
  ...place,
  input: text.optional().describe("Left out where it is that of the document's source"),
});

const filing = named('Filing', 'An application or priority', { office: text, number: text, date: maybeText });

export const documentSchema = named('Document', 'A line of documents.ndjson', {
  id: text.describe('The name of its folder under documents/'),
  office: text,
  number: text,
  kind: text,
  status: z.enum(['converted', 'damaged']),
  form: z.enum(['text', 'facsimile']),
  source: z.object({ ...place, bytes: count }),
  files: z.array(resultFileSchema),
  rejected: z.array(resultFileSchema).optional(),
  partial: z.array(partialFile).optional(),
  diagnostics: z.array(diagnostic),
  publicationDate: maybeText,
  recordDate: text.optional(),
  exception: text.optional().describe("ST.37's code"),
  deletesKind: text.optional(),
  application: filing.optional(),
  priorities: z.array(filing).optional(),
  searchable: searchable.optional(),
  ocr: z
    .object({
      engine: maybeText,
      languages: texts,
      confidence: z.number().nullable(),
      lowConfidence: z.array(z.object({ file: text, confidence: z.number() })),
      unread: texts,
      searchable,
    })
    .optional()
    .describe("Set where some of its text is OCR, and not the office's"),
  titles: z.array(z.object({ lang: text, text })).optional(),
  ipc: texts.optional(),
  applicants: texts.optional(),
  inventors: texts.optional(),
  representatives: texts.optional(),
  language: text.optional(),
  designatedStates: text.optional().describe('ST.3 codes, with a space between them'),
  nationalClasses: texts.optional(),
}) satisfies z.ZodType<Omit<DocumentRecord, 'diagnostics' | 'exception'>>;

const labels = named('Labels', "What a tape's labels and marks say", {
  volume: maybeText,
  owner: maybeText,
  dataSets: z.array(
    z.object({
      name: maybeText,
      serial: maybeText,
      sequence: maybeNumber,
      recordFormat: maybeText,
      blockSize: maybeNumber,
      recordLength: maybeNumber,
      volumeSequence: maybeNumber,
      created: maybeText,
      blocks: count,
      statedBlocks: maybeNumber,
      repeatedBlocks: count,
      records: maybeNumber,
      trailer: z.enum(['EOF', 'EOV']).nullable(),
    }),
  ),
  files: z.array(z.object({ blocks: count, minBlock: count, maxBlock: count, bytes: count })),
}) satisfies z.ZodType<Labels>;

const member = named('Member', 'What an input, or a file inside it, was found to be', {
  name: text,
  detected: z.object({
    wrapper: maybeText,
    container: maybeText,
    framing: maybeText,
    format: maybeText,
    charset: maybeText,
    encoding: maybeText,
    description: text,
  }),
  labels: labels.nullable(),
  bytes: z.object({ total: count, converted: count, framing: count, rejected: count }),
});

const input = named('Input', 'An input, with an account of its bytes', {
  ...member.shape,
  size: count,
  sha256: text,
  members: z.array(member).optional(),
}) satisfies z.ZodType<InputSummary>;

export const manifestSchema = named('Manifest', 'manifest.json', {
  formatVersion: count,
  options: optionsSchema,
  inputs: z.array(input),
  counts: countsSchema,
  diagnostics: z.array(diagnostic).describe('The first of those that belong to no document'),
  diagnosticCounts: z.record(text, count),
  rejected: z.array(placedFile),
  extras: z.array(placedFile),
  authority: texts.describe('The paths of the authority files'),
}) satisfies z.ZodType<Omit<Manifest, 'diagnostics' | 'options'>>;
