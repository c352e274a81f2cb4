import type { Source } from '../model/bytes/ports.ts';
import { type RawDocument, sizeOfDocument } from '../model/document/raw-document.ts';
import type { Options } from '../model/result/options.ts';
import { type ConvertedDocument, convertDocument } from './document.ts';
import { readPart } from './plan/part.ts';
import { addDocument, emptyTally, type Tally } from './tally.ts';

const BATCH_BYTES = 32 << 10;

export interface PartResult {
  /** The part's lines of `documents.ndjson`. */
  index: string;
  tally: Tally;
}

/** Small texts take each step together, while its code is in the processor's cache. Pictures need too much memory. */
function batchesOf(documents: RawDocument[]): RawDocument[][] {
  const batches: RawDocument[][] = [];
  let room = 0;
  for (const document of documents) {
    const size = document.components.every(({ isText }) => isText) ? sizeOfDocument(document) : BATCH_BYTES;
    if (size < room) batches.at(-1)?.push(document);
    else batches.push([document]);
    room = (size < room ? room : BATCH_BYTES) - size;
  }
  return batches;
}

/** Converts a part's documents in order, handing each to `deliver`. */
export async function convertDocuments(
  part: Uint8Array,
  sources: readonly Source[],
  options: Options,
  deliver: (document: ConvertedDocument) => Promise<void> | void,
): Promise<PartResult> {
  const result = { index: '', tally: emptyTally() };
  for (const batch of batchesOf(await readPart(part, sources))) {
    for (const document of await Promise.all(batch.map((raw) => convertDocument(raw, options)))) {
      result.index += `${JSON.stringify(document.record)}\n`;
      addDocument(result.tally, document);
      await deliver(document);
    }
  }
  return result;
}
