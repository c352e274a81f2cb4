import { z } from 'zod';
import { JOB_STATES } from '../../../libs/jobs/jobs.ts';
import type { Routes } from './plugin.ts';
import { linkToNextPage } from './replies.ts';
import { jobParams, jobSchema, pageOf, pageQuery, withLinks } from './schemas.ts';

const tags = ['Jobs'];
const states = z
  .preprocess((given) => `${given}`.split(','), z.array(z.enum(JOB_STATES)))
  .describe('Only jobs in these states. A page may then be short, or empty, and still have a next');
const oneJob = { tags, params: jobParams, response: { 200: jobSchema } };

export const jobRoutes: Routes = async (app, { jobs }) => {
  app.get(
    '/v1/jobs',
    {
      schema: {
        operationId: 'listJobs',
        summary: 'List jobs, newest first',
        tags,
        querystring: pageQuery.extend({
          state: states.optional(),
          collection: z.string().optional().describe('Only the jobs of this collection'),
        }),
        response: { 200: pageOf(jobSchema) },
      },
    },
    async ({ owner, query }, reply) => {
      const { items, next } = await jobs.list(owner, { ...query, states: query.state });
      linkToNextPage(reply, next);
      return { items: items.map(withLinks), next };
    },
  );

  app.get(
    '/v1/jobs/:id',
    { schema: { ...oneJob, operationId: 'getJob', summary: "Get a job's state, progress and counts" } },
    async ({ owner, params }) => withLinks(await jobs.get(owner, params.id)),
  );

  app.post(
    '/v1/jobs/:id/cancel',
    { schema: { ...oneJob, operationId: 'cancelJob', summary: 'Cancel a job; one that has ended stays as it is' } },
    async ({ owner, params }) => withLinks(await jobs.cancel(owner, params.id)),
  );

  app.post(
    '/v1/jobs/:id/retry',
    {
      schema: {
        ...oneJob,
        operationId: 'retryJob',
        summary: 'Run a failed or cancelled job again, from its stored input and finished parts',
        response: { 202: jobSchema },
      },
    },
    async ({ owner, params }, reply) => {
      const job = withLinks(await jobs.retry(owner, params.id));
      return reply.code(202).header('location', job.links.self).send(job);
    },
  );

  app.delete(
    '/v1/jobs/:id',
    {
      schema: {
        ...oneJob,
        operationId: 'deleteJob',
        summary: 'Delete a job with its input and result. Its collection keeps what it gave',
        response: { 204: z.undefined().describe('Deleted') },
      },
    },
    async ({ owner, params }, reply) => {
      await jobs.delete(owner, params.id);
      return reply.code(204).send();
    },
  );
};
