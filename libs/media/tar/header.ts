export const BLOCK_BYTES = 512;

const SUM_AT = 148;
const SUM_BYTES = 8;
const BLANK = 0x20;

/**
 * The oldest tar files have no signature, so a header is recognised by its checksum. Some programs summed signed bytes.
 */
export function isHeader(bytes: Buffer, at = 0): boolean {
  // The checksum never fills its field, so it starts with a zero or a blank.
  const first = bytes[at + SUM_AT];
  if (at + BLOCK_BYTES > bytes.length || (first !== 0x30 && first !== BLANK)) return false;
  const field = /^ *([0-7]+)[ \0]/.exec(bytes.toString('latin1', at + SUM_AT, at + SUM_AT + SUM_BYTES));
  if (!field) return false;
  let [sum, high] = [0, 0];
  for (let index = 0; index < BLOCK_BYTES; index++) {
    const byte = index >= SUM_AT && index < SUM_AT + SUM_BYTES ? BLANK : (bytes[at + index] as number);
    sum += byte;
    high += byte >> 7;
  }
  return [sum, sum - 256 * high].includes(Number.parseInt(field[1] as string, 8));
}

export function findHeader(bytes: Buffer): number {
  for (let at = 0; at + BLOCK_BYTES <= bytes.length; at++) if (isHeader(bytes, at)) return at;
  return -1;
}
