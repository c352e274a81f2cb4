// The documents that an export is made of. It reads the stored result, so that it is the same for every source.
import { hash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import pLimit from 'p-limit';
import { decodeXml } from '../../codecs/xml/decode.ts';
import { parseXml } from '../../codecs/xml/parse.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { publicationOf } from '../../model/publication/read.ts';
import type { Publication } from '../../model/publication/schema.ts';
import { ocrFileOf, xmlFileOf } from '../../model/result/document-files.ts';
import type { DocumentRecord, ResultFile } from '../../model/result/format.ts';
import type { XmlElement } from '../../model/xml/tree.ts';
import { type ResultFiles, recordsOfResult } from '../results.ts';

/** Days, as `YYYY-MM-DD`. Each of them counts as inside. */
export interface Selection {
  from?: string;
  to?: string;
  /** What was published, changed or deleted from this day on. */
  since?: string;
}

export interface StoredDocument {
  entry: DocumentRecord;
  /** Its ST.36, not yet checked. A deleted publication may have none. */
  xml?: Uint8Array;
  /** Its recognised text, if it has any. */
  ocrXml?: Uint8Array;
}

/** A batch ends once it has this much XML or this many documents. */
export interface BatchSize {
  bytes: number;
  documents: number;
}

export const SMALL_BATCH: BatchSize = { bytes: 1 << 20, documents: 500 };
/** Hides an object store's latency. */
const READS_AT_ONCE = 8;

function isSelected({ publicationDate, recordDate }: DocumentRecord, { from, to, since }: Selection): boolean {
  const isFrom = (day: string | undefined, date: string | null | undefined): boolean => !day || (date ?? '') >= day;
  if (to && !(publicationDate && publicationDate <= to)) return false;
  return isFrom(from, publicationDate) && (isFrom(since, publicationDate) || isFrom(since, recordDate));
}

const notAsListed = ({ path }: ResultFile, state: string): UnreelError =>
  new UnreelError('invalid-result', `${path} ${state}. Verify the stored files to find all such files.`);

export async function bytesOf(file: ResultFile, files: ResultFiles): Promise<Uint8Array> {
  if ((await files.size(file.path)) === null) throw notAsListed(file, 'is missing');
  const chunks: Uint8Array[] = [];
  for await (const chunk of files.read(file.path)) chunks.push(chunk);
  return chunks.length === 1 ? (chunks[0] as Uint8Array) : Buffer.concat(chunks);
}

export function unchanged(file: ResultFile, bytes: Uint8Array): Uint8Array {
  if (hash('sha256', bytes) !== file.sha256) throw notAsListed(file, 'has been changed');
  return bytes;
}

export async function readDocument(entry: DocumentRecord, files: ResultFiles): Promise<StoredDocument> {
  const [file, ocrFile] = [xmlFileOf(entry), ocrFileOf(entry)];
  return { entry, xml: file && (await bytesOf(file, files)), ocrXml: ocrFile && (await bytesOf(ocrFile, files)) };
}

/** In the order of the index. */
export async function* batchesOf(
  files: ResultFiles,
  selection: Selection,
  size: BatchSize,
): AsyncGenerator<StoredDocument[]> {
  const read = (entries: DocumentRecord[]): Promise<StoredDocument[]> =>
    pLimit(READS_AT_ONCE).map(entries, (entry) => readDocument(entry, files));
  let batch: DocumentRecord[] = [];
  let bytes = 0;
  for await (const entries of recordsOfResult(files)) {
    for (const entry of entries) {
      if (!isSelected(entry, selection)) continue;
      batch.push(entry);
      bytes += (xmlFileOf(entry)?.bytes ?? 0) + (ocrFileOf(entry)?.bytes ?? 0);
      if (bytes < size.bytes && batch.length < size.documents) continue;
      yield await read(batch);
      [batch, bytes] = [[], 0];
    }
  }
  if (batch.length > 0) yield await read(batch);
}

/** Throws if the XML is not the one that the index lists. */
const parsed = (file?: ResultFile, xml?: Uint8Array): XmlElement | undefined =>
  file && xml && parseXml(decodeXml(unchanged(file, xml)));

export const treeOf = ({ entry, xml }: StoredDocument): XmlElement | undefined => parsed(xmlFileOf(entry), xml);

export const publicationIn = (document: StoredDocument): Publication =>
  publicationOf(document.entry, treeOf(document), parsed(ocrFileOf(document.entry), document.ocrXml));

/** One at a time on the calling thread, which is free for other work between batches. */
export async function* publicationsIn(files: ResultFiles, selection: Selection): AsyncGenerator<Publication> {
  for await (const batch of batchesOf(files, selection, SMALL_BATCH)) {
    for (const document of batch) yield publicationIn(document);
    await setImmediate();
  }
}
