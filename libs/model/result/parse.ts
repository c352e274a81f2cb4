import { StringDecoder } from 'node:string_decoder';
import { UnreelError } from '../diagnostics/error.ts';
import { type DocumentRecord, INDEX_PATH } from './format.ts';

const BATCH_BYTES = 32 << 10;

export async function* parseIndex(bytes: AsyncIterable<Uint8Array> | Uint8Array[]): AsyncGenerator<DocumentRecord[]> {
  const decoder = new StringDecoder();
  let count = 0;
  const parse = (lines: string[]): DocumentRecord[] =>
    lines.flatMap((line) => {
      count++;
      return line.trim() ? [parseRecord(line, count)] : [];
    });
  let rest = '';
  for await (const chunk of bytes) {
    // A small batch dies young, which spares the collector from copying it.
    for (let at = 0; at < chunk.length; at += BATCH_BYTES) {
      const lines = decoder.write(chunk.subarray(at, at + BATCH_BYTES)).split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? '';
      yield parse(lines);
    }
  }
  yield parse([rest]);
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
