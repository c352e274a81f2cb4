// The LZW of Unix compress, for which there is no library that streams. It has no checksum, and no mark at its end.
import type { Window } from '../../model/bytes/window.ts';
import type { Verdict } from '../unpack.ts';

const HEADER_BYTES = 3;
const LITERALS = 256;
const CLEAR = 256;
const FIRST_WIDTH = 9;
/** Codes are written eight at a time, and the rest of such a group is skipped when their width changes. */
const GROUP = 8;
const MAX_GROUP_BYTES = 16;
const STEP_BYTES = 32 << 10;
const CHUNK_BYTES = 256 << 10;
const MAX_STRING_BYTES = 1 << 16;

class Decoder {
  width = FIRST_WIDTH;
  /** Set once a code is met that is not in the table. */
  isLost = false;
  filled = 0;
  readonly #output = Buffer.allocUnsafe(CHUNK_BYTES + GROUP * MAX_STRING_BYTES);
  readonly #maxWidth: number;
  readonly #clears: boolean;
  /** Each string in the table is an earlier string plus one byte. */
  readonly #earlier = new Uint16Array(1 << 16);
  readonly #last = Uint8Array.from({ length: 1 << 16 }, (_, code) => code);
  readonly #first = this.#last.slice();
  readonly #length = new Uint32Array(1 << 16).fill(1);
  #free: number;
  #previous = -1;

  constructor(flags: number) {
    this.#maxWidth = flags & 0x1f;
    this.#clears = flags >= 0x80;
    this.#free = this.#clears ? CLEAR + 1 : LITERALS;
  }

  /** Decodes the group at `at`. */
  group(bytes: Buffer, at: number): void {
    const { width } = this;
    const end = 8 * Math.min(at + width, bytes.length);
    for (let bit = 8 * at; bit + width <= end && this.width === width && !this.isLost; bit += width) {
      const index = bit >> 3;
      const word = (bytes[index] as number) | ((bytes[index + 1] ?? 0) << 8) | ((bytes[index + 2] ?? 0) << 16);
      const code = (word >> (bit & 7)) & ((1 << width) - 1);
      if (code === CLEAR && this.#clears) {
        [this.width, this.#free, this.#previous] = [FIRST_WIDTH, CLEAR + 1, -1];
        return;
      }
      this.#put(code);
    }
  }

  #put(code: number): void {
    const [free, previous] = [this.#free, this.#previous];
    this.isLost = previous < 0 ? code >= LITERALS : code > free;
    if (this.isLost) return;
    if (previous >= 0 && free < 1 << this.#maxWidth) {
      this.#earlier[free] = previous;
      this.#first[free] = this.#first[previous] as number;
      this.#last[free] = this.#first[code] as number;
      this.#length[free] = (this.#length[previous] as number) + 1;
      if (++this.#free >= 1 << this.width && this.width < this.#maxWidth) this.width++;
    }
    const start = this.filled;
    this.filled += this.#length[code] as number;
    for (let at = this.filled - 1, rest = code; at >= start; at--, rest = this.#earlier[rest] as number) {
      this.#output[at] = this.#last[rest] as number;
    }
    this.#previous = code;
  }

  take(): Buffer {
    const output = Buffer.from(this.#output.subarray(0, this.filled));
    this.filled = 0;
    return output;
  }
}

export async function* uncompress(window: Window): AsyncGenerator<Buffer | Verdict> {
  const decoder = new Decoder((await window.head(HEADER_BYTES)).readUInt8(2));
  window.take(HEADER_BYTES);
  while (!decoder.isLost && (await window.fill(1))) {
    const bytes = await window.head(STEP_BYTES + MAX_GROUP_BYTES);
    let at = 0;
    while (at < Math.min(bytes.length, STEP_BYTES) && decoder.filled < CHUNK_BYTES && !decoder.isLost) {
      const { width } = decoder;
      decoder.group(bytes, at);
      at += width;
    }
    window.take(Math.min(at, bytes.length));
    yield decoder.take();
  }
  if (decoder.isLost) yield { is: 'wrong', detail: 'The compressed file has a code that means nothing.' };
}
