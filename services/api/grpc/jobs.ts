import { checkInputCount } from '../../../libs/jobs/intake.ts';
import type { Job, Page, PageRequest } from '../../../libs/jobs/jobs.ts';
import type { ApiContext } from '../context.ts';
import { ApiError } from '../failure.ts';
import { checkUploadSize, inputName } from '../incoming.ts';
import { watchUntilClosing } from '../watch.ts';
import { type Handlers, inChunks } from './call.ts';
import type { JobServiceHandlers } from './gen/unreel/v1/JobService.ts';
import type { SubmitJobHeader__Output } from './gen/unreel/v1/SubmitJobHeader.ts';
import { documentMessage, jobMessage, optionsFrom, pageFrom, statesFrom } from './messages.ts';
import { StreamedUpload } from './upload.ts';

/** Measured as JSON, which is always longer than protobuf. */
const LARGEST_PAGE_BYTES = 3 * 2 ** 20;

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
        (page) => jobs.list(owner, { ...page, states }),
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
      await jobs.delete(owner, request.id);
      return {};
    }),

    ListDocuments: handlers.answering(async ({ request }, { owner }) => {
      const { items, next } = await pageThatFits(
        pageFrom(request),
        (page) => jobs.documents(owner, request.id, page),
        documentMessage,
      );
      return { documents: items, nextPageToken: next ?? '' };
    }),

    DownloadFile: handlers.streaming(async ({ request }, { owner }, send) => {
      const file = await jobs.file(owner, request.id, request.path);
      for await (const chunk of inChunks(file.read())) await send({ chunk });
    }),

    DownloadArchive: handlers.streaming(async ({ request }, { owner }, send) => {
      for await (const chunk of inChunks((await jobs.archive(owner, request.id)).read())) await send({ chunk });
    }),
  };
}

async function submit(
  { jobs, settings, imports }: ApiContext,
  owner: string,
  upload: StreamedUpload<SubmitJobHeader__Output>,
): Promise<Job> {
  const { inputs, options, idempotencyKey, packed, imports: paths } = await upload.header();
  const wanted = { options: optionsFrom(options), packed, idempotencyKey: idempotencyKey || undefined };
  if (paths.length > 0) {
    if (inputs.length > 0) throw new ApiError('invalid-request', 'List either inputs or imports, not both.');
    return jobs.submit(owner, await imports.files(paths), wanted);
  }
  if (inputs.length === 0 || inputs.some(({ size }) => size === 0)) {
    throw new ApiError('empty-input', 'The header must list each input with its size, which cannot be 0.');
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

/** A document can list thousands of files, and a job as many inputs, so a full page may be too large for a message. */
async function pageThatFits<Item, Message>(
  page: PageRequest,
  list: (page: PageRequest) => Promise<Page<Item>>,
  messageOf: (item: Item) => Message,
): Promise<Page<Message>> {
  const { items, next } = await list(page);
  const messages = items.map(messageOf);
  if (items.length > 1 && Buffer.byteLength(JSON.stringify(messages)) > LARGEST_PAGE_BYTES) {
    return pageThatFits({ ...page, limit: Math.floor(items.length / 2) }, list, messageOf);
  }
  return { items: messages, next };
}
