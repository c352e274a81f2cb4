// The exports that are one file, each as a stream of bytes.
import { gzipSync } from 'node:zlib';
import type { ResultFiles } from '../results.ts';
import type { BatchSize } from './documents.ts';
import { type ExportOptions, encodedBatches } from './run.ts';

type FileFormat = (files: ResultFiles, options: ExportOptions) => AsyncIterable<Uint8Array>;

/** Readers are slow on many small row groups, and a thread holds a whole group in memory. */
const ROW_GROUP: BatchSize = { bytes: 8 << 20, documents: 10_000 };

export const FILE_FORMATS = {
  jsonl: (files, options) => encodedBatches(files, 'jsonl', options),
  async *'jsonl.gz'(files, options) {
    let isEmpty = true;
    for await (const member of encodedBatches(files, 'jsonl.gz', options)) {
      isEmpty = false;
      yield member;
    }
    if (isEmpty) yield gzipSync('');
  },
  async *parquet(files, options) {
    const { parquetFile } = await import('./parquet.ts');
    yield* parquetFile(encodedBatches(files, 'parquet', options, ROW_GROUP));
  },
} satisfies Record<string, FileFormat>;
