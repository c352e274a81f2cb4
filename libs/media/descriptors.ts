// Block and record descriptor words (ST.35 paragraph 25), and what transfer tools make of them.

export const DESCRIPTOR_BYTES = 4;

export interface DescriptorForm {
  name: string;
  /** The length, if the word's other half is zero. */
  read(word: Buffer): number | null;
}

const half = (at: number, read: 'readUInt16BE' | 'readUInt16LE') => (word: Buffer) =>
  word.length >= DESCRIPTOR_BYTES && word.readUInt16BE(2 - at) === 0 ? word[read](at) : null;

export const DESCRIPTOR_FORMS: readonly DescriptorForm[] = [
  { name: 'rdw', read: half(0, 'readUInt16BE') },
  { name: 'rdw-little-endian', read: half(0, 'readUInt16LE') },
  { name: 'rdw-second-half', read: half(2, 'readUInt16BE') },
  { name: 'rdw-little-endian-second-half', read: half(2, 'readUInt16LE') },
];

export interface Descriptors {
  /** 0, 4 for an RDW, or 8 for a BDW and an RDW. */
  bytes: number;
  framing: string;
  /** The block's length, including both words. Null without a BDW. */
  blockBytes: number | null;
  /** Null if the RDW reads the same in both byte orders, or there is none. */
  form: DescriptorForm | null;
}

const NONE: Descriptors = { bytes: 0, framing: 'none', blockBytes: null, form: null };

/**
 * Reads the descriptors that `before` ends with. The record's known length tells their form, so nothing is guessed.
 * A length such as x'0303' does not tell the byte order; `known`, the form of earlier records, then does.
 */
export function descriptorsOf(before: Buffer, recordBytes: number, known: DescriptorForm | null): Descriptors {
  const [bdw, rdw] = [before.subarray(-8, -4), before.subarray(-4)];
  const symmetric = rdw[0] === rdw[1] && rdw[2] === rdw[3];
  for (const candidate of symmetric && known ? [known, ...DESCRIPTOR_FORMS] : DESCRIPTOR_FORMS) {
    const { name, read } = candidate;
    const form = symmetric && candidate !== known ? null : candidate;
    const uncounted = recordBytes + DESCRIPTOR_BYTES - (read(rdw) ?? -1);
    if (uncounted !== 0 && uncounted !== DESCRIPTOR_BYTES) continue;
    const framing = uncounted === 0 ? name : `${name}-excluding-itself`;
    const blockBytes = (read(bdw) ?? 0) + uncounted;
    return blockBytes >= recordBytes + 2 * DESCRIPTOR_BYTES
      ? { bytes: 8, framing: `bdw+${framing}`, blockBytes, form }
      : { bytes: 4, framing, blockBytes: null, form };
  }
  return NONE;
}

/** How many records start in a variable-length block, or null if its descriptors do not add up. */
export function countRecords(block: Buffer): number | null {
  if (block.length < 2 * DESCRIPTOR_BYTES || block.readUInt16BE(0) !== block.length) return null;
  let records = 0;
  let at = DESCRIPTOR_BYTES;
  while (at + DESCRIPTOR_BYTES <= block.length) {
    const length = block.readUInt16BE(at);
    if (length < DESCRIPTOR_BYTES) return null;
    // In a spanned data set, segment codes 2 and 3 go on with a record that began earlier.
    if ((block[at + 2] as number) < 2) records++;
    at += length;
  }
  return at === block.length ? records : null;
}
