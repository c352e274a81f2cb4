import { UnreelError } from '../model/diagnostics/error.ts';

const PROMPT_MS = 3000;

/** Stops waiting for something that hangs. The work itself goes on. */
export async function atMost<T>(ms: number, work: Promise<T>, lateness: () => Error): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(lateness()), ms);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

export const promptly = <T>(what: string, work: Promise<T>): Promise<T> =>
  atMost(PROMPT_MS, work, () => new UnreelError('unavailable', `${what} does not answer. Try again shortly.`));
