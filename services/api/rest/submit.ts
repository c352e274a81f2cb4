import multipart from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { IncomingFile } from '../../../libs/jobs/jobs.ts';
import type { Settings } from '../../common/settings.ts';
import { ApiError } from '../failure.ts';
import { checkUploadSize, fromClient, inputName } from '../incoming.ts';
import { bodyOf, hasBody } from './body.ts';
import { optionFields, optionsOf, parseOptions } from './options.ts';
import type { Routes } from './plugin.ts';
import { jobPath, jobSchema, withLinks } from './schemas.ts';

/** More than a job may have. It only bounds what the parser can hold. */
const PARTS_PARSED = 1024;
/** The most that a form's boundaries and headers add to its files. */
const FORM_OVERHEAD_BYTES = PARTS_PARSED * 1024;

/** Strict, because a misspelt option would otherwise cost a whole conversion. */
const querystring = z.strictObject({
  ...optionFields.shape,
  uploads: z
    .string()
    .min(1)
    .optional()
    .describe('In place of a body: the ids of finished tus uploads, separated by commas'),
});

const schema = {
  operationId: 'submitJob',
  summary: 'Upload an archive and start converting it',
  description: 'The body is the file itself under any content type, or a multipart form of several volumes.',
  tags: ['Jobs'],
  querystring,
  headers: z.object({
    'idempotency-key': z.string().min(1).max(255).optional().describe('The same key gives the first job again'),
  }),
  response: { 202: jobSchema },
};

export const submitRoutes: Routes = async (app, { jobs, settings }) => {
  // The limits that a client meets are those of `Jobs`. This plugin would cut a file short rather than refuse it.
  await app.register(multipart, { limits: { fileSize: Number.POSITIVE_INFINITY, parts: PARTS_PARSED } });

  app.post(
    '/v1/jobs',
    // A bad option gets its own code here, as it does in tus metadata and over gRPC.
    { schema, preValidation: async ({ query }) => void parseOptions(querystring, query) },
    async (request, reply) => {
      const { owner, query, headers } = request;
      if (query.uploads && hasBody(request.raw)) {
        throw new ApiError('invalid-request', 'Send either a body or the ids of uploads, not both.');
      }
      const wanted = { options: optionsOf(query), idempotencyKey: headers['idempotency-key'] };
      const job = query.uploads
        ? await jobs.uploads.submit(owner, query.uploads.split(','), wanted)
        : await jobs.submit(owner, filesOf(request, query.name ?? query.filename, settings), wanted);
      return reply.code(202).header('location', jobPath(job.id)).send(withLinks(job));
    },
  );
};

function filesOf(
  request: FastifyRequest,
  name: string | undefined,
  settings: Settings,
): AsyncIterable<IncomingFile> | IncomingFile[] {
  if (!hasBody(request.raw)) {
    const message = 'The request has no body. Send the file as the body: with curl, --data-binary @FILE.';
    throw new ApiError('empty-input', message);
  }
  return request.isMultipart()
    ? partsOf(request, settings)
    : [{ name: inputName(name), body: bodyOf(request, settings) }];
}

async function* partsOf(request: FastifyRequest, settings: Settings): AsyncGenerator<IncomingFile> {
  checkUploadSize(Number(request.headers['content-length'] ?? 0) - FORM_OVERHEAD_BYTES, settings);
  // The parser would wait for a request that has gone already.
  if (request.raw.destroyed) throw new ApiError('upload-incomplete', 'The upload broke off.');
  for await (const part of fromClient(request.parts(), settings)) {
    if (part.type === 'field') {
      const advice = 'Options go in the query, and each part needs a file name: with curl, -F file=@FILE.';
      throw new ApiError('invalid-request', `The form's part "${inputName(part.fieldname)}" is not a file. ${advice}`);
    }
    yield { name: inputName(part.filename), body: fromClient<Uint8Array>(part.file, settings) };
  }
}
