// Helpers for streams of bytes.
import { createHash } from 'node:crypto';
import { StringDecoder } from 'node:string_decoder';
import type { Source, StreamSource } from './ports.ts';

export type Chunks = AsyncIterable<Uint8Array> | Uint8Array[];

/** Lines are split in small batches, which the garbage collector frees cheaply. */
const BATCH_BYTES = 32 << 10;

export const chunksOf = (data: Uint8Array | Chunks): Chunks => (data instanceof Uint8Array ? [data] : data);

export const allOf = (source: Source | StreamSource): AsyncIterable<Uint8Array> =>
  'stream' in source ? source.stream : source.read(0, source.size);

/** Passes the chunks on, and first calls `see` with each chunk and the offset of its end. */
export async function* tapped(
  chunks: Chunks,
  see: (chunk: Uint8Array, end: number) => void,
): AsyncGenerator<Uint8Array> {
  let end = 0;
  for await (const chunk of chunks) {
    end += chunk.length;
    see(chunk, end);
    yield chunk;
  }
}

export async function sha256Of(chunks: Chunks): Promise<string> {
  const sum = createHash('sha256');
  for await (const chunk of chunks) sum.update(chunk);
  return sum.digest('hex');
}

/** The lines of a text in UTF-8, in batches. */
export async function* linesOf(chunks: Chunks, lineEnd: string | RegExp = '\n'): AsyncGenerator<string[]> {
  const decoder = new StringDecoder();
  let rest = '';
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += BATCH_BYTES) {
      const lines = decoder.write(chunk.subarray(at, at + BATCH_BYTES)).split(lineEnd);
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? '';
      yield lines;
    }
  }
  if (rest) yield [rest];
}
