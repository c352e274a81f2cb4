import { randomUUID } from 'node:crypto';

export const REQUEST_ID = 'x-request-id';

/** The client's own request id if that is safe in a header and a log, or else a new one. */
export const requestId = (given: unknown): string =>
  typeof given === 'string' && /^[!-~]{1,200}$/.test(given) ? given : randomUUID();
