// The checks that REST, tus and gRPC all apply to an upload as it arrives.
import { withTimeout } from '../../libs/jobs/timeout.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import type { Settings } from '../common/settings.ts';
import { ApiError } from './failure.ts';

const LONGEST_NAME = 255;

/** A client's name for its file, as a label only: no folders and no control characters. */
export function inputName(given: string | null | undefined): string {
  const base = given?.split(/[/\\]/).at(-1) ?? '';
  const name = base.replace(/\p{Cc}/gu, '').trim();
  return [...name].slice(0, LONGEST_NAME).join('') || 'upload';
}

export function checkUploadSize(bytes: number, { maxUploadBytes }: Settings): void {
  if (bytes <= maxUploadBytes) return;
  throw new ApiError('upload-too-large', `The upload is larger than this service's limit of ${maxUploadBytes} bytes.`);
}

/**
 * How much longer the service will wait for a client. Waiting uses the time up and received bytes earn it back, so a
 * very slow upload times out just as a silent one does. Time spent on the store is not counted.
 */
export class ClientTimeout {
  readonly #settings: Settings;
  #seconds: number;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#seconds = settings.uploadIdleSeconds;
  }

  async wait<T>(fromTheClient: Promise<T>): Promise<T> {
    const { uploadIdleSeconds: most, minUploadBytesPerSecond: rate } = this.#settings;
    const refusal = `The client did nothing for ${most} s, or sent less than ${rate} bytes a second.`;
    const began = performance.now();
    try {
      return await withTimeout(
        Math.max(0, this.#seconds) * 1000,
        fromTheClient,
        () => new ApiError('upload-idle', refusal),
      );
    } finally {
      this.#seconds -= (performance.now() - began) / 1000;
    }
  }

  earn(bytes: number): void {
    const { uploadIdleSeconds: most, minUploadBytesPerSecond: rate } = this.#settings;
    this.#seconds = Math.min(most, this.#seconds + bytes / rate);
  }
}

/** Passes on what a client sends, and throws if the client disconnects or times out. */
export async function* fromClient<T>(
  source: AsyncIterable<T>,
  settings: Settings,
  clientTimeout = new ClientTimeout(settings),
): AsyncGenerator<T> {
  const iterator = source[Symbol.asyncIterator]();
  try {
    for (;;) {
      const next = await clientTimeout.wait(iterator.next());
      if (next.done) return;
      if (next.value instanceof Uint8Array) clientTimeout.earn(next.value.length);
      yield next.value;
    }
  } catch (error) {
    if (error instanceof UnreelError) throw error;
    throw new ApiError('upload-incomplete', `The upload did not arrive whole: ${(error as Error).message}.`);
  } finally {
    // Not awaited, because it would wait behind the pending read, which a silent client never completes.
    iterator.return?.().catch(() => {});
  }
}
