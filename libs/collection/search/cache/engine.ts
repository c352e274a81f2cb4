// SQLite runs on a thread of its own, which starts with the first search and never keeps the process alive.
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { Calls } from './thread.ts';

/** The thread holds little for long, and under a low limit V8 collects its garbage sooner. */
const HEAP = { maxYoungGenerationSizeMb: 6, maxOldGenerationSizeMb: 256 };

/** The fault is the cache's, and not the store's. */
export class EngineError extends Error {}

type Reply = { id: number; value?: unknown; error?: string };

export class Engine {
  readonly #waiting = new Map<number, (reply: Omit<Reply, 'id'>) => void>();
  #thread: Worker | undefined;
  #calls = 0;

  async call<Name extends keyof Calls>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    this.#thread ??= this.#start();
    const [thread, id] = [this.#thread, this.#calls++];
    thread.postMessage({ id, name, args });
    thread.ref();
    const { value, error } = await new Promise<Omit<Reply, 'id'>>((resolve) => this.#waiting.set(id, resolve));
    this.#waiting.delete(id);
    if (this.#waiting.size === 0) thread.unref();
    if (error !== undefined) throw new EngineError(`The search cache failed. ${error}`);
    return value as Awaited<ReturnType<Calls[Name]>>;
  }

  #start(): Worker {
    const path = createRequire(import.meta.url).resolve('#dist/libs/collection/search/cache/thread.js');
    const thread = new Worker(path, { resourceLimits: HEAP });
    let error = 'Its thread ended.';
    thread.on('message', (reply: Reply) => this.#waiting.get(reply.id)?.(reply));
    thread.on('error', (cause) => {
      error = String(cause);
    });
    thread.on('exit', () => {
      this.#thread = undefined;
      for (const settle of this.#waiting.values()) settle({ error });
    });
    return thread;
  }
}
