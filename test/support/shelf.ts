// A few invented tapes and files, and an in-memory stand-in for a result's files in a store.
import type { ListedFiles } from '../../libs/collection/results.ts';
import { inventedFacsimile, inventedMixed } from './invented.ts';
import { st33Records, st35Records } from './record-writer.ts';
import { writeTape } from './tape-writer.ts';

export const TEXT_TAPE = writeTape([0, 1].flatMap((index) => st35Records(inventedMixed(index))));

const pages = [2, 3, 4].flatMap((index) => st33Records(inventedFacsimile(index)));
export const PAGES_TAPE = writeTape(pages);
/** Another reading of that tape, in which a page of EP9000004A1 is noise. */
export const SPOILT_TAPE = writeTape(
  pages.map((record, at) => (at === 3 ? Buffer.from(record).fill(1, 270, 300) : record)),
);

export function filesInMemory(files: Map<string, Uint8Array>): ListedFiles {
  return {
    size: async (path) => files.get(path)?.length ?? null,
    async *read(path) {
      yield files.get(path) as Uint8Array;
    },
    async *paths() {
      yield* files.keys();
    },
  };
}
