import { type Locker, MemoryLocker, Server, type Upload } from '@tus/server';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { JobRequest } from '../../../libs/jobs/jobs.ts';
import type { ApiContext } from '../context.ts';
import { ApiError, type FailureCode } from '../failure.ts';
import { inputName } from '../incoming.ts';
import { bodyOf, hasBody } from './body.ts';
import { flag, jobFields, jobRequestOf, parseOptions } from './options.ts';
import type { Routes } from './plugin.ts';
import { jobPath } from './schemas.ts';
import { TusStore } from './tus-store.ts';

const PATH = '/v1/uploads';
const DAY_MS = 86_400_000;
const TUS_VERSION = '1.0.0';
const TUS_BYTES = 'application/offset+octet-stream';
const JOB_HEADER = 'unreel-job';

/** Not strict: tus clients add metadata of their own. */
const metadataSchema = jobFields.extend({ hold: flag.optional() });
const params = z.object({ id: z.string().describe("The upload's id") });

const TUS_ROUTES = [
  ['OPTIONS', PATH, 204, 'describeUploads', 'Learn the tus version, extensions and size limit'],
  ['POST', PATH, 201, 'createUpload', 'Create an upload, with the options in Upload-Metadata'],
  ['HEAD', `${PATH}/:id`, 200, 'getUploadOffset', 'Learn where to resume, or the job in Unreel-Job'],
  ['PATCH', `${PATH}/:id`, 204, 'appendToUpload', 'Send bytes; the last ones start the job named in Unreel-Job'],
  ['POST', `${PATH}/:id`, 204, 'overrideUploadMethod', 'PATCH or DELETE, as named in X-HTTP-Method-Override'],
  ['DELETE', `${PATH}/:id`, 204, 'deleteUpload', 'Delete an upload'],
] as const;

/** The error codes for the statuses that @tus/server answers by itself. Any other status is `invalid-request`. */
const TUS_CODES: Record<number, FailureCode> = {
  404: 'not-found',
  409: 'upload-conflict',
  413: 'upload-too-large',
  500: 'unavailable',
};

export const tusRoutes: Routes = async (app, context) => {
  const locker = new MemoryLocker();
  const tags = ['Resumable uploads (tus 1.0)'];

  for (const [method, url, status, operationId, summary] of TUS_ROUTES) {
    const response = { [status]: z.undefined().describe('As the tus protocol specifies') };
    app.route({
      method,
      url,
      config: { swagger: { exposeHeadRoute: true } },
      schema: { operationId, summary, tags, response, ...(url !== PATH && { params }) },
      handler: async (request, reply) => {
        const id = await handleTus(request, reply, context, locker);
        // HEAD starts the job too: a client that lost the answer to its last PATCH sends only HEAD, then stops.
        if (id && methodOf(request) !== 'DELETE') await announce(context, reply, id);
        return reply.send();
      },
    });
  }

  const schema = {
    operationId: 'findUploadJob',
    summary: 'Go to the job that a finished upload became',
    tags,
    params,
    response: { 303: z.undefined().describe('The job is at Location') },
  };
  app.get(`${PATH}/:id`, { schema, exposeHeadRoute: false }, async ({ params: { id } }, reply) => {
    const job = await announce(context, reply, id);
    if (!job) throw new ApiError('upload-conflict', 'This upload has no job of its own: it is unfinished, or held.');
    return reply.redirect(job, 303);
  });
};

/** Some clients, including Java's, cannot send PATCH, so tus lets them send POST with an override header. */
function methodOf({ method, headers, routeOptions }: FastifyRequest): string {
  if (method !== 'POST' || routeOptions.url === PATH) return method;
  const meant = headers['x-http-method-override'];
  if (meant === 'PATCH' || meant === 'DELETE') return meant;
  throw new ApiError('invalid-request', 'A POST to an upload needs X-HTTP-Method-Override: PATCH or DELETE.');
}

