import type { FastifyInstance, FastifyRequest } from 'fastify';
import { type Chunks, tapped } from '../../../libs/model/bytes/chunks.ts';
import type { Settings } from '../../common/settings.ts';
import { ApiError } from '../failure.ts';
import { checkUploadSize, fromClient } from '../incoming.ts';

const LINGER_MS = 10_000;
const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+\s*(;|$)/;

/** No body is parsed or buffered, whatever type it claims: a route that wants one streams it with `bodyOf`. */
export function leaveBodiesUnread(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, done) => done(null));
  app.addHook('onRequest', async ({ raw: { headers } }) => {
    // Fastify would refuse a malformed type before any parser saw it.
    if (!MEDIA_TYPE.test(headers['content-type'] ?? '')) delete headers['content-type'];
  });

  // Many clients read nothing until they have sent everything, and would see a connection reset instead of an early
  // error. So the rest of the body is discarded for a while before the connection is closed.
  app.addHook('onSend', async ({ raw }, reply) => {
    if (reply.statusCode >= 400 && isStillSending(raw)) reply.header('connection', 'keep-alive');
  });
  app.addHook('onResponse', async ({ raw }) => {
    raw.unpipe().removeAllListeners('readable').resume();
    if (isStillSending(raw)) setTimeout(() => raw.complete || raw.socket.destroy(), LINGER_MS).unref();
  });
}

export const hasBody = ({ headers }: FastifyRequest['raw']): boolean =>
  headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;

const isStillSending = (raw: FastifyRequest['raw']): boolean => hasBody(raw) && !raw.complete;

/** The request's bytes. Reading them throws if the client times out or disconnects. */
export function bodyOf({ raw, headers }: FastifyRequest, settings: Settings): AsyncIterable<Uint8Array> {
  checkUploadSize(Number(headers['content-length'] ?? 0), settings);
  // A reader that stops early must leave the connection open for the answer.
  return fromClient(raw.iterator({ destroyOnReturn: false }), settings);
}

export function upTo(limit: number, what: string, chunks: Chunks): AsyncIterable<Uint8Array> {
  return tapped(chunks, (_chunk, end) => {
    if (end > limit) throw new ApiError('upload-too-large', `${what} may have up to ${limit} bytes.`);
  });
}
