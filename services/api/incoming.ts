// What REST, tus and gRPC all do with an upload as it arrives.
import { atMost } from '../../libs/jobs/promptly.ts';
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
 * How much longer a client may keep the service waiting. Waiting uses it up and bytes earn it back, so an upload that
 * drips runs out as a silent one does. A slow store or a slow reader of results costs the client nothing.
 */
export class Patience {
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
      return await atMost(Math.max(0, this.#seconds) * 1000, fromTheClient, () => new ApiError('upload-idle', refusal));
    } finally {
      this.#seconds -= (performance.now() - began) / 1000;
    }
  }

  earn(bytes: number): void {
    const { uploadIdleSeconds: most, minUploadBytesPerSecond: rate } = this.#settings;
    this.#seconds = Math.min(most, this.#seconds + bytes / rate);
  }
}

/** Passes on what a client sends, and fails if it breaks off or runs out of patience. */
export async function* fromClient<T>(
  source: AsyncIterable<T>,
  settings: Settings,
  patience = new Patience(settings),
): AsyncGenerator<T> {
  const iterator = source[Symbol.asyncIterator]();
  try {
    for (;;) {
      const next = await patience.wait(iterator.next());
      if (next.done) return;
      if (next.value instanceof Uint8Array) patience.earn(next.value.length);
      yield next.value;
    }
  } catch (error) {
    if (error instanceof UnreelError) throw error;
    throw new ApiError('upload-incomplete', `The upload did not arrive whole: ${(error as Error).message}.`);
  } finally {
    // Not awaited: it would queue behind the read that a silent client never answers.
    iterator.return?.().catch(() => {});
  }
}
