// Lines in variable-length records. Text holds no NUL, and every descriptor word holds two.
import { DESCRIPTOR_BYTES, DESCRIPTOR_FORMS } from '../descriptors.ts';
import { type Cutter, type LineRecord, MAX_RECORD_BYTES, PROOF_RECORDS } from './cutter.ts';

/** Empty records prove nothing, so a chain is followed only this far. */
const MAX_CHAIN_STEPS = 8 * PROOF_RECORDS;
/** After damage, reading resumes where this many records follow each other. */
const RESUME_RECORDS = 2;

/** The record at `at`, after the block's descriptor if there is one; null if the bytes there do not fit them. */
type RecordAt = (bytes: Buffer, at: number) => LineRecord | null;

function recordReader(read: (word: Buffer) => number | null, uncounted: number): RecordAt {
  const lengthAt = (bytes: Buffer, at: number): number =>
    (read(bytes.subarray(at, at + DESCRIPTOR_BYTES)) ?? -DESCRIPTOR_BYTES) + uncounted - DESCRIPTOR_BYTES;
  return (bytes, at) => {
    const startsBlock = lengthAt(bytes, at) > 0 && lengthAt(bytes, at + DESCRIPTOR_BYTES) >= 0;
    const start = at + (startsBlock ? 2 : 1) * DESCRIPTOR_BYTES;
    const end = start + lengthAt(bytes, start - DESCRIPTOR_BYTES);
    const isText = end >= start && end <= bytes.length && !bytes.subarray(start, end).includes(0);
    return isText && (end + DESCRIPTOR_BYTES > bytes.length || lengthAt(bytes, end) >= 0) ? { start, end } : null;
  };
}

/** How many records with text follow each other from `at`. A chain that ends exactly with the bytes counts as proved. */
function chainLength(bytes: Buffer, at: number, recordAt: RecordAt): number {
  let count = 0;
  let record = recordAt(bytes, at);
  for (let steps = 0; record && count < PROOF_RECORDS && steps < MAX_CHAIN_STEPS; steps++) {
    if (record.end > record.start) count++;
    if (record.end === bytes.length && count > 0) return PROOF_RECORDS;
    record = recordAt(bytes, record.end);
  }
  return count;
}

function findChain(bytes: Buffer, from: number, limit: number, recordAt: RecordAt, count: number): number {
  for (let at = from; at < limit; at++) {
    // A run of zeros reads as empty records.
    if (bytes[at] === 0 && at + 8 <= bytes.length && bytes.readBigUInt64BE(at) === 0n) continue;
    // Of the two neighbouring zeros in a descriptor, one is its second or third byte.
    if ((bytes[at + 1] === 0 || bytes[at + 2] === 0) && chainLength(bytes, at, recordAt) >= count) return at;
  }
  return -1;
}

function* recordsIn(bytes: Buffer, recordAt: RecordAt): Generator<LineRecord> {
  for (let at = 0; at < bytes.length; ) {
    let record = recordAt(bytes, at);
    if (!record) {
      const limit = Math.min(bytes.length, at + MAX_RECORD_BYTES);
      const next = findChain(bytes, at + 1, limit, recordAt, RESUME_RECORDS);
      record = { start: at, end: next < 0 ? limit : next, isDamaged: true };
    }
    yield record;
    at = record.end;
  }
}

/** Null unless `sample` is in variable-length records. */
export function variableCutter(sample: Buffer): Cutter | null {
  // The first records may be damaged, so a chain may start later, but not so late that it proves itself by ending.
  const limit = sample.includes(0) ? Math.max(1, Math.min(MAX_RECORD_BYTES, sample.length >> 2)) : 0;
  for (const { name, read } of DESCRIPTOR_FORMS) {
    for (const uncounted of [0, DESCRIPTOR_BYTES]) {
      const recordAt = recordReader(read, uncounted);
      const first = findChain(sample, 0, limit, recordAt, PROOF_RECORDS);
      if (first < 0) continue;
      const isBlocked = recordAt(sample, first)?.start === first + 2 * DESCRIPTOR_BYTES;
      return {
        framing: `${isBlocked ? 'bdw+' : ''}${name}${uncounted ? '-excluding-itself' : ''}`,
        isPadded: false,
        records: (bytes) => recordsIn(bytes, recordAt),
      };
    }
  }
  return null;
}
