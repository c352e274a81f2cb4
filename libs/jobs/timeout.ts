import { UnreelError } from '../model/diagnostics/error.ts';

const OUTAGE_MS = 3000;

/** Rejects with `timeoutError()` after `ms`. The work itself is not cancelled. */
export async function withTimeout<T>(ms: number, work: Promise<T>, timeoutError: () => Error): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(timeoutError()), ms);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

/** Treats a backend that takes too long to answer as unavailable. */
export const withOutageTimeout = <T>(what: string, work: Promise<T>): Promise<T> =>
  withTimeout(OUTAGE_MS, work, () => new UnreelError('unavailable', `${what} does not answer. Try again shortly.`));
