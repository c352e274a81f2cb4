// Downloads that can be resumed.
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { StoredFile } from '../../../libs/jobs/jobs.ts';
import { ApiError } from '../failure.ts';
import { asDownload, sendStream } from './replies.ts';

/** How `curl -C -` and `wget -c` ask for the rest of a file. */
const REST_OF_FILE = /^bytes=0*[1-9]\d*-$/;

/** Whether the client asks for the rest of a file without saying, in `If-Range`, which version it has the start of. */
export const resumesBlindly = ({ headers }: Pick<FastifyRequest, 'headers'>): boolean =>
  headers['if-range'] === undefined && REST_OF_FILE.test(headers.range ?? '');

/** Sending the whole file instead would not be safe: wget then drops as many bytes as it has, and appends the rest. */
export const versionRequired = (advice: string): ApiError =>
  new ApiError('version-required', `The collection may have changed since this download began. ${advice}`);

/** Sends the range that was asked for, or the whole file if `If-Range` names another version than `etag`. */
export function sendFile(
  reply: FastifyReply,
  file: StoredFile,
  { name, type, etag }: { name: string; type: string; etag: string },
): FastifyReply {
  const { range, 'if-range': heldTag } = reply.request.headers;
  const tag = `"${etag}"`;
  const isSameFile = heldTag === undefined || heldTag === tag;
  const [start, end] = answerRange(reply, isSameFile ? range : undefined, file.size);
  asDownload(reply, name, type).headers({ etag: tag, 'accept-ranges': 'bytes', 'content-length': end - start });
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
