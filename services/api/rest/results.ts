import { posix } from 'node:path';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { StoredFile } from '../../../libs/jobs/jobs.ts';
import { ApiError } from '../failure.ts';
import type { Routes } from './plugin.ts';
import { asDownload, sendStream } from './replies.ts';
import { jobParams, streamOf } from './schemas.ts';

const BYTES = 'application/octet-stream';
const MEDIA_TYPES: Record<string, string> = {
  '.json': 'application/json',
  '.ndjson': 'application/x-ndjson',
  '.pdf': 'application/pdf',
  '.tif': 'image/tiff',
  '.txt': 'text/plain; charset=utf-8',
  '.xml': 'application/xml',
};

export const resultRoutes: Routes = async (app, { jobs }) => {
  app.get(
    '/v1/jobs/:id/files/*',
    {
      schema: {
        operationId: 'getFile',
        summary: 'Download one file of the result',
        tags: ['Results'],
        params: jobParams.extend({ '*': z.string().describe("From the result's root, such as manifest.json") }),
        response: { 200: streamOf(BYTES, 'The file'), 206: streamOf(BYTES, 'The range that was asked for') },
      },
    },
    async ({ owner, params: { id, '*': path }, headers }, reply) => {
      const file = await jobs.file(owner, id, path);
      return sendFile(reply, file, headers.range, posix.basename(path), MEDIA_TYPES[posix.extname(path)] ?? BYTES);
    },
  );

  app.get(
    '/v1/jobs/:id/inputs/:n',
    {
      schema: {
        operationId: 'getInput',
        summary: 'Download an input as it was sent',
        tags: ['Jobs'],
        params: jobParams.extend({
          n: z.coerce.number().int().min(0).describe("Its place in the job's inputs, from 0"),
        }),
        response: { 200: streamOf(BYTES, 'The input'), 206: streamOf(BYTES, 'The range that was asked for') },
      },
    },
    async ({ owner, params: { id, n }, headers }, reply) => {
      const input = await jobs.input(owner, id, n);
      return sendFile(reply, input, headers.range, posix.basename(input.name), BYTES);
    },
  );

  app.get(
    '/v1/jobs/:id/archive',
    {
      schema: {
        operationId: 'getArchive',
        summary: 'Download the whole result as a ZIP',
        tags: ['Results'],
        params: jobParams,
        response: { 200: streamOf('application/zip', 'The result') },
      },
    },
    async ({ owner, params: { id } }, reply) => {
      const archive = await jobs.archive(owner, id);
      return sendStream(asDownload(reply, `unreel-${id}.zip`, 'application/zip'), () => archive);
    },
  );
};

function sendFile(
  reply: FastifyReply,
  file: StoredFile,
  range: string | undefined,
  name: string,
  type: string,
): FastifyReply {
  const [start, end] = answerRange(reply, range, file.size);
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
