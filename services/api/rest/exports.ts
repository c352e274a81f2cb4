// A collection in the formats of `unreel export`, made while it is downloaded.
import { z } from 'zod';
import { writeBag } from '../../../libs/collection/export/bag.ts';
import { FILE_FORMATS } from '../../../libs/collection/export/formats.ts';
import type { ExportOptions } from '../../../libs/collection/export/run.ts';
import { writeSt96 } from '../../../libs/collection/export/st96-folder.ts';
import { zipped } from '../../../libs/collection/export/zipped.ts';
import { manifestOfResult, type ResultFiles } from '../../../libs/collection/results.ts';
import type { ExportWriter } from '../../../libs/jobs/review.ts';
import { ApiError } from '../failure.ts';
import { operationsOf, type Routes } from './plugin.ts';
import { resumesBlindly, versionRequired } from './ranges.ts';
import { asDownload, sendStream } from './replies.ts';
import { collectionParams, named, streamOf } from './schemas.ts';

/** Each export has a thread, and can take some 400 MB. */
const EXPORTS_AT_ONCE = 2;
const ZIP = 'application/zip';

interface Format {
  ending: string;
  type: string;
  writer(name: string): ExportWriter;
}

/** An export whose progress is the number of publications that it has written. */
const byPublication = (
  write: (files: ResultFiles, options: ExportOptions) => AsyncIterable<Uint8Array>,
): ExportWriter =>
  async function* (files, onProgress) {
    const total = (await manifestOfResult(files)).counts.documents;
    let done = 0;
    const onWritten = (documents: number): void => {
      done += documents;
      onProgress(done, total);
    };
    yield* write(files, { threads: 1, onWritten });
  };

const formatName = z.enum(['jsonl', 'parquet', 'st96', 'bagit']);
const FORMATS: Record<z.infer<typeof formatName>, Format> = {
  jsonl: { ending: '.jsonl', type: 'application/x-ndjson', writer: () => byPublication(FILE_FORMATS.jsonl) },
  parquet: {
    ending: '.parquet',
    type: 'application/vnd.apache.parquet',
    writer: () => byPublication(FILE_FORMATS.parquet),
  },
  st96: {
    ending: '-st96.zip',
    type: ZIP,
    writer: () => byPublication((files, options) => zipped((sink) => writeSt96(files, sink, options))),
  },
  bagit: {
    ending: '-bag.zip',
    type: ZIP,
    writer: (name) => (files, onProgress) =>
      zipped((sink) => writeBag(files, sink, { name, date: new Date().toISOString().slice(0, 10), onProgress })),
  },
};

const statusSchema = named('ExportStatus', 'The latest export of a collection in one format', {
  format: z.string(),
  version: z.int().describe('The version of the collection that was exported'),
  state: z.enum(['running', 'succeeded', 'failed', 'cancelled']),
  share: z.number().describe('The progress, from 0 to 1'),
  error: z.string().nullable().describe('Why the download broke off'),
  updatedAt: z.string().meta({ format: 'date-time' }),
});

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
    const { ending, type, writer } = FORMATS[query.format];
    const bytes = await (await jobs.collections.review(owner, params.name)).export(query.format, writer(params.name));
    if (reply.raw.closed) return reply;
    if (running >= EXPORTS_AT_ONCE) throw new ApiError('unavailable', 'Other exports are running. Try again later.');
    running++;
    reply.raw.once('close', () => running--);
    return sendStream(asDownload(reply, params.name + ending, type), () => bytes);
  });

  const listExports = operation('listExports', 'Get the progress or the outcome of the latest export in each format', {
    response: { 200: z.object({ items: z.array(statusSchema) }) },
  });
  app.get('/v1/collections/:name/exports', listExports, async ({ owner, params }) => ({
    items: await (await jobs.collections.review(owner, params.name)).exports(),
  }));
};
