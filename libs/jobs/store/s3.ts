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
const FULL = new Set(['QuotaExceeded', 'InsufficientCapacity', 'XMinioStorageFull']);
const PAGE_KEYS = 1000;
const SILENT_TRIES = 2;
/** Some servers make the writers of one key take turns, so the processes spread their checks over several. */
const PROBE_KEYS = 8;

type PutAnswer = 'written' | 'taken' | 'taken-when-repeated';

const isNamed = (error: unknown, name: string): boolean => (error as Error).name === name;

const isFull = (error: unknown): boolean => statusOf(error) === 507 || FULL.has((error as Error).name);

function fail(error: unknown): never {
  throw isFull(error) ? storeFull(error) : storeUnavailable(error);
}

/** A status of 404 proves nothing: a gateway that has lost its server gives one too. */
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

  /** A write whose answer is lost is sent again, and may then find its own object: the metadata tells. */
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
    // Whoever names no end may want only the first lines.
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
    for await (const keys of this.#pages(prefix, after, wanted)) yield* keys;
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

  /**
   * A server authorises a write before it looks at its condition, so this stores nothing after the first time, not even
   * in a bucket that keeps versions. It also makes the bucket if that is missing.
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
    // The answer to a HEAD has no body, and so no code. That to a GET says what is missing.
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

  /** The client repeats a request that fails. This also repeats one that gets no answer. */
  async #put(key: string, content: Uint8Array, more: Partial<PutObjectRequest> = {}): Promise<PutAnswer> {
    const command = new PutObjectCommand({ ...this.#at(key), ...more, Body: content });
    const forBytes = content.length && this.#space.extraWaitMs + (TRANSFER_MS * content.length) / PIECE_BYTES;
    for (let tries = 1; ; tries++) {
      try {
        await within(ANSWER_MS + forBytes, (options) => this.#client.send(command, options));
        return 'written';
      } catch (error) {
        if (isNamed(error, 'AbortError') && tries < SILENT_TRIES) continue;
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

  async *#pages(prefix: string, after?: string, wanted?: number): AsyncIterable<string[]> {
    let token: string | undefined;
    do {
      const from = token
        ? { ContinuationToken: token }
        : { StartAfter: after, MaxKeys: wanted && Math.min(wanted, PAGE_KEYS) };
      const command = new ListObjectsV2Command({ Bucket: this.#bucket, Prefix: prefix, ...from });
      const page = await within(ANSWER_MS, (options) => this.#client.send(command, options)).catch(fail);
      if (page.IsTruncated === undefined) fail(new Error('The answer is not a listing'));
      if (page.Contents?.length) yield page.Contents.flatMap((object) => object.Key ?? []);
      token = page.NextContinuationToken;
    } while (token);
  }
}
