// Runs an export: this thread reads and writes while others parse and encode. Only a few batches are held at a time.
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { Tinypool } from 'tinypool';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { ResultFiles } from '../results.ts';
import { type BatchSize, batchesOf, type Selection, SMALL_BATCH } from './documents.ts';
import encode, { type Encoded, type Encoding, type Outcome } from './thread.ts';

export interface ExportOptions extends Selection {
  /** By default one for each core, up to 4, once the export has proved large. With 0 the calling thread does it all. */
  threads?: number;
  /** Called with the documents of each batch, as it is written. */
  onWritten?(documents: number): void;
}

/** For less than this, starting threads takes longer than they save. */
const SMALL_EXPORT_BYTES = 4 << 20;
const MOST_THREADS = 4;
/** Room for the largest document. With a limit under 2 GiB, V8 lets less garbage gather between collections. */
const HEAP = { maxYoungGenerationSizeMb: 24, maxOldGenerationSizeMb: 2000 };

function startPool(threads: number): Tinypool {
  const path = createRequire(import.meta.url).resolve('#dist/libs/collection/export/thread.js');
  return new Tinypool({
    filename: pathToFileURL(path).href,
    minThreads: threads,
    maxThreads: threads,
    resourceLimits: HEAP,
  });
}

/** The selected documents, encoded a batch at a time, in the order of the index. */
export async function* encodedBatches<Name extends Encoding>(
  files: ResultFiles,
  encoding: Name,
  options: ExportOptions,
  size: BatchSize = SMALL_BATCH,
): AsyncGenerator<Encoded[Name]> {
  const threads = options.threads ?? Math.min(MOST_THREADS, availableParallelism());
  const pending: { outcome: Promise<Outcome<Name>>; count: number }[] = [];
  async function* drain(leaving: number): AsyncGenerator<Encoded[Name]> {
    for (const batch of pending.splice(0, pending.length - leaving)) {
      const outcome = await batch.outcome;
      if ('code' in outcome) throw new UnreelError(outcome.code, outcome.message);
      yield outcome.encoded;
      options.onWritten?.(batch.count);
    }
  }

  let pool: Tinypool | undefined;
  let bytes = 0;
  try {
    for await (const documents of batchesOf(files, options, size)) {
      for (const { xml } of documents) bytes += xml?.length ?? 0;
      if (threads > 0 && (options.threads || bytes > SMALL_EXPORT_BYTES)) pool ??= startPool(threads);
      const outcome: Promise<Outcome<Name>> = pool?.run({ encoding, documents }) ?? encode({ encoding, documents });
      // A failure is thrown where the batch is awaited.
      outcome.catch(() => {});
      pending.push({ outcome, count: documents.length });
      yield* drain(threads);
    }
    yield* drain(0);
  } finally {
    await pool?.destroy();
  }
}
