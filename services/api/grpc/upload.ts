import type { Readable } from 'node:stream';
import type { Settings } from '../../common/settings.ts';
import { ApiError } from '../failure.ts';
import { ClientTimeout, checkUploadSize, fromClient } from '../incoming.ts';

interface UploadMessage<Header> {
  header?: Header | null;
  chunk?: Uint8Array;
}

/**
 * A client's stream of one header and then chunks. In grpc-js an upload that was cancelled can end just like one that
 * was finished, so only the declared size tells them apart.
 */
export class StreamedUpload<Header> {
  readonly #messages: AsyncGenerator<UploadMessage<Header>>;
  readonly #settings: Settings;
  readonly #clientTimeout: ClientTimeout;
  /** What is left of a chunk that ran past the end of a file. */
  #held: Uint8Array = new Uint8Array();
  #received = 0;

  constructor(call: Readable & { read(): UploadMessage<Header> }, settings: Settings) {
    this.#clientTimeout = new ClientTimeout(settings);
    this.#messages = fromClient(call.iterator({ destroyOnReturn: false }), settings, this.#clientTimeout);
    this.#settings = settings;
  }

  async header(): Promise<Header> {
    const { value } = await this.#messages.next();
    if (!value?.header) throw new ApiError('invalid-request', 'The first message must be the header.');
    return value.header;
  }

  /** The next `size` bytes. With `last`, it throws if more bytes follow. */
  async *take(size: number, { last }: { last: boolean }): AsyncGenerator<Uint8Array> {
    for (let left = size; left > 0; ) {
      const chunk = await this.#next();
      if (!chunk) throw new ApiError('upload-incomplete', `The upload ended ${left} bytes short of its declared size.`);
      this.#held = chunk.subarray(left);
      yield chunk.subarray(0, left);
      left -= chunk.length;
    }
    if (last && (await this.#next())) throw new ApiError('invalid-request', 'The upload ran past its declared size.');
  }

  /** Every byte up to the end of the stream. */
  async *rest(): AsyncGenerator<Uint8Array> {
    for (let chunk = await this.#next(); chunk; chunk = await this.#next()) yield chunk;
  }

  async #next(): Promise<Uint8Array | null> {
    let chunk = this.#held;
    this.#held = new Uint8Array();
    while (chunk.length === 0) {
      const { done, value } = await this.#messages.next();
      if (done) return null;
      if (!value.chunk) throw new ApiError('invalid-request', 'Every message after the header must be a chunk.');
      chunk = value.chunk;
      this.#clientTimeout.earn(chunk.length);
      this.#received += chunk.length;
      checkUploadSize(this.#received, this.#settings);
    }
    return chunk;
  }
}
