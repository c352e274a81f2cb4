import type { ListedFiles } from '../../collection/results.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { hasCode, nullIfMissing } from '../store/store.ts';
import type { State } from './state.ts';

/** Presents a version of a collection to the code that verifies and exports it. */
export function filesOfState(state: State): ListedFiles {
  return {
    size: (path) => state.file(path).then(({ size }) => size, nullIfMissing),
    async *read(path) {
      try {
        yield* state.read(path);
      } catch (cause) {
        if (!hasCode(cause, 'not-found')) throw cause;
        throw new UnreelError('invalid-result', `${path} is missing from the store.`, { cause });
      }
    },
    async *paths() {
      for (const { path } of (await state.record()).own) yield path;
      for await (const locations of (await state.locations()).all()) for (const { path } of locations) yield path;
    },
  };
}
