// Sends files with tus, so that an upload continues after a network cut, and makes one job of them.
import { type DetailedError, defaultOptions, Upload } from 'tus-js-client';
import type { Job } from '../../../libs/jobs/jobs.ts';
import { credentials, json, Problem, problemOf } from '../api.ts';

/** Bounds what a proxy has to take in one request. */
const CHUNK_BYTES = 32 * 2 ** 20;
/** About ten minutes in all. The count starts again whenever bytes get through. */
const RETRY_DELAYS_MS = [0, 1000, 2000, ...Array<number>(120).fill(5000)];
const OFFSET_CONFLICT = 409;
const TRANSIENT_STATUSES = [408, 423, 429, 500, 502, 503, 504];

export interface TransferEvents {
  /** The bytes sent of all the files. */
  onProgress(bytes: number): void;
  /** The connection is lost, and it keeps trying. */
  onInterrupted(): void;
}

function problemIn({ originalResponse }: DetailedError): Problem {
  const status = originalResponse?.getStatus();
  if (!status) return new Problem('unreachable', 'The connection was lost, or the file can no longer be read.');
  const body = originalResponse?.getHeader('content-type')?.includes('json') && originalResponse.getBody();
  return problemOf(status, body ? JSON.parse(body) : null);
}

/** Continues an earlier upload of the same file, if this browser has begun one. */
async function send(
  file: File,
  options: URLSearchParams,
  signal: AbortSignal,
  events: TransferEvents,
): Promise<Upload> {
  const upload = new Upload(file, {
    endpoint: '/v1/uploads',
    // The options are given here too, so that a wrong one is refused before any byte is sent.
    metadata: { ...Object.fromEntries(options), filename: file.name, hold: 'true' },
    chunkSize: CHUNK_BYTES,
    retryDelays: RETRY_DELAYS_MS,
    onProgress: events.onProgress,
    onBeforeRequest(request) {
      for (const [name, value] of Object.entries(credentials())) request.setHeader(name, value);
    },
    onAfterResponse(request, response) {
      // The client would otherwise take the upload for lost, and start again from the first byte.
      const isKept = [401, ...TRANSIENT_STATUSES].includes(response.getStatus());
      if (request.getMethod() === 'HEAD' && isKept) throw new Error('The service cannot say where to resume.');
    },
    onShouldRetry({ originalResponse }) {
      const status = originalResponse?.getStatus();
      const isTransient = !status || [OFFSET_CONFLICT, ...TRANSIENT_STATUSES].includes(status);
      if (isTransient) events.onInterrupted();
      return isTransient;
    },
  });
  const [earlier] = await upload.findPreviousUploads();
  if (earlier) upload.resumeFromPreviousUpload(earlier);
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    upload.options.onSuccess = () => resolve(upload);
    upload.options.onError = (error) => reject(problemIn(error as DetailedError));
    signal.addEventListener('abort', () => {
      reject(signal.reason);
      // Deletes what has arrived. If that fails, dropping the file again continues from there.
      upload.abort(true).catch(() => {});
    });
    upload.start();
  });
}

export async function transfer(
  files: File[],
  options: URLSearchParams,
  signal: AbortSignal,
  { onProgress, onInterrupted }: TransferEvents,
): Promise<Job> {
  const uploads: Upload[] = [];
  let sent = 0;
  for (const file of files) {
    uploads.push(await send(file, options, signal, { onInterrupted, onProgress: (bytes) => onProgress(sent + bytes) }));
    sent += file.size;
  }
  // Safe to repeat: the same uploads give the same job.
  const ids = uploads.map(({ url }) => url?.split('/').at(-1)).join(',');
  const query = new URLSearchParams([...options, ['uploads', ids]]);
  const job = await json<Job>(`/v1/jobs?${query}`, { method: 'POST', signal });
  // From now on, the same file makes a new job.
  for (const upload of uploads) {
    for (const { urlStorageKey } of await upload.findPreviousUploads())
      await defaultOptions.urlStorage.removeUpload(urlStorageKey);
  }
  return job;
}
