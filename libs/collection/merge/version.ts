// The terms of merging. A publication has records, such as its first and a later change; a record has readings.
import { hash } from 'node:crypto';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { CollectedFile, Reading } from '../format.ts';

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

export const nameOf = ({ path }: { path: string }): string => path.slice(path.lastIndexOf('/') + 1);
/** What the names of images in one place share, such as those of the drawings. */
export const seriesOf = (name: string): string => name.replace(/\d+/, '');
export const isSound = ({ status }: DocumentRecord): boolean => status === 'converted';
export const isPdf = (record: DocumentRecord, file: CollectedFile): boolean =>
  record.form === 'facsimile' && file.path.endsWith('.pdf');

export const partOf = (reading: Reading, file: CollectedFile): Part => ({ name: nameOf(file), file, from: [reading] });

export const partsOf = (reading: Reading): Part[] =>
  reading.files.flatMap((file) => (isPdf(reading, file) ? [] : partOf(reading, file)));

export const allFilesOf = ({ files, rejected = [], partial = [] }: DocumentRecord): CollectedFile[] => [
  ...files,
  ...rejected,
  ...partial,
];

/** Makes a record's lists of files anew. `folder` is empty for its own files, and else names the list. */
export function mapFiles(
  { files, rejected, partial }: Pick<DocumentRecord, 'files' | 'rejected' | 'partial'>,
  map: (file: CollectedFile, folder: string) => CollectedFile,
): Pick<DocumentRecord, 'files' | 'rejected' | 'partial'> {
  return {
    files: files.map((file) => map(file, '')),
    rejected: rejected?.map((file) => map(file, '/rejected')),
    partial: partial?.map((file) => ({ ...file, ...map(file, '/partial') })),
  };
}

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

/** Compares by the first of the keys that differs. */
export function by<Item>(...keys: ((item: Item) => string | number)[]): (a: Item, b: Item) => number {
  return (a, b) => {
    for (const key of keys) {
      const [first, second] = [key(a), key(b)];
      if (first !== second) return first < second ? -1 : 1;
    }
    return 0;
  };
}
