import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import pLimit, { type LimitFunction } from 'p-limit';
import type { Logger } from 'pino';
import { Tinypool } from 'tinypool';
import type { Merge, Merged } from '../../libs/jobs/collections/merge.ts';
import type { PlannedPart } from '../../libs/jobs/queue.ts';
import type { JobRecord } from '../../libs/jobs/records.ts';
import type { StoreAddress } from '../../libs/jobs/store/open.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import type { Counts } from '../../libs/model/result/format.ts';

export type Step = { kind: 'plan'; partBytes: number } | { kind: 'part'; part: number } | { kind: 'assemble' };

export interface Results {
  plan: { parts: PlannedPart[] };
  part: { counts: Counts };
  assemble: { state: 'succeeded' | 'partial'; counts: Counts };
}

/** A step's result, and the keys that must be committed before it counts as done. */
export interface Staged<S extends Step> {
  result: Results[S['kind']];
  keys: string[];
}

export interface Order {
  job: JobRecord;
  step: Step;
  /** Takes each part as soon as it is planned. */
  planned: MessagePort;
}

/** An error loses its class and its code on the way to another thread, so they travel beside it. */
export type Reply<Answer = Staged<Step>> = Answer | { error: unknown; code: string | null };

/** Far above what the largest document takes. A thread that passes it ends, and the process lives. */
export const HEAP_MB = 2048;
/** Buffers are freed only when it fills, so a larger one would hold many more of them. */
const YOUNG_HEAP_MB = 12;
/** An idle thread holds 25 MB or more, which a service that only answers queries can do without. */
const IDLE_MS = 60_000;

/** The thread died under a step, as it does when it runs out of memory. */
export class ThreadDied extends Error {}

/** Threads that start with the first step and stay warm for the next. */
export class Threads {
  readonly count: number;
  readonly #pool: Tinypool;
  readonly #slots: LimitFunction;

  constructor(count: number, store: StoreAddress, log: Logger) {
    this.count = count;
    this.#slots = pLimit(count);
    this.#pool = new Tinypool({
      filename: pathToFileURL(createRequire(import.meta.url).resolve('#dist/services/worker/thread.js')).href,
      minThreads: 0,
      maxThreads: count,
      idleTimeout: IDLE_MS,
      workerData: store,
      // An idle thread must go on serving its sockets, or it would reuse ones that the store has closed.
      useAtomics: false,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB, maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
    });
    this.#pool.on('error', (err) => log.error({ err }, 'An idle conversion thread died'));
  }

  /** Runs `work` when one thread is free, or when all are, and keeps others off them meanwhile. */
  async reserve<T>(threads: 'one' | 'all', work: () => Promise<T>): Promise<T> {
    let release = (): void => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    // Slots are given in the order asked, so two callers can never each hold a share and wait for the other.
    const take = (): Promise<void> =>
      new Promise((taken) => {
        this.#slots(() => {
          taken();
          return released;
        });
      });
    await Promise.all(Array.from({ length: threads === 'all' ? this.count : 1 }, take));
    return work().finally(release);
  }

  /** Aborting ends the thread, so it also stops a step that is stuck. */
  async run<S extends Step>(
    job: JobRecord,
    step: S,
    signal: AbortSignal,
    onPart?: (part: PlannedPart) => void,
  ): Promise<Staged<S>> {
    signal.throwIfAborted();
    const { port1, port2: planned } = new MessageChannel();
    if (onPart) port1.on('message', onPart);
    const options = { signal, transferList: [planned] as never };
    return this.#ask<Staged<S>>({ job, step, planned } satisfies Order, options).finally(() => port1.close());
  }

  merge(order: Merge, signal: AbortSignal): Promise<Merged> {
    signal.throwIfAborted();
    return this.#ask(order, { signal, name: 'collect' });
  }

  async #ask<Answer extends { result: unknown }>(
    order: Order | Merge,
    options: { signal: AbortSignal; name?: string },
  ): Promise<Answer> {
    const { signal } = options;
    const reply: Reply<Answer> = await this.#pool.run(order, options).catch((cause) => {
      throw signal.aborted ? signal.reason : new ThreadDied('A conversion thread died', { cause });
    });
    if ('result' in reply) return reply;
    const { message, cause } = reply.error as Error;
    throw reply.code ? new UnreelError(reply.code, message, { cause }) : reply.error;
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}
