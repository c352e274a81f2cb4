// The package exports these types, so they use none of Node's.
import type { RunControls } from '../../model/bytes/ports.ts';
import type { Options } from '../../model/result/options.ts';

export interface Notice {
  name: string;
  /** `passed over` is a file that is no medium, or was removed; `refused` is a medium or result that could not be added. */
  outcome: 'added' | 'already in' | 'passed over' | 'refused';
  reason?: string;
}

export interface CollectOptions extends Partial<Options>, RunControls {
  /** Called for each medium or result. Those that are already in come last, once their stored files are checked. */
  onInput?(notice: Notice): void;
  /** Called if another run is at work on the collection, which this one waits for. */
  onWait?(): void;
}
