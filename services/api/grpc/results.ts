// The calls that read a job's result or a collection.

import type { Report } from '../../../libs/collection/report/contents.ts';
import { REPORT_FORMS, type ReportForm } from '../../../libs/collection/report/forms.ts';
import { parseQuery } from '../../../libs/collection/search/query.ts';
import type { ApiContext } from '../context.ts';
import { ApiError } from '../failure.ts';
import type { ResultRef } from '../result-access.ts';
import { type Handlers, inChunks } from './call.ts';
import type { JobServiceHandlers } from './gen/unreel/v1/JobService.ts';
import { documentMessage, pageFrom } from './messages.ts';
import { pageThatFits } from './pages.ts';

type Calls = Pick<JobServiceHandlers, 'ListDocuments' | 'DownloadFile' | 'DownloadArchive' | 'DownloadReport'>;

const FORMS: Record<string, ReportForm> = {
  REPORT_FORMAT_UNSPECIFIED: 'html',
  REPORT_FORMAT_HTML: 'html',
  REPORT_FORMAT_CSV: 'csv',
  REPORT_FORMAT_JSON: 'json',
};

export function resultRefOf({
  id,
  collection,
  version,
}: {
  id: string;
  collection: string;
  version?: number;
}): ResultRef {
  if (id && collection) throw new ApiError('invalid-request', 'Name either a job or a collection, not both.');
  return collection ? { collection, version: version || undefined } : { job: id };
}

export async function* reportChunks(format: string, make: () => Promise<Report>): AsyncGenerator<Uint8Array> {
  const form = FORMS[format];
  if (!form) throw new ApiError('invalid-request', 'The report has no such format.');
  yield* inChunks(Buffer.from(REPORT_FORMS[form].write(await make())));
}

export function resultCalls({ results }: ApiContext, handlers: Handlers): Calls {
  return {
    ListDocuments: handlers.answering(async ({ request }, { owner, signal }) => {
      const query = request.query.trim() ? parseQuery(request.query) : null;
      const { items, next, total } = await pageThatFits(
        pageFrom(request),
        (page) => results.documents(owner, resultRefOf(request), query, page, signal),
        (hit) => ({ ...documentMessage(hit), passages: hit.passages }),
      );
      return { documents: items, nextPageToken: next ?? '', total };
    }),

    DownloadFile: handlers.streaming(async ({ request }, { owner }, send) => {
      const { file, version } = await results.open(owner, resultRefOf(request));
      for await (const chunk of inChunks((await file(request.path)).read())) await send({ chunk, version });
    }),

    DownloadArchive: handlers.streaming(async ({ request }, { owner }, send) => {
      const { archive, version } = await results.open(owner, resultRefOf(request));
      for await (const chunk of inChunks((await archive()).read())) await send({ chunk, version });
    }),

    DownloadReport: handlers.streaming(async ({ request }, { owner, signal }, send) => {
      const chunks = reportChunks(request.format, () => results.report(owner, resultRefOf(request), { signal }));
      for await (const chunk of chunks) await send({ chunk });
    }),
  };
}
