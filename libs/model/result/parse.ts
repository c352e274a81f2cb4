import { type Chunks, linesOf } from '../bytes/chunks.ts';
import { UnreelError } from '../diagnostics/error.ts';
import { type DocumentRecord, INDEX_PATH } from './format.ts';

export async function* parseIndex(bytes: Chunks): AsyncGenerator<DocumentRecord[]> {
  let count = 0;
  for await (const lines of linesOf(bytes)) {
    yield lines.flatMap((line, at) => (line.trim() ? parseRecord(line, count + at + 1) : []));
    count += lines.length;
  }
}

function parseRecord(line: string, count: number): DocumentRecord {
  const record = parseJson(line);
  if ([record?.office, record?.number, record?.kind].every((value) => typeof value === 'string')) {
    return record as unknown as DocumentRecord;
  }
  throw new UnreelError('invalid-result', `Line ${count} of ${INDEX_PATH} is not the record of a document.`);
}

export function parseJson(json: string): Record<string, unknown> | null {
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
}
