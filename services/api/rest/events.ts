import { hasEnded, JOB_STATES, type Job } from '../../../libs/jobs/jobs.ts';
import { UnreelError } from '../../../libs/model/diagnostics/error.ts';
import { watchUntilClosing } from '../watch.ts';
import type { Routes } from './plugin.ts';
import { sendStream, untilClosed } from './replies.ts';
import { jobParams, streamOf, withLinks } from './schemas.ts';

/** Proxies cut a response that stays silent for long. */
const HEARTBEAT_MS = 15_000;
const ENDED_STATES: unknown[] = JOB_STATES.filter(hasEnded);

export const eventRoutes: Routes = async (app, context) => {
  const schema = {
    operationId: 'watchJob',
    summary: "Follow a job's progress as server-sent events",
    tags: ['Jobs'],
    params: jobParams,
    response: { 200: streamOf('text/event-stream', 'The job as JSON: now, and after each change until it ends') },
  };
  app.get('/v1/jobs/:id/events', { schema }, async ({ owner, params, headers }, reply) => {
    const left = untilClosed(reply);

    // An unknown job must be refused before the stream starts.
    await context.jobs.get(owner, params.id);
    // An EventSource reconnects for ever unless it gets a 204.
    if (ENDED_STATES.includes(headers['last-event-id'])) return reply.code(204 as 200).send();

    reply.type('text/event-stream').header('x-accel-buffering', 'no');
    return sendStream(reply, async function* () {
      const heartbeat = setInterval(() => reply.raw.headersSent && reply.raw.write(':\n\n'), HEARTBEAT_MS);
      try {
        for await (const job of watchUntilClosing(context, owner, params.id, left)) yield eventOf(job);
      } catch (error) {
        // End the stream. The client reconnects, and then gets the error as an ordinary response.
        if (!(error instanceof UnreelError)) throw error;
      } finally {
        clearInterval(heartbeat);
      }
    });
  });
};

const eventOf = (job: Job): string => `id: ${job.state}\ndata: ${JSON.stringify(withLinks(job))}\n\n`;
