import type { Batch } from '../../codecs/zip/write.ts';
import type { Sink } from '../../model/bytes/ports.ts';

export interface OutputFile {
  path: string;
  data: Uint8Array;
}

/** A sink that has an end. */
export interface Output extends Sink {
  /** Set where other threads may write files themselves. */
  folder?: string;
  /** Set where they may pack files for a ZIP of this date. */
  zip?: { date: Date; append(batch: Batch): Promise<void> };
  finish(): Promise<void>;
  /** After a failure. What has been written is removed unless it is worth keeping. */
  abandon(keep: boolean): Promise<void>;
}
