import type { DiagnosticCode } from '../diagnostics/catalogue.ts';
import type { Place } from '../place.ts';

/** What is wrong with some bytes, in words for each document that has any of them. */
export interface Flaw {
  code: DiagnosticCode;
  place: Place;
  detail: string;
}

/** Documents by their numbers in the run, from 0, both ends included. */
export interface Documents {
  first: number;
  last: number;
}

/** Documents that had been handed on when a checksum failed. */
export type Recall = Documents & { flaw: Flaw };

/** Past this many, the last range grows instead, which marks too much rather than too little. */
const MAX_RANGES = 10_000;

interface State {
  /** Where the next checksum begins to count. */
  settled: number;
  waiting: Documents[];
  flawed: { start: number; end: number; flaw: Flaw }[];
}

/**
 * What checksums have said of a file's bytes. A stream's checksum comes after its documents, so those that still wait
 * for one are remembered, as runs of numbers.
 */
export class Checksums {
  readonly #state: State;
  readonly #start: number;

  constructor(state: State = { settled: 0, waiting: [], flawed: [] }, start = 0) {
    this.#state = state;
    this.#start = start;
  }

  /** The same, for a file that lies unchanged within this one. */
  from(start: number): Checksums {
    return new Checksums(this.#state, this.#start + start);
  }

  /** All up to `end` has had its verdict. Gives the documents that waited for it. */
  settle(end: number, flaw?: Flaw): Recall[] {
    const { settled, waiting } = this.#state;
    Object.assign(this.#state, { settled: end, waiting: [] });
    if (!flaw || end === settled) return [];
    this.mark(settled, end, flaw);
    return waiting.map((documents) => ({ ...documents, flaw }));
  }

  /** These bytes are bad, and no document with any of them has been handed on. */
  mark(start: number, end: number, flaw: Flaw): void {
    const { flawed } = this.#state;
    const range = { start: this.#start + start, end: this.#start + end, flaw };
    const last = flawed.at(-1);
    if (!last || flawed.length < MAX_RANGES) flawed.push(range);
    else Object.assign(last, { start: Math.min(last.start, range.start), end: Math.max(last.end, range.end) });
  }

  flawIn(start: number, end: number): Flaw | undefined {
    return this.#state.flawed.find((bad) => bad.start < this.#start + end && bad.end > this.#start + start)?.flaw;
  }

  /** Notes that a document has these bytes, and says what is already known against them. */
  note(document: number, start: number, end: number): Flaw | undefined {
    const { settled, waiting } = this.#state;
    if (this.#start + end > settled) {
      const run = waiting.at(-1);
      if (run && run.last >= document - 1) run.last = document;
      else waiting.push({ first: document, last: document });
    }
    return this.flawIn(start, end);
  }

  /** It stays with the planner, and is left out of a stored part. */
  toJSON(): undefined {
    return undefined;
  }
}
