import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { type ZipEntry, zip } from '../../../libs/codecs/zip/write.ts';
import { sourcesOf } from '../../../libs/media/files.ts';
import { allOf, tapped } from '../../../libs/model/bytes/chunks.ts';
import type { Input, Source, StreamSource } from '../../../libs/model/bytes/ports.ts';
import { Spool } from '../../../libs/model/bytes/spool.ts';
import { UnreelError } from '../../../libs/model/diagnostics/error.ts';

/** A fixed date, so that an unchanged folder packs to the same bytes and its upload can be resumed. */
const ZIP_DATE = new Date('2000-01-01T00:00:00Z');

/** An input as it is uploaded. */
export interface LocalFile extends Source {
  /** Changes whenever the bytes may have changed. */
  version: string;
  close(): Promise<void>;
}

/**
 * A file is uploaded as it is. An upload needs a known size and must be repeatable, so a pipe is first copied to a
 * temporary file, and a folder packed as a ZIP.
 */
export async function localFile(input: Input): Promise<LocalFile> {
  const sources = await sourcesOf([input]);
  const [first] = sources;
  if (!first) throw new UnreelError('empty-input', `${input} holds no files.`);
  if (typeof input !== 'string' || 'stream' in first) return spooled(first.name, allOf(first));
  const info = await stat(input);
  if (info.isDirectory()) return spooled(`${basename(resolve(input))}.zip`, zip(entriesOf(sources), ZIP_DATE));
  return { ...first, version: `${resolve(input)} ${info.size} ${info.mtimeMs}`, close: async () => {} };
}

async function* entriesOf(sources: (Source | StreamSource)[]): AsyncGenerator<ZipEntry> {
  for (const source of sources) {
    yield { path: source.name, content: allOf(source), compress: false };
  }
}

async function spooled(name: string, bytes: AsyncIterable<Uint8Array>): Promise<LocalFile> {
  const hash = createHash('sha256');
  const spool = await Spool.create();
  for await (const chunk of tapped(bytes, (each) => hash.update(each))) await spool.append(chunk);
  const version = `${name} ${hash.digest('hex')}`;
  return { name, size: spool.size, read: spool.read.bind(spool), version, close: () => spool.close() };
}
