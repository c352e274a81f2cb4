// The AWS SDK's client, set up for unreliable networks and for S3 servers other than Amazon's.
import { createHash } from 'node:crypto';
import { S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';

export type S3Address = Pick<S3ClientConfig, 'endpoint' | 'region' | 'credentials'>;

/** The longest that a healthy server takes to answer, including the SDK's retries. */
export const ANSWER_MS = 5000;
export const TRANSFER_MS = 60_000;
const RETRY_AFTER_MS = [50, 100, 200, 400];
/** Each refusal of a full SeaweedFS takes seconds, so its retries are limited by time as well as by number. */
const SEAWEEDFS_RETRY_MS = 2000;
const WITH_MD5 = new Set(['PutObjectCommand', 'UploadPartCommand', 'DeleteObjectsCommand']);

/** What the SDK throws. `name` is the server's code, if its answer had one. */
export interface S3Failure extends Error {
  $metadata?: { httpStatusCode?: number; attempts?: number };
  $response?: unknown;
}

export const statusOf = (error: unknown): number | undefined => (error as S3Failure).$metadata?.httpStatusCode;

export const isFromSeaweedFs = (response: unknown): boolean =>
  /^SeaweedFS/i.test((response as { headers?: Record<string, string> } | undefined)?.headers?.server ?? '');

/** The answer that SeaweedFS gives when it is full, among other causes. */
export const isSeaweedFsWriteError = (error: unknown): boolean =>
  statusOf(error) === 500 && isFromSeaweedFs((error as S3Failure).$response);

interface Retry {
  firstTriedAt: number;
  getRetryCount(): number;
  getRetryDelay(): number;
}

const retry = (count: number, firstTriedAt: number): Retry => ({
  firstTriedAt,
  getRetryCount: () => count,
  getRetryDelay: () => (RETRY_AFTER_MS[count - 1] ?? 0) * (1 + Math.random() / 2),
});

/** The SDK's own strategy has a retry budget, which an outage uses up, and does not retry a write conflict. */
const retryStrategy: S3ClientConfig['retryStrategy'] = {
  acquireInitialRetryToken: async () => retry(0, Date.now()),
  async refreshRetryTokenForRetry(token, { error, errorType }) {
    const last = token as Retry;
    const isTransient = errorType !== 'CLIENT_ERROR' || error?.name === 'ConditionalRequestConflict';
    const mayBeFull = isSeaweedFsWriteError(error) && Date.now() - last.firstTriedAt > SEAWEEDFS_RETRY_MS;
    if (!isTransient || mayBeFull || last.getRetryCount() >= RETRY_AFTER_MS.length) throw error;
    return retry(last.getRetryCount() + 1, last.firstTriedAt);
  },
  recordSuccess() {},
};

export function s3Client(address: S3Address): S3Client {
  const client = new S3Client({
    ...address,
    forcePathStyle: address.endpoint !== undefined,
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    retryStrategy,
    requestHandler: { socketTimeout: TRANSFER_MS, httpAgent: { maxSockets: 256 }, httpsAgent: { maxSockets: 256 } },
  });
  // Object Lock and batch deletes need a checksum. All servers know Content-MD5, and some refuse the SDK's CRC32.
  client.middlewareStack.add(
    (next, { commandName = '' }) =>
      (args) => {
        const { headers, body } = args.request as { headers: Record<string, string>; body?: string | Uint8Array };
        if (WITH_MD5.has(commandName)) {
          delete headers['x-amz-checksum-crc32'];
          delete headers['x-amz-sdk-checksum-algorithm'];
          headers['content-md5'] = createHash('md5')
            .update(body ?? '')
            .digest('base64');
        }
        return next(args);
      },
    { step: 'build', priority: 'low' },
  );
  return client;
}

/** Aborts a request after `ms`. The SDK would wait forever on a server that accepts a connection and never answers. */
export async function within<T>(ms: number, send: (options: { abortSignal: AbortSignal }) => Promise<T>): Promise<T> {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), ms);
  try {
    return await send({ abortSignal: deadline.signal });
  } finally {
    clearTimeout(timer);
  }
}
