// Text without record prefixes has no sequence numbers, so a lost tape block shows mainly in the trailer label's count.
// The count does not say where the block was, so every document that crosses a block boundary may have lost part of it.
import type { Recall } from '../../model/bytes/checksums.ts';
import { bytesOf, placeOf, type Span } from '../../model/bytes/span.ts';
import { ENCODINGS } from '../../model/charset/encodings.ts';
import type { RawDocument } from '../../model/document/raw-document.ts';
import type { DataSet, Place } from '../../model/place.ts';
import { breaksAfter } from '../../readers/sgml/splice.ts';

/** Without labels there is no count, and only the markup can show that two blocks do not belong together. */
function checkMarkup({ encoding, faults }: RawDocument, spans: Span[]): void {
  const boundary = spans.findIndex(({ origin }) => origin.block !== spans[0]?.origin.block);
  if (boundary < 0 || !encoding || faults.length > 0) return;
  const read = (part: Span[]): string => ENCODINGS[encoding.encoding].decode(bytesOf(part));
  if (!breaksAfter(read(spans.slice(0, boundary)), read(spans))) return;
  const detail = 'The markup does not go on from one block to the next, here or later in the document.';
  faults.push({ code: 'blocks-missing', place: placeOf(spans.slice(boundary)), detail });
}

export class LostBlocks {
  /**
   * The documents that cross a block boundary. Null if the tape image's own headers are damaged, since that explains
   * the count and marks the documents concerned.
   */
  readonly #atRisk = new Map<DataSet, { number: number; place: Place }[] | null>();

  /** `number` is the document's position in the run. */
  note(document: RawDocument, number: number): void {
    const [text] = document.components;
    if (text?.records[0]?.[0]?.origin.block === undefined) return;
    const spans = text.records.flat();
    if (!spans[0]?.origin.dataSet?.name) checkMarkup(document, spans);
    for (const [index, span] of spans.entries()) {
      const { dataSet, block } = span.origin;
      if (!dataSet?.name) continue;
      if (block === null) this.#atRisk.set(dataSet, null);
      const before = spans[index - 1]?.origin ?? span.origin;
      const crossesBoundary = before.block !== block || before.dataSet !== dataSet;
      if (crossesBoundary && before.dataSet) this.#putAtRisk(before.dataSet, number, placeOf([span]));
      if (crossesBoundary || (text.unclosed && index === spans.length - 1))
        this.#putAtRisk(dataSet, number, placeOf([span]));
    }
  }

  #putAtRisk(dataSet: DataSet, number: number, place: Place): void {
    if (!this.#atRisk.has(dataSet)) this.#atRisk.set(dataSet, []);
    const documents = this.#atRisk.get(dataSet);
    if (documents && documents.at(-1)?.number !== number) documents.push({ number, place });
  }

  /** The documents to mark as damaged. Call it once every trailer label has been read. */
  *recalls(): Generator<Recall> {
    for (const [{ name, blocks, repeatedBlocks, statedBlocks }, documents] of this.#atRisk) {
      const lost = (statedBlocks ?? 0) - (blocks - repeatedBlocks);
      if (lost <= 0 || blocks === statedBlocks) continue;
      const detail = `Data set ${name} lacks ${lost} of its blocks, which may have been part of this document.`;
      for (const { number, place } of documents ?? []) {
        yield { first: number, last: number, flaw: { code: 'blocks-missing', place, detail } };
      }
    }
  }
}
