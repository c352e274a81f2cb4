import { type Chunks, linesOf } from '../bytes/chunks.ts';
import { UnreelError } from '../diagnostics/error.ts';
import { type DocumentRecord, INDEX_PATH } from './format.ts';

export async function* parseIndex(bytes: Chunks): AsyncGenerator<DocumentRecord[]> {
  let count = 0;
  for await (const lines of linesOf(bytes)) {
    yield lines.flatMap((line, at) => (line.trim() ? parseEntry(line, count + at + 1) : []));
    count += lines.length;
  }
}

function parseEntry(line: string, count: number): DocumentRecord {
  const entry = parseJson(line);
  if ([entry?.office, entry?.number, entry?.kind].every((value) => typeof value === 'string')) {
    return entry as unknown as DocumentRecord;
  }
  throw new UnreelError('invalid-result', `Line ${count} of ${INDEX_PATH} is not an index entry.`);
}

export function parseJson(json: string): Record<string, unknown> | null {
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
}
