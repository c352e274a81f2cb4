import { publicationsIn } from '../../../libs/collection/export/documents.ts';
import { isoDate } from '../../../libs/model/document/date.ts';
import { MANIFEST_PATH } from '../../../libs/model/result/format.ts';
import type { ApiContext } from '../context.ts';
import { ApiError } from '../failure.ts';
import { type Handlers, inChunks } from './call.ts';
import type { JobServiceHandlers } from './gen/unreel/v1/JobService.ts';
import type { Publication as PublicationMessage } from './gen/unreel/v1/Publication.ts';
import { resultRefOf } from './results.ts';

/** Clients refuse a message over 4 MiB by default, and a message is smaller than its JSON. */
const LARGEST_JSON_BYTES = 4_000_000;

function day(name: string, value: string): string | undefined {
  if (value === '') return undefined;
  if (isoDate(value.replaceAll('-', '')) === value) return value;
  throw new ApiError('invalid-request', `${name} must be a day of the calendar, as YYYY-MM-DD.`);
}

export function publicationCalls(
  { results }: ApiContext,
  handlers: Handlers,
): Pick<JobServiceHandlers, 'StreamPublications'> {
  return {
    StreamPublications: handlers.streaming(async ({ request }, { owner }, send) => {
      const [from, to, since] = [day('from', request.from), day('to', request.to), day('since', request.since)];
      if (from && to && from > to) throw new ApiError('invalid-request', 'from is later than to.');
      const { files, file } = await results.open(owner, resultRefOf(request));
      // Throws for a job that has no result, which the export would describe as a broken one.
      await file(MANIFEST_PATH);
      for await (const publication of publicationsIn(files, { from, to, since })) {
        const line = Buffer.from(`${JSON.stringify(publication)}\n`);
        // The encoder leaves out a field that is null.
        if (line.length <= LARGEST_JSON_BYTES) await send({ publication: publication as PublicationMessage });
        else for await (const jsonChunk of inChunks(line)) await send({ jsonChunk });
      }
    }),
  };
}
