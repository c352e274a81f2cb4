// Tells when SeaweedFS is full. Other servers say so; SeaweedFS answers 500 InternalError, after one to ten seconds.
// It keeps names in its filer and bytes in its volumes, so it counts as full when a write of bytes gets that answer
// although the filer still takes an empty object and a volume still gives bytes back.
import { setTimeout as sleep } from 'node:timers/promises';
import { GetObjectCommand, ListObjectsV2Command, PutObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import { ANSWER_MS, isFromSeaweedFs, isSeaweedFsWriteError, within } from './s3-client.ts';

/** How long SeaweedFS looks for a writable volume before it answers. */
const VOLUME_SEARCH_MS = 10_000;
/** How long a write waits to learn whether a full store has room again. */
const RECHECK_MS = 1500;
const PROBE_KEY = 'ready/room';

/** Does nothing on any other server. */
export class SeaweedFsSpace {
  readonly #client: S3Client;
  readonly #bucket: string;
  #isSeaweedFs = false;
  /** The answer that showed the store to be full, until a write of bytes succeeds again. */
  #refusal: unknown = null;
  #recheck?: Promise<void>;

  constructor(client: S3Client, bucket: string) {
    this.#client = client;
    this.#bucket = bucket;
    client.middlewareStack.add(
      (next) => async (args) => {
        const answer = await next(args);
        this.#isSeaweedFs ||= isFromSeaweedFs(answer.response);
        return answer;
      },
      { step: 'deserialize', priority: 'low' },
    );
  }

  /** How much longer than usual a write of bytes must wait, or it would miss the answer of a full store. */
  get extraWaitMs(): number {
    return this.#isSeaweedFs ? VOLUME_SEARCH_MS : 0;
  }

  /** Whether a write of bytes failed with `error` because the store is full. */
  async explains(error: unknown): Promise<boolean> {
    if (!isSeaweedFsWriteError(error)) return false;
    const checks = await Promise.allSettled([this.#put(new Uint8Array()), this.#readAnyByte()]);
    const isFull = checks.every(({ status }) => status === 'fulfilled');
    this.#refusal = isFull ? error : null;
    return isFull;
  }

  /** The last refusal if the store is still full, or else null. It spares each write the long wait for its own. */
  async lastRefusal(): Promise<unknown> {
    if (!this.#refusal) return null;
    this.#recheck ??= this.#put(new Uint8Array(1))
      .then(() => false)
      .catch((error) => this.explains(error))
      .then((isFull) => {
        if (!isFull) this.#refusal = null;
        this.#recheck = undefined;
      });
    await Promise.race([this.#recheck, sleep(RECHECK_MS)]);
    return this.#refusal;
  }

  async #put(Body: Uint8Array): Promise<void> {
    const command = new PutObjectCommand({ Bucket: this.#bucket, Key: PROBE_KEY, Body });
    await within(ANSWER_MS + this.extraWaitMs, (options) => this.#client.send(command, options));
  }

  /** Throws if the volumes are down or still starting, which also makes writes fail with 500. */
  #readAnyByte(): Promise<void> {
    const Bucket = this.#bucket;
    return within(ANSWER_MS, async (options) => {
      for (const Prefix of ['jobs/', 'uploads/', '']) {
        const { Contents } = await this.#client.send(
          new ListObjectsV2Command({ Bucket, Prefix, MaxKeys: 100 }),
          options,
        );
        const Key = Contents?.find(({ Size }) => Size)?.Key;
        if (!Key) continue;
        const { Body } = await this.#client.send(new GetObjectCommand({ Bucket, Key, Range: 'bytes=0-0' }), options);
        if ((await Body?.transformToByteArray())?.length) return;
      }
      throw new Error('The bucket has no bytes to read');
    });
  }
}
