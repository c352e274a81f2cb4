import { EOFB, HORIZONTAL, PASS, RUNS, VERTICAL } from './codes.ts';

const LONGEST_MAKE_UP = 2560;

/** A code word as its value × 32 + its length. */
const packed = (word: string): number => Number.parseInt(word, 2) * 32 + word.length;

const CODES = {
  pass: packed(PASS),
  horizontal: packed(HORIZONTAL),
  vertical: VERTICAL.map(packed),
  runs: RUNS.map((words) => words.map(packed)),
};

class BitWriter {
  #bytes = new Uint8Array(4096);
  #length = 0;
  #bits = 0;
  #count = 0;

  put(code: number): void {
    if (this.#length + 4 > this.#bytes.length) {
      const larger = new Uint8Array(this.#bytes.length * 2);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bits = (this.#bits << (code & 31)) | (code >>> 5);
    for (this.#count += code & 31; this.#count >= 8; this.#count -= 8) {
      this.#bytes[this.#length++] = this.#bits >>> (this.#count - 8);
    }
  }

  putRun(colour: number, pixels: number): void {
    const codes = CODES.runs[colour] as number[];
    let left = pixels;
    while (left >= 64) {
      const madeUp = Math.min(left & ~63, LONGEST_MAKE_UP);
      this.put(codes[63 + madeUp / 64] as number);
      left -= madeUp;
    }
    this.put(codes[left] as number);
  }

  finish(): Uint8Array {
    this.put(packed(EOFB));
    this.put(-this.#count & 7);
    return this.#bytes.slice(0, this.#length);
  }
}

/** Lists the pixels at which a row changes colour, then `width` three times, so that a2 and b2 always exist. */
function findChanges(row: Uint8Array, width: number, changes: Int32Array): void {
  let count = 0;
  let last = 0;
  for (let index = 0; index < row.length; index++) {
    const byte = row[index] as number;
    for (let edges = byte ^ (((last << 8) | byte) >> 1); edges !== 0; edges &= 0x7fffffff >>> Math.clz32(edges)) {
      const x = index * 8 + Math.clz32(edges) - 24;
      if (x < width) changes[count++] = x;
    }
    last = byte & 1;
  }
  changes.fill(width, count, count + 3);
}

/** T.6, figure 7. An even index is a change to black. */
function encodeRow(out: BitWriter, row: Int32Array, above: Int32Array, width: number): void {
  for (let a0 = -1, a = 0, passed = 0; a0 < width; ) {
    while ((above[passed] as number) <= a0) passed++;
    const b = passed + ((passed ^ a) & 1);
    const a1 = row[a] as number;
    const distance = a1 - (above[b] as number);
    const b2 = above[b + 1] as number;
    if (b2 < a1) {
      out.put(CODES.pass);
      a0 = b2;
    } else if (Math.abs(distance) <= 3) {
      out.put(CODES.vertical[distance + 3] as number);
      a0 = a1;
      a += 1;
    } else {
      out.put(CODES.horizontal);
      out.putRun(a & 1, a1 - Math.max(a0, 0));
      a0 = row[a + 1] as number;
      out.putRun(~a & 1, a0 - a1);
      a += 2;
    }
  }
}

/** Encodes packed rows: 1 is black, most significant bit first, each row padded to a byte. */
export function encodeG4(rows: Uint8Array, width: number, height: number): Uint8Array {
  const stride = Math.ceil(width / 8);
  const out = new BitWriter();
  let above = new Int32Array(width + 3).fill(width);
  let row = new Int32Array(width + 3);
  for (let y = 0; y < height; y++) {
    findChanges(rows.subarray(y * stride, (y + 1) * stride), width, row);
    encodeRow(out, row, above, width);
    [above, row] = [row, above];
  }
  return out.finish();
}
