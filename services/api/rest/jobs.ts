import { z } from 'zod';
import { JOB_STATES } from '../../../libs/jobs/jobs.ts';
import { operationsOf, type Routes } from './plugin.ts';
import { linkToNextPage } from './replies.ts';
import { jobParams, jobSchema, pageOf, pageQuery, withLinks } from './schemas.ts';

const states = z
  .preprocess((given) => `${given}`.split(','), z.array(z.enum(JOB_STATES)))
  .describe('Only jobs in these states. A result page may then be short or empty, and still have a next');
const operation = operationsOf({ tags: ['Jobs'] });
const ofJob = operationsOf({ tags: ['Jobs'], params: jobParams });
const response = { 200: jobSchema };

export const jobRoutes: Routes = async (app, { jobs, results }) => {
  const listJobs = operation('listJobs', 'List jobs, newest first', {
    querystring: pageQuery.extend({
      state: states.optional(),
      collection: z.string().optional().describe('Only the jobs of this collection'),
    }),
    response: { 200: pageOf(jobSchema) },
  });
  app.get('/v1/jobs', listJobs, async ({ owner, query }, reply) => {
    const { items, next } = await jobs.list(owner, { ...query, states: query.state });
    linkToNextPage(reply, next);
    return { items: items.map(withLinks), next };
  });

  const getJob = ofJob('getJob', "Get a job's state, progress and counts", { response });
  app.get('/v1/jobs/:id', getJob, async ({ owner, params }) => withLinks(await jobs.get(owner, params.id)));

  const cancelJob = ofJob('cancelJob', 'Cancel a job; one that has ended stays as it is', { response });
  app.post('/v1/jobs/:id/cancel', cancelJob, async ({ owner, params }) =>
    withLinks(await jobs.cancel(owner, params.id)),
  );

  const retryJob = ofJob('retryJob', 'Run a failed or cancelled job again, from its stored input and finished parts', {
    response: { 202: jobSchema },
  });
  app.post('/v1/jobs/:id/retry', retryJob, async ({ owner, params }, reply) => {
    const job = withLinks(await jobs.retry(owner, params.id));
    return reply.code(202).header('location', job.links.self).send(job);
  });

  const deleteJob = ofJob('deleteJob', 'Delete a job with its input and result. Its collection keeps its documents', {
    response: { 204: z.undefined().describe('Deleted') },
  });
  app.delete('/v1/jobs/:id', deleteJob, async ({ owner, params }, reply) => {
    await results.deleteJob(owner, params.id);
    return reply.code(204).send();
  });
};
