import { TextDecoder } from 'node:util';
import { spansOf } from '../../../model/bytes/span.ts';
import { Window } from '../../../model/bytes/window.ts';
import type { Entry } from '../../../writers/st37/entry.ts';
import { notAuthorityFile, quoted } from './errors.ts';
import { isDefinition, readDefinition } from './read-definition.ts';
import { readText } from './read-text.ts';
import type { Reading } from './values.ts';

const HEAD_BYTES = 16_384;
const CHUNK_BYTES = 32_768;

export const SPREADSHEET = 'it is a spreadsheet or another office document; save it as CSV';
export const NO_ENTRIES =
  'it has no entry with an office, number, kind and date, separated by commas, semicolons or tabs';

/** What a file that is not text may be, by its first bytes read as Latin-1. */
const SIGNATURES: [start: string, description: string][] = [
  ['\xd0\xcf\x11\xe0', SPREADSHEET],
  ['%PDF', 'it is a PDF'],
  ['\xff\xfe\0\0', 'its encoding is UTF-32; save it as UTF-8'],
  ['\0\0\xfe\xff', 'its encoding is UTF-32; save it as UTF-8'],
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
    const { part } = reading;
    const encoding = encodingOf(head);
    const reader = await readerFor(name, new TextDecoder(encoding).decode(head));
    for await (const entries of reader(decode(all, encoding), reading)) {
      for (const entry of entries) part.add(entry);
      if (entries.length > 0) yield entries;
    }
    if (part.entries === 0 && !part.defines) throw notAuthorityFile(head.length === 0 ? 'it is empty' : NO_ENTRIES);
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

/**
 * An entry's values are nearly always ASCII, so a legacy code page read as UTF-8 spoils only titles and stray cells.
 * A value that it does spoil is refused.
 */
function encodingOf(head: Buffer): string {
  const start = head.toString('latin1', 0, 200);
  const other = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (other) throw notAuthorityFile(other[1]);
  if (/^\xff\xfe|^(?:[^\0]\0){4}/.test(start)) return 'utf-16le';
  if (/^\xfe\xff|^(?:\0[^\0]){4}/.test(start)) return 'utf-16be';
  const declared = /^\s*<\?xml[^>]*encoding *= *["']([\w.:-]+)/i.exec(start)?.[1];
  // Bytes in which the declaration could be read are not UTF-16, whatever it says.
  if (!declared || /^utf/i.test(declared)) return 'utf-8';
  try {
    return new TextDecoder(declared).encoding;
  } catch {
    throw notAuthorityFile(`its encoding, ${quoted(declared)}, is not known; save it as UTF-8`);
  }
}

async function readerFor(name: string, head: string): Promise<typeof readText> {
  if (head.includes('\0')) throw notAuthorityFile('it is not text in UTF-8 or UTF-16');
  // A header may copy Annex II's `<publication authority>,…`, which is no markup.
  if (!/^\s*<(?![^<>]*>[,;\t] *<)/.test(head)) return isDefinition(name, head) ? readDefinition : readText;
  if (!/<(?:!DOCTYPE\s+)?(?:\w+:)?(?:patent)?authority-?file(?:-?definition)?[\s>]/i.test(head)) {
    throw notAuthorityFile('it is markup, but its root is neither authority-file nor PatentAuthorityFile');
  }
  return (await import('./read-xml.ts')).readXml;
}

async function* decode(bytes: AsyncIterable<Uint8Array>, encoding: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of bytes) {
    for (let at = 0; at < chunk.length; at += CHUNK_BYTES) {
      yield decoder.decode(chunk.subarray(at, at + CHUNK_BYTES), { stream: true });
    }
  }
  yield decoder.decode();
}
