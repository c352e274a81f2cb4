// Volume descriptors (ECMA-119, section 8), and those of High Sierra, from which it grew.
import type { Range } from '../ranges.ts';
import { type Dialect, type DirectoryRecord, parseRecord } from './record.ts';
import { SECTOR_BYTES, type Sectors } from './sectors.ts';

/** One directory tree. A disc may have several over the same files, such as Joliet's. */
export interface Volume extends Dialect {
  name: string;
  /** The root directory, or a string that says what is wrong with it. */
  root: DirectoryRecord | string;
  pathTables: Range[];
}

export interface Descriptors {
  primary?: Volume;
  others: Volume[];
  range: Range;
  /** The disc is bootable or also has UDF, and so has sectors that no ISO 9660 directory lists. */
  isHybrid: boolean;
}

const MAX_DESCRIPTORS = 32;
const TYPE = { boot: 0, primary: 1, supplementary: 2 };
const BLOCK_SIZES = [512, 1024, 2048];
const ROOT_BYTES = 34;
const ISO_9660 = { type: 0, name: 40, blockSize: 128, tableSize: 132, tables: 140, tablesEach: 2, root: 156 };
const HIGH_SIERRA = { type: 8, name: 48, blockSize: 136, tableSize: 140, tables: 148, tablesEach: 4, root: 180 };
const UDF_MARK = /^(BEA01|NSR0[23]|TEA01)/;

function layoutOf(bytes: Buffer): typeof ISO_9660 | undefined {
  if (bytes.toString('latin1', 1, 6) === 'CD001') return ISO_9660;
  return bytes.toString('latin1', 9, 14) === 'CDROM' ? HIGH_SIERRA : undefined;
}

export const isDescriptor = (bytes: Buffer): boolean => layoutOf(bytes) !== undefined;

function volumeIn(bytes: Buffer, at: typeof ISO_9660): Volume {
  const blockSize = bytes.readUInt16LE(at.blockSize);
  const isJoliet = bytes[at.type] === TYPE.supplementary && /^%\/[@CE]/.test(bytes.toString('latin1', 88, 91));
  const dialect = { blockSize, isJoliet, isHighSierra: at === HIGH_SIERRA };
  // The little-endian path tables come first.
  const tables = Array.from({ length: 2 * at.tablesEach }, (_, index) =>
    bytes[index < at.tablesEach ? 'readUInt32LE' : 'readUInt32BE'](at.tables + 4 * index),
  );
  const tableSize = bytes.readUInt32LE(at.tableSize);
  return {
    ...dialect,
    name: bytes
      .toString('latin1', at.name, at.name + 32)
      .replace(/\p{Cc}/gu, ' ')
      .trim(),
    root: BLOCK_SIZES.includes(blockSize)
      ? parseRecord(bytes.subarray(at.root, at.root + ROOT_BYTES), dialect)
      : `has logical blocks of ${blockSize} bytes`,
    pathTables: tables.flatMap((block) =>
      block ? [{ start: block * blockSize, end: block * blockSize + tableSize }] : [],
    ),
  };
}

export async function readDescriptors(sectors: Sectors, start: number): Promise<Descriptors> {
  const found: Descriptors = { others: [], range: { start, end: start }, isHybrid: false };
  for (let count = 0; count < MAX_DESCRIPTORS; count++) {
    const bytes = await sectors.read(found.range.end, SECTOR_BYTES);
    const at = layoutOf(bytes);
    if (bytes.length < SECTOR_BYTES || (!at && !UDF_MARK.test(bytes.toString('latin1', 1, 6)))) break;
    found.range.end += SECTOR_BYTES;
    const type = at && bytes[at.type];
    if (!at || type === TYPE.boot) found.isHybrid = true;
    else if (type === TYPE.primary) found.primary ??= volumeIn(bytes, at);
    else if (type === TYPE.supplementary) found.others.push(volumeIn(bytes, at));
  }
  return found;
}
