import { checkInputCount } from '../../../libs/jobs/intake.ts';
import type { Job } from '../../../libs/jobs/jobs.ts';
import type { ApiContext } from '../context.ts';
import { ApiError } from '../failure.ts';
import { checkUploadSize, inputName } from '../incoming.ts';
import { watchUntilClosing } from '../watch.ts';
import { authorityCall } from './authority.ts';
import { type Handlers, inChunks } from './call.ts';
import { collectionCalls } from './collections.ts';
import { decisionCalls } from './decisions.ts';
import type { JobServiceHandlers } from './gen/unreel/v1/JobService.ts';
import type { SubmitJobHeader__Output } from './gen/unreel/v1/SubmitJobHeader.ts';
import { jobMessage, optionsFrom, pageFrom, statesFrom } from './messages.ts';
import { ocrCalls } from './ocr.ts';
import { pageThatFits } from './pages.ts';
import { publicationCalls } from './publications.ts';
import { resultCalls } from './results.ts';
import { StreamedUpload } from './upload.ts';

export function jobService(context: ApiContext, handlers: Handlers): JobServiceHandlers {
  const { jobs, settings } = context;
  return {
    SubmitJob: handlers.answering(async (call, { owner }) => ({
      job: jobMessage(await submit(context, owner, new StreamedUpload(call, settings))),
    })),

    GetJob: handlers.answering(async ({ request }, { owner }) => ({
      job: jobMessage(await jobs.get(owner, request.id)),
    })),

    WatchJob: handlers.streaming(async ({ request }, { owner, signal }, send) => {
      for await (const job of watchUntilClosing(context, owner, request.id, signal))
        await send({ job: jobMessage(job) });
    }),

    ListJobs: handlers.answering(async ({ request }, { owner }) => {
      const states = statesFrom(request.states);
      const { items, next } = await pageThatFits(
        pageFrom(request),
        (page) => jobs.list(owner, { ...page, states, collection: request.collection || undefined }),
        jobMessage,
      );
      return { jobs: items, nextPageToken: next ?? '' };
    }),

    CancelJob: handlers.answering(async ({ request }, { owner }) => ({
      job: jobMessage(await jobs.cancel(owner, request.id)),
    })),

    RetryJob: handlers.answering(async ({ request }, { owner }) => ({
      job: jobMessage(await jobs.retry(owner, request.id)),
    })),

    DownloadInput: handlers.streaming(async ({ request }, { owner }, send) => {
      const input = await jobs.input(owner, request.id, request.index);
      for await (const chunk of inChunks(input.read())) await send({ chunk });
    }),

    DeleteJob: handlers.answering(async ({ request }, { owner }) => {
      await context.results.deleteJob(owner, request.id);
      return {};
    }),

    CheckAuthorityFile: authorityCall(context, handlers),
    ...collectionCalls(context, handlers),
    ...decisionCalls(context, handlers),
    ...ocrCalls(context, handlers),
    ...resultCalls(context, handlers),
    ...publicationCalls(context, handlers),
  };
}

async function submit(
  { jobs, settings, imports }: ApiContext,
  owner: string,
  upload: StreamedUpload<SubmitJobHeader__Output>,
): Promise<Job> {
  const { inputs, options, idempotencyKey, packed, collection, imports: paths } = await upload.header();
  const wanted = {
    options: optionsFrom(options),
    packed,
    collection: collection || undefined,
    idempotencyKey: idempotencyKey || undefined,
  };
  if (paths.length > 0) {
    if (inputs.length > 0) throw new ApiError('invalid-request', 'List either inputs or imports, not both.');
    return jobs.submit(owner, await imports.files(paths), wanted);
  }
  if (inputs.every(({ size }) => size === 0)) {
    throw new ApiError('empty-input', 'The header must list each input with its size, and they cannot all be empty.');
  }
  checkInputCount(inputs.length);
  const total = inputs.reduce((sum, { size }) => sum + size, 0);
  checkUploadSize(total, settings);

  const files = inputs.map(({ name, size }, index) => ({
    name: inputName(name),
    body: upload.take(size, { last: index === inputs.length - 1 }),
  }));
  return jobs.submit(owner, files, wanted);
}
