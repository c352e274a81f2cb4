import { randomInt, randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import {
  type BucketLocationConstraint,
  CreateBucketCommand,
  DeleteObjectCommand,
  DeleteObjectsCommand,
  GetObjectCommand,
  HeadObjectCommand,
  type HeadObjectOutput,
  ListObjectsV2Command,
  PutObjectCommand,
  type PutObjectRequest,
  type S3Client,
} from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { ANSWER_MS, type S3Address, type S3Failure, s3Client, statusOf, TRANSFER_MS, within } from './s3-client.ts';
import { SeaweedFsSpace } from './seaweedfs.ts';
import { type Content, type Listed, notStored, type Store, storeFull, storeUnavailable } from './store.ts';

const MIB = 2 ** 20;
/** S3 allows 10,000 parts, so an object can reach 78 GiB. */
const PIECE_BYTES = 8 * MIB;
const FULL_CODES = new Set(['QuotaExceeded', 'InsufficientCapacity', 'XMinioStorageFull']);
const KEYS_PER_LISTING = 1000;
const TRIES_WITHOUT_ANSWER = 2;
/** Some servers serialise the writes to one key, so readiness checks are spread over several keys. */
const PROBE_KEYS = 8;

type PutAnswer = 'written' | 'taken' | 'taken-when-repeated';

const isNamed = (error: unknown, name: string): boolean => (error as Error).name === name;

const isFull = (error: unknown): boolean => statusOf(error) === 507 || FULL_CODES.has((error as Error).name);

function fail(error: unknown): never {
  throw isFull(error) ? storeFull(error) : storeUnavailable(error);
}

/** Only NoSuchKey means absent: a gateway that has lost its server also answers 404. */
const nullIfAbsent = (error: unknown): null => (isNamed(error, 'NoSuchKey') ? null : fail(error));

/** A store in an S3 bucket. The server must honour `If-None-Match: *` on PUT. */
export class S3Store implements Store {
  readonly remote = true;
  readonly #client: S3Client;
  readonly #bucket: string;
  readonly #space: SeaweedFsSpace;

  constructor(bucket: string, address: S3Address) {
    this.#bucket = bucket;
    this.#client = s3Client(address);
    this.#space = new SeaweedFsSpace(this.#client, bucket);
  }

  async write(key: string, content: Content): Promise<void> {
    if (content instanceof Uint8Array) {
      await this.#putIfRoom(key, content);
      return;
    }
    await this.#checkRoom();
    const body = Readable.from(content, { objectMode: false });
    const params = { ...this.#at(key), Body: body };
    await new Upload({ client: this.#client, params, partSize: PIECE_BYTES, queueSize: 2 }).done().catch((error) => {
      if (error === body.errored) throw error;
      return this.#failWrite(error);
    });
  }

  /**
   * A write whose answer was lost is repeated, and may then find its own object. A random id in the metadata shows
   * whose object it is.
   */
  async create(key: string, content: Uint8Array): Promise<boolean> {
    const writer = randomUUID();
    const answer = await this.#putIfRoom(key, content, { IfNoneMatch: '*', Metadata: { writer } });
    if (answer !== 'taken-when-repeated') return answer === 'written';
    return (await this.#head(key))?.Metadata?.writer === writer;
  }

  stage(key: string, content: Content): Promise<void> {
    return this.write(key, content);
  }

  /** S3 answers a write only once it is durable. */
  async commit(): Promise<void> {}

  /** Asks for one range at a time, so that a slow reader holds no connection open. */
  async *read(key: string, start = 0, end = Number.POSITIVE_INFINITY): AsyncIterable<Uint8Array> {
    let stop = end;
    // A caller that gives no end may want only the first lines, so the first request is small.
    let length = Number.isFinite(end) ? PIECE_BYTES : MIB / 2;
    for (let at = start; at < stop; at += length, length = PIECE_BYTES) {
      const piece = await this.#get(key, at, Math.min(at + length, stop));
      if (!piece) throw notStored();
      stop = Math.min(stop, piece.objectSize);
      yield* piece.chunks;
    }
  }

  async stat(key: string): Promise<Listed | null> {
    const found = await this.#head(key);
    return found && { size: found.ContentLength ?? 0, modified: found.LastModified ?? new Date() };
  }

  async *list(prefix: string, after?: string, wanted?: number): AsyncIterable<string> {
    for await (const keys of this.#keyBatches(prefix, after, wanted)) yield* keys;
  }

  async remove(key: string): Promise<void> {
    const command = new DeleteObjectCommand(this.#at(key));
    await within(ANSWER_MS, (options) => this.#client.send(command, options)).catch(nullIfAbsent);
  }

  async removeAll(prefix: string): Promise<void> {
    for await (const keys of this.#keyBatches(prefix)) {
      const Delete = { Objects: keys.map((Key) => ({ Key })), Quiet: true };
      const command = new DeleteObjectsCommand({ Bucket: this.#bucket, Delete });
      const { Errors } = await within(TRANSFER_MS, (options) => this.#client.send(command, options)).catch(fail);
      if (Errors?.[0]) fail(new Error(`Cannot delete ${Errors[0].Key}: ${Errors[0].Code}`));
    }
  }

  /**
   * Tries a conditional write, and creates the bucket if it is missing. A server checks permission before the
   * condition, so this tests access without storing anything new, even in a versioned bucket.
   */
  async check(): Promise<void> {
    const probe = (): Promise<unknown> =>
      this.#put(`ready/${randomInt(PROBE_KEYS)}`, new Uint8Array(), { IfNoneMatch: '*' });
    try {
      await probe().catch(async (error) => {
        if (!isNamed(error, 'NoSuchBucket')) throw error;
        await this.#makeBucket();
        await probe();
      });
    } catch (error) {
      if (!isFull(error)) throw storeUnavailable(error);
    }
  }

  async #makeBucket(): Promise<void> {
    const region = (await this.#client.config.region()) as BucketLocationConstraint | 'us-east-1';
    const create = new CreateBucketCommand({
      Bucket: this.#bucket,
      CreateBucketConfiguration: region === 'us-east-1' ? undefined : { LocationConstraint: region },
    });
    // 409: another process has just made it.
    await within(TRANSFER_MS, (options) => this.#client.send(create, options)).catch((error) => {
      if (statusOf(error) !== 409) throw error;
    });
  }

  #at(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.#bucket, Key: key };
  }

  async #head(key: string): Promise<HeadObjectOutput | null> {
    const command = new HeadObjectCommand(this.#at(key));
    try {
      return await within(ANSWER_MS, (options) => this.#client.send(command, options));
    } catch (error) {
      if (statusOf(error) !== 404) fail(error);
    }
    // The answer to HEAD has no body, and so no error code. The answer to GET says whether it is the key that is
    // missing.
    if (!(await this.#get(key, 0, 1))) return null;
    return within(ANSWER_MS, (options) => this.#client.send(command, options)).catch(fail);
  }

  async #putIfRoom(key: string, content: Uint8Array, more?: Partial<PutObjectRequest>): Promise<PutAnswer> {
    if (content.length === 0) return this.#put(key, content, more).catch(fail);
    await this.#checkRoom();
    return this.#put(key, content, more).catch((error) => this.#failWrite(error));
  }

  async #checkRoom(): Promise<void> {
    const refusal = await this.#space.lastRefusal();
    if (refusal) throw storeFull(refusal);
  }

  async #failWrite(error: unknown): Promise<never> {
    if (await this.#space.explains(error)) throw storeFull(error);
    return fail(error);
  }

  /** The client retries a request that fails. This also retries one that gets no answer. */
  async #put(key: string, content: Uint8Array, more: Partial<PutObjectRequest> = {}): Promise<PutAnswer> {
    const command = new PutObjectCommand({ ...this.#at(key), ...more, Body: content });
    const forBytes = content.length && this.#space.extraWaitMs + (TRANSFER_MS * content.length) / PIECE_BYTES;
    for (let tries = 1; ; tries++) {
      try {
        await within(ANSWER_MS + forBytes, (options) => this.#client.send(command, options));
        return 'written';
      } catch (error) {
        if (isNamed(error, 'AbortError') && tries < TRIES_WITHOUT_ANSWER) continue;
        if (statusOf(error) !== 412 || !more.IfNoneMatch) throw error;
        return tries === 1 && (error as S3Failure).$metadata?.attempts === 1 ? 'taken' : 'taken-when-repeated';
      }
    }
  }

  async #get(key: string, start: number, end: number): Promise<{ chunks: Uint8Array[]; objectSize: number } | null> {
    const command = new GetObjectCommand({ ...this.#at(key), Range: `bytes=${start}-${end - 1}` });
    try {
      const found = await within(ANSWER_MS, (options) => this.#client.send(command, options));
      const chunks = await (found.Body as Readable).toArray();
      return { chunks, objectSize: Number(found.ContentRange?.split('/')[1] ?? found.ContentLength) };
    } catch (error) {
      // 416: the range starts past the end, as any range of an empty object does.
      if (statusOf(error) === 416) return { chunks: [], objectSize: 0 };
      return nullIfAbsent(error);
    }
  }

  async *#keyBatches(prefix: string, after?: string, wanted?: number): AsyncIterable<string[]> {
    let token: string | undefined;
    do {
      const from = token
        ? { ContinuationToken: token }
        : { StartAfter: after, MaxKeys: wanted && Math.min(wanted, KEYS_PER_LISTING) };
      const command = new ListObjectsV2Command({ Bucket: this.#bucket, Prefix: prefix, ...from });
      const batch = await within(ANSWER_MS, (options) => this.#client.send(command, options)).catch(fail);
      if (batch.IsTruncated === undefined) fail(new Error('The answer is not a listing'));
      if (batch.Contents?.length) yield batch.Contents.flatMap((object) => object.Key ?? []);
      token = batch.NextContinuationToken;
    } while (token);
  }
}
