// OCR of the pages that a collection holds.
import { text as textOf } from 'node:stream/consumers';
import { z } from 'zod';
import { OCR_STATES, type OcrRun } from '../../../libs/jobs/collections.ts';
import { parseJson } from '../../../libs/model/result/parse.ts';
import { ApiError } from '../failure.ts';
import { bodyOf, upTo } from './body.ts';
import { parseOptions } from './options.ts';
import { operationsOf, type Routes } from './plugin.ts';
import { collectionParams, jobErrorSchema, named } from './schemas.ts';

const MAX_JSON_BYTES = 1024;

const operation = operationsOf({ tags: ['Collections'], params: collectionParams });
const count = z.int().nonnegative();
const text = z.string();
const time = text.meta({ format: 'date-time' });

const querySchema = z.strictObject({
  languages: text.optional().describe('The languages of the pages, such as en,de. Give them here or in a JSON body'),
});
const bodySchema = z.strictObject({ languages: z.union([text, z.array(text)]).optional() });

const runSchema = named('OcrRun', "A collection's latest OCR run", {
  state: z.enum(OCR_STATES).describe('partial if a page could not be read'),
  languages: text,
  totalPages: count.nullable().describe('The pages to read. Null until they have been counted'),
  pagesDone: count.describe('Read or failed'),
  pagesFailed: count,
  publications: count.describe('How many have gained text'),
  failures: z.array(z.object({ publication: text, file: text, reason: text })).describe('The first 100 failed pages'),
  error: jobErrorSchema.nullable(),
  startedAt: time,
  endedAt: time.nullable(),
}) satisfies z.ZodType<OcrRun>;

export const ocrRoutes: Routes = async (app, { jobs, settings }) => {
  const at = '/v1/collections/:name/ocr';

  const start = operation('startOcr', "Read a collection's page images by OCR, without their media", {
    querystring: querySchema,
    response: { 202: runSchema },
  });
  app.post(at, start, async (request, reply) => {
    const { owner, params, query } = request;
    const body = await textOf(upTo(MAX_JSON_BYTES, 'The request', bodyOf(request, settings)));
    const given = body.trim() ? parseJson(body) : {};
    if (!given) throw new ApiError('invalid-request', 'Give the languages in the query, or in a JSON object.');
    const languages = [query.languages, parseOptions(bodySchema, given).languages].flat().join();
    const run = await jobs.collections.ocr.start(owner, params.name, languages);
    return reply.code(202).header('location', `/v1/collections/${params.name}/ocr`).send(run);
  });

  const get = operation('getOcr', "Get the progress of a collection's OCR", { response: { 200: runSchema } });
  app.get(at, get, ({ owner, params }) => jobs.collections.ocr.get(owner, params.name));

  const cancel = operation('cancelOcr', "Stop a collection's OCR. What has been read is kept", {
    response: { 200: runSchema },
  });
  app.delete(at, cancel, ({ owner, params }) => jobs.collections.ocr.cancel(owner, params.name));
};
