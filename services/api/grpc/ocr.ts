// OCR of the pages that a collection holds.
import type { OcrRun } from '../../../libs/jobs/collections.ts';
import type { ApiContext } from '../context.ts';
import type { Handlers } from './call.ts';
import type { JobServiceHandlers } from './gen/unreel/v1/JobService.ts';
import type { OcrRun as OcrRunMessage } from './gen/unreel/v1/OcrRun.ts';
import { enumValue } from './messages.ts';

type Calls = Pick<JobServiceHandlers, 'StartOcr' | 'GetOcr' | 'CancelOcr'>;

function runMessage({ state, totalPages, endedAt, ...run }: OcrRun): OcrRunMessage {
  return { ...run, state: enumValue('JOB_STATE', state), totalPages: totalPages ?? 0, endedAt: endedAt ?? '' };
}

export function ocrCalls({ jobs }: ApiContext, handlers: Handlers): Calls {
  return {
    StartOcr: handlers.answering(async ({ request }, { owner }) => ({
      run: runMessage(await jobs.collections.ocr.start(owner, request.collection, request.languages)),
    })),

    GetOcr: handlers.answering(async ({ request }, { owner }) => ({
      run: runMessage(await jobs.collections.ocr.get(owner, request.collection)),
    })),

    CancelOcr: handlers.answering(async ({ request }, { owner }) => ({
      run: runMessage(await jobs.collections.ocr.cancel(owner, request.collection)),
    })),
  };
}
