import type { CollectedFile } from '../format.ts';
import type { Append } from './index-writer.ts';

/** What holds a collection. Nothing that it is told takes effect until its owner stores the new manifest. */
export interface Keeper {
  /** One of the indexes as they stand. */
  readIndex(path: string): AsyncIterable<Uint8Array>;
  /** Adds to the next state of an index or an authority file. */
  append: Append;
  /** A document's file, by its `at`, or by its path if it has none. */
  read(at: string): Promise<Buffer>;
  /** Stores a composed file, and gives its `at`. */
  keep(data: Uint8Array): Promise<string>;
  /**
   * The files of one number, or of one medium, as they were listed and as they will be. A keeper that moves each to
   * its `path` takes off its `at`. One that leaves the bytes where they are need do nothing.
   */
  place(before: CollectedFile[], after: CollectedFile[]): Promise<void>;
}
