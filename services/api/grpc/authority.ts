import { z } from 'zod';
import type { Finding } from '../../../libs/collection/authority/compare.ts';
import type { ApiContext } from '../context.ts';
import { ApiError } from '../failure.ts';
import { checkUploadSize } from '../incoming.ts';
import { comparingFields, inOrder, OUT_OF_ORDER } from '../rest/authority-file.ts';
import type { Handlers } from './call.ts';
import type { CheckAuthorityFileHeader__Output } from './gen/unreel/v1/CheckAuthorityFileHeader.ts';
import type { Finding as FindingMessage } from './gen/unreel/v1/Finding.ts';
import type { JobServiceHandlers } from './gen/unreel/v1/JobService.ts';
import { reportChunks, resultRefOf } from './results.ts';
import { StreamedUpload } from './upload.ts';

const comparing = z.object(comparingFields).refine(inOrder, OUT_OF_ORDER);

function findingMessage({ authority, collection, ...finding }: Finding): FindingMessage {
  const [listed, held] = [authority, collection].map(
    (side) => side && { date: side.date ?? '', exception: side.exception ?? '' },
  );
  return { ...finding, authority: listed, collection: held };
}

export function authorityCall(
  { results, settings }: ApiContext,
  handlers: Handlers,
): JobServiceHandlers['CheckAuthorityFile'] {
  return handlers.streaming(async (call, { owner, signal }, send) => {
    const upload = new StreamedUpload<CheckAuthorityFileHeader__Output>(call, settings);
    const header = await upload.header();
    const { file, fromDate: from, toDate: to, dateOrder, report } = header;
    const given = comparing.safeParse({
      from: from || undefined,
      to: to || undefined,
      dateOrder: dateOrder || undefined,
    });
    if (!given.success) throw new ApiError('invalid-request', z.prettifyError(given.error));
    if (!file?.size) throw new ApiError('empty-input', "The header must give the file's size, which cannot be 0.");
    checkUploadSize(file.size, settings);
    const against = { name: file.name, stream: upload.take(file.size, { last: true }) };
    const [ref, options] = [resultRefOf(header), { ...given.data, signal }];

    if (report !== 'REPORT_FORMAT_UNSPECIFIED') {
      const chunks = reportChunks(report, () => results.report(owner, ref, { ...options, against }));
      for await (const chunk of chunks) await send({ chunk });
      return;
    }
    const onFindings = async (findings: Finding[]): Promise<void> => {
      for (const finding of findings) await send({ finding: findingMessage(finding) });
    };
    const { counts, ...outcome } = await results.check(owner, ref, () => against, { ...options, onFindings });
    await send({ outcome: { ...outcome, counts: Object.entries(counts).map(([name, count]) => ({ name, count })) } });
  });
}
