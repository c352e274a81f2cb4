import { type Books, bytesOf, placeOf, type Span } from '../../model/bytes/span.ts';
import type { DataSet } from '../../model/result/format.ts';
import { countRecords } from '../descriptors.ts';
import { type Cutter, variableCutter } from '../lines/cutters.ts';
import type { TapeEvent } from './event.ts';

/** A shorter block may be a single line, and lines rightly repeat. */
const MIN_REPEAT_BYTES = 512;

/** Text that repeats itself, as a sequence listing may, can rightly fill two blocks alike. */
const isMonotonous = (block: Buffer): boolean =>
  block.includes(block.subarray(block.length >> 2, block.length >> 1), (block.length >> 2) + 1);

/** Checks a tape's blocks of bare text, where only the tape image can show damage. */
export class TextBlocks {
  /** The number of the latest block, or null once the bounds of one were in doubt. */
  block: number | null = 0;
  readonly #dataSet: DataSet;
  readonly #books: Books;
  /** Line records place damage more closely than block headers do. */
  #lines: Cutter | null;
  #previous: Buffer | null = null;

  constructor(first: Buffer, dataSet: DataSet, books: Books) {
    this.#dataSet = dataSet;
    this.#books = books;
    this.#lines = variableCutter(first);
  }

  /** Nothing for a block that was read twice; a block whose bounds are in doubt is marked. */
  checked({ kind, spans, suspect }: Exclude<TapeEvent, { kind: 'mark' }>): Span[] {
    const block = bytesOf(spans);
    if (block.length >= MIN_REPEAT_BYTES && this.#previous?.equals(block) && !isMonotonous(block)) {
      this.#dataSet.repeatedBlocks++;
      this.#books.framing(spans);
      this.#books.report('block-repeated', placeOf(spans), `${block.length} bytes repeat the block before them.`);
      return [];
    }
    this.#previous = block;
    const doubtful = suspect || kind === 'loose';
    this.block = doubtful || this.block === null ? null : this.block + 1;
    return doubtful && !this.#linesTell(block) ? spans.map((span) => ({ ...span, unreadable: true })) : spans;
  }

  /** Whether its descriptors prove the block whole or show where it is not. Whole lines may be lost without a trace. */
  #linesTell(block: Buffer): boolean {
    if (countRecords(block) !== null) return true;
    this.#lines ??= variableCutter(block);
    for (let at = 0; this.#lines && at < block.length; ) {
      const line = this.#lines.cut(block, at);
      if (line.broken) return true;
      at = line.end;
    }
    return false;
  }
}
