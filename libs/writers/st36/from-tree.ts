import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { Facts } from '../../model/document/facts.ts';
import type { Identity } from '../../model/document/identity.ts';
import type { Stated } from '../../model/document/stated.ts';
import type { Options } from '../../model/result/options.ts';
import type { SgmlDocument } from '../../model/text/tree.ts';
import { writeBibliography } from './bibliography.ts';
import { writeBody } from './body.ts';
import { factsOf } from './facts.ts';
import { type ImageComponent, nameImages } from './images.ts';
import { patentDocument, publicationOf } from './publication.ts';

export type { ImageComponent };

interface Input {
  tree: SgmlDocument;
  /** From the tape's prefix, for what the text does not state. */
  identity: Identity;
  stated: Stated;
  images: ImageComponent[];
  biblio: Options['biblio'];
}

/**
 * One ST.32 document as valid ST.36, whatever state it is in. `imageFiles[i]` is the file that the XML names for
 * `images[i]`, and `report` is given the positions of the tree's nodes.
 */
export function treeToSt36(input: Input, report: Report): { xml: Buffer; facts: Facts; imageFiles: string[] } {
  const document = input.tree;
  const publication = publicationOf(document, input.identity);
  const images = nameImages(document.images, input.images, report);
  const body = writeBody(document, images, publication, report);
  const { xml, setAside } = writeBibliography(document, publication, body.asides, input.biblio, report);
  const facts = factsOf(document, publication, body.searchable);
  if (images.absent.length > 0) facts.absentImages = images.absent;
  if (setAside.length > 0) facts.setAside = setAside.map(({ path, text }) => ({ path, text }));
  return {
    xml: utf8Of(patentDocument(publication, input.stated, [xml, ...body.xml])),
    facts,
    imageFiles: images.files,
  };
}

/** Encodes the pieces without joining them first, which would be one more copy of a large document. */
function utf8Of(pieces: string[]): Buffer {
  const bytes = Buffer.allocUnsafe(pieces.reduce((total, piece) => total + Buffer.byteLength(piece), 0));
  let length = 0;
  for (const piece of pieces) length += bytes.write(piece, length);
  return bytes;
}
