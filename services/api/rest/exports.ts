// A collection in the formats of `unreel export`, made while it is downloaded.
import { z } from 'zod';
import { writeBag } from '../../../libs/collection/export/bag.ts';
import { FILE_FORMATS } from '../../../libs/collection/export/formats.ts';
import { writeSt96 } from '../../../libs/collection/export/st96-folder.ts';
import { zipped } from '../../../libs/collection/export/zipped.ts';
import type { ListedFiles } from '../../../libs/collection/results.ts';
import { ApiError } from '../failure.ts';
import { operationsOf, type Routes } from './plugin.ts';
import { resumesBlindly, versionRequired } from './ranges.ts';
import { asDownload, sendStream } from './replies.ts';
import { collectionParams, streamOf } from './schemas.ts';

/** Each export has a thread, and can take some 400 MB. */
const EXPORTS_AT_ONCE = 2;
const OPTIONS = { threads: 1 };
const ZIP = 'application/zip';

interface Format {
  ending: string;
  type: string;
  write(files: ListedFiles, name: string): AsyncIterable<Uint8Array>;
}

const formatName = z.enum(['jsonl', 'parquet', 'st96', 'bagit']);
const FORMATS: Record<z.infer<typeof formatName>, Format> = {
  jsonl: { ending: '.jsonl', type: 'application/x-ndjson', write: (files) => FILE_FORMATS.jsonl(files, OPTIONS) },
  parquet: {
    ending: '.parquet',
    type: 'application/vnd.apache.parquet',
    write: (files) => FILE_FORMATS.parquet(files, OPTIONS),
  },
  st96: { ending: '-st96.zip', type: ZIP, write: (files) => zipped((sink) => writeSt96(files, sink, OPTIONS)) },
  bagit: {
    ending: '-bag.zip',
    type: ZIP,
    write: (files, name) =>
      zipped((sink) => writeBag(files, sink, { name, date: new Date().toISOString().slice(0, 10) })),
  },
};

const operation = operationsOf({ tags: ['Collections'], params: collectionParams });

export const exportRoutes: Routes = async (app, { jobs }) => {
  let running = 0;
  const exportCollection = operation('exportCollection', 'Export a collection as JSON Lines, Parquet, ST.96 or a bag', {
    querystring: z.strictObject({ format: formatName }),
    response: { 200: streamOf('application/octet-stream', 'The export. ST.96 and a bag come as a ZIP') },
  });
  app.get('/v1/collections/:name/export', exportCollection, async (request, reply) => {
    const { owner, params, query } = request;
    if (resumesBlindly(request)) throw versionRequired('It cannot be resumed. Start again.');
    const files = await (await jobs.collections.review(owner, params.name)).files();
    if (reply.raw.closed) return reply;
    if (running >= EXPORTS_AT_ONCE) throw new ApiError('unavailable', 'Other exports are running. Try again later.');
    running++;
    reply.raw.once('close', () => running--);
    const { ending, type, write } = FORMATS[query.format];
    return sendStream(asDownload(reply, params.name + ending, type), () => write(files, params.name));
  });
};
