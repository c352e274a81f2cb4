// A conversion in one process: this thread plans while others convert, so that documents come out as bytes come in.
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import type { Progress, RunControls } from '../model/bytes/ports.ts';
import type { Options } from '../model/result/options.ts';
import { imagesIn, withRecogniser } from './ocr.ts';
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
/** Parts that may wait for each thread, so that it has work while the planning thread converts a part itself. */
const PARTS_PER_THREAD = 4;

/** Limits each thread's memory. A larger young generation would convert no faster. */
const YOUNG_HEAP_MB = 24;

interface Pool {
  run(task: Task): Promise<TaskResult>;
  destroy(): Promise<void>;
}

async function startPool(threads: number): Promise<Pool> {
  if (threads === 0) return { run: (task) => runTask(task), destroy: async () => {} };
  const { Tinypool } = await import('tinypool');
  const filename = pathToFileURL(createRequire(import.meta.url).resolve('#dist/libs/convert/thread.js')).href;
  const pool = new Tinypool({
    filename,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: PARTS_PER_THREAD,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
  });
  return {
    run: (task) => pool.run(task, { transferList: task.part.buffer instanceof ArrayBuffer ? [task.part.buffer] : [] }),
    destroy: () => pool.destroy(),
  };
}

/** Converts a part on this thread whenever the others have enough to do. That saves one thread and its memory. */
async function poolWithThisThread(threads: number): Promise<Pool> {
  const [others, own] = await Promise.all([startPool(threads), startPool(0)]);
  let pending = 0;
  return {
    run(task) {
      // A very large part would keep this thread from feeding the others.
      if (pending >= PARTS_PER_THREAD * threads && task.part.length <= PartBuffers.BYTES) return own.run(task);
      pending++;
      return others.run(task).finally(() => pending--);
    },
    destroy: others.destroy,
  };
}

/** Buffers that the threads share and reuse. A fresh one for each part would stay in memory until it is collected. */
class PartBuffers {
  static readonly BYTES = 2 * PART_BYTES;
  readonly #spare: SharedArrayBuffer[] = [];

  lend(size: number): Buffer {
    // Shared memory is freed late, so a very large part gets a buffer of its own, which is transferred to the thread.
    if (size > PartBuffers.BYTES) return Buffer.allocUnsafeSlow(size);
    return Buffer.from(this.#spare.pop() ?? new SharedArrayBuffer(PartBuffers.BYTES), 0, size);
  }

  takeBack({ buffer }: Buffer): void {
    if (buffer instanceof SharedArrayBuffer) this.#spare.push(buffer);
  }
}

/**
 * Converts all that `planner` finds. `deliver` gets each part's result in input order. While it is slow, no more of the
 * input is read.
 */
export async function run(
  planner: Planner,
  options: Options,
  files: Task['files'],
  { threads, signal, onProgress }: RunControls,
  deliver: (result: TaskResult) => Promise<void>,
): Promise<Tally> {
  if (!options.ocr) return runOn(await poolFor(planner, threads), planner, { options, files }, onProgress, deliver);
  // OCR is nearly all of the work, and its engines have threads of their own. So this thread converts, and shares
  // the pages among one engine for each core.
  const engines = Math.max(1, threads ?? availableParallelism());
  let progress: Progress = { bytes: 0, totalBytes: planner.progress.totalBytes, documents: 0, damaged: 0 };
  const report = (more: Partial<Progress>): void => {
    progress = { ...progress, ...more };
    onProgress?.(progress);
  };
  return withRecogniser(options.ocr, { engines, signal, onPage: (ocrPages) => report({ ocrPages }) }, (recogniser) => {
    const pool = { run: (task: Task) => runTask(task, recogniser), destroy: async () => {} };
    return runOn({ pool, count: engines }, planner, { options, files }, report, deliver);
  });
}

/** A pool, and how many parts it converts at once. */
interface Converters {
  pool: Pool;
  count: number;
}

async function poolFor(planner: Planner, threads: number | undefined): Promise<Converters> {
  const isSmall = (planner.progress.totalBytes ?? Number.POSITIVE_INFINITY) < SMALL_INPUT_BYTES;
  const count = threads ?? (isSmall ? 0 : Math.min(MAX_THREADS, availableParallelism()));
  // Where there is no spare core for the planning thread, it takes the place of one converting thread.
  const usesThisThread = threads === undefined && count === availableParallelism();
  return { count, pool: await (usesThisThread && count > 1 ? poolWithThisThread(count - 1) : startPool(count)) };
}

async function runOn(
  { pool, count }: Converters,
  planner: Planner,
  { options, files }: Omit<Task, 'part'>,
  onProgress: RunControls['onProgress'],
  deliver: (result: TaskResult) => Promise<void>,
): Promise<Tally> {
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
      // A part's documents are converted one after the other, so each that needs OCR ends its part.
      const needsOcr = Boolean(options.ocr) && imagesIn(document) > 0;
      part.add(document);
      if (needsOcr || part.bytes >= PART_BYTES || part.documents >= PART_DOCUMENTS) dispatch();
      else stall ??= setTimeout(dispatch, STALL_MS);
      while (undelivered.length > (PARTS_PER_THREAD + 1) * count) await undelivered.shift();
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
