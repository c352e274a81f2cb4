// One document between the readers and the writers, whatever format it came in.
import type { Report } from '../diagnostics/diagnostic.ts';
import type { SgmlDocument } from '../text/tree.ts';
import type { Facts } from './facts.ts';
import type { Frame } from './frame.ts';
import type { Identity } from './identity.ts';
import type { RawComponent } from './raw-document.ts';

export interface Document {
  identity: Identity;
  stated: Stated;
  /** Null where the document is only images. `report` takes the positions that the tree's nodes have. */
  text: { tree: SgmlDocument; report: Report } | null;
  pictures: Picture[];
  /** The XML's writer adds what the text says. */
  facts: Facts;
}

/** One file to be. It has neither `image` nor `kept` if it is damaged or missing. */
export interface Picture {
  component: RawComponent;
  /** ST.35 items 7 and 8. */
  type: string;
  id: string;
  extension: string;
  frame: Frame;
  /** A proved Group 4 stream, with what its TIFF needs. */
  image?: { data: Uint8Array; date: string | null; header: Uint8Array };
  /** Bytes that are passed on as they are. */
  kept?: Buffer;
  /** The sender says that it is not there. */
  missing?: boolean;
  /** A later frame stands in for it. */
  replaced?: boolean;
  /** Its name in the document's folder, which the XML gives it. */
  file?: string;
}

/** What a document's first prefix says of the whole of it. */
export interface Stated {
  publicationDate: string | null;
  /** The day the record was drawn up. */
  date: string | null;
  /** N new, R replacement, D deletion, or empty. */
  status: string;
  /** Its first component is marked as missing. */
  missing: boolean;
}
