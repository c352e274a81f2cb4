// Bare text has no sequence numbers, so a block that a copy skipped shows mainly in the trailer's count. It lay between
// two blocks that were read, and so may belong to any document that runs from one block into the next.
import type { Recall } from '../../model/bytes/checksums.ts';
import { bytesOf, placeOf, type Span } from '../../model/bytes/span.ts';
import { ENCODINGS } from '../../model/charset/encodings.ts';
import type { RawDocument } from '../../model/document/raw-document.ts';
import type { DataSet, Place } from '../../model/place.ts';
import { breaksAfter } from '../../readers/sgml/splice.ts';

/** Without labels there is no count, and only the markup can show that two blocks do not belong together. */
function checkMarkup({ encoding, faults }: RawDocument, spans: Span[]): void {
  const seam = spans.findIndex(({ origin }) => origin.block !== spans[0]?.origin.block);
  if (seam < 0 || !encoding || faults.length > 0) return;
  const read = (part: Span[]): string => ENCODINGS[encoding.encoding].decode(bytesOf(part));
  if (!breaksAfter(read(spans.slice(0, seam)), read(spans))) return;
  const detail = 'The markup does not go on from one block to the next, here or later in the document.';
  faults.push({ code: 'blocks-missing', place: placeOf(spans.slice(seam)), detail });
}

export class LostBlocks {
  /** Null once the image's own framing is broken, which explains the count and marks its own documents. */
  readonly #exposed = new Map<DataSet, { number: number; place: Place }[] | null>();

  /** `number` counts the documents of the run. */
  note(document: RawDocument, number: number): void {
    const [text] = document.components;
    if (text?.records[0]?.[0]?.origin.block === undefined) return;
    const spans = text.records.flat();
    if (!spans[0]?.origin.dataSet?.name) checkMarkup(document, spans);
    for (const [index, span] of spans.entries()) {
      const { dataSet, block } = span.origin;
      if (!dataSet?.name) continue;
      if (block === null) this.#exposed.set(dataSet, null);
      const before = spans[index - 1]?.origin ?? span.origin;
      const isSeam = before.block !== block || before.dataSet !== dataSet;
      if (isSeam && before.dataSet) this.#expose(before.dataSet, number, placeOf([span]));
      if (isSeam || (text.unclosed && index === spans.length - 1)) this.#expose(dataSet, number, placeOf([span]));
    }
  }

  #expose(dataSet: DataSet, number: number, place: Place): void {
    if (!this.#exposed.has(dataSet)) this.#exposed.set(dataSet, []);
    const exposed = this.#exposed.get(dataSet);
    if (exposed && exposed.at(-1)?.number !== number) exposed.push({ number, place });
  }

  /** Once every trailer has been read. */
  *recalls(): Generator<Recall> {
    for (const [{ name, blocks, repeatedBlocks, statedBlocks }, exposed] of this.#exposed) {
      const lost = (statedBlocks ?? 0) - (blocks - repeatedBlocks);
      if (lost <= 0 || blocks === statedBlocks) continue;
      const detail = `Data set ${name} lacks ${lost} of its blocks, which may have been part of this document.`;
      for (const { number, place } of exposed ?? []) {
        yield { first: number, last: number, flaw: { code: 'blocks-missing', place, detail } };
      }
    }
  }
}
