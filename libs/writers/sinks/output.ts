import type { Sink } from '../../model/bytes/ports.ts';

/** A sink that has an end. */
export interface Output extends Sink {
  /** Set where other threads may write files themselves. */
  folder?: string;
  finish(): Promise<void>;
  /** After a failure. What has been written is removed unless it is worth keeping. */
  abandon(keep: boolean): Promise<void>;
}
