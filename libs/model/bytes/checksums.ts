import type { DiagnosticCode } from '../diagnostics/catalogue.ts';
import type { Place } from '../place.ts';

/** Damage to some bytes, as it is reported on each document that has any of them. */
export interface Flaw {
  code: DiagnosticCode;
  place: Place;
  detail: string;
}

/** Documents by their numbers in the run, from 0, both ends included. */
export interface DocumentRange {
  first: number;
  last: number;
}

/** Documents that had already been handed on when damage to them was found. */
export type Recall = DocumentRange & { flaw: Flaw };

/** Past this many, the last range grows instead, which marks too much rather than too little. */
const MAX_RANGES = 10_000;

interface State {
  /** Where the next checksum begins to count. */
  settled: number;
  waiting: DocumentRange[];
  flawed: { start: number; end: number; flaw: Flaw }[];
}

/**
 * Which ranges of a file have failed their checksums. A stream's checksum comes after its documents, so the numbers of
 * the documents that still wait for one are remembered too.
 */
export class Checksums {
  readonly #state: State;
  readonly #start: number;

  constructor(state: State = { settled: 0, waiting: [], flawed: [] }, start = 0) {
    this.#state = state;
    this.#start = start;
  }

  /** A view for a file that is stored unchanged within this one, from `start` on. */
  from(start: number): Checksums {
    return new Checksums(this.#state, this.#start + start);
  }

  /** The bytes up to `end` have been checked. If they have a `flaw`, returns the documents that must be recalled. */
  settle(end: number, flaw?: Flaw): Recall[] {
    const { settled, waiting } = this.#state;
    Object.assign(this.#state, { settled: end, waiting: [] });
    if (!flaw || end === settled) return [];
    this.mark(settled, end, flaw);
    return waiting.map((documents) => ({ ...documents, flaw }));
  }

  /** Marks bytes as bad, before any document with them has been handed on. */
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

  /** Notes that a document has these bytes, and returns any flaw that is already known in them. */
  note(document: number, start: number, end: number): Flaw | undefined {
    const { settled, waiting } = this.#state;
    if (this.#start + end > settled) {
      const run = waiting.at(-1);
      if (run && run.last >= document - 1) run.last = document;
      else waiting.push({ first: document, last: document });
    }
    return this.flawIn(start, end);
  }

  /** Only the planner needs it, so it is left out when a part is stored. */
  toJSON(): undefined {
    return undefined;
  }
}
