import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import pLimit, { type LimitFunction } from 'p-limit';
import type { Logger } from 'pino';
import { Tinypool } from 'tinypool';
import type { OcrTotals } from '../../libs/collection/ocr/totals.ts';
import type { Merge, Merged } from '../../libs/jobs/collections/merge.ts';
import type { PlanOrder, ReadOrder, Round } from '../../libs/jobs/collections/ocr/steps.ts';
import type { PlannedPart } from '../../libs/jobs/queue.ts';
import type { JobRecord } from '../../libs/jobs/records.ts';
import type { StoreAddress } from '../../libs/jobs/store/open.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import type { Counts } from '../../libs/model/result/format.ts';

export type Step = { kind: 'plan'; partBytes: number } | { kind: 'part'; part: number } | { kind: 'assemble' };

export interface StepResults {
  plan: { parts: PlannedPart[] };
  part: { counts: Counts };
  assemble: { state: 'succeeded' | 'partial'; counts: Counts };
}

/** A step's result, and the keys that must be committed before it counts as done. */
export interface Staged<S extends Step> {
  result: StepResults[S['kind']];
  keys: string[];
}

export interface StepRequest {
  job: JobRecord;
  step: Step;
  /** Receives each part as soon as it is planned. */
  planned: MessagePort;
}

/** An error loses its class and `code` when it is passed between threads, so the code is sent beside it. */
export type Reply<Answer = Staged<Step>> = Answer | { error: unknown; code: string | null };

/** A thread whose heap exceeds this is terminated, and the process survives. The largest document needs far less. */
export const HEAP_MB = 2048;
/** Buffers are freed only when the young heap fills, so a larger one would keep many more of them in memory. */
const YOUNG_HEAP_MB = 12;
/** An idle thread holds 25 MB or more, which a service that only answers queries can do without. */
const IDLE_MS = 60_000;

/** The thread died during a step, for example because it ran out of memory. */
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
      // An idle thread must keep its event loop running, or it would reuse sockets that the store has closed.
      useAtomics: false,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB, maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
    });
    this.#pool.on('error', (err) => log.error({ err }, 'An idle conversion thread died'));
  }

  /** Waits until one thread, or every thread, is free, and reserves that many while `work` runs. */
  async reserve<T>(threads: 'one' | 'all', work: () => Promise<T>): Promise<T> {
    let release = (): void => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    // Slots are granted in order, so two callers that want all of them cannot deadlock.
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
    return this.#ask<Staged<S>>({ job, step, planned } satisfies StepRequest, options).finally(() => port1.close());
  }

  merge(order: Merge, signal: AbortSignal): Promise<Merged> {
    signal.throwIfAborted();
    return this.#ask(order, { signal, name: 'collect' });
  }

  async planOcr(order: PlanOrder, signal: AbortSignal): Promise<Round> {
    signal.throwIfAborted();
    return (await this.#ask<{ result: Round }>(order, { signal, name: 'planOcr' })).result;
  }

  async readOcr(order: ReadOrder, signal: AbortSignal): Promise<OcrTotals> {
    signal.throwIfAborted();
    return (await this.#ask<{ result: OcrTotals }>(order, { signal, name: 'readOcr' })).result;
  }

  async #ask<Answer extends { result: unknown }>(
    order: StepRequest | Merge | PlanOrder | ReadOrder,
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
