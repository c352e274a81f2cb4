import { bytesOf, type Span } from '../model/bytes/span.ts';
import { PREFIX_BYTES } from '../model/document/raw-document.ts';
import type { KeptRun, Ledger } from '../model/ledger.ts';

/** Collects the bytes between records or documents. Filler is counted as framing, and anything else is rejected. */
export class StrayBytes {
  readonly #ledger: Ledger;
  readonly #run: KeptRun;
  readonly #isFiller: (bytes: Buffer) => boolean;
  #open = false;
  #zeros = true;
  /** A shorter run of zeros is padding. One that is long enough to have been a record may be a wiped record. */
  wipedBytes = PREFIX_BYTES;
  /** The current run is a document that is past the limit on size, so the medium is not at fault. */
  isTooLarge = false;

  constructor(ledger: Ledger, isFiller: (bytes: Buffer) => boolean) {
    this.#ledger = ledger;
    this.#run = ledger.keep('rejected');
    this.#isFiller = isFiller;
  }

  async add(spans: Span[]): Promise<void> {
    const bytes = bytesOf(spans);
    const zeros = bytes.every((byte) => byte === 0);
    if (!this.#open && (zeros ? bytes.length < this.wipedBytes : this.#isFiller(bytes))) {
      this.#ledger.framing(spans);
      return;
    }
    this.#open = true;
    this.#zeros &&= zeros;
    await this.#run.add(spans);
  }

  /** Reports the run that ends here, and gives its length. */
  async end(): Promise<number> {
    if (!this.#open) return 0;
    const { place, bytes } = await this.#run.end();
    const what = this.#zeros ? 'are all zero' : 'cannot be read';
    if (place && this.isTooLarge) {
      this.#ledger.report('document-too-large', place, `The document here has ${bytes} bytes.`);
    } else if (place) this.#ledger.report('stray-bytes', place, `${bytes} bytes here ${what}.`);
    this.isTooLarge = false;
    this.#open = false;
    this.#zeros = true;
    return bytes;
  }
}
