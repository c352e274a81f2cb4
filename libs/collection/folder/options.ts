// Part of the package's surface, so it names none of Node's types.
import type { RunControls } from '../../model/bytes/ports.ts';
import type { Options } from '../../model/result/options.ts';

export interface Notice {
  name: string;
  /** `passed over` is a file that is no medium; `refused` is a medium or result that could not be added. */
  outcome: 'added' | 'already in' | 'passed over' | 'refused';
  reason?: string;
}

export interface CollectOptions extends Partial<Options>, RunControls {
  /** Called for each medium or result in turn. */
  onInput?(notice: Notice): void;
  /** Called if another run is at work on the collection, which this one waits for. */
  onWait?(): void;
  /** Is told how much of a merge's time went into the indexes, whose cost follows the collection and not the input. */
  onIndexed?(milliseconds: number): void;
}
