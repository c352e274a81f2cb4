import { Spool } from '../model/bytes/spool.ts';
import type { InputFile } from './input-file.ts';
import { inMemory, type Seekable } from './ranges.ts';

/** A delivery may have a small ZIP for each patent, and a temporary file for each would be slow. */
const MEMORY_BYTES = 8 << 20;

/** Copies a streamed file to memory or to a temporary file, so that it can be read at any offset. */
export async function held(file: InputFile): Promise<Seekable & { close?(): Promise<void> }> {
  const chunks: Buffer[] = [];
  let size = 0;
  let spool: Spool | undefined;
  try {
    for await (const { data } of file.read()) {
      chunks.push(data);
      size += data.length;
      if (size <= MEMORY_BYTES) continue;
      spool ??= await Spool.create();
      for (const chunk of chunks.splice(0)) await spool.append(chunk);
    }
  } catch (error) {
    await spool?.close();
    throw error;
  }
  return spool ?? { ...inMemory(Buffer.concat(chunks.splice(0))), isCached: true };
}
