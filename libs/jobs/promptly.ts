import { UnreelError } from '../model/diagnostics/error.ts';

const PROMPT_MS = 3000;

/** Stops waiting for something that hangs. The work itself goes on. */
export async function promptly<T>(what: string, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    const giveUp = (): void => reject(new UnreelError('unavailable', `${what} does not answer. Try again shortly.`));
    timer = setTimeout(giveUp, PROMPT_MS);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
