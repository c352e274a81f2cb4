import type { Descriptors } from '../../media/descriptors.ts';
import { placeOf, type Span } from '../../model/bytes/span.ts';
import type { Window } from '../../model/bytes/window.ts';
import { documentId } from '../../model/document/identity.ts';
import type { Ledger } from '../../model/ledger.ts';
import type { RecordHead } from '../prefix/common.ts';

/**
 * How far to read ahead for the trailer label, when only its block count can tell a block read twice from one written
 * twice.
 */
const TRAILER_LOOKAHEAD = 16 << 20;
/** The longest block that IBM's labels can state. */
const BLOCK_BYTES = 32_760;

/** A block, or one or more records where there are no block descriptors. */
interface Run {
  bytes: Buffer;
  first: RecordHead;
  last: RecordHead;
  records: number;
}

/** Drops blocks of ST.35 and ST.33 records that were read twice. */
export class Repeats {
  readonly #window: Window;
  readonly #ledger: Ledger;
  /** The last block, or without block descriptors, the last records that could have been one. */
  #recent: Run[] = [];
  #recentBytes = 0;

  constructor(window: Window, ledger: Ledger) {
    this.#window = window;
    this.#ledger = ledger;
  }

  /** Drops a repeated block at the start of the window, and says whether it did. */
  async drops(
    length: number,
    { bytes, blockBytes }: Descriptors,
    head: RecordHead,
    inBlock: boolean,
  ): Promise<boolean> {
    const window = this.#window;
    const latest = this.#recent.at(-1);
    if (latest && blockBytes === null && inBlock) {
      latest.last = head;
      latest.records++;
      return false;
    }
    const size = blockBytes ?? bytes + length;
    if (window.length < size) await window.fill(size);
    const run = { bytes: window.peek(0, size), first: head, last: head, records: 1 };
    const from = this.#recent.findLastIndex((earlier) => earlier.bytes.equals(run.bytes));
    const block = from < 0 ? null : joined(this.#recent.slice(from));
    const repeats = block !== null && (await window.head(block.bytes.length)).equals(block.bytes);
    if (repeats && !(await this.#wasWrittenTwice(block))) {
      this.#drop(block.bytes.length, blockBytes !== null);
      return true;
    }
    this.#remember(run, repeats || blockBytes !== null ? 0 : BLOCK_BYTES);
    return false;
  }

  #remember(run: Run, room: number): void {
    this.#recent.push(run);
    this.#recentBytes += run.bytes.length;
    while (this.#recent.length > 1 && this.#recentBytes > room) {
      this.#recentBytes -= (this.#recent.shift() as Run).bytes.length;
    }
  }

  #drop(size: number, hasDescriptor: boolean): void {
    const spans = this.#window.take(size);
    const { origin } = spans[0] as Span;
    if (origin.dataSet) {
      origin.dataSet.repeatedBlocks++;
      if (hasDescriptor && this.#ledger.accountOf(origin).detected.container === 'file') origin.dataSet.blocks++;
    }
    this.#ledger.framing(spans);
    this.#ledger.report('block-repeated', placeOf(spans), `${size} bytes repeat the block before them.`);
  }

  /** Whether a block of whole documents was written twice, which ST.33 paragraph 15 allows, rather than read twice. */
  async #wasWrittenTwice({ first, last, records }: Run): Promise<boolean> {
    if (!first.opens || !last.closes || Math.max(first.documentRecords ?? 0, last.documentRecords ?? 0) > records) {
      return false;
    }
    const { dataSet } = this.#window.next.origin;
    if (dataSet?.name) await this.#window.fill(TRAILER_LOOKAHEAD);
    if (dataSet?.statedBlocks && this.#ledger.accountOf(this.#window.next.origin).detected.container !== 'file') {
      return dataSet.blocks - dataSet.repeatedBlocks <= dataSet.statedBlocks;
    }
    return documentId(first.identity) === documentId(last.identity);
  }
}

function joined(runs: Run[]): Run {
  return {
    bytes: Buffer.concat(runs.map(({ bytes }) => bytes)),
    first: (runs[0] as Run).first,
    last: (runs.at(-1) as Run).last,
    records: runs.reduce((sum, { records }) => sum + records, 0),
  };
}
