/** ECMA-182's polynomial, mirrored, in halves since JavaScript's bit operations have 32 bits. */
const POLYNOMIAL = { high: 0xc96c5795, low: 0xd7870f42 };

const [HIGH, LOW] = [new Int32Array(256), new Int32Array(256)];
for (let byte = 0; byte < 256; byte++) {
  let [high, low] = [0, byte];
  for (let bit = 0; bit < 8; bit++) {
    const carry = low & 1;
    low = ((low >>> 1) | (high << 31)) ^ (carry ? POLYNOMIAL.low : 0);
    high = (high >>> 1) ^ (carry ? POLYNOMIAL.high : 0);
  }
  [HIGH[byte], LOW[byte]] = [high, low];
}

export class Crc64 {
  #high = -1;
  #low = -1;

  update(bytes: Buffer): void {
    let [high, low] = [this.#high, this.#low];
    for (let at = 0; at < bytes.length; at++) {
      const index = (low ^ (bytes[at] as number)) & 0xff;
      low = ((low >>> 8) | (high << 24)) ^ (LOW[index] as number);
      high = (high >>> 8) ^ (HIGH[index] as number);
    }
    [this.#high, this.#low] = [high, low];
  }

  digest(): Buffer {
    const sum = Buffer.alloc(8);
    sum.writeInt32LE(~this.#low);
    sum.writeInt32LE(~this.#high, 4);
    return sum;
  }
}
