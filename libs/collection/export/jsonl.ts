// JSON Lines: a line for each publication, made from the stored result, so that it is the same for every source.
import { hash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { Node } from '../../model/text/tree.ts';
import { type ResultFiles, recordsOfResult } from '../results.ts';
import { parseXml } from './elements.ts';
import { publicationOf } from './publication.ts';

/** Each item is one line. It throws at an XML file that is gone or changed. */
export async function* jsonLines(files: ResultFiles): AsyncGenerator<Uint8Array> {
  for await (const records of recordsOfResult(files)) {
    for (const record of records) {
      yield Buffer.from(`${JSON.stringify(publicationOf(record, await xmlOf(record, files)))}\n`);
    }
  }
}

async function xmlOf(record: DocumentRecord, files: ResultFiles): Promise<Node | undefined> {
  const file = record.files.find(({ path }) => path.endsWith('.xml'));
  if (!file) return undefined;
  const bytes = (await files.size(file.path)) === null ? undefined : await buffer(files.read(file.path));
  if (bytes && hash('sha256', bytes) === file.sha256) return parseXml(bytes.toString());
  const state = bytes ? 'has been changed' : 'is missing';
  throw new UnreelError('invalid-result', `${file.path} ${state}. unreel verify names all such files.`);
}
