import { parseXml } from '../../codecs/xml/parse.ts';
import { ENCODINGS, MARKUP_ENCODING } from '../../model/charset/encodings.ts';
import { documentId } from '../../model/document/identity.ts';
import type { RawDocument } from '../../model/document/raw-document.ts';
import { identityIn } from '../../model/publication/bibliography.ts';
import { companionComponent } from '../companion/reader.ts';
import type { Reader } from '../reader.ts';
import { textStream } from '../sgml/stream.ts';
import { FORMAT, LISTING_FILE_ENDING, SEQUENCE_LISTING, SYNTAX } from './syntax.ts';

/** Gives a document the identity that its first bytes state, and says what its root is. */
function identify(document: RawDocument): string | undefined {
  const { head, family } = document;
  const root = head && family && parseXml(ENCODINGS[MARKUP_ENCODING[family]].decode(head));
  document.identity = identityIn(root);
  document.head = undefined;
  for (const component of document.components) component.format = FORMAT;
  return root?.name;
}

/** A sequence listing becomes a file of the patent before it, unless it names another. */
function attachListing(patent: RawDocument, listing: RawDocument): boolean {
  const { identity, components, faults } = listing;
  if (identity.number && identity.number !== patent.identity.number) return false;
  const name = documentId(patent.identity) + LISTING_FILE_ENDING;
  patent.components.push(...components.map(({ records }) => companionComponent(records.flat(), [name])));
  patent.faults.push(...faults);
  return true;
}

/** Holds each document back until it is known whether a sequence listing follows. */
async function* withListings(documents: AsyncIterable<RawDocument>): AsyncGenerator<RawDocument> {
  let patent: RawDocument | undefined;
  for await (const document of documents) {
    if (identify(document) === SEQUENCE_LISTING && patent && attachListing(patent, document)) continue;
    if (patent) yield patent;
    patent = document;
  }
  if (patent) yield patent;
}

const stream = textStream(SYNTAX);

/** The EPO's and Unreel's own `ep-patent-document`, and the USPTO's grants and applications of 2005 on. */
export const st36: Reader = {
  name: FORMAT,
  label: 'ST.36 XML',
  stream: { ...stream, cut: (window, ledger) => withListings(stream.cut(window, ledger)) },
};
