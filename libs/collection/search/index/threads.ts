// SQLite runs on threads, which start when they are needed and never keep the process alive.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import pLimit, { type LimitFunction } from 'p-limit';
import { Tinypool } from 'tinypool';
import { UnreelError } from '../../../model/diagnostics/error.ts';
import type { Calls } from './thread.ts';

const IDLE_MS = 60_000;

/** The search index failed, rather than the store that it is built from. */
export class IndexError extends Error {
  /** As opposed to a lack of memory or disk, which is no reason to throw hours of indexing away. */
  get isDamage(): boolean {
    return /malformed|corrupt|no such (?:fts5 )?table|not a database|file format|vtable constructor/.test(this.message);
  }
}

export class Threads {
  readonly #inTurn: LimitFunction;
  readonly #limitSeconds: number | undefined;
  #pool: Tinypool | undefined;

  /** This build of SQLite cannot be interrupted, so a call that passes the time limit is ended with its thread. */
  constructor(most: number, limitSeconds?: number) {
    this.#inTurn = pLimit(most);
    this.#limitSeconds = limitSeconds;
  }

  call<Name extends keyof Calls>(
    name: Name,
    args: Parameters<Calls[Name]>,
    abandoned?: AbortSignal,
  ): Promise<ReturnType<Calls[Name]>> {
    return this.#inTurn(async () => {
      abandoned?.throwIfAborted();
      this.#pool ??= start(this.#inTurn.concurrency);
      const stop = new AbortController();
      const abort = (): void => stop.abort();
      const timer = this.#limitSeconds && setTimeout(abort, this.#limitSeconds * 1000);
      abandoned?.addEventListener('abort', abort);
      try {
        return await this.#pool.run({ name, args }, { signal: stop.signal });
      } catch (cause) {
        abandoned?.throwIfAborted();
        if (!stop.signal.aborted) throw new IndexError(`The search index failed. ${cause}`);
        const advice = 'Use fewer wildcards, or put more letters before them.';
        throw new UnreelError(
          'search-timeout',
          `The search was stopped after ${this.#limitSeconds} seconds. ${advice}`,
        );
      } finally {
        clearTimeout(timer);
        abandoned?.removeEventListener('abort', abort);
      }
    });
  }
}

function start(maxThreads: number): Tinypool {
  const path = createRequire(import.meta.url).resolve('#dist/libs/collection/search/index/thread.js');
  const options = { minThreads: 1, maxThreads, idleTimeout: IDLE_MS, useAtomics: false };
  return new Tinypool({ ...options, filename: pathToFileURL(path).href }).on('error', () => {});
}
