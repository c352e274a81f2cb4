import { setTimeout as sleep } from 'node:timers/promises';
import { UnreelError } from '../../../libs/model/diagnostics/error.ts';
import { parseJson } from '../../../libs/model/result/parse.ts';

/** How long to go on trying after the last sign of progress. */
const PATIENCE_MS = 120_000;
const FIRST_DELAY_MS = 250;
const MAX_DELAY_MS = 5000;
const PASSING_STATUSES = [408, 429, 502, 503, 504];

/** A transient error, which is worth retrying. */
export class TransientError extends UnreelError {
  retryAfterMs = 0;
}

/** The error for a response that is not a success. */
export function refusal(status: number, body: string, retryAfter?: string | null): UnreelError {
  // The answer to HEAD has no body to take a code from.
  const usual = status === 404 ? 'not-found' : 'unexpected-answer';
  const { code = usual, detail = `The service answered with HTTP status ${status}.` } = problemIn(body);
  if (status === 401) return new UnreelError(code, 'The service needs a valid API key. Set UNREEL_API_KEY.');
  if (!PASSING_STATUSES.includes(status)) return new UnreelError(code, detail);
  return Object.assign(new TransientError(code, detail), { retryAfterMs: Number(retryAfter) * 1000 || 0 });
}

const problemIn = (body: string): { code?: string; detail?: string } => parseJson(body) ?? {};

/** A client of the service's REST API that retries when the connection drops. */
export class Remote {
  readonly url: string;
  readonly headers: Record<string, string>;
  /** Unset until the service has answered once: a wrong URL should fail at once. */
  #giveUpAt = 0;
  readonly #furthest = new Map<string, number>();

  constructor(url: string, apiKey = '') {
    this.url = url.replace(/\/+$/, '');
    const secret = apiKey.trim();
    // fetch would quote a header that it cannot send, secret and all.
    if (/[^!-~]/.test(secret)) {
      throw new UnreelError('invalid-option', 'An API key is printable ASCII without spaces. Check how it was copied.');
    }
    this.headers = secret ? { authorization: `Bearer ${secret}` } : {};
  }

  async fetch(method: string, path: string, headers: Record<string, string> = {}): Promise<Response> {
    const response = await fetch(this.url + path, { method, headers: { ...this.headers, ...headers } }).catch(
      (error) => {
        throw this.connectionLost(error);
      },
    );
    if (response.ok) return response;
    const body = await response.text().catch(() => '');
    // It has answered, so the URL is right.
    if (this.#giveUpAt === 0) this.#renewPatience();
    throw refusal(response.status, body, response.headers.get('retry-after'));
  }

  json<T>(method: string, path: string): Promise<T> {
    return this.retrying(async () => {
      const response = await this.fetch(method, path);
      if (!response.headers.get('content-type')?.includes('json')) throw this.notUnreel();
      return (await response.json().catch((error) => Promise.reject(this.connectionLost(error)))) as T;
    });
  }

  async retrying<T>(attempt: () => Promise<T>): Promise<T> {
    for (let delay = FIRST_DELAY_MS; ; delay = Math.min(2 * delay, MAX_DELAY_MS)) {
      try {
        const result = await attempt();
        this.#renewPatience();
        return result;
      } catch (error) {
        if (!(error instanceof TransientError)) throw error;
        if (Date.now() > this.#giveUpAt) {
          const advice = this.#giveUpAt ? 'Run the same command again to resume.' : 'Is "unreel serve" running there?';
          throw new UnreelError(error.code, `${error.message} ${advice}`, { cause: error });
        }
        await sleep(Math.max(delay, error.retryAfterMs));
      }
    }
  }

  /**
   * Only a transfer that gets further than before counts as progress. Otherwise one that always breaks would be retried
   * for ever.
   */
  noteProgress(transfer: string, bytes: number): void {
    if (!(bytes > (this.#furthest.get(transfer) ?? 0))) return;
    this.#furthest.set(transfer, bytes);
    this.#renewPatience();
  }

  #renewPatience(): void {
    this.#giveUpAt = Date.now() + PATIENCE_MS;
  }

  notUnreel(): UnreelError {
    const advice = 'Give --url the address of its console, such as http://127.0.0.1:8080.';
    return new UnreelError('unexpected-answer', `Unreel does not answer at ${this.url}. ${advice}`);
  }

  connectionLost(error: Error): TransientError {
    const { message, code } = (error.cause ?? error) as NodeJS.ErrnoException;
    return new TransientError('unreachable', `Cannot reach ${this.url}: ${message || code}.`, { cause: error });
  }
}
