import iconv from 'iconv-lite';
import { decoded, encodingOf, plainWidth } from '../../../codecs/table/csv.ts';
import { xmlEncoding } from '../../../codecs/xml/decode.ts';
import { spansOf } from '../../../model/bytes/span.ts';
import { Window } from '../../../model/bytes/window.ts';
import type { Entry } from '../../../writers/st37/entry.ts';
import { notAuthorityFile } from './errors.ts';
import { isDefinition, readDefinition } from './read-definition.ts';
import { readText } from './read-text.ts';
import { NO_ENTRIES } from './table-start.ts';
import type { Reading } from './values.ts';

/** The encoding and the start of the table are found within this much. */
const HEAD_BYTES = 65_536;
const CHUNK_BYTES = 32_768;

export const SPREADSHEET = 'it is a spreadsheet or another office document; save it as CSV';

/** What a file that is not text may be, by its first bytes read as Latin-1. */
const SIGNATURES: [start: string, description: string][] = [
  ['\xd0\xcf\x11\xe0', SPREADSHEET],
  ['%PDF', 'it is a PDF'],
];

/** The entries of an authority file in any of the three forms, in the file's order. A definition file has none. */
export async function* readEntries(
  bytes: AsyncIterable<Uint8Array>,
  reading: Reading,
  name = '',
): AsyncGenerator<Entry[]> {
  const { head, all, close } = await peek(bytes, HEAD_BYTES);
  try {
    reading.begin(name);
    const { file } = reading;
    for await (const entries of await readerFor(name, head, inSmallChunks(all), reading)) {
      for (const entry of entries) file.add(entry);
      if (entries.length > 0) yield entries;
    }
    if (file.entries === 0 && !file.defines) throw notAuthorityFile(NO_ENTRIES);
  } finally {
    await close();
  }
}

/** At least the first `size` bytes of a stream, and the whole stream still to be read. */
export async function peek(
  bytes: AsyncIterable<Uint8Array>,
  size: number,
): Promise<{ head: Buffer; all: AsyncIterable<Uint8Array>; close(): Promise<unknown> }> {
  const window = new Window(spansOf(bytes, { input: '', account: 0, source: null }));
  async function* all(): AsyncGenerator<Uint8Array> {
    for await (const { data } of window.rest()) yield data;
  }
  return { head: await window.head(size), all: all(), close: () => window.close() };
}

async function readerFor(
  name: string,
  headBytes: Buffer,
  bytes: AsyncIterable<Uint8Array>,
  reading: Reading,
): Promise<AsyncIterable<Entry[]>> {
  if (headBytes.length === 0) throw notAuthorityFile('it is empty');
  const other = SIGNATURES.find(([signature]) => headBytes.toString('latin1', 0, 4) === signature);
  if (other) throw notAuthorityFile(other[1]);
  const encoding = await encodingOf(headBytes);
  const head = plainWidth(iconv.decode(headBytes, encoding));
  // A header may copy Annex II's `<publication authority>,…`, which is no markup.
  if (!/^\s*<(?![^<>]*>[,;\t] *<)/.test(head)) {
    const text = decoded(bytes, encoding);
    return isDefinition(name, head) ? readDefinition(text, reading) : readText(text, head, reading);
  }
  if (!/<(?:!DOCTYPE\s+)?(?:\w+:)?(?:patent)?authority-?file(?:-?definition)?[\s>]/i.test(head)) {
    throw notAuthorityFile('it is markup, but its root is neither authority-file nor PatentAuthorityFile');
  }
  const { readXml } = await import('./read-xml.ts');
  return readXml(bytes, xmlEncoding(headBytes), reading);
}

/** So that one chunk never holds more than a batch of entries. */
async function* inSmallChunks(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of bytes) {
    for (let at = 0; at < chunk.length; at += CHUNK_BYTES) yield chunk.subarray(at, at + CHUNK_BYTES);
  }
}
