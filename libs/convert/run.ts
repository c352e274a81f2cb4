// A conversion in one process: this thread plans while others convert, so that documents come out as bytes come in.
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import type { RunControls } from '../model/bytes/ports.ts';
import type { Options } from '../model/result/options.ts';
import { PartWriter } from './plan/part.ts';
import type { Planner } from './plan/planner.ts';
import { addTally, emptyTally, type Tally } from './tally.ts';
import runTask, { type Task, type TaskResult } from './thread.ts';

const PART_BYTES = 1 << 20;
const PART_DOCUMENTS = 500;
/** When the input stalls, the documents found so far wait this long for their part to fill. */
const STALL_MS = 100;
/** Below this, starting threads takes longer than they save. */
const SMALL_INPUT_BYTES = 4 << 20;
/** One planner cannot keep more threads than this busy. */
const MAX_THREADS = 4;
/** Parts that may wait for each thread. This limits memory when the planner is faster than the threads or the sink. */
const QUEUED_PARTS_PER_THREAD = 4;
/** A small young generation is collected often, which frees finished parts before they add up. */
const THREAD_HEAP = { maxYoungGenerationSizeMb: 24 };

interface Pool {
  run(task: Task): Promise<TaskResult>;
  destroy(): Promise<void>;
}

async function startPool(threads: number): Promise<Pool> {
  if (threads === 0) return { run: runTask, destroy: async () => {} };
  const { Tinypool } = await import('tinypool');
  const filename = pathToFileURL(createRequire(import.meta.url).resolve('#dist/libs/convert/thread.js')).href;
  const pool = new Tinypool({ filename, minThreads: threads, maxThreads: threads, resourceLimits: THREAD_HEAP });
  return {
    run: (task) => pool.run(task, { transferList: task.part.buffer instanceof ArrayBuffer ? [task.part.buffer] : [] }),
    destroy: () => pool.destroy(),
  };
}

/** Buffers that the threads share and reuse. A fresh one for each part would wait for the garbage collector. */
class PartBuffers {
  static readonly BYTES = 2 * PART_BYTES;
  readonly #spare: SharedArrayBuffer[] = [];

  lend(size: number): Buffer {
    // A part with a very large document gets a buffer of its own, which is transferred to the thread.
    if (size > PartBuffers.BYTES) return Buffer.allocUnsafeSlow(size);
    return Buffer.from(this.#spare.pop() ?? new SharedArrayBuffer(PartBuffers.BYTES), 0, size);
  }

  takeBack({ buffer }: Buffer): void {
    if (buffer instanceof SharedArrayBuffer) this.#spare.push(buffer);
  }
}

function defaultThreads({ totalBytes }: Planner['progress']): number {
  const isSmall = totalBytes !== null && totalBytes < SMALL_INPUT_BYTES;
  return isSmall ? 0 : Math.min(MAX_THREADS, availableParallelism());
}

/**
 * Converts all that `planner` finds. `deliver` gets each part's result in input order. While it is slow, no more of
 * the input is read.
 */
export async function run(
  planner: Planner,
  options: Options,
  files: Task['files'],
  { threads = defaultThreads(planner.progress), onProgress }: RunControls,
  deliver: (result: TaskResult) => Promise<void>,
): Promise<Tally> {
  const pool = await startPool(threads);
  const buffers = new PartBuffers();
  const tally = emptyTally();
  const undelivered: Promise<void>[] = [];
  let delivered = Promise.resolve();
  let part = new PartWriter('inline');
  let stall: NodeJS.Timeout | undefined;

  const dispatch = (): void => {
    clearTimeout(stall);
    stall = undefined;
    if (part.documents === 0) return;
    const bytes = part.finish((size) => buffers.lend(size));
    const converted = pool.run({ part: bytes, options, files }).finally(() => buffers.takeBack(bytes));
    const { progress } = planner;
    part = new PartWriter('inline');
    delivered = Promise.all([converted, delivered]).then(async ([result]) => {
      await deliver(result);
      addTally(tally, result.tally);
      onProgress?.({ ...progress, documents: tally.counts.documents, damaged: tally.counts.damaged });
    });
    // Its failure is thrown where it is awaited.
    delivered.catch(() => {});
    undelivered.push(delivered);
  };

  try {
    for await (const document of planner.documents()) {
      part.add(document);
      if (part.bytes >= PART_BYTES || part.documents >= PART_DOCUMENTS) dispatch();
      else stall ??= setTimeout(dispatch, STALL_MS);
      while (undelivered.length > QUEUED_PARTS_PER_THREAD * threads) await undelivered.shift();
    }
    dispatch();
    await delivered;
    return tally;
  } finally {
    clearTimeout(stall);
    await delivered.catch(() => {});
    await pool.destroy();
  }
}
