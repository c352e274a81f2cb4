import { Readable } from 'node:stream';
import contentDisposition from 'content-disposition';
import type { FastifyReply } from 'fastify';
import { ApiError } from '../failure.ts';

/** Streams at the client's pace. For HEAD it opens nothing, because Fastify would read the whole stream and drop it. */
export function sendStream(reply: FastifyReply, open: () => AsyncIterable<Uint8Array | string>): FastifyReply {
  return reply.send(Readable.from(reply.request.method === 'HEAD' ? [] : open(), { objectMode: false }));
}

/** Names the response as a file. A browser saves an `attachment`, and shows what is `inline`. */
export function asDownload(reply: FastifyReply, name: string, type: string, disposition = 'attachment'): FastifyReply {
  // The whole name goes in `filename*`. This is for clients such as curl, which read only the ASCII `filename`.
  const fallback = name.replace(/[^ -~]/gu, '_');
  return reply.type(type).header('content-disposition', contentDisposition(name, { type: disposition, fallback }));
}

/** Adds the RFC 8288 link to the next result page, with the same query. */
export function linkToNextPage(reply: FastifyReply, cursor: string | null): void {
  if (cursor === null) return;
  const { pathname, searchParams } = new URL(reply.request.url, 'http://localhost');
  searchParams.set('cursor', cursor);
  searchParams.delete('token');
  reply.header('link', `<${pathname}?${searchParams}>; rel="next"`);
}

/** A signal that aborts when the response has closed, to stop work that nobody is waiting for. */
export function untilClosed({ raw }: FastifyReply): AbortSignal {
  const waiting = new AbortController();
  raw.once('close', () => waiting.abort(new ApiError('invalid-request', 'The client has gone.')));
  return waiting.signal;
}
