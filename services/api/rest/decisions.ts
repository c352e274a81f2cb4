// What people decide about a collection, and the history of its publications.
import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { DecisionRequest } from '../../../libs/collection/decisions.ts';
import type { Decision } from '../../../libs/collection/format.ts';
import { LIMITS } from '../../../libs/model/limits.ts';
import { parseJson } from '../../../libs/model/result/parse.ts';
import type { Settings } from '../../common/settings.ts';
import { ApiError } from '../failure.ts';
import { fromClient } from '../incoming.ts';
import { bodyOf, upTo } from './body.ts';
import { verdictSchema } from './collections.ts';
import { acceptForms, formParts } from './inputs.ts';
import { flag, parseFields } from './options.ts';
import { operationsOf, type Routes } from './plugin.ts';
import { asStored, documentSchema, resultFileSchema } from './result-schemas.ts';
import { collectionParams, named } from './schemas.ts';
import { documentParam } from './scopes.ts';

const MAX_JSON_BYTES = 64 * 1024;

const operation = operationsOf({ tags: ['Collections'], params: collectionParams });
const text = z.string();
const signature = { by: text, reason: text, time: text.meta({ format: 'date-time' }) };

const requestSchema = z.strictObject({
  action: z.enum(['remove', 'accept', 'correct', 'withdraw']),
  target: text
    .optional()
    .describe(
      "A medium's name or SHA-256, a publication, a job that was left out, or the id of a decision to withdraw",
    ),
  reason: text,
  by: text.describe('Who decided'),
  missing: z.boolean().optional().describe('Accept that a publication which the collection does not hold is missing'),
  dryRun: z.boolean().optional().describe('Say what the decision would do, and change nothing'),
});
const formSchema = requestSchema.extend({ missing: flag.optional(), dryRun: flag.optional() });

const { $schema: _, ...described } = z.toJSONSchema(requestSchema, { target: 'openapi-3.0' });
const correctedFile = { type: 'string', format: 'binary', description: 'To correct: the XML file or the TIFF' };

/** For the OpenAPI document. The route reads its own body, as every route does, so Fastify has no schema for it. */
export const DECISION_BODY = {
  required: true,
  content: {
    'multipart/form-data': { schema: { ...described, properties: { ...described.properties, file: correctedFile } } },
    'application/json': { schema: described },
  },
};

const decisionSchema = named('Decision', 'What a person decided', {
  id: text,
  action: z.enum(['remove', 'accept', 'correct']),
  subject: z.enum(['medium', 'publication', 'job']),
  target: text.describe("The medium's name, or the id of the publication or job"),
  sha256: text.optional().describe('Of a medium'),
  file: resultFileSchema.optional().describe("A correction's file"),
  ...signature,
  withdrawn: z.object(signature).optional(),
}) satisfies z.ZodType<Decision>;

const outcomeSchema = named('DecisionOutcome', 'A decision and what follows from it', {
  decision: decisionSchema,
  effects: z.array(text).describe('What it does, as sentences'),
  verdict: verdictSchema,
});

// Widened, because the stored entry has more fields than the schema describes.
const historyEntry: z.ZodType = named('HistoryEntry', 'A line of history.ndjson: a document as one medium gave it', {
  ...documentSchema.shape,
  medium: text.describe("The medium's SHA-256"),
  outcome: z.enum(['current', 'duplicate', 'outvoted', 'misread', 'superseded']),
});

async function decisionInJson(request: FastifyRequest, settings: Settings): Promise<DecisionRequest> {
  const bytes = await buffer(upTo(MAX_JSON_BYTES, 'A decision', bodyOf(request, settings)));
  // A name in another encoding would be kept, and printed in the report, with its letters replaced.
  if (!isUtf8(bytes)) throw new ApiError('invalid-request', 'The JSON of a decision must be in UTF-8.');
  const given = parseJson(new TextDecoder().decode(bytes));
  if (!given) throw new ApiError('invalid-request', 'Send the decision as a JSON object, or as a multipart form.');
  return parseFields(requestSchema, given, 'invalid-request');
}

async function decisionInForm(request: FastifyRequest, settings: Settings): Promise<DecisionRequest> {
  const fields = new Map<string, unknown>();
  let file: DecisionRequest['file'];
  for await (const part of formParts(request, settings)) {
    if (part.type === 'field') {
      if (fields.has(part.fieldname)) throw new ApiError('invalid-request', 'The form has a field twice.');
      fields.set(part.fieldname, part.value);
    } else {
      if (file) throw new ApiError('invalid-request', 'A decision corrects one file. Send a decision for each.');
      const data = await buffer(upTo(LIMITS.textBytes, 'A correction', fromClient<Uint8Array>(part.file, settings)));
      file = { name: part.filename, data };
    }
  }
  return { ...parseFields(formSchema, Object.fromEntries(fields), 'invalid-request'), file };
}

export const decisionRoutes: Routes = async (app, { jobs, results, settings }) => {
  await acceptForms(app, { fieldSize: MAX_JSON_BYTES });
  const at = '/v1/collections/:name';

  const listDecisions = operation('listDecisions', "List a collection's decisions, oldest first", {
    response: { 200: z.object({ items: z.array(decisionSchema) }).describe('All of them, including withdrawn ones') },
  });
  app.get(`${at}/decisions`, listDecisions, async ({ owner, params }) => ({
    items: await jobs.collections.decisions(owner, params.name),
  }));

  const decide = operation('decide', 'Remove a medium, accept damage, correct a file, or withdraw a decision', {
    // Strict, because a `dryRun` in the query that was ignored would remove a medium for good.
    querystring: z.strictObject({}),
    response: { 200: outcomeSchema },
  });
  app.post(`${at}/decisions`, decide, async (request) => {
    const decision = await (request.isMultipart() ? decisionInForm : decisionInJson)(request, settings);
    // The connection is idle while the collection is derived again, and must not time out.
    request.socket.setTimeout(0);
    return results.decide(request.owner, request.params.name, decision);
  });

  const getHistory = operation('getDocumentHistory', 'List every reading of a publication, earliest first', {
    params: collectionParams.extend(documentParam),
    response: { 200: z.object({ items: z.array(historyEntry) }).describe('The readings') },
  });
  app.get(`${at}/documents/:document/history`, { ...getHistory, serializerCompiler: asStored }, async (request) => ({
    items: await jobs.collections.history(request.owner, request.params.name, request.params.document),
  }));
};
