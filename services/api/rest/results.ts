import { posix } from 'node:path';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { StoredFile } from '../../../libs/jobs/jobs.ts';
import { MANIFEST_PATH } from '../../../libs/model/result/format.ts';
import { ApiError } from '../failure.ts';
import type { ReadingRoutes } from './finding.ts';
import { operationsOf, type Routes } from './plugin.ts';
import { asDownload, sendStream } from './replies.ts';
import { manifestSchema } from './result-schemas.ts';
import { jobParams, streamOf } from './schemas.ts';

const BYTES = 'application/octet-stream';
const ZIP = 'application/zip';
const MEDIA_TYPES: Record<string, string> = {
  '.json': 'application/json',
  '.ndjson': 'application/x-ndjson',
  '.pdf': 'application/pdf',
  '.tif': 'image/tiff',
  '.txt': 'text/plain; charset=utf-8',
  '.xml': 'application/xml',
};

export const resultRoutes: ReadingRoutes = async (app, { at, params, operation, open }) => {
  // The same as the next route. It is there so that clients get a type.
  const getManifest = operation('getManifest', "Get the result's manifest", { response: { 200: manifestSchema } });
  app.get(`${at}/files/${MANIFEST_PATH}`, getManifest, async (request, reply) =>
    sendFile(reply, await (await open(request)).file(MANIFEST_PATH), MANIFEST_PATH, 'application/json'),
  );

  const getFile = operation('getFile', 'Download one file of the result', {
    params: params.extend({ '*': z.string().describe("From the result's root, such as manifest.json") }),
    response: { 200: streamOf(BYTES, 'The file'), 206: streamOf(BYTES, 'The range that was asked for') },
  });
  app.get(`${at}/files/*`, getFile, async (request, reply) => {
    const path = request.params['*'];
    const file = await (await open(request)).file(path);
    return sendFile(reply, file, posix.basename(path), MEDIA_TYPES[posix.extname(path).toLowerCase()] ?? BYTES);
  });

  const getArchive = operation('getArchive', 'Download the whole result as a ZIP', {
    response: { 200: streamOf(ZIP, 'The result'), 206: streamOf(ZIP, 'The range that was asked for') },
  });
  app.get(`${at}/archive`, getArchive, async (request, reply) => {
    const result = await open(request);
    const archive = await result.archive();
    const name = `unreel-${result.name}.zip`;
    // A browser resumes only what has a tag.
    return sendFile(reply.header('etag', `"${await result.stamp()}"`), archive, name, ZIP);
  });
};

export const inputRoutes: Routes = async (app, { jobs }) => {
  const operation = operationsOf({ tags: ['Jobs'] });
  const getInput = operation('getInput', 'Download an input as it was sent', {
    params: jobParams.extend({
      n: z.coerce.number().int().min(0).describe("Its place in the job's inputs, from 0"),
    }),
    response: { 200: streamOf(BYTES, 'The input'), 206: streamOf(BYTES, 'The range that was asked for') },
  });
  app.get('/v1/jobs/:id/inputs/:n', getInput, async ({ owner, params: { id, n } }, reply) => {
    const input = await jobs.input(owner, id, n);
    return sendFile(reply, input, posix.basename(input.name), BYTES);
  });
};

function sendFile(reply: FastifyReply, file: StoredFile, name: string, type: string): FastifyReply {
  const { range, 'if-range': held } = reply.request.headers;
  const isSameFile = held === undefined || held === reply.getHeader('etag');
  const [start, end] = answerRange(reply, isSameFile ? range : undefined, file.size);
  asDownload(reply, name, type).headers({ 'accept-ranges': 'bytes', 'content-length': end - start });
  return sendStream(reply, () => file.read(start, end));
}

/** Honours a single range. RFC 9110 lets a server ignore any other kind. The end it returns is exclusive. */
function answerRange(reply: FastifyReply, header: string | undefined, size: number): [number, number] {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (!first && !last) return [0, size];
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(size, Number(last) + 1) : size;
  if (start >= end) {
    reply.header('content-range', `bytes */${size}`);
    throw new ApiError('invalid-range', `The range lies outside the file, which has ${size} bytes.`);
  }
  reply.code(206).header('content-range', `bytes ${start}-${end - 1}/${size}`);
  return [start, end];
}
