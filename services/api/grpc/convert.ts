import pLimit from 'p-limit';
import { convert } from '../../../libs/convert/convert.ts';
import type { Sink } from '../../../libs/model/bytes/ports.ts';
import type { ApiContext } from '../context.ts';
import { ApiError } from '../failure.ts';
import { checkUploadSize, inputName } from '../incoming.ts';
import { type Handlers, inChunks, type Send } from './call.ts';
import type { ConversionServiceHandlers } from './gen/unreel/v1/ConversionService.ts';
import type { ConvertHeader__Output } from './gen/unreel/v1/ConvertHeader.ts';
import type { ConvertResponse } from './gen/unreel/v1/ConvertResponse.ts';
import { documentMessage, optionsFrom, summaryMessage } from './messages.ts';
import { StreamedUpload } from './upload.ts';

/** Each conversion takes a thread and its memory, but spends much of its time waiting for the client. */
const CONVERTING_AT_ONCE = 4;
const MAX_WAITING = 64;

export function conversionService({ settings }: ApiContext, handlers: Handlers): ConversionServiceHandlers {
  const inTurn = pLimit(CONVERTING_AT_ONCE);
  return {
    Convert: handlers.streaming(async (call, { signal }, send: Send<ConvertResponse>) => {
      if (inTurn.pendingCount >= MAX_WAITING) {
        throw new ApiError('too-many-jobs', 'Too many conversions are waiting. Try again later, or submit a job.');
      }
      // A waiting call is not read, so it holds no more memory than its flow-control window.
      await inTurn(async () => {
        signal.throwIfAborted();
        const upload = new StreamedUpload<ConvertHeader__Output>(call, settings);
        const { name, size, options } = await upload.header();
        checkUploadSize(size, settings);
        const stream = size > 0 ? upload.take(size, { last: true }) : upload.rest();
        const manifest = await convert([{ name: inputName(name), stream }], sinkTo(send), {
          ...optionsFrom(options),
          threads: 1,
          signal,
          onDocument: (record) => send({ document: documentMessage(record) }),
        });
        await send({ summary: summaryMessage(manifest) });
      });
    }),
  };
}

function sinkTo(send: Send<ConvertResponse>): Sink {
  return {
    async write(path, content) {
      // One chunk is held back, to learn whether it is the last.
      let data: Uint8Array = new Uint8Array();
      let offset = 0;
      for await (const next of inChunks(content)) {
        if (data.length > 0) await send({ file: { path, offset, data } });
        offset += data.length;
        data = next;
      }
      await send({ file: { path, offset, data, last: true } });
    },
  };
}
