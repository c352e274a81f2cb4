// The SDK's client, set up for servers and lines that are less than perfect.
import { createHash } from 'node:crypto';
import { S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';

export type S3Address = Pick<S3ClientConfig, 'endpoint' | 'region' | 'credentials'>;

export const TRANSFER_MS = 60_000;
const RETRY_AFTER_MS = [50, 100, 200, 400];
const WITH_MD5 = new Set(['PutObjectCommand', 'UploadPartCommand', 'DeleteObjectsCommand']);

/** What the SDK throws. `name` is the server's code, if its answer had one. */
export interface S3Failure extends Error {
  $metadata?: { httpStatusCode?: number; attempts?: number };
}

export const statusOf = (error: unknown): number | undefined => (error as S3Failure).$metadata?.httpStatusCode;

interface Retry {
  getRetryCount(): number;
  getRetryDelay(): number;
}

const retry = (count: number): Retry => ({
  getRetryCount: () => count,
  getRetryDelay: () => (RETRY_AFTER_MS[count - 1] ?? 0) * (1 + Math.random() / 2),
});

/** The SDK's own strategy has a budget, which an outage uses up. Nor does it know that a conflict may pass. */
const retryStrategy: S3ClientConfig['retryStrategy'] = {
  acquireInitialRetryToken: async () => retry(0),
  async refreshRetryTokenForRetry(last, { error, errorType }) {
    const mayPass = errorType !== 'CLIENT_ERROR' || error?.name === 'ConditionalRequestConflict';
    if (!mayPass || last.getRetryCount() >= RETRY_AFTER_MS.length) throw error;
    return retry(last.getRetryCount() + 1);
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

/** The SDK alone would wait for ever on a server that accepts a connection and says nothing. */
export async function within<T>(ms: number, send: (options: { abortSignal: AbortSignal }) => Promise<T>): Promise<T> {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), ms);
  try {
    return await send({ abortSignal: deadline.signal });
  } finally {
    clearTimeout(timer);
  }
}
