import { UnreelError } from '../diagnostics/error.ts';

export const CHUNK_BYTES = 1 << 20;

interface Readable {
  read(buffer: Buffer, offset: number, length: number, position: number): Promise<{ bytesRead: number }>;
}

export async function* readRange(file: Readable, start: number, end: number): AsyncGenerator<Uint8Array> {
  for (let at = start; at < end; ) {
    const chunk = Buffer.allocUnsafeSlow(Math.min(CHUNK_BYTES, end - at));
    const { bytesRead } = await file.read(chunk, 0, chunk.length, at);
    if (bytesRead === 0)
      throw new UnreelError('unreadable-input', `A file ended at byte ${at} while it was being read.`);
    yield chunk.subarray(0, bytesRead);
    at += bytesRead;
  }
}
