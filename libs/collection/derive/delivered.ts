// A publication has delivered records, such as its first and a later change. A delivered record has readings.
import { hash } from 'node:crypto';
import type { DocumentRecord } from '../../model/result/format.ts';
import { isByProduct } from '../../model/updates/of-record.ts';
import { imageKey } from '../../model/updates/update.ts';
import { nameOf } from '../entries.ts';
import type { CollectedFile, Reading } from '../format.ts';

/** Gives the bytes of a stored file. Only those are asked for that must be looked into or written anew. */
export type ReadFile = (file: CollectedFile) => Promise<Buffer>;

/** A file that a publication may get under `name`: a reading's own, or a new one with its `data`. */
export interface NamedFile {
  name: string;
  file: CollectedFile;
  from: Reading[];
  data?: Uint8Array;
}

/** One record, made of the best of its readings. */
export interface Delivered {
  readings: Reading[];
  /** Its own list of files is out of date. */
  record: DocumentRecord;
  xml: NamedFile;
  /** Its other components. */
  images: NamedFile[];
  /** For each file of which sound readings differ, its variants, the one in use first. */
  differences: NamedFile[][];
  /** Of pages of a text that have been joined with the other pages: the SGML of all, and the day of that text. */
  joined?: { pages: Map<number, string>; issued: string };
}

export const isPdf = (record: DocumentRecord, file: CollectedFile): boolean =>
  record.form === 'facsimile' && file.path.endsWith('.pdf');

export const namedFile = (reading: Reading, file: CollectedFile): NamedFile => ({
  name: nameOf(file),
  file,
  from: [reading],
});

/** The XML first, and only its components after it. */
export const filesOf = (reading: Reading): NamedFile[] =>
  reading.files.flatMap((file) => (isByProduct(reading.form, file.path) ? [] : namedFile(reading, file)));

export const xmlOf = (reading: Reading): NamedFile => namedFile(reading, reading.files[0] as CollectedFile);
export const imagesOf = (reading: Reading): NamedFile[] => filesOf(reading).slice(1);

export function newFile(name: string, content: Uint8Array | string, from: Reading[]): NamedFile {
  const data = typeof content === 'string' ? Buffer.from(content) : content;
  return { name, data, from, file: { path: name, bytes: data.length, sha256: hash('sha256', data) } };
}

export const bytesOf = async ({ data, file }: NamedFile, read: ReadFile): Promise<Buffer> =>
  data ? Buffer.from(data) : read(file);

export const keyOfFile = ({ file }: NamedFile): number | undefined => file.image && imageKey(file.image);

/** The day by which a reading is listed in the history, or empty. */
export const recordDateOf = (record: DocumentRecord): string => record.recordDate ?? '';
