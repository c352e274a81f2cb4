// From the bytes of a text file to its characters, and from those to the rows of a table.
import { pipeline } from 'node:stream';
import { type CsvError, type Options, parse } from 'csv-parse';
import iconv from 'iconv-lite';

export const MAX_ROW_LENGTH = 65_536;
/** ST.37 Annex II allows commas and semicolons. The others are met in offices' files. */
export const SEPARATORS = [',', ';', '\t', '|'];

/** What spreadsheets and editors save. With more to choose from, one accent in a header would often be misread. */
const ENCODINGS = ['utf-8', 'utf-16', 'utf-16-le', 'utf-16-be', 'utf-32', 'windows-1252'];
const DOS_END_MARK = 0x1a;
const FULL_WIDTH = /[\uff01-\uff5e]/g;

export async function encodingOf(head: Buffer): Promise<string> {
  const { detect } = await import('jschardet');
  // The detector names no encoding where control bytes are frequent. Without DOS's end mark, that leaves bare UTF-16.
  const sample = head.map((byte) => (byte === DOS_END_MARK ? 0x20 : byte));
  return detect(sample, { detectEncodings: ENCODINGS }).encoding ?? 'utf-16';
}

/** Full-width letters, digits and separators, as East Asian keyboards type them, become the plain ones. */
export const plainWidth = (text: string): string => text.replace(FULL_WIDTH, (wide) => wide.normalize('NFKC'));

export async function* decoded(bytes: AsyncIterable<Uint8Array>, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  for await (const chunk of bytes) yield plainWidth(decoder.write(Buffer.from(chunk)));
  yield plainWidth(decoder.end() ?? '');
}

export const csvOptions = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: ['\r\n', '\n', '\r'],
  ltrim: true,
  relax_quotes: true,
  relax_column_count: true,
  max_record_size: MAX_ROW_LENGTH,
  skip_records_with_error: true,
});

/** Each row's cells. A row that cannot be split comes as its error, after the rows before it. */
export function rowsOf(text: AsyncIterable<string>, separator: string): AsyncIterable<string[] | CsvError> {
  const parser = parse(csvOptions(separator));
  parser.on('skip', (error) => parser.push(error));
  // A failure of the pipeline also ends its reading, which is where it is handled.
  return pipeline(text, parser, () => {});
}

export const csvLine = (cells: string[]): string =>
  `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join()}\n`;
