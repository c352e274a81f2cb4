import type { Window } from '../../model/bytes/window.ts';

/** A record, or a piece of one. Its header begins where it was sought, and its data runs from `start` to `end`. */
export interface Segment {
  start: number;
  end: number;
  /** Whether it is the first of its record, where the framing says. */
  isFirst?: boolean;
  isLast: boolean;
  /** The sender flagged it as doubtful. */
  isSuspect?: boolean;
}

/** A way of framing records that must come off before they can be read, unlike plain descriptor words. */
export interface Framing {
  /** In the manifest. */
  name: string;
  /** How a tape's label names it. Such a data set may begin with damage. */
  recordFormat?: RegExp;
  /** A first look, which reads little. */
  mayStart(window: Window): Promise<boolean>;
  /** The segment at `at`, if a header is there. One that holds no data of the file starts at its end. */
  segment(bytes: Buffer, at: number): Segment | null;
  /** What else the first segments must show, besides that they chain. */
  isProved?(segments: Segment[]): boolean;
}
