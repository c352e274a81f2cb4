import { posix } from 'node:path';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { MANIFEST_PATH } from '../../../libs/model/result/format.ts';
import { operationsOf, type Routes } from './plugin.ts';
import { sendFile } from './ranges.ts';
import { manifestSchema } from './result-schemas.ts';
import { jobParams, streamOf, versionQuery } from './schemas.ts';
import type { ReadingRoutes } from './scopes.ts';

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

export const resultRoutes: ReadingRoutes = async (app, { at, noun, params, operation, openDownload }) => {
  const versioned = noun === 'collection' ? { querystring: versionQuery } : {};

  async function sendResultFile(reply: FastifyReply, path: string): Promise<FastifyReply> {
    const result = await openDownload(reply.request, path);
    const file = await result.file(path);
    if (reply.request.method === 'GET') await result.noteDownload(path);
    const type = MEDIA_TYPES[posix.extname(path).toLowerCase()] ?? BYTES;
    return sendFile(reply, file, { name: posix.basename(path), type, etag: await result.etag() });
  }

  // The next route would answer this too. It is separate so that generated clients get a type for the manifest.
  const getManifest = operation('getManifest', "Get the result's manifest", {
    ...versioned,
    response: { 200: manifestSchema },
  });
  app.get(`${at}/files/${MANIFEST_PATH}`, getManifest, async (_request, reply) => sendResultFile(reply, MANIFEST_PATH));

  const getFile = operation('getFile', 'Download one file of the result', {
    ...versioned,
    params: params.extend({ '*': z.string().describe("From the result's root, such as manifest.json") }),
    response: { 200: streamOf(BYTES, 'The file'), 206: streamOf(BYTES, 'The range that was asked for') },
  });
  app.get(`${at}/files/*`, getFile, async (request, reply) => sendResultFile(reply, request.params['*']));

  const getArchive = operation('getArchive', 'Download the whole result as a ZIP', {
    ...versioned,
    response: { 200: streamOf(ZIP, 'The result'), 206: streamOf(ZIP, 'The range that was asked for') },
  });
  app.get(`${at}/archive`, getArchive, async (request, reply) => {
    const result = await openDownload(request, '');
    const archive = await result.archive();
    if (request.method === 'GET') await result.noteDownload('');
    return sendFile(reply, archive, { name: `unreel-${result.name}.zip`, type: ZIP, etag: await result.etag() });
  });
};

export const inputRoutes: Routes = async (app, { jobs }) => {
  const operation = operationsOf({ tags: ['Jobs'] });
  const getInput = operation('getInput', 'Download an input as it was sent', {
    params: jobParams.extend({
      n: z.coerce.number().int().min(0).describe("Its position in the job's inputs, from 0"),
    }),
    response: { 200: streamOf(BYTES, 'The input'), 206: streamOf(BYTES, 'The range that was asked for') },
  });
  app.get('/v1/jobs/:id/inputs/:n', getInput, async ({ owner, params: { id, n } }, reply) => {
    const input = await jobs.input(owner, id, n);
    return sendFile(reply, input, { name: input.name, type: BYTES, etag: `${id}-${n}` });
  });
};
