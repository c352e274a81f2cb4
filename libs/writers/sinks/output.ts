import type { Batch } from '../../codecs/zip/write.ts';
import type { Sink } from '../../model/bytes/ports.ts';

export interface OutputFile {
  path: string;
  data: Uint8Array;
}

/** A sink that must be finished or abandoned. */
export interface Output extends Sink {
  /** Set where other threads may write files themselves. */
  folder?: string;
  /** Set where other threads may pack files for a ZIP of this date. */
  zip?: { date: Date; append(batch: Batch): Promise<void> };
  /** It is being written beside an earlier output, which `finish` will replace. */
  isReplacing?: boolean;
  finish(): Promise<void>;
  /** After a failure. What has been written is removed unless `keep` is set. An earlier output stays as it was. */
  abandon(keep: boolean): Promise<void>;
}
