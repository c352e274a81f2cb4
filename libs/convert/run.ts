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
/** When the input stalls, what there is does not wait longer than this for a full part. */
const STALL_MS = 100;
/** Below this, starting threads takes longer than they save. */
const SMALL_INPUT_BYTES = 4 << 20;
/** More than one planner can keep busy. */
const MOST_THREADS = 4;
/** Enough that a thread has work while the one that feeds it converts a part of its own. */
const PARTS_A_THREAD = 4;

/** Room for a long document's tree. Left alone, V8 grows it to 48, which buys no more speed. */
const YOUNG_HEAP_MB = 24;

interface Pool {
  run(task: Task): Promise<TaskResult>;
  destroy(): Promise<void>;
}

async function startPool(threads: number): Promise<Pool> {
  if (threads === 0) return { run: runTask, destroy: async () => {} };
  const { Tinypool } = await import('tinypool');
  const filename = pathToFileURL(createRequire(import.meta.url).resolve('#dist/libs/convert/thread.js')).href;
  const pool = new Tinypool({
    filename,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: PARTS_A_THREAD,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
  });
  return {
    run: (task) => pool.run(task, { transferList: task.part.buffer instanceof ArrayBuffer ? [task.part.buffer] : [] }),
    destroy: () => pool.destroy(),
  };
}

/** Converts on this thread whenever the others have enough to do. It then need not share a core with one of them. */
async function helped(threads: number): Promise<Pool> {
  const [others, own] = await Promise.all([startPool(threads), startPool(0)]);
  let given = 0;
  return {
    run(task) {
      // An outsize part would keep this thread from feeding the others.
      if (given >= PARTS_A_THREAD * threads && task.part.length <= PartMemory.BYTES) return own.run(task);
      given++;
      return others.run(task).finally(() => given--);
    },
    destroy: others.destroy,
  };
}

/** Memory that threads share, used again and again: touching fresh memory costs more than converting what is in it. */
class PartMemory {
  static readonly BYTES = 2 * PART_BYTES;
  readonly #spare: SharedArrayBuffer[] = [];

  lend(size: number): Buffer {
    // Shared memory is freed late, so a part with an outsize document gets its own, which is handed over.
    if (size > PartMemory.BYTES) return Buffer.allocUnsafeSlow(size);
    return Buffer.from(this.#spare.pop() ?? new SharedArrayBuffer(PartMemory.BYTES), 0, size);
  }

  takeBack({ buffer }: Buffer): void {
    if (buffer instanceof SharedArrayBuffer) this.#spare.push(buffer);
  }
}

/** Converts all that `planner` finds. `deliver` gets each part's result in input order, and holds the input back. */
export async function run(
  planner: Planner,
  options: Options,
  files: Task['files'],
  { threads, onProgress }: RunControls,
  deliver: (result: TaskResult) => Promise<void>,
): Promise<Tally> {
  const small = (planner.progress.totalBytes ?? Number.POSITIVE_INFINITY) < SMALL_INPUT_BYTES;
  const count = threads ?? (small ? 0 : Math.min(MOST_THREADS, availableParallelism()));
  // Every thread loads and compiles the code anew, so where there is no core for the planner alone, it converts too.
  const helps = threads === undefined && count === availableParallelism();
  const pool = await (helps && count > 1 ? helped(count - 1) : startPool(count));
  const memory = new PartMemory();
  const tally = emptyTally();
  const undelivered: Promise<void>[] = [];
  let delivered = Promise.resolve();
  let part = new PartWriter(true);
  let stall: NodeJS.Timeout | undefined;

  const dispatch = (): void => {
    clearTimeout(stall);
    stall = undefined;
    if (part.documents === 0) return;
    const bytes = part.finish((size) => memory.lend(size));
    const converted = pool.run({ part: bytes, options, files }).finally(() => memory.takeBack(bytes));
    const { progress } = planner;
    part = new PartWriter(true);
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
      while (undelivered.length > (PARTS_A_THREAD + 1) * count) await undelivered.shift();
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
