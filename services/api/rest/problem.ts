// Every error is sent as an RFC 9457 problem document.

import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { hasZodFastifySchemaValidationErrors } from 'fastify-type-provider-zod';
import { UnreelError } from '../../../libs/model/diagnostics/error.ts';
import { ApiError, type Failure, failureOf } from '../failure.ts';
import { REQUEST_ID } from '../request-id.ts';
import type { Problem } from './schemas.ts';

export const PROBLEM_TYPE = 'application/problem+json';

/** Headers that a download has set already if it fails before its first byte. */
const DOWNLOAD_HEADERS = ['content-disposition', 'content-length', 'accept-ranges', 'etag'];
const BAD_HTTP_STATUS: Record<string, number> = { ERR_HTTP_REQUEST_TIMEOUT: 408, HPE_HEADER_OVERFLOW: 431 };

function problemText({ http, code, message }: Failure): string {
  const problem: Problem = {
    type: 'about:blank',
    title: STATUS_CODES[http] ?? '',
    status: http,
    code,
    detail: message,
  };
  return JSON.stringify(problem);
}

/** Gives a code to the errors with which Fastify and its plugins refuse a request. */
function withCode(error: FastifyError): Error {
  if (error instanceof UnreelError) return error;
  if (hasZodFastifySchemaValidationErrors(error)) {
    const faults = error.validation.map(
      ({ instancePath, message }) => `${instancePath.slice(1) || 'query'}: ${message}`,
    );
    return new ApiError('invalid-request', `${faults.join('. ')}.`);
  }
  const http = error.statusCode ?? 500;
  return http < 500 ? new ApiError(http === 404 ? 'not-found' : 'invalid-request', error.message, { http }) : error;
}

export function answerWithProblem(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const failure = failureOf(withCode(error));
  const { code } = failure;
  if (failure.http < 500) request.log.info({ code }, 'Request refused');
  else request.log[code === 'internal' ? 'error' : 'warn']({ code, err: error }, 'Request failed');
  for (const name of DOWNLOAD_HEADERS) reply.removeHeader(name);
  // No hook runs for a URL that cannot be routed, so the id is set here too.
  reply.header(REQUEST_ID, request.id);
  if (failure.retryAfter) reply.header('retry-after', failure.retryAfter);
  if (failure.http === 401) reply.header('www-authenticate', 'Bearer');
  // As bytes, so that Fastify adds no charset to the type.
  reply
    .code(failure.http)
    .type(PROBLEM_TYPE)
    .send(Buffer.from(problemText(failure)));
}

export function answerNoRoute({ method }: FastifyRequest): never {
  throw new ApiError('not-found', `Nothing answers ${method} at this path. The routes are listed at /docs.`);
}

/** Answers a request that Node's HTTP parser rejects, for which Fastify has no reply object. */
export function answerBadHttp(error: Error & { code: string }, socket: Socket): void {
  if (socket.writable && error.code !== 'ECONNRESET') {
    const http = BAD_HTTP_STATUS[error.code] ?? 400;
    const body = problemText(failureOf(new ApiError('invalid-request', `${error.message}.`, { http })));
    const headers = `Connection: close\r\nContent-Type: ${PROBLEM_TYPE}\r\nContent-Length: ${Buffer.byteLength(body)}`;
    socket.write(`HTTP/1.1 ${http} ${STATUS_CODES[http]}\r\n${headers}\r\n\r\n${body}`);
  }
  socket.destroy();
}
