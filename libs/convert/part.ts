import type { Recogniser } from '../codecs/ocr/recogniser.ts';
import type { Source } from '../model/bytes/ports.ts';
import type { Options } from '../model/result/options.ts';
import { type ConvertedDocument, convertDocument } from './document.ts';
import { readPart } from './plan/part.ts';
import { addDocument, emptyTally, type Tally } from './tally.ts';

export interface PartResult {
  /** The part's lines of `documents.ndjson`. */
  index: string;
  tally: Tally;
}

/** Converts a part's documents in order, handing each to `deliver`. */
export async function convertDocuments(
  part: Uint8Array,
  sources: readonly Source[],
  options: Options,
  deliver: (document: ConvertedDocument) => Promise<void> | void,
  recogniser?: Recogniser,
): Promise<PartResult> {
  const result = { index: '', tally: emptyTally() };
  for (const raw of await readPart(part, sources)) {
    const document = await convertDocument(raw, options, recogniser);
    result.index += `${JSON.stringify(document.entry)}\n`;
    addDocument(result.tally, document);
    await deliver(document);
  }
  return result;
}
