// Conversion in one call. It makes an ordinary job, and deletes it when the request ends.
import { z } from 'zod';
import type { Job } from '../../../libs/jobs/jobs.ts';
import { ApiError, FAILURES, type FailureCode } from '../failure.ts';
import { acceptForms, filesOf, inputFields } from './inputs.ts';
import { optionFields, optionsOf, parseOptions } from './options.ts';
import type { Routes } from './plugin.ts';
import { asDownload, sendStream, untilClosed } from './replies.ts';
import { streamOf } from './schemas.ts';

const querystring = z.strictObject({ ...optionFields.shape, ...inputFields });

const schema = {
  operationId: 'convert',
  summary: "Upload an archive and get the result's ZIP in the same call",
  description: 'The header Unreel-State is succeeded, or partial if something was damaged. Nothing is kept.',
  tags: ['Jobs'],
  querystring,
  response: { 200: streamOf('application/zip', 'The result') },
};

function failureOf({ error }: Job): ApiError {
  const { code = '', message = 'The job was cancelled.' } = error ?? {};
  return new ApiError(Object.hasOwn(FAILURES, code) ? (code as FailureCode) : 'no-result', message);
}

export const convertRoutes: Routes = async (app, context) => {
  const { jobs } = context;
  await acceptForms(app);

  app.post(
    '/v1/convert',
    { schema, preValidation: async ({ query }) => void parseOptions(querystring, query) },
    async (request, reply) => {
      const { owner, query, socket, log } = request;
      const { timeout = 0 } = socket;
      const closed = untilClosed(reply);
      const options = optionsOf(query);
      let job = await jobs.submit(owner, await filesOf(request, query, context), { options, packed: true });
      const { id } = job;
      const discard = (): Promise<void> =>
        jobs.delete(owner, id).catch((err) => log.warn({ jobId: id, err }, 'Cannot delete the job of a conversion'));
      if (closed.aborted) await discard();
      closed.addEventListener('abort', discard);

      // The connection is idle while the job runs, and must not time out.
      socket.setTimeout(0);
      try {
        for await (job of jobs.watch(owner, id, closed)) closed.throwIfAborted();
      } finally {
        socket.setTimeout(timeout);
      }
      closed.throwIfAborted();
      if (!job.counts) throw failureOf(job);

      const archive = await jobs.archive(owner, id);
      reply.headers({ 'unreel-state': job.state, 'content-length': archive.size });
      return sendStream(asDownload(reply, 'result.zip', 'application/zip'), () => archive.read());
    },
  );
};
