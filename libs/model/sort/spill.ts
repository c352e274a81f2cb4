import { Spool } from '../bytes/spool.ts';

/** Where some bytes are in the temporary file. */
export interface Extent {
  start: number;
  length: number;
}

/** A temporary file for what does not fit in memory. It is made only when needed, and takes one call at a time. */
export class Spill {
  #spool?: Spool;

  async put(pieces: Uint8Array[]): Promise<Extent> {
    this.#spool ??= await Spool.create();
    const start = this.#spool.size;
    await this.#spool.append(Buffer.concat(pieces));
    return { start, length: this.#spool.size - start };
  }

  async *read({ start, length }: Extent): AsyncGenerator<Uint8Array> {
    if (this.#spool) yield* this.#spool.read(start, start + length);
  }

  async text(extent: Extent): Promise<string> {
    const pieces: Uint8Array[] = [];
    for await (const piece of this.read(extent)) pieces.push(piece);
    return Buffer.concat(pieces).toString();
  }

  async close(): Promise<void> {
    await this.#spool?.close();
  }
}

export async function withSpill<Result>(work: (spill: Spill) => Promise<Result>): Promise<Result> {
  const spill = new Spill();
  try {
    return await work(spill);
  } finally {
    await spill.close();
  }
}
