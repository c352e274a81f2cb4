// The terms of merging. A publication has records, such as its first and a later change; a record has readings.
import { hash } from 'node:crypto';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { CollectedFile, Reading } from '../format.ts';
import { nameOf } from '../merge/entries.ts';

/** Gives the bytes of a reading's file. Merging asks only for what it must look into or compose. */
export type ReadFile = (file: CollectedFile) => Promise<Buffer>;

/** A file that a publication may get: a reading's own, or one with `data` that was composed. */
export interface Part {
  name: string;
  file: CollectedFile;
  from: Reading[];
  data?: Uint8Array;
  /** Of an XML file, once it has been read. */
  text?: string;
}

/** One record at its best. */
export interface Version {
  readings: Reading[];
  /** Its `files` are out of date: `parts` has them, the XML first and no PDF. */
  record: DocumentRecord;
  parts: Part[];
  /** For each file of which readings differ, its forms, the preferred one first. */
  differences: Part[][];
}

/** What the names of images in one place share, such as those of the drawings. */
export const seriesOf = (name: string): string => name.replace(/\d+/, '');
export const isPdf = (record: DocumentRecord, file: CollectedFile): boolean =>
  record.form === 'facsimile' && file.path.endsWith('.pdf');

export const partOf = (reading: Reading, file: CollectedFile): Part => ({ name: nameOf(file), file, from: [reading] });

export const partsOf = (reading: Reading): Part[] =>
  reading.files.flatMap((file) => (isPdf(reading, file) ? [] : partOf(reading, file)));

export const xmlOf = ({ parts }: Pick<Version, 'parts'>): Part => parts[0] as Part;
export const imagesOf = ({ parts }: Pick<Version, 'parts'>): Part[] => parts.slice(1);

export function composed(name: string, data: Uint8Array, from: Reading[]): Part {
  return { name, data, from, file: { path: name, bytes: data.length, sha256: hash('sha256', data) } };
}

export const bytesOf = async ({ data, file }: Part, read: ReadFile): Promise<Buffer> =>
  data ? Buffer.from(data) : read(file);

/** Page and frame. ST.35's components may simply count up, which a facsimile takes for pages. */
export const spotOf = ({ page, frame }: { page: number; frame: number }): number =>
  page === 0 ? frame * 10_000 : page * 10_000 + frame;

export const spotOfPart = ({ file }: Part): number | undefined => file.image && spotOf(file.image);

/** The places that the sender marked R, D or M. The text's is 0. */
export const markedAs = ({ record }: Version, status: string): (number | undefined)[] =>
  (record.marked ?? []).filter((mark) => mark.status === status).map(spotOf);

export async function textOf(version: Pick<Version, 'parts'>, read: ReadFile): Promise<string> {
  const xml = xmlOf(version);
  xml.text ??= String(await bytesOf(xml, read));
  return xml.text;
}
