// Offices hand out their authority files compressed (ST.37 paragraph 34).

import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { membersOf } from '../../codecs/zip/read.ts';
import { allOf, tapped } from '../../model/bytes/chunks.ts';
import type { Source, StreamSource } from '../../model/bytes/ports.ts';
import { fromCopy } from '../../model/bytes/spool.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { type Entry, oneLine } from '../../writers/st37/entry.ts';
import { AuthorityFileError, notAuthorityFile, quoted } from './read/errors.ts';
import { peek, readEntries, SPREADSHEET } from './read/read.ts';
import { NO_ENTRIES } from './read/table-start.ts';
import type { Reading } from './read/values.ts';

/** The XML forms shrink up to about 100 times. */
const MOST_EXPANSION = 500;
/** The second is that of an empty ZIP. */
const ZIP_SIGNATURES = ['PK\x03\x04', 'PK\x05\x06'];
const OFFICE_DOCUMENT = /^(?:xl\/|\[Content_Types]|mimetype$)/;

/** Whether a file in a folder or ZIP may hold entries or a definition. Others get a remark, except schemas and READMEs. */
export function isRead(name: string, reading: Reading, packed = false): boolean {
  if (/(?:^|\/)(?:\.|readme[^/]*$|$)|\.(?:dtd|xsd)$/i.test(name)) return false;
  if (/\.(?:txt|csv|tsv|xml)$/i.test(name) || (packed && /\.(?:gz|zip)$/i.test(name))) return true;
  reading.remarks.add(oneLine(name), 0, 'This file is not read.');
  return false;
}

/** The entries of an authority file that is plain, gzipped, or a ZIP of one or more parts. */
export async function* readPacked(source: Source | StreamSource, reading: Reading): AsyncGenerator<Entry[]> {
  const { head, all, close } = await peek(allOf(source), 4);
  try {
    const signature = head.toString('latin1');
    if (ZIP_SIGNATURES.includes(signature))
      yield* 'stream' in source ? fromCopy(all, (copy) => readZip(copy, reading)) : readZip(source, reading);
    else yield* readEntries(signature.startsWith('\x1f\x8b') ? gunzip(all) : all, reading, source.name);
  } finally {
    await close();
  }
}

/** A definition alone is no authority file. */
export async function* someEntries(batches: AsyncIterable<Entry[]>): AsyncGenerator<Entry[]> {
  let isEmpty = true;
  for await (const batch of batches) {
    isEmpty = false;
    yield batch;
  }
  if (isEmpty) throw notAuthorityFile(NO_ENTRIES);
}

/** Puts the name of the file in front of any error's message. */
export async function* naming<Item>(name: string, items: AsyncIterable<Item>): AsyncGenerator<Item> {
  try {
    yield* items;
  } catch (error) {
    if (error instanceof UnreelError) error.message = `${name}: ${error.message}`;
    throw error;
  }
}

async function* gunzip(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const unpacker = createGunzip();
  try {
    // A failure of the pipeline also ends its reading, which is where it is handled.
    const unpacked = pipeline(bytes, unpacker, () => {});
    yield* tapped(unpacked, (_, size) => checkExpansion(size, unpacker.bytesWritten));
  } catch (error) {
    // An error without a code comes from the input stream, and not from zlib.
    throw (error as NodeJS.ErrnoException).code ? asDamage(error) : error;
  }
}

async function* readZip(zip: Source, reading: Reading): AsyncGenerator<Entry[]> {
  let unpacked = 0;
  try {
    for await (const { name, size, bytes } of membersOf(zip)) {
      if (OFFICE_DOCUMENT.test(name)) throw notAuthorityFile(SPREADSHEET);
      if (!isRead(name, reading)) continue;
      unpacked += size;
      checkExpansion(unpacked, zip.size);
      yield* naming(quoted(name), readEntries(bytes(), reading, oneLine(name)));
    }
  } catch (error) {
    throw asDamage(error);
  }
  if (unpacked === 0) throw notAuthorityFile('it is a ZIP with no .txt, .csv or .xml file in it');
}

function checkExpansion(unpacked: number, packed: number): void {
  if (unpacked > MOST_EXPANSION * packed) throw notAuthorityFile(`it unpacks to over ${MOST_EXPANSION} times its size`);
}

/** zlib's errors have codes that start with Z_, and yauzl's have none. Other errors say nothing about the file. */
function asDamage(error: unknown): unknown {
  const { code = 'Z_', message } = error as NodeJS.ErrnoException;
  if (!`${code}`.startsWith('Z_')) return error;
  const cause = oneLine(message).replace(/\.$/, '');
  return new AuthorityFileError('invalid-authority-file', null, `The compressed file cannot be unpacked: ${cause}.`);
}
