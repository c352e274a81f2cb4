// Where a request's files come from: its body, a form, or the operator's folder or bucket.
import multipart, { type Multipart } from '@fastify/multipart';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { IncomingFile } from '../../../libs/jobs/jobs.ts';
import type { Settings } from '../../common/settings.ts';
import type { ApiContext } from '../context.ts';
import { ApiError } from '../failure.ts';
import { ClientTimeout, checkUploadSize, fromClient, inputName } from '../incoming.ts';
import { bodyOf, hasBody } from './body.ts';
import { repeated } from './schemas.ts';

/** Bounds the form parser's memory. It is above the number of inputs that a job may have. */
const MAX_FORM_PARTS = 1024;
/** The most that a form's boundaries and headers add to its files. */
const FORM_OVERHEAD_BYTES = MAX_FORM_PARTS * 1024;

export const inputFields = {
  import: repeated(z.string())
    .optional()
    .describe('In place of a body: a file under UNREEL_IMPORT. Repeat it for volumes'),
};

export async function acceptForms(app: FastifyInstance, limits: { fieldSize?: number } = {}): Promise<void> {
  // `Jobs` enforces the size limit. This plugin's own limit would truncate a file instead of refusing it.
  await app.register(multipart, { limits: { fileSize: Number.POSITIVE_INFINITY, parts: MAX_FORM_PARTS, ...limits } });
}

export async function filesOf(
  request: FastifyRequest,
  query: { name?: string; filename?: string; import?: string[] },
  { settings, imports }: ApiContext,
): Promise<AsyncIterable<IncomingFile> | IncomingFile[]> {
  if (query.import) {
    if (hasBody(request.raw)) throw new ApiError('invalid-request', 'Send either a body or files to import, not both.');
    // The connection is idle while the files are copied, and must not time out.
    request.socket.setTimeout(0);
    return imports.files(query.import);
  }
  if (!hasBody(request.raw)) {
    const message = 'The request has no body. Send the file as the body: with curl, --data-binary @FILE.';
    throw new ApiError('empty-input', message);
  }
  return request.isMultipart()
    ? filesInForm(request, settings)
    : [{ name: inputName(query.name ?? query.filename), body: bodyOf(request, settings) }];
}

export function formParts(
  request: FastifyRequest,
  settings: Settings,
  timeout?: ClientTimeout,
): AsyncIterable<Multipart> {
  checkUploadSize(Number(request.headers['content-length'] ?? 0) - FORM_OVERHEAD_BYTES, settings);
  // The parser would wait forever on a request that is already closed.
  if (request.raw.destroyed) throw new ApiError('upload-incomplete', 'The upload broke off.');
  return fromClient(request.parts(), settings, timeout);
}

async function* filesInForm(request: FastifyRequest, settings: Settings): AsyncGenerator<IncomingFile> {
  const clientTimeout = new ClientTimeout(settings);
  for await (const part of formParts(request, settings, clientTimeout)) {
    if (part.type === 'field') {
      const advice = 'Options go in the query, and each part needs a file name: with curl, -F file=@FILE.';
      throw new ApiError('invalid-request', `The form's part "${inputName(part.fieldname)}" is not a file. ${advice}`);
    }
    yield { name: inputName(part.filename), body: fromClient<Uint8Array>(part.file, settings, clientTimeout) };
  }
}
