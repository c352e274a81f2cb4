// IBM standard labels (ST.35 paragraph 14; EBD 4.1 and 4.2). Positions count from 1, as the standards print them.
import { decodeIn } from '../../model/charset/ebcdic.ts';
import type { DataSet } from '../../model/result/format.ts';

export const LABEL_BYTES = 80;

const LABEL_START = /^(?:(?:VOL|HDR|EOF|EOV|UVL)[1-9]|U[HT]L[ -~])/;

/** The label's text, if `bytes` are one. ISO 1001 labels are the same in ASCII. */
export function labelIn(bytes: Buffer): string | null {
  if (bytes.length !== LABEL_BYTES) return null;
  const text = decodeIn((bytes[0] as number) >= 0x80 ? 'ebcdic' : 'ascii', bytes);
  return LABEL_START.test(text) ? text : null;
}

function text(label: string, position: number, length: number): string | null {
  const field = label.slice(position - 1, position - 1 + length);
  return field.replace(/\p{Cc}/gu, ' ').trim() || null;
}

function number(label: string, position: number, length: number): number | null {
  const digits = text(label, position, length);
  return digits !== null && /^\d+$/.test(digits) ? Number(digits) : null;
}

/**
 * `cyyddd`, where c is blank for the 1900s and 0 for the 2000s. Some systems leave it blank for the years 00–69 too.
 */
function creationDate(label: string): string | null {
  const [year, day] = [number(label, 43, 2), number(label, 45, 3)];
  if (year === null || !day || day > 366) return null;
  const century = label[41] === '0' || year < 70 ? 2000 : 1900;
  return new Date(Date.UTC(century + year, 0, day)).toISOString().slice(0, 10);
}

export function volumeLabel(label: string): { volume: string | null; owner: string | null } {
  return { volume: text(label, 5, 6), owner: text(label, 38, 14) };
}

export function unlabelledDataSet(): DataSet {
  return {
    name: null,
    serial: null,
    sequence: null,
    recordFormat: null,
    blockSize: null,
    recordLength: null,
    volumeSequence: null,
    created: null,
    blocks: 0,
    statedBlocks: null,
    repeatedBlocks: 0,
    records: null,
    trailer: null,
  };
}

/** What a HDR, EOF or EOV label says of its data set. */
export function dataSetLabel(label: string): Partial<DataSet> {
  switch (label.slice(0, 4)) {
    case 'HDR1':
      return {
        name: text(label, 5, 17),
        serial: text(label, 22, 6),
        volumeSequence: number(label, 28, 4),
        sequence: number(label, 32, 4),
        created: creationDate(label),
      };
    case 'HDR2': {
      const attribute = text(label, 39, 1) ?? '';
      return {
        recordFormat: `${text(label, 5, 1) ?? ''}${attribute === 'R' ? 'BS' : attribute}` || null,
        blockSize: number(label, 6, 5),
        recordLength: number(label, 11, 5),
      };
    }
    case 'EOF1':
    case 'EOV1': {
      const [low, high] = [number(label, 55, 6), number(label, 77, 4)];
      return { trailer: label[2] === 'F' ? 'EOF' : 'EOV', statedBlocks: low === null ? null : low + (high ?? 0) * 1e6 };
    }
    default:
      return {};
  }
}
