// One document between the readers and the writers, whatever format it came in.

import type { Report } from '../diagnostics/diagnostic.ts';
import type { SgmlDocument } from '../text/tree.ts';
import type { Facts } from './facts.ts';
import type { Frame, SourceTag } from './frame.ts';
import type { Identity } from './identity.ts';
import type { RawComponent } from './raw-document.ts';
import type { Stated, StatedFields } from './stated.ts';

export interface Document {
  identity: Identity;
  /** What its components state of the whole of it. */
  stated: Stated;
  /** Null where the document is only images. `report` takes the positions that the tree's nodes have. */
  text: { tree: SgmlDocument; report: Report } | null;
  /** The text came as ST.35's components of type OCR, and is not the office's own. */
  isTextOcr?: boolean;
  /** A document that came as ST.36 has this in place of `text`. Its pictures are named already. */
  xml?: { data: Uint8Array; form: 'text' | 'facsimile' };
  /** Where the text is, or is part of, one that came as a component for each page: the SGML of each. */
  textPages?: { page: number; sgml: string }[];
  pictures: Picture[];
  /** The XML's writer adds what the text says. */
  facts: Facts & StatedFields;
}

/** An image or other component that becomes one file. It has neither `image` nor `kept` if it is damaged or missing. */
export interface Picture {
  component: RawComponent;
  /** ST.35 items 7 and 8: EMI, RTI, GAI or OCR; and page and frame, such as `00160001`, or a number that counts up. */
  type: string;
  id: string;
  /** For type FILE, which was delivered beside the text: the names by which the text may refer to it. */
  names?: string[];
  /** `tif`, or another for data that is kept uninterpreted. */
  extension: string;
  frame: Frame;
  /** A checked Group 4 stream, with what its TIFF needs. */
  image?: { data: Uint8Array; date: string | null; header: Uint8Array; tags?: SourceTag[] };
  /** Of a damaged image, the rows before the fault, as Group 4. */
  partial?: { data: Uint8Array; rows: number };
  /** Bytes that are passed on as they are, even if they are also an `image`. */
  kept?: Buffer;
  /** The sender says that it is not there. */
  missing?: boolean;
  /** The sender deleted it, or sent a later one in its place. It is kept, outside the XML. */
  replaced?: boolean;
  /** R or M, where the sender marked it as a replacement or as a placeholder for a missing image. */
  status?: string;
  /** Its name in the document's folder, which the XML gives it. */
  file?: string;
}
