// JSON Lines: a line for each publication, made from the stored result, so that it is the same for every source.
import { hash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { decodeXml } from '../../codecs/xml/decode.ts';
import { parseXml } from '../../codecs/xml/parse.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { publicationOf } from '../../model/publication/read.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { XmlElement } from '../../model/xml/tree.ts';
import { type ResultFiles, recordsOfResult } from '../results.ts';

/** Each item is one line. It throws at an XML file that is gone or changed. */
export async function* jsonLines(files: ResultFiles): AsyncGenerator<Uint8Array> {
  for await (const records of recordsOfResult(files)) {
    for (const record of records) {
      yield Buffer.from(`${JSON.stringify(publicationOf(record, await xmlOf(record, files)))}\n`);
    }
  }
}

async function xmlOf(record: DocumentRecord, files: ResultFiles): Promise<XmlElement | undefined> {
  const file = record.files.find(({ path }) => path.endsWith('.xml'));
  if (!file) return undefined;
  const bytes = (await files.size(file.path)) === null ? undefined : await buffer(files.read(file.path));
  if (bytes && hash('sha256', bytes) === file.sha256) return parseXml(decodeXml(bytes));
  const state = bytes ? 'has been changed' : 'is missing';
  throw new UnreelError('invalid-result', `${file.path} ${state}. unreel verify names all such files.`);
}