/** The protocol prescribes 412 and 415 for these two faults, where @tus/server would answer 400 or 403. */
function checkProtocol({ headers }: FastifyRequest, reply: FastifyReply, method: string): void {
  if (method !== 'OPTIONS' && headers['tus-resumable'] !== TUS_VERSION) {
    reply.header('tus-version', TUS_VERSION);
    throw new ApiError('invalid-request', `Send the header Tus-Resumable: ${TUS_VERSION}.`, { http: 412 });
  }
  if (method === 'PATCH' && headers['content-type'] !== TUS_BYTES) {
    throw new ApiError('invalid-request', `Send an upload's bytes with Content-Type: ${TUS_BYTES}.`, { http: 415 });
  }
}

/**
 * Starts the job of a finished upload if necessary, and names it in a header. For any other upload it sets the expiry
 * header instead. Resolves to the job's path, if there is a job.
 */
async function announce({ jobs, settings }: ApiContext, reply: FastifyReply, id: string): Promise<string | null> {
  const { owner } = reply.request;
  const { size, offset, metadata, idleSince } = await jobs.uploads.get(owner, id);
  const { hold, wanted } = readMetadata(metadata);
  if (!hold && offset === size) {
    const job = jobPath((await jobs.uploads.submit(owner, [id], wanted)).id);
    reply.header(JOB_HEADER, job);
    return job;
  }
  // @tus/server would count from the upload's creation, but the sweep counts from its last byte.
  if (settings.retentionDays && idleSince) {
    reply.header('upload-expires', new Date(Date.parse(idleSince) + settings.retentionDays * DAY_MS).toUTCString());
  }
  return null;
}

function readMetadata(metadata: Upload['metadata'] = {}): { wanted: JobRequest; hold?: boolean; filename: string } {
  // tus gives a key with no value as null.
  const given = Object.fromEntries(Object.entries(metadata).map(([key, value]) => [key, value ?? '']));
  const fields = parseOptions(metadataSchema, given);
  return { wanted: jobRequestOf(fields), hold: fields.hold, filename: inputName(fields.filename ?? fields.name) };
}

/**
 * Lets @tus/server answer, but through Fastify's reply, so that hooks and problem documents apply as on any route.
 * Sets the status and headers, and returns the id of the upload concerned.
 */
async function handleTus(
  request: FastifyRequest,
  reply: FastifyReply,
  { jobs, settings }: ApiContext,
  locker: Locker,
): Promise<string | undefined> {
  let id: string | undefined;
  let failure: unknown;
  const server = new Server({
    path: PATH,
    datastore: new TusStore(jobs.uploads, request.owner, settings.retentionDays !== undefined),
    // Taking a lock aborts the request that holds it, so each owner has separate locks.
    locker: { newLock: (upload) => locker.newLock(JSON.stringify([request.owner, upload])) },
    maxSize: settings.maxUploadBytes,
    relativeLocation: true,
    allowedOrigins: () => false,
    onIncomingRequest: async (_request, uploadId) => {
      id = uploadId;
    },
    onUploadCreate: async (_request, { size, metadata }) => {
      const { hold, filename } = readMetadata(metadata);
      // A held upload may be one of several inputs, and the job then reports that it is empty.
      if (size === 0 && !hold) throw new ApiError('empty-input', 'The upload is empty.');
      return { metadata: { ...metadata, filename } };
    },
    onResponseError: (_request, error) => {
      if (!('status_code' in error)) failure ??= error;
      return undefined;
    },
  });

  // If the connection drops, the body ends without an error, so that every byte that arrived is stored.
  async function* receivedBytes(): AsyncGenerator<Uint8Array> {
    try {
      yield* bodyOf(request, settings);
    } catch (error) {
      failure ??= error;
    }
  }

  reply.header('tus-resumable', TUS_VERSION);
  const { raw, url } = request;
  const method = methodOf(request);
  checkProtocol(request, reply, method);
  const response = await server.handleWeb(
    new Request(`http://localhost${new URL(url, 'http://localhost').pathname}`, {
      method,
      headers: raw.headers as Record<string, string>,
      body: method !== 'HEAD' && hasBody(raw) ? receivedBytes() : null,
      duplex: 'half',
    }),
  );
  if (failure) throw failure;
  if (!response.ok) {
    const code = TUS_CODES[response.status] ?? 'invalid-request';
    throw new ApiError(
      code,
      (await response.text()).trim(),
      code === 'invalid-request' ? { http: response.status } : {},
    );
  }
  reply.code(response.status).headers(Object.fromEntries(response.headers));
  return id;
}
