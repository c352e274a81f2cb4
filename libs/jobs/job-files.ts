import type { ResultFiles } from '../collection/results.ts';
import { UnreelError } from '../model/diagnostics/error.ts';
import type { ResultReader } from './reader.ts';

/** A job's result or a version of a collection, for whatever works on results. */
export function filesOfJob(jobs: Pick<ResultReader, 'file'>, owner: string, id: string): ResultFiles {
  return {
    async size(path) {
      try {
        return (await jobs.file(owner, id, path)).size;
      } catch (error) {
        if (error instanceof UnreelError && error.code === 'not-found') return null;
        throw error;
      }
    },
    async *read(path) {
      yield* (await jobs.file(owner, id, path)).read();
    },
  };
}
