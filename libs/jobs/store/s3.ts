import { Readable } from 'node:stream';
import {
  type BucketLocationConstraint,
  CreateBucketCommand,
  DeleteObjectCommand,
  DeleteObjectsCommand,
  GetObjectCommand,
  HeadBucketCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
  type S3ClientConfig,
} from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { type Content, type Listed, notStored, type Store, storeFull, storeUnavailable } from './store.ts';

const MIB = 2 ** 20;
/** How long a server that is well takes at most to answer, the SDK's own retries included. */
const ANSWER_MS = 5000;
const TRANSFER_MS = 60_000;
/** S3 allows 10,000 parts, so an object can reach 78 GiB. */
const PIECE_BYTES = 8 * MIB;
const FULL = new Set(['QuotaExceeded', 'InsufficientCapacity', 'XMinioStorageFull']);

type Send<T> = (options: { abortSignal: AbortSignal }) => Promise<T>;

const statusOf = (error: unknown): number | undefined =>
  (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;

function fail(error: unknown): never {
  throw statusOf(error) === 507 || FULL.has((error as Error).name) ? storeFull(error) : storeUnavailable(error);
}

const nullIfAbsent = (error: unknown): null => (statusOf(error) === 404 ? null : fail(error));

/** The SDK alone would wait for ever on a server that accepts a connection and says nothing. */
async function within<T>(ms: number, send: Send<T>): Promise<T> {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), ms);
  try {
    return await send({ abortSignal: deadline.signal });
  } finally {
    clearTimeout(timer);
  }
}

/** A store in an S3 bucket. The server must honour `If-None-Match: *` on PUT. */
export class S3Store implements Store {
  readonly #client: S3Client;
  readonly #bucket: string;

  constructor(bucket: string, config: Pick<S3ClientConfig, 'endpoint' | 'region' | 'credentials'>) {
    this.#bucket = bucket;
    this.#client = new S3Client({
      ...config,
      forcePathStyle: config.endpoint !== undefined,
      // Some servers refuse the SDK's default checksums.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      requestHandler: { socketTimeout: TRANSFER_MS, httpAgent: { maxSockets: 256 }, httpsAgent: { maxSockets: 256 } },
    });
  }

  async write(key: string, content: Content): Promise<void> {
    if (content instanceof Uint8Array) return this.#put(key, content).catch(fail);
    const body = Readable.from(content, { objectMode: false });
    const params = { ...this.#at(key), Body: body };
    await new Upload({ client: this.#client, params, partSize: PIECE_BYTES, queueSize: 2 }).done().catch((error) => {
      if (error === body.errored) throw error;
      fail(error);
    });
  }

  create(key: string, content: Uint8Array): Promise<boolean> {
    return this.#put(key, content, '*').then(
      () => true,
      (error) => (statusOf(error) === 412 ? false : fail(error)),
    );
  }

  stage(key: string, content: Content): Promise<void> {
    return this.write(key, content);
  }

  /** S3 answers a write only once it is durable. */
  async commit(): Promise<void> {}

  /** Asks for one range at a time, so that a slow reader holds no connection open. */
  async *read(key: string, start = 0, end = Number.POSITIVE_INFINITY): AsyncIterable<Uint8Array> {
    let stop = end;
    // Whoever names no end may want only the first lines.
    let length = Number.isFinite(end) ? PIECE_BYTES : MIB / 2;
    for (let at = start; at < stop; at += length, length = PIECE_BYTES) {
      const piece = await this.#get(key, at, Math.min(at + length, stop));
      stop = Math.min(stop, piece.objectSize);
      yield* piece.chunks;
    }
  }

  async stat(key: string): Promise<Listed | null> {
    const head = new HeadObjectCommand(this.#at(key));
    const found = await within(ANSWER_MS, (options) => this.#client.send(head, options)).catch(nullIfAbsent);
    return found && { size: found.ContentLength ?? 0, modified: found.LastModified ?? new Date() };
  }

  async *list(prefix: string, after?: string): AsyncIterable<string> {
    for await (const keys of this.#pages(prefix, after)) yield* keys;
  }

  async remove(key: string): Promise<void> {
    const command = new DeleteObjectCommand(this.#at(key));
    await within(ANSWER_MS, (options) => this.#client.send(command, options)).catch(nullIfAbsent);
  }

  async removeAll(prefix: string): Promise<void> {
    for await (const keys of this.#pages(prefix)) {
      const Delete = { Objects: keys.map((Key) => ({ Key })), Quiet: true };
      const command = new DeleteObjectsCommand({ Bucket: this.#bucket, Delete });
      const { Errors } = await within(TRANSFER_MS, (options) => this.#client.send(command, options)).catch(fail);
      if (Errors?.[0]) fail(new Error(`Cannot delete ${Errors[0].Key}: ${Errors[0].Code}`));
    }
  }

  /** Also makes the bucket if it is missing. */
  async check(): Promise<void> {
    const head = new HeadBucketCommand({ Bucket: this.#bucket });
    if (await within(ANSWER_MS, (options) => this.#client.send(head, options)).catch(nullIfAbsent)) return;
    const region = (await this.#client.config.region()) as BucketLocationConstraint | 'us-east-1';
    const create = new CreateBucketCommand({
      Bucket: this.#bucket,
      CreateBucketConfiguration: region === 'us-east-1' ? undefined : { LocationConstraint: region },
    });
    // 409: another process has just made it.
    await within(TRANSFER_MS, (options) => this.#client.send(create, options)).catch(
      (error) => statusOf(error) === 409 || fail(error),
    );
  }

  #at(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.#bucket, Key: key };
  }

  async #put(key: string, content: Uint8Array, ifNoneMatch?: string): Promise<void> {
    const command = new PutObjectCommand({ ...this.#at(key), Body: content, IfNoneMatch: ifNoneMatch });
    const ms = ANSWER_MS + (TRANSFER_MS * content.length) / PIECE_BYTES;
    await within(ms, (options) => this.#client.send(command, options));
  }

  async #get(key: string, start: number, end: number): Promise<{ chunks: Uint8Array[]; objectSize: number }> {
    const command = new GetObjectCommand({ ...this.#at(key), Range: `bytes=${start}-${end - 1}` });
    try {
      const found = await within(ANSWER_MS, (options) => this.#client.send(command, options));
      const chunks = await (found.Body as Readable).toArray();
      return { chunks, objectSize: Number(found.ContentRange?.split('/')[1] ?? found.ContentLength) };
    } catch (error) {
      // 416: the range starts past the end, as any range of an empty object does.
      if (statusOf(error) === 416) return { chunks: [], objectSize: 0 };
      throw nullIfAbsent(error) ?? notStored();
    }
  }

  async *#pages(prefix: string, after?: string): AsyncIterable<string[]> {
    let token: string | undefined;
    do {
      const from = token ? { ContinuationToken: token } : { StartAfter: after };
      const command = new ListObjectsV2Command({ Bucket: this.#bucket, Prefix: prefix, ...from });
      const page = await within(ANSWER_MS, (options) => this.#client.send(command, options)).catch(nullIfAbsent);
      if (page?.Contents?.length) yield page.Contents.flatMap((object) => object.Key ?? []);
      token = page?.NextContinuationToken;
    } while (token);
  }
}
