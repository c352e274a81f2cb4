// Picks a document's XML files from its index entry.
import { isOcrXmlFile } from '../document/ocr.ts';
import type { DocumentRecord, ResultFile } from './format.ts';

/** The document's own XML is listed first, before any sequence listing or OCR text. */
export const xmlFileOf = ({ files }: DocumentRecord): ResultFile | undefined =>
  files.find(({ path }) => path.endsWith('.xml'));

export const ocrFileOf = ({ files }: DocumentRecord): ResultFile | undefined =>
  files.find(({ path }) => isOcrXmlFile(path));
