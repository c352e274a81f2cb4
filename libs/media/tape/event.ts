import type { Span } from '../../model/bytes/span.ts';
import type { Window } from '../../model/bytes/window.ts';

export interface DataEvent {
  /** `loose` bytes are data whose block boundaries are not known. */
  kind: 'block' | 'loose';
  spans: Span[];
  /** The block did not end where its header says, or could not be unpacked. */
  suspect?: boolean;
}

/** What a tape image holds, once its own framing is off: data and tape marks. */
export type TapeEvent = DataEvent | { kind: 'mark' };

/** Real blocks are at most 64 KiB, or 256 KiB on late drives. */
export const MAX_BLOCK_BYTES = 1 << 20;

/** After damage, the next sound header is searched for in steps of this size. */
export const SEARCH_BYTES = 65_536 + 16;

/** Lets a reader of framing, which knows no patent format, ask whether some bytes are patent data. */
export interface DataProbe {
  /** Where the first record or document in `bytes` is, or -1. */
  find(bytes: Buffer): number;
  isAtStart(window: Window): Promise<boolean>;
  startsWithin(window: Window, bytes: number): Promise<boolean>;
  /** Whether a data set that begins with `block` is bare text, rather than records with prefixes. */
  isText(block: Buffer): boolean;
}
