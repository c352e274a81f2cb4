import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Settings } from '../common/settings.ts';
import { ApiError } from './failure.ts';

type Key = Settings['apiKeys'][number];

/** Who owns the jobs of a service that has no keys. */
const ANONYMOUS = 'anonymous';
const MINUTE = 60_000;
const CALLERS_COUNTED = 10_000;

/** Comparing digests reveals neither a secret's length nor its first characters. */
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
const same = (a: string, b: string): boolean => timingSafeEqual(digest(a), digest(b));
const signature = (key: Key, message: string): string =>
  createHmac('sha256', key.secret).update(message).digest('base64url');

/** Authenticates callers and limits their rate, for REST, tus and gRPC. */
export class Gate {
  readonly #keys: Key[];
  readonly #perMinute: number;
  readonly #calls = new LRUCache<string, { count: number }>({ max: CALLERS_COUNTED, ttl: MINUTE });

  constructor({ apiKeys, rateLimitPerMinute }: Pick<Settings, 'apiKeys' | 'rateLimitPerMinute'>) {
    this.#keys = apiKeys;
    this.#perMinute = rateLimitPerMinute;
  }

  /** Returns the owner named by an `Authorization` header. */
  admit(address: string, authorization = ''): string {
    const secret = /^Bearer +(\S+)$/i.exec(authorization)?.[1] ?? '';
    const refusal = 'Send a valid API key as "Authorization: Bearer <secret>".';
    return this.#admit(address, (key) => same(key.secret, secret), refusal);
  }

  /**
   * Makes a token that replaces the owner's key for one URL until `expires`. Any process with the same keys accepts it.
   */
  sign(owner: string, url: string, expires: number): string {
    const key = this.#keys.find(({ name }) => name === owner);
    return `${expires}.${key ? signature(key, `${expires} ${url}`) : ''}`;
  }

  /** Returns the owner for whom `sign` made the token. */
  admitToken(address: string, url: string, token: string): string {
    const [expires, given = ''] = token.split('.');
    const matches = (key: Key): boolean =>
      same(signature(key, `${expires} ${url}`), given) && Date.now() < Number(expires);
    return this.#admit(address, matches, 'This link has expired or was altered. Ask for a new one.');
  }

  #admit(address: string, matches: (key: Key) => boolean, refusal: string): string {
    // Every key is compared, so that the timing does not reveal which one matched.
    const [key] = this.#keys.filter(matches);
    this.#count(key ? `key ${key.name}` : `address ${address}`);
    if (!key && this.#keys.length > 0) throw new ApiError('unauthenticated', refusal);
    return key?.name ?? ANONYMOUS;
  }

  #count(caller: string): void {
    if (this.#perMinute === 0) return;
    const calls = this.#calls.get(caller);
    if (!calls) {
      this.#calls.set(caller, { count: 1 });
    } else if (++calls.count > this.#perMinute) {
      const retryAfter = Math.max(1, Math.ceil(this.#calls.getRemainingTTL(caller) / 1000));
      const message = `The limit is ${this.#perMinute} requests a minute. Try again in ${retryAfter} s.`;
      throw new ApiError('rate-limited', message, { retryAfter });
    }
  }
}
