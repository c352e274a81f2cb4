import type { Window } from '../../model/bytes/window.ts';

/** A record, or a piece of one. Its data runs from `start` to `end`, after its header. */
export interface Segment {
  start: number;
  end: number;
  /** Whether it is the first of its record, where the framing says. */
  isFirst?: boolean;
  isLast: boolean;
  /** The sender flagged it as doubtful. */
  isSuspect?: boolean;
}

/** A framing that must be removed before the records can be read, unlike plain descriptor words. */
export interface Framing {
  /** Its name in the manifest. */
  name: string;
  /** Matches the record format in a tape's label. A data set so labelled is read even if its start is damaged. */
  recordFormat?: RegExp;
  /** A quick test of the first bytes. */
  mayStart(window: Window): Promise<boolean>;
  /** The segment at `at`, or null if no header is there. A segment without data has `start` equal to `end`. */
  segment(bytes: Buffer, at: number): Segment | null;
  /** A further test of the first segments, besides that each leads to the next. */
  isProved?(segments: Segment[]): boolean;
}
