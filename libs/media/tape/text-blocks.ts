import { type Accounting, bytesOf, placeOf, type Span } from '../../model/bytes/span.ts';
import type { DataSet } from '../../model/result/format.ts';
import type { DataEvent } from './event.ts';

/** A shorter block may be a single line, and sound texts repeat lines. */
const MIN_REPEAT_BYTES = 512;

/** Text that repeats itself, as a sequence listing may, can fill two blocks with the same bytes. */
const isRepetitive = (block: Buffer): boolean =>
  block.includes(block.subarray(block.length >> 2, block.length >> 1), (block.length >> 2) + 1);

/** Checks a tape's blocks of bare text, which has no prefixes that would show damage. */
export class TextBlocks {
  /** The number of the latest block, or null once a block had the wrong length. */
  block: number | null = 0;
  readonly #dataSet: DataSet;
  readonly #accounting: Accounting;
  #previous: Buffer | null = null;

  constructor(dataSet: DataSet, accounting: Accounting) {
    this.#dataSet = dataSet;
    this.#accounting = accounting;
  }

  /** The block's spans, or none if it was read twice. */
  checked({ kind, spans, suspect }: DataEvent): Span[] {
    const block = bytesOf(spans);
    if (block.length >= MIN_REPEAT_BYTES && this.#previous?.equals(block) && !isRepetitive(block)) {
      this.#dataSet.repeatedBlocks++;
      this.#accounting.framing(spans);
      this.#accounting.report('block-repeated', placeOf(spans), `${block.length} bytes repeat the block before them.`);
      return [];
    }
    this.#previous = block;
    this.block = suspect || kind === 'loose' || this.block === null ? null : this.block + 1;
    return spans;
  }
}
