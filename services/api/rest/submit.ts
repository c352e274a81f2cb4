import { z } from 'zod';
import { ApiError } from '../failure.ts';
import { hasBody } from './body.ts';
import { acceptForms, filesOf, inputFields } from './inputs.ts';
import { jobFields, jobRequestOf, parseOptions } from './options.ts';
import type { Routes } from './plugin.ts';
import { jobPath, jobSchema, withLinks } from './schemas.ts';

/** Strict, because a misspelt option would otherwise cost a whole conversion. */
const querystring = z.strictObject({
  ...jobFields.shape,
  ...inputFields,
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

export const submitRoutes: Routes = async (app, context) => {
  const { jobs } = context;
  await acceptForms(app);

  app.post(
    '/v1/jobs',
    // Validated early so that a bad option gets the code `invalid-option`, as in tus metadata and over gRPC.
    { schema, preValidation: async ({ query }) => void parseOptions(querystring, query) },
    async (request, reply) => {
      const { owner, query, headers } = request;
      if (query.uploads && (hasBody(request.raw) || query.import)) {
        throw new ApiError('invalid-request', 'Send only one of a body, the ids of uploads and files to import.');
      }
      const wanted = { ...jobRequestOf(query), idempotencyKey: headers['idempotency-key'] };
      const job = query.uploads
        ? await jobs.uploads.submit(owner, query.uploads.split(','), wanted)
        : await jobs.submit(owner, await filesOf(request, query, context), wanted);
      return reply.code(202).header('location', jobPath(job.id)).send(withLinks(job));
    },
  );
};
