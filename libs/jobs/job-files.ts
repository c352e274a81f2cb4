import type { ResultFiles } from '../collection/results.ts';
import type { ResultReader } from './reader.ts';
import { nullIfMissing } from './store/store.ts';

/** Presents a job's result, or a version of a collection, to the code in libs/collection. */
export function filesOfJob(jobs: Pick<ResultReader, 'file'>, owner: string, id: string): ResultFiles {
  return {
    size: (path) => jobs.file(owner, id, path).then(({ size }) => size, nullIfMissing),
    async *read(path) {
      yield* (await jobs.file(owner, id, path)).read();
    },
  };
}
