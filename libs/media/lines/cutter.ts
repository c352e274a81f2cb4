import { DESCRIPTOR_BYTES } from '../descriptors.ts';

/** A record that holds a line. Its descriptors, if any, lie between the end of the record before it and `start`. */
export interface LineRecord {
  start: number;
  end: number;
  /** Bytes are missing, added or misread here. */
  isDamaged?: boolean;
  /** It is no line, but line ends, zeros or an end mark that something put between the records. */
  isFiller?: boolean;
  /** How many more bytes than characters it has, where records are measured in characters. */
  extraBytes?: number;
}

/** Cuts a text that is stored one line to a record. */
export interface Cutter {
  /** Its name in the manifest. */
  framing: string;
  /** Records are filled up with blanks. */
  isPadded: boolean;
  /** The records of `bytes`. Unless `isLast`, those within `MAX_RECORD_BYTES` of the end may be wrong. */
  records(bytes: Buffer, isLast: boolean): Iterable<LineRecord>;
}

export const MAX_RECORD_BYTES = 65_536 + 4 * DESCRIPTOR_BYTES;

/** This many records that fit a framing are no accident. */
export const PROOF_RECORDS = 4;
