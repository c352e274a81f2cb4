// What an export's threads run: each format's work on one batch. A small export calls it directly.
import { gzipSync } from 'node:zlib';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { publicationIn, type StoredDocument } from './documents.ts';
import type { RowGroup } from './parquet.ts';
import type { St96Document } from './st96.ts';

export interface Encoded {
  jsonl: Uint8Array;
  'jsonl.gz': Uint8Array;
  parquet: RowGroup;
  st96: St96Document[];
}

export type Encoding = keyof Encoded;

export interface Task<Name extends Encoding = Encoding> {
  encoding: Name;
  documents: StoredDocument[];
}

/** An error that crosses from a thread loses its class, so one that is meant for the user is sent as a value. */
export type Outcome<Name extends Encoding> = { encoded: Encoded[Name] } | Pick<UnreelError, 'code' | 'message'>;

const LINE_END = Buffer.from('\n');

const jsonLines = (documents: StoredDocument[]): Buffer =>
  Buffer.concat(documents.flatMap((document) => [Buffer.from(JSON.stringify(publicationIn(document))), LINE_END]));

const ENCODERS: { [Name in Encoding]: (documents: StoredDocument[]) => Promise<Encoded[Name]> } = {
  jsonl: async (documents) => jsonLines(documents),
  // Gzip's members may follow one another in a file (RFC 1952, 2.2), so each batch is compressed by itself.
  'jsonl.gz': async (documents) => gzipSync(jsonLines(documents)),
  parquet: async (documents) => (await import('./parquet.ts')).rowGroupOf(documents.map(publicationIn)),
  st96: async (documents) => documents.map((await import('./st96.ts')).st96DocumentOf),
};

export default async function encode<Name extends Encoding>(task: Task<Name>): Promise<Outcome<Name>> {
  try {
    return { encoded: await ENCODERS[task.encoding](task.documents) };
  } catch (error) {
    if (error instanceof UnreelError) return { code: error.code, message: error.message };
    throw error;
  }
}
