// What REST, tus and gRPC all do with an upload as it arrives.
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
 * Passes on what a client sends, and fails if it falls silent or breaks off. Only time spent waiting for the client
 * counts, so a slow store or a slow reader of results does not make it look idle.
 */
export async function* fromClient<T>(source: AsyncIterable<T>, settings: Settings): AsyncGenerator<T> {
  const iterator = source[Symbol.asyncIterator]();
  try {
    for (;;) {
      const next = await unlessIdle(iterator.next(), settings);
      if (next.done) return;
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

export function unlessIdle<T>(fromTheClient: Promise<T>, { uploadIdleSeconds: seconds }: Settings): Promise<T> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new ApiError('upload-idle', `The client did nothing for ${seconds} s.`));
    const timer = setTimeout(giveUp, seconds * 1000);
    fromTheClient.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
