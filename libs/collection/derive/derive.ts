// Derives the publications of one office and number from everything that was given and decided about it. The outcome
// depends on which readings and corrections there are, never on their order, and knows no folder and no store.
import type { CollectedFile, CollectedRecord, HistoryRecord, Reading } from '../format.ts';
import type { Correction } from './correction.ts';
import { layOut, setAside } from './layout.ts';
import { publicationsOf, readingOrder } from './publications.ts';

/** Everything with one `keyOf`. */
export interface Given {
  readings: Reading[];
  /** Fragments with a false identity. They only get history entries. */
  misread: Reading[];
  /** Those that have not been withdrawn. */
  corrections: Correction[];
}

export interface Storage {
  /** The bytes of a reading's or a correction's file. */
  read(file: CollectedFile): Promise<Buffer>;
  /** Stores a file that was written from several records, and gives its `at`. */
  keep(data: Uint8Array): Promise<string>;
}

/** Every file has the `path` that it is to have, and in `at` where its bytes are now. */
export interface Derived {
  /** The index entries. The authority file follows from these alone. */
  current: CollectedRecord[];
  /** One entry for each reading. */
  history: HistoryRecord[];
}

export async function derive({ readings, misread }: Given, { read, keep }: Storage): Promise<Derived> {
  const derived: Derived = { current: [], history: [] };
  for (const publication of readings.length > 0 ? await publicationsOf(readings, read) : []) {
    const { current, history } = await layOut(publication, keep);
    derived.current.push(current);
    derived.history.push(...history);
  }
  derived.history.push(...misread.toSorted(readingOrder).map(setAside));
  return derived;
}
