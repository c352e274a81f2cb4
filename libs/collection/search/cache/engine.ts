// SQLite runs on a thread of its own, which starts with the first search and never keeps the process alive.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Tinypool } from 'tinypool';
import type { Calls } from './thread.ts';

/** The thread keeps little in its heap, and a low limit makes V8 collect garbage sooner. */
const HEAP = { maxYoungGenerationSizeMb: 6, maxOldGenerationSizeMb: 256 };
const CALLS_AT_ONCE = 1000;

/** The search index failed, rather than the store that it is built from, so building it again may help. */
export class EngineError extends Error {}

export class Engine {
  #thread: Tinypool | undefined;

  call<Name extends keyof Calls>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    this.#thread ??= start();
    return this.#thread.run({ name, args }).catch((cause) => {
      throw new EngineError(`The search cache failed. ${cause}`);
    });
  }
}

/** A thread that dies is replaced, and has no index open. */
function start(): Tinypool {
  const path = createRequire(import.meta.url).resolve('#dist/libs/collection/search/cache/thread.js');
  const one = { minThreads: 1, maxThreads: 1, concurrentTasksPerWorker: CALLS_AT_ONCE, useAtomics: false };
  return new Tinypool({ ...one, filename: pathToFileURL(path).href, resourceLimits: HEAP }).on('error', () => {});
}
